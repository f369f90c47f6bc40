"""What a mistake is, and the few ways in which one changes a solution."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from random import Random
from typing import Any, TypeVar

import numpy as np

from benchmarks.diagnosis.exercises.model import Exercise, Model
from benchmarks.diagnosis.working.steps import Answers, Changes, Step, Way

T = TypeVar("T")


class NoPlace(Exception):
    """The exercise, or this way of working it, has no place for the mistake."""


@dataclass
class Mistake:
    words: str
    misread: Callable[[Model], object] | None = None  # changes the model before the work starts
    changes: Changes = field(default_factory=dict)  # change steps of the work
    miswrite: Callable[[Answers], Answers] | None = None  # gives the answers that are written down otherwise
    true: dict[str, str] = field(default_factory=dict)  # the codes that describe it, besides its own, each with why
    name: str = ""  # its code, where it has one


@dataclass
class Situation:
    """An exercise rightly worked in one way, in which a mistake looks for its place."""

    exercise: Exercise
    way: Way
    steps: dict[Step, Any]
    key: Answers
    rng: Random

    @property
    def model(self) -> Model:
        return self.exercise.model

    def needs(self, condition: object) -> None:
        if not condition:
            raise NoPlace

    def pick(self, options: Iterable[T]) -> T:
        options = list(options)
        self.needs(options)
        return self.rng.choice(options)

    def place(self, *names: str) -> Step:
        """One of the steps with these names whose value is not zero."""
        return self.pick(step for step, value in self.steps.items() if step[0] in names and np.any(value))

    def entry(self, step: Step) -> tuple:
        """The index of one of the step's entries that is not zero; empty for a plain number."""
        return tuple(self.pick(np.argwhere(self.steps[step]).tolist()))

    def wrong_factor(self) -> float:
        """From 7% off to about double or half."""
        return (1.07 * 2 ** self.rng.random() ** 2) ** self.rng.choice([-1, 1])

    def miscopied(self, value: float) -> float:
        """Another number of two figures, as a given value has."""
        return float(f"{value * self.wrong_factor():.2g}")


Maker = Callable[[Situation], Mistake]


def catalogue() -> tuple[dict[str, Maker], Callable[[Maker], Maker]]:
    """An empty table of mistakes, and the decorator that enters one under its function's name."""
    makers: dict[str, Maker] = {}

    def enter(maker: Maker) -> Maker:
        makers[maker.__name__.replace("_", "-")] = maker
        return maker

    return makers, enter


def scaled(name: str, factor: Any, where: Hashable = None) -> Changes:
    return {(name, where): lambda value: value * factor}


def one_entry(step: Step, index: tuple, change: Callable[[float], float]) -> Changes:
    def changed(value: Any) -> Any:
        entries = np.array(value, dtype=float)
        if all(i < size for i, size in zip(index, entries.shape, strict=True)):  # A second mistake can shorten it.
            entries[index] = change(entries[index])
        return entries[()]

    return {step: changed}


def data_changed(key: str, change: Callable[[Any], Any], only: int | None = None) -> Callable[[Model], None]:
    """Changes one datum of every element that has it, or of only one."""

    def misread(model: Model) -> None:
        for e in model.having(key):
            if only in (None, e):
                model.elements[e].data[key] = change(model.elements[e].data[key])

    return misread
