"""What a working gives for the questions that a student answered, in one vector."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from grader.bank import Instance
from grader.marking.answers.answer import Answer
from grader.marking.answers.parts import Part
from grader.marking.answers.tolerance import Band, allowed_by_tolerance, strictness
from grader.marking.follow_through.working import Working
from grader.mechanics import Array


class Expected:
    """A vector or a matrix has an entry for each of its own. Most students answer the same questions, so it is kept.

    The values are those at `instance`. Without one, numbers are at the student's own values and formulas at a draw.
    """

    def __init__(self, working: Working, parts: tuple[Part, ...], instance: Instance | None) -> None:
        self.working, self.parts, self.instance = working, parts, instance
        each = [np.ravel(self._value(working, part)) for part in parts]
        self._sizes, self.values = [len(values) for values in each], joined(each)
        self.owners = np.repeat(np.arange(len(parts)), self._sizes)

    @classmethod
    def of(cls, working: Working, answers: Sequence[Answer], instance: Instance | None = None) -> "Expected":
        parts = tuple(answer.part for answer in answers)
        return working.once(("expected", parts, instance), lambda: cls(working, parts, instance))

    def each(self, facts: Sequence[Any]) -> Array:
        """One fact for each entry, from one for each part or for each of its entries."""
        spread: list[Any] = []
        for fact, size in zip(facts, self._sizes, strict=True):
            spread += np.resize(fact, size).tolist() if isinstance(fact, np.ndarray) else [fact] * size
        return np.array(spread) if spread else np.zeros(0, dtype=bool)

    def in_working(self, other: Working) -> Array:
        """What another gives for the same entries; NaN where it has none."""

        def values() -> Array:
            found = (self._value(other, part) for part in self.parts)
            pairs = zip(found, self._sizes, strict=True)
            return (
                self.each([each if each is not None and np.size(each) == size else np.nan for each, size in pairs])
                * 1.0
            )

        return other.once(("values", self.parts, self.instance, tuple(self._sizes)), values)

    def table(self, name: str, workings: Sequence[Working]) -> Array:
        """The same for several, a row each. They are the working's own, so the table is kept under `name`."""
        shape = len(workings), len(self.values)
        return self.working.once((name, self), lambda: np.reshape([self.in_working(each) for each in workings], shape))

    @cached_property
    def keys(self) -> Array:
        keys = self.in_working(self.working.right)
        return np.where(np.isnan(keys), self.values, keys)

    @cached_property
    def is_judged(self) -> Array:
        """Whether these are the values at which the answer is judged, rather than just used."""
        return self.each([self._at(part) is self.working.key.instances(part.question)[0] for part in self.parts])

    @cached_property
    def is_result(self) -> Array:
        return self.each([part.is_result for part in self.parts])

    @cached_property
    def weights(self) -> Array:
        """A matrix repeats its entries, so they count for less than as many numbers."""
        return self.each([size**-0.5 for size in self._sizes])

    @cached_property
    def units(self) -> Array:
        return self.each([part.form.factors for part in self.parts])

    @cached_property
    def strictness(self) -> Array:
        """Nothing in a formula is rounded."""
        return self.each([0.0 if part.form.symbols else strictness(part) for part in self.parts])

    @cached_property
    def margins(self) -> Array:
        """Half the width of what passes, with the slack."""
        bands = (self.working.target(part) for part in self.parts)
        halves = [(band.high - band.low) / 2 if isinstance(band, Band) else 0.0 for band in bands]
        return np.where(self.is_judged, self.each(halves), self.tolerance(self.values))

    @cached_property
    def roundings(self) -> Array:
        """For results: a column for the effect of each rounding before them."""
        if self.instance is not self.working.key.instance:
            return np.zeros((len(self.values), 0))
        effects = (self.working.roundings(part) for part in self.parts)
        rows = [np.resize(each, (size, each.shape[1])) for each, size in zip(effects, self._sizes, strict=True)]
        return np.vstack(rows) * self.strictness[:, None]

    def tolerance(self, typed: Array) -> Array:
        """What each of these may be off by from the value that it should have."""
        relative, least, negligible = self._tolerances
        return np.maximum(np.maximum(relative * np.abs(typed), least), (typed * self.values == 0) * negligible)

    @cached_property
    def _tolerances(self) -> tuple[Array, Array, Array]:
        return (
            self.each([0.0 if part.has_no_zero else part.question.tolerance.relative for part in self.parts]),
            self.each([allowed_by_tolerance(part, self._at(part), 0.0) for part in self.parts]),
            self.each([self.working.negligible(part, self._at(part)) for part in self.parts]),
        )

    def _at(self, part: Part) -> Instance:
        return self.instance or self.working.key.instances(part.question)[0]

    def _value(self, working: Working, part: Part) -> Any:
        if (instance := self._at(part)) is working.key.instances(part.question)[0]:
            return working.value(part)
        return working.keep(("value", part, instance), lambda: working.solved(instance).answer(part.question))


def joined(values: Sequence[Any]) -> Array:
    """Numbers and arrays, one after another."""
    entries: list[float] = []
    for value in values:
        entries += [value] if isinstance(value, float) else np.ravel(value).tolist()
    return np.array(entries, dtype=float)
