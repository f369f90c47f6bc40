"""One student's results in one case of a problem, held against the relations of one working."""

from collections.abc import Collection, Sequence
from functools import cached_property

import numpy as np

from grader.bank import Instance
from grader.marking.answers.answer import Answer
from grader.marking.answers.significant_figures import HAND_FIGURES, half_unit
from grader.marking.answers.tolerance import Band
from grader.marking.evidence import bits_of_match, figures_shown
from grader.marking.follow_through.expected import Expected, joined
from grader.marking.follow_through.relations import Followed, Relations
from grader.marking.follow_through.rounding import drift
from grader.marking.follow_through.working import Working
from grader.mechanics import Array


class Script:
    """Numbers are held at the student's own values, and formulas at a draw. Either way, each entry has a row.

    `unsettled` names the answers that are neither right nor what the working gives.
    """

    def __init__(
        self, relations: Relations, expected: Expected, answers: Sequence[Answer], unsettled: Collection[str]
    ) -> None:
        assert expected.instance is not None
        self.relations, self.expected, self.working, self.instance = (
            relations,
            expected,
            expected.working,
            expected.instance,
        )
        self.answers = {answer.id: answer for answer in answers}
        values = joined([answer.at(self.instance) for answer in answers])
        three_figures = half_unit(values, expected.units)
        more = np.array([figures_shown(answer) - HAND_FIGURES for answer in answers])[expected.owners]
        self.precision = three_figures / 10.0**more
        slack = self.working.once(("slack", expected), lambda: drift(relations.coefficients @ expected.roundings))
        self.typed = relations.typed(
            values, expected.values, three_figures * expected.strictness, expected.tolerance(values), slack
        )
        is_open = np.array([answer.id in unsettled for answer in answers])[expected.owners]
        is_wrong = is_open & (np.abs(self.typed.departures) > expected.margins)
        # An answer that is open although it is within its slack has been found not to come from rounding.
        is_unrounded = is_open & (np.bincount(expected.owners, is_wrong) == 0)[expected.owners]
        is_wrong |= is_unrounded & (np.abs(self.typed.departures) > self.typed.tolerance)
        self.wrong: list[int] = np.flatnonzero(is_wrong & expected.is_judged).tolist()
        self.given: list[int] = np.flatnonzero(is_wrong & ~expected.is_judged).tolist()  # a formula among numbers
        self.settled = np.flatnonzero(~is_wrong)  # the rows that are right, or fit the working
        if self.working.right.reactions_first:
            self.wrong.sort(key=lambda row: not self.answer_at(row).part.nodes)

    @classmethod
    def of(
        cls, working: Working, case: str, instance: Instance, answers: Sequence[Answer], unsettled: Collection[str]
    ) -> "Script | None":
        usable = [
            answer
            for answer in answers
            if answer.part.case == case
            and answer.can_be_carried
            and (np.isfinite(answer.formula(instance)).all() if answer.formula else instance is working.key.instance)
            and working.has_place_for(answer)
        ]
        linear = working.linearised(case, instance) if usable else None
        relations = working.relations(linear, tuple(answer.id for answer in usable)) if linear else None
        return cls(relations, Expected.of(working, usable, instance), usable, unsettled) if relations else None

    def answer_at(self, row: int) -> Answer:
        return self.answers[self.relations.owners[row]]

    @cached_property
    def worked_on(self) -> dict[int, Followed]:
        """The wrong rows that are worked rightly from earlier answers, in the order of the stiffness method."""
        return self.relations.following(self.typed, sorted(self.wrong), self.given, balance=False)

    def holds_own(self, answer: Answer) -> bool:
        """Whether this is where the answer is judged, rather than just used."""
        return answer.id in self.answers and self.working.key.instances(answer.part.question)[0] is self.instance

    def band_from_earlier(self, answer: Answer) -> Band | None:
        """What the student's earlier answers give for a number, where one of those is wrong."""
        row, typed = self.relations.owners.index(answer.id), self.typed
        earlier = [each for each in (*self.wrong, *self.given) if each != row]
        if not isinstance(answer.value, float) or not self.relations.own[row, earlier].any():
            return None
        own = float(answer.value - typed.residuals[row])
        allowed = max(typed.allowed[row] - typed.tolerance[row], 0.0) + answer.part.question.tolerance.relative * abs(
            own
        )
        return Band(own, own - allowed, own + allowed)

    def bits(self, rows: Array | list[int], miss: Array) -> Array:
        """The evidence in these rows, if an explanation misses them by so much. Further axes of `miss` come first."""
        return bits_of_match(self.typed.values[rows], self.expected.keys[rows], miss, self.precision[rows])
