"""A hand solution as named steps, each of which can be rounded or got wrong."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

Step = tuple[str, Hashable]  # what is worked out, and for which element, freedom or equation; None means for all
Changes = dict[Step, Callable[[Any], Any]]
Answers = dict[str, Any]  # by `ask`: a number, an array or a word


class Stuck(Exception):
    """The mistake leaves equations that cannot be solved."""


def rounded(value: Any, figures: int) -> Any:
    if isinstance(value, np.ndarray):
        return np.array([rounded(entry, figures) for entry in value.ravel().tolist()]).reshape(value.shape)
    return float(f"{value:.{figures}g}")


def product(matrix: np.ndarray, vector: np.ndarray, less: Any = 0.0) -> Any:
    """matrix @ vector - less, with 0 where a computer would leave 1e-17."""
    value = matrix @ vector - less
    return value * (np.abs(value) > 1e-9 * (np.abs(matrix) @ np.abs(vector)))


def solved(matrix: np.ndarray, vector: np.ndarray) -> np.ndarray:
    if not matrix.size or np.linalg.cond(matrix) > 1e10:
        raise Stuck
    return product(np.linalg.inv(matrix), vector)


@dataclass
class Working:
    figures: int | None = None  # carried from step to step; None is the calculator's memory
    changes: Sequence[Changes] = ()
    steps: dict[Step, Any] = field(default_factory=dict)

    def step(self, name: str, where: Hashable, value: Any, exact: bool = False) -> Any:
        """The value as the student carries it on. `exact` is for what is copied, not calculated."""
        for changes in self.changes:
            if change := changes.get((name, where)) or changes.get((name, None)):
                value = change(value)
        if self.figures and not exact:
            value = rounded(value, self.figures)
        self.steps[name, where] = value
        return value


@dataclass(frozen=True)
class Way:
    """A way of working. Each method heeds the choices that it has."""

    method: str  # stiffness, joints, sections or statics
    start: str = "left"  # left, right, both ends or anywhere
    reactions_first: bool = True
    moments_twice: bool = False  # the second reaction comes from moments too, not from the sum of forces
    back_substitutes: bool = False
    reactions_from_elements: bool = False  # in place of K·u - F
    seed: int = 0

    def __str__(self) -> str:
        if self.method == "stiffness":
            solving = "back-substitution" if self.back_substitutes else "all unknowns at once"
            return f"stiffness, {solving}, reactions from {'end forces' if self.reactions_from_elements else 'K·u - F'}"
        return f"{self.method}, starting from {self.start}"
