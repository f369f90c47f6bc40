"""Whether an answer follows correctly from the student's own earlier answers."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from grader.bank import UNSOLVABLE, Instance, Stage
from grader.marking.answers import Answer
from grader.marking.attempt import Attempt
from grader.marking.chain import NO_SOURCES, Sources
from grader.marking.members import is_axial
from grader.marking.reassembly import Reassembly
from grader.marking.tolerance import Band, Target, target_of
from grader.marking.working import Estimate, Route, Working
from grader.notation import Call

# Values that are right, but rounded, are not taken to lead further from the key than this many widths of its tolerance.
_NEAR_MISS = 10


class Followed(NamedTuple):
    target: Target
    roots: Sources  # the wrong answers that it rests on directly


class FollowThrough:
    """For one student's answers to one problem, in the order of the stages."""

    def __init__(self, answers: Sequence[Answer]) -> None:
        self._given = [answer for answer in answers if _can_be_carried(answer)]
        self._wrong = frozenset(answer.id for answer in self._given if not answer.correct)
        self._typed_results = frozenset(a.id for a in self._given if a.step.stage > Stage.DISPLACEMENT)
        self._stages = sorted({answer.step.stage for answer in self._given})
        self._wrong_stages = {answer.step.stage for answer in self._given if not answer.correct}
        displacements = [answer for answer in self._given if answer.step.stage == Stage.DISPLACEMENT]
        self._displacements = len(displacements)
        # That nothing is strained where nothing moves takes no working.
        self._at_rest = Stage.DISPLACEMENT in self._wrong_stages and not any(np.any(a.value) for a in displacements)
        self._formulas = [answer for answer in self._given if answer.formula]
        self._workings: dict[tuple[Attempt, Instance, Route], Working] = {}
        self._reassemblies: dict[tuple[Attempt, Instance, bool], dict[str, Reassembly]] = {}
        self._targets: dict[tuple[Attempt, str], list[Followed]] = {}

    def trace(self, attempt: Attempt, answer: Answer) -> Followed | None:
        tried = self._targets[attempt, answer.id] = []
        for followed in self._candidates(attempt, answer):
            if not answer.conflict and followed.target.fits(answer.value):
                return followed
            tried.append(followed)
        return None

    def expected(self, attempt: Attempt, answer: Answer) -> Target | None:
        """After a trace has failed: what the student's wrong answers lead to by the usual route."""
        return next((each.target for each in self._targets.get((attempt, answer.id), ()) if each.roots), None)

    def _candidates(self, attempt: Attempt, answer: Answer) -> Iterator[Followed]:
        step, question = answer.step, answer.step.question
        if answer.misshapen:
            return
        instances = attempt.key.instances(question)
        # A word has so few values that some route would give it by chance. It must follow from the latest working.
        for estimates in islice(self._estimates(attempt, answer, instances), None if answer.numeric else 1):
            sources = NO_SOURCES.union(*[estimate.sources for estimate in estimates])
            roots = sources & self._wrong
            if not roots:
                # Right values, rounded, can still lead outside the key's tolerance. They get no further slack.
                if answer.formula or not (sources if answer.numeric else sources & self._typed_results):
                    continue
                estimates = [Estimate(estimate.value, 0.0) for estimate in estimates]
            if self._at_rest and self._is_nothing(attempt, answer, estimates[0]):
                continue
            yield Followed(target_of(question, estimates, lambda i: attempt.negligible(step, instances[i])), roots)

    def _is_nothing(self, attempt: Attempt, answer: Answer, estimate: Estimate) -> bool:
        if not answer.numeric:
            return estimate.value in ("zero", frozenset())
        instance = attempt.key.instances(answer.step.question)[0]
        return bool(np.max(np.abs(estimate.value), initial=0) <= attempt.negligible(answer.step, instance))

    def _estimates(self, attempt: Attempt, answer: Answer, instances: Sequence[Instance]) -> Iterator[list[Estimate]]:
        step = answer.step
        yield from self._from_formulas(answer, instances)
        for route in self._routes(attempt, answer) if step.mechanical else ():
            try:
                first = self._working(attempt, instances[0], route).estimate(step)
                # One draw is enough to rule most routes out for a formula.
                if not answer.formula or _is_of_a_size(answer.value[0], first.value):
                    yield [
                        first,
                        *(self._working(attempt, instance, route).estimate(step) for instance in instances[1:]),
                    ]
            except UNSOLVABLE:
                continue

    def _from_formulas(self, answer: Answer, instances: Sequence[Instance]) -> Iterator[list[Estimate]]:
        """A number from the student's formula for the same thing, and a limit from their formula for its subject."""
        ask, case = answer.step.question.ask, answer.step.question.case
        for own in (each for each in self._formulas if each.step.question.case == case):
            source = frozenset([own.id])
            if own.formula and not answer.formula and own.step.question.ask == ask:
                yield [Estimate(own.formula(instances[0]), 0.0, source)]
            match ask:
                case Call("limit", (subject, *rest)) if subject == own.step.question.ask and own.tree:
                    with suppress(*UNSOLVABLE):
                        limit = Call("limit", (own.tree, *rest))
                        yield [Estimate(s.evaluate(limit, case, s.quantity), 0.0, source) for s in instances]

    def _routes(self, attempt: Attempt, answer: Answer) -> Iterator[Route]:
        """The usual one first. A route through right values alone is tried only for a near miss."""
        stage = answer.step.stage
        used = [each for each in self._stages if each < stage]
        if not used or not is_axial(attempt.key.instance.solution(answer.step.question.case)):
            return
        matrices, results = used[0] < Stage.DISPLACEMENT, used[-1] > Stage.DISPLACEMENT
        displacements = Stage.DISPLACEMENT in used
        wrong_displacements = displacements and Stage.DISPLACEMENT in self._wrong_stages
        first_wrong = min(self._wrong_stages, default=stage)
        near = _is_near_miss(answer, attempt.target(answer.step))
        analysis = attempt.key.instance.solution(answer.step.question.case)
        if (results or displacements) and (first_wrong < stage or near):
            yield Route()
        if results and displacements and (wrong_displacements or near):
            yield Route(Stage.DISPLACEMENT)
        if wrong_displacements and analysis.dense and self._displacements < len(analysis.free_dofs):
            yield Route(Stage.DISPLACEMENT, rebalance=True)
        if not matrices or not analysis.dense:
            return
        if first_wrong < min(stage, Stage.DISPLACEMENT):
            if stage > Stage.DISPLACEMENT and first_wrong <= Stage.ELEMENT_LOAD:
                for until in [Stage.RESULT] * results + [Stage.DISPLACEMENT] * displacements + [Stage.REDUCED]:
                    yield Route(until, matrices=True, own_members=True)
            if displacements and stage >= Stage.RESULT:  # a reaction, as their own K·u − F
                yield Route(Stage.DISPLACEMENT, matrices=True)
            yield Route(Stage.REDUCED, matrices=True)
        elif stage <= Stage.DISPLACEMENT and near:
            yield Route(Stage.REDUCED, matrices=True)

    def _working(self, attempt: Attempt, instance: Instance, route: Route) -> Working:
        if (attempt, instance, route) not in self._workings:
            exact = instance is not attempt.key.instance
            given = [(a, a.formula(instance) if a.formula else a.value) for a in self._given if a.formula or not exact]
            shared = self._reassemblies.setdefault((attempt, instance, route.own_members), {})
            working = Working(attempt.plan, attempt.solved(instance), exact, given, route, shared)
            self._workings[attempt, instance, route] = working
        return self._workings[attempt, instance, route]


def _can_be_carried(answer: Answer) -> bool:
    value: Any = answer.value
    if not answer.numeric or answer.misshapen or not (answer.step.slot or answer.step.question.reference):
        return False
    if isinstance(value, float):
        return abs(value) < 1e100
    filler = not answer.correct and np.ndim(value) - bool(answer.formula) == 2 and value.size > 1 and np.ptp(value) == 0
    return not filler and bool((np.abs(value) < 1e100).all())


def _is_of_a_size(given: Any, expected: Any) -> bool:
    return bool(np.max(np.abs(np.abs(given) - np.abs(expected))) <= 0.5 * np.max(np.abs(expected)))


def _is_near_miss(answer: Answer, target: Target | None) -> bool:
    if answer.formula or not isinstance(target, Band):
        return not answer.numeric
    if isinstance(answer.value, float):
        return abs(answer.value - target.value) <= _NEAR_MISS * (target.high - target.low)
    return bool(np.abs(answer.value - target.value).max() <= _NEAR_MISS * (target.high - target.low).max())
