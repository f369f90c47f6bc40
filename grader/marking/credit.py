"""What share of its points an answer earns."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from grader.marking.answers.answer import Answer, Finding
from grader.marking.answers.tolerance import Band, Target
from grader.marking.mistakes import BY_CODE
from grader.mechanics import Array

_UNEXPLAINED = 0.5  # for follow-through from invented values, which shows the method and no more


@dataclass(frozen=True)
class Credit:
    """`settings` are the assignment's, where it departs from the defaults."""

    settings: Mapping[str, float] = field(default_factory=dict)

    def diagnosed(self, finding: Finding) -> float:
        if finding.credit is not None:
            return finding.credit
        usual = BY_CODE[finding.code].credit
        return self.settings.get(finding.code, usual and self.settings.get("diagnosed", usual))

    def follow_through(self, invented: bool) -> float:
        full = self.settings.get("follow_through", 1.0)
        return self.settings.get("follow_through_unexplained", min(full, _UNEXPLAINED)) if invented else full


def entries_off(answer: Answer, target: Target | None) -> Array | None:
    """Which entries of a matrix or vector are wrong; None for any other answer."""
    if answer.part.form.kind != "matrix" or answer.misshapen or not isinstance(target, Band):
        return None
    off = ~target.inside(answer.value)
    return off.any(axis=0) if answer.formula else off


def by_entry(answer: Answer, target: Target | None) -> float:
    """The share of entries that are right, among those that are not zero in both the key and the answer."""
    off = entries_off(answer, target)
    if off is None or target is None or not off.any():
        return 0.0
    filled = np.any(target.value, axis=0) if answer.formula else target.value != 0
    return float((filled & ~off).sum() / (filled | off).sum())
