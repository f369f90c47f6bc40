"""A student's answer as a value that can be compared and calculated with."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from grader.bank import Instance
from grader.marking.plan import Step
from grader.notation import Node


class Finding(NamedTuple):
    """A diagnosis, with a sentence that the student can act on."""

    code: str
    text: str
    members: tuple[str, ...] = ()
    nodes: tuple[str, ...] = ()


class Answer(NamedTuple):
    step: Step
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
        return self.step.question.form.id

    def one_draw(self, values: Any) -> Any:
        """Of values laid out like this answer's. Where a formula's pattern is all that matters, one draw tells it."""
        return values[0] if self.formula else values

    @property
    def is_number_for_formula(self) -> bool:
        if not self.formula or np.ndim(self.value) != 1 or not np.isfinite(self.value).all():
            return False
        return bool(self.value[0] and not np.ptp(self.value))

    @property
    def numeric(self) -> bool:
        return self.step.question.form.kind in ("number", "matrix")
