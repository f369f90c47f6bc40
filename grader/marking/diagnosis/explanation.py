"""An explanation: one way that the student may have worked, what it makes of each wrong answer, and its odds."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median
from typing import Literal, NamedTuple

import numpy as np

from grader.marking.answers.answer import Answer
from grader.marking.diagnosis.slips import SLIP_BITS, Slip
from grader.marking.evidence import ONE_OF_TWO, PER_ERROR, RIGHT_BY_CHANCE
from grader.marking.fitting.hidden_errors import Fitted
from grader.marking.follow_through.possible_errors import Error
from grader.marking.follow_through.script import Script
from grader.marking.follow_through.working import Working


class HiddenError(NamedTuple):
    errors: tuple[Error, ...]  # that fit alike
    bits: float  # the evidence for it, less its cost


class Reason(NamedTuple):
    """A wrong answer fits the working, or follows from other wrong answers, or has an error of its own."""

    kind: Literal["fits", "follows", "error"]
    bits: float = 0.0  # the evidence in its match
    roots: frozenset[str] = frozenset()  # the answers that it follows from
    usual: bool = True  # it follows from earlier ones or by a hidden error, and not by some relation that merely holds
    slips: tuple[Slip, ...] = ()  # the likeliest first
    hidden: HiddenError | None = None  # the error that it is the first to show
    entries: int = 1  # of a vector: how many of its entries follow from nothing
    is_dropped: bool = False  # answers that are worked from it are right

    @property
    def unexplained(self) -> bool:
        return self.kind == "error" and not self.slips and not self.hidden


@dataclass(frozen=True)
class Explanation:
    mistaken: Working  # the right one, or the last with a mistake
    working: Working  # that, carried on from the student's own matrices
    answers: Sequence[Answer]
    reasons: dict[str, Reason]  # of each wrong answer
    scripts: tuple[Script, ...] = ()
    fitted: dict[Script, Fitted] = field(default_factory=dict)

    @cached_property
    def evidence(self) -> float:
        """In bits: for all that it explains other than by slips, less what it took to pick it."""
        reasons = self.reasons.values()
        matches = sum(reason.bits for reason in reasons if reason.kind != "error")
        dropped = ONE_OF_TWO * sum(reason.is_dropped for reason in reasons if reason.unexplained)
        mistakes = sum(map(self._cost_of, self.mistaken.departures()))
        return matches - dropped - mistakes - sum(each.cost for each in self.fitted.values())

    @cached_property
    def score(self) -> float:
        """The logarithm of its odds."""
        errors = [reason for reason in self.reasons.values() if reason.kind == "error"]
        slipped = [reason for reason in errors if reason.slips]
        habits = len({reason.slips[0].finding.code for reason in slipped})  # The same slip again is no surprise.
        count = sum(each.entries for each in errors if not each.slips) + habits + len(self.mistaken.departures())
        return self.evidence + sum(reason.bits for reason in slipped) - SLIP_BITS * habits - PER_ERROR * count

    @cached_property
    def in_error(self) -> list[Answer]:
        """The numbers that have an error of their own."""
        return [a for a in self.answers if a.part.numeric and not a.correct and self.reasons[a.id].kind == "error"]

    @property
    def left_over(self) -> int:
        """How many numbers nothing explains."""
        return sum(self.reasons[answer.id].unexplained for answer in self.in_error)

    @cached_property
    def loose(self) -> list[Answer]:
        """The wrong numbers that neither fit the working nor are worked from earlier answers."""
        solved_for = {s.relations.owners[row] for s in self.scripts for row in s.wrong if row not in s.worked_on}
        wrong = (answer for answer in self.answers if answer.part.numeric and not answer.correct)
        return [answer for answer in wrong if answer.id in solved_for or self.reasons[answer.id].kind == "error"]

    @property
    def may_be_by_statics(self) -> bool:
        return any(script.relations.linear.is_determinate for script in self.scripts)

    @cached_property
    def may_share_a_cause(self) -> bool:
        """Whether one more cause could be behind several of its errors.

        In the stiffness method, answers that the later ones pass over were only written down wrongly.
        """
        loose = [self.reasons[answer.id] for answer in self.loose]
        are_miscopied = all(each.is_dropped for each in loose) and not any(each.roots for each in self.reasons.values())
        return sum(each.entries for each in loose) > 1 and (self.may_be_by_statics or not are_miscopied)

    @property
    def hidden_errors(self) -> int:
        return sum(len(each.errors) for each in self.fitted.values())

    def changed_by(self, mistake: Working) -> list[Answer]:
        return [answer for answer in self.answers if answer.part.numeric and mistake.changes(answer.part)]

    def showing(self, mistake: Working) -> list[Answer]:
        """The wrong answers that a mistake changes, and that are accounted for."""
        wrong = (answer for answer in self.changed_by(mistake) if not answer.correct)
        return [a for a in wrong if self.reasons[a.id].kind != "error" or self.reasons[a.id].slips]

    def _cost_of(self, mistake: Working) -> float:
        assert mistake.cause is not None
        bits, showing = mistake.cause.bits, self.showing(mistake)
        if mistake.cause.fitted and showing:  # A fitted value uses up the evidence of one answer.
            bits += median(self.reasons[a.id].bits / len(set(np.abs(np.ravel(a.value)).tolist())) for a in showing)
        # A right answer counts against a mistake that would have changed it, unless it comes before that entered.
        entered = min((answer.part.stage for answer in showing), default=math.inf)
        for answer in self.changed_by(mistake):
            if answer.correct and not self.mistaken.fits(answer):
                bits += ONE_OF_TWO if answer.part.stage < entered and not answer.part.is_result else RIGHT_BY_CHANCE
        return bits
