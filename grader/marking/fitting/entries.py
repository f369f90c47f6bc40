"""A student's numbers, as the searches for a mistake or a datum see them."""

from collections.abc import Sequence

import numpy as np

from grader.marking.answers.answer import Answer
from grader.marking.follow_through.expected import Expected, joined
from grader.marking.follow_through.working import Working
from grader.mechanics import Array


class Entries:
    """A student's numbers in one vector, beside what a working gives. Of a formula, it holds the first draw."""

    def __init__(self, working: Working, answers: Sequence[Answer]) -> None:
        self.answers = [answer for answer in answers if answer.can_be_carried and working.has_place_for(answer)]
        self.expected = Expected.of(working, self.answers)
        self.typed = joined([answer.one_draw(answer.value) for answer in self.answers])
        self.departures = self.typed - self.expected.values
        self.is_wrong = self.each([not answer.correct for answer in self.answers])
        tolerance, margins = self.expected.tolerance(self.typed), self.expected.margins
        # An answer that is wrong although it is within the key's slack has been found not to come from rounding.
        is_unrounded = self.is_wrong & (np.abs(self.departures) <= margins) & (working.parent is None)
        self.allowed = np.where(is_unrounded, tolerance, np.maximum(margins, tolerance)) + 1e-300
        self.is_off = np.abs(self.departures) > self.allowed

    def each(self, facts: Sequence[bool]) -> Array:
        return np.array(facts, dtype=bool)[self.expected.owners]

    def loss(self, misses: Array) -> Array:
        """It grows slowly with a large miss, so that most answers fitting counts for more than all coming near."""
        return np.log1p(np.minimum(np.abs(misses / self.allowed), 1e9) ** 2) @ self.expected.weights
