"""One student's results in one case of a problem, held against the relations of one working."""

from collections.abc import Collection, Sequence
from functools import cached_property

import numpy as np

from grader.bank import Instance
from grader.marking.answers.answer import Answer
from grader.marking.answers.significant_figures import half_unit
from grader.marking.answers.tolerance import Band, allowed_by_tolerance, strictness
from grader.marking.diagnosis.evidence import bits_of_match, precision_of
from grader.marking.diagnosis.working import Working
from grader.marking.follow_through.relations import Followed, Relations
from grader.mechanics import Array


class Script:
    """Numbers are held at the student's own values, and formulas at a draw. Either way, each entry has a row.

    `unsettled` names the answers that are neither right nor what the working gives.
    """

    def __init__(
        self,
        working: Working,
        instance: Instance,
        relations: Relations,
        answers: Sequence[Answer],
        unsettled: Collection[str],
    ) -> None:
        self.working, self.instance, self.relations = working, instance, relations
        self.answers = {answer.id: answer for answer in answers}
        self.wrong: list[int] = []
        self.given: list[int] = []  # wrong, but explained elsewhere: a formula among numbers
        columns, roundings, first, is_draw = [], [], 0, instance is not working.key.instance
        for answer in answers:
            part, values = answer.part, np.ravel(answer.at(instance))
            is_own = working.key.instances(part.question)[0] is instance
            expected, key = (
                np.ravel(each.value(part) if is_own else each.solved(instance).answer(part.question))
                for each in (working, working.right)
            )
            tolerance = allowed_by_tolerance(part, instance, values)
            if not values.all() or not expected.all():
                negligible = np.ravel(working.negligible(part, instance))
                tolerance = np.maximum(tolerance, (values * expected == 0) * negligible)
            precision = np.ravel(precision_of(answer, answer.at(instance)))
            rounding = np.ravel(half_unit(answer.at(instance), part.form.factors if not answer.misshapen else 1.0))
            rounding = rounding * (0.0 if answer.formula else strictness(part))
            columns.append(
                [values, expected, key if len(key) == len(values) else expected, rounding, tolerance, precision]
            )
            effects = np.zeros((len(values), 0)) if is_draw else working.roundings(part)
            roundings.append(np.resize(effects, (len(values), effects.shape[1])) * strictness(part))
            if answer.id in unsettled:
                off = np.abs(values - expected) > tolerance
                if is_own and isinstance(target := working.target(part), Band):
                    off = ~np.ravel(answer.one_draw(target.inside(answer.value)))
                (self.wrong if is_own else self.given).extend((first + np.flatnonzero(off)).tolist())
            first += len(values)
        values, expected, self.keys, rounding, tolerance, self.precision = map(
            np.concatenate, zip(*columns, strict=True)
        )
        self.roundings = np.vstack(roundings)
        self.typed = relations.typed(values, expected, rounding, tolerance, self.roundings)
        if working.right.reactions_first:
            self.wrong.sort(key=lambda row: not self.answer_at(row).part.nodes)

    @classmethod
    def of(
        cls, working: Working, case: str, instance: Instance, answers: Sequence[Answer], unsettled: Collection[str]
    ) -> "Script | None":
        if (linear := working.linearised(case, instance)) is None:
            return None
        usable = [
            answer
            for answer in answers
            if answer.part.case == case
            and answer.can_be_carried
            and (answer.formula or instance is working.key.instance)
            and np.size(value := answer.at(instance)) == len(linear.values[linear.rows[answer.id]])
            and np.isfinite(value).all()
        ]
        relations = working.relations(linear, tuple(answer.id for answer in usable)) if usable else None
        return cls(working, instance, relations, usable, unsettled) if relations else None

    def answer_at(self, row: int) -> Answer:
        return self.answers[self.relations.owners[row]]

    @cached_property
    def worked_on(self) -> dict[int, Followed]:
        """The wrong rows that are worked rightly from earlier answers, in the order of the stiffness method."""
        return self.relations.following(self.typed, sorted(self.wrong), self.given, balance=False)

    @cached_property
    def settled(self) -> list[int]:
        """The rows that are right, or fit the working."""
        return [row for row in range(len(self.keys)) if row not in self.wrong and row not in self.given]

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
        return bits_of_match(self.typed.values[rows], self.keys[rows], miss, self.precision[rows])
