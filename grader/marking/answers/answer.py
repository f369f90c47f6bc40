"""A student's answer as a value that can be compared and calculated with, and a diagnosis of one."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from grader.bank import Instance
from grader.marking.answers.parts import Part
from grader.notation import Node


class Finding(NamedTuple):
    """A diagnosis, with a sentence that the student can act on."""

    code: str
    text: str
    members: tuple[str, ...] = ()
    nodes: tuple[str, ...] = ()
    credit: float | None = None  # an author's own, for a mistake that they wrote


class Answer(NamedTuple):
    part: Part
    value: Any  # in SI; a formula has a first axis for the draws
    correct: bool
    figures: int = 17
    conflict: bool = False  # the sign and the label contradict each other
    formula: Callable[[Instance], Any] | None = None
    tree: Node | None = None  # of a formula that is in SI
    flaw: Finding | None = None  # what is wrong with it, where that shows without a comparison
    misshapen: bool = False

    @property
    def id(self) -> str:
        return self.part.id

    def one_draw(self, values: Any) -> Any:
        """Of values laid out like this answer's. Where a formula's pattern is all that matters, one draw tells it."""
        return values[0] if self.formula else values

    def at(self, instance: Instance) -> Any:
        return self.formula(instance) if self.formula else self.value

    @property
    def is_number_for_formula(self) -> bool:
        if not self.formula or np.ndim(self.value) != 1 or not np.isfinite(self.value).all():
            return False
        return bool(self.value[0] and not np.ptp(self.value))

    @property
    def can_be_carried(self) -> bool:
        """Whether a student could have gone on calculating with it."""
        if not self.part.numeric or (self.is_number_for_formula and not self.correct):
            return False
        return abs(self.value) < 1e100 if isinstance(self.value, float) else bool((np.abs(self.value) < 1e100).all())
