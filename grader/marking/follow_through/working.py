"""A problem worked one way: rightly, with a mistake, or on from a student's own value.

All that it keeps is worked out from the key alone, so one serves the whole class, in any thread.
"""

import math
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from grader.bank import UNSOLVABLE, Instance, Key, Stage
from grader.bank.quantities.scales import largest
from grader.marking.answers.answer import Answer, Finding
from grader.marking.answers.negligible import negligible
from grader.marking.answers.parts import Part
from grader.marking.answers.tolerance import Band, Target, target_of
from grader.marking.follow_through.linearised import Linearised
from grader.marking.follow_through.possible_errors import Errors
from grader.marking.follow_through.relations import Relations
from grader.marking.follow_through.rounding import drift, rounded_instances, rounded_results
from grader.marking.follow_through.statics import is_statics
from grader.marking.mistakes import METHODS, Misstep
from grader.mechanics import Array

T = TypeVar("T")
Rework = Callable[[Instance], Instance]
_RARE = 0.25  # how often a mistake that is not common is made, beside one that is
# A mistake may leave a structure so near a mechanism that rounding could give any answer. Its slack stops at this
# share of the displacements, so that guesses do not fit it.
_MOST_SLACK = 0.1
_MOST_KEPT = 2000  # Students choose which questions they answer, so there is no end to the sets of relations.


class Cause(NamedTuple):
    finding: Finding | None  # none for an error that has no name
    bits: float  # the cost of picking it out of all that were tried
    fitted: bool = False  # one of its values was fitted to the answers
    shared: bool = True  # other students may make just the same mistake
    is_vague: bool = False  # it cannot say what the student took the value to be


class Working:
    """It differs from its `parent` by a mistake, its `cause`, or by going on from the answer that is `carried`."""

    def __init__(
        self,
        key: Key,
        parts: Mapping[str, Part],
        parent: "Working | None" = None,
        rework: Rework = lambda instance: instance,
        cause: Cause | None = None,
        carried: str = "",
    ) -> None:
        self.key, self.parts, self.parent, self.cause, self.carried = key, parts, parent, cause, carried
        self.right: Working = parent.right if parent else self
        self.rework = rework
        self._kept: dict[tuple[Any, ...], Any] = {}

    def then(self, rework: Rework, cause: Cause | None = None, carried: str = "") -> "Working":
        return Working(self.key, self.parts, self, rework, cause, carried)

    def departures(self) -> list["Working"]:
        """Each working on the way from the right one to this."""
        return [*self.parent.departures(), self] if self.parent else []

    def keep(self, name: tuple[Any, ...], work: Callable[[], T]) -> T | None:
        """Works something out once. None where this way of working gives no answer."""
        try:
            return self._kept[name]
        except KeyError:
            pass
        try:
            found = work()
        except UNSOLVABLE:
            found = None
        if len(self._kept) < _MOST_KEPT:
            self._kept[name] = found
        return found

    def once(self, name: tuple[Any, ...], work: Callable[[], T]) -> T:
        """The same for what cannot fail."""
        found = self.keep(name, work)
        assert found is not None
        return found

    def solved(self, instance: Instance) -> Instance:
        """One of the key's instances, as this working solves it."""
        if self.parent is None:
            return instance
        if (found := self._kept.get(("solved", instance))) is None:
            found = self._kept["solved", instance] = self.rework(self.parent.solved(instance))
        return found

    def value(self, part: Part, draw: int = 0) -> Any:
        question = part.question
        return self.keep(
            ("value", part, draw), lambda: self.solved(self.key.instances(question)[draw]).answer(question)
        )

    def target(self, part: Part, slack: bool = True) -> Target | None:
        """What passes for the answer, with or without the slack of rounding."""

        def work() -> Target | None:
            instances = self.key.instances(part.question)
            values = [self.value(part, draw) for draw in range(len(instances))]
            if any(value is None for value in values):
                return None
            drifts = self._slack(part) if slack and part.numeric and not part.form.symbols else 0.0
            return target_of(part, instances[0], values, drifts, lambda i: self.negligible(part, instances[i]))

        return self.keep(("target", part, slack), work)

    def fits(self, answer: Answer) -> bool:
        if self.fits_closely(answer):
            return True
        return not answer.conflict and (target := self.target(answer.part)) is not None and target.fits(answer.value)

    def fits_closely(self, answer: Answer) -> bool:
        """Within the tolerance, with no slack."""
        target = self.target(answer.part, slack=False)
        return not answer.conflict and target is not None and target.fits(answer.value)

    def has_place_for(self, answer: Answer) -> bool:
        """Whether it gives finite numbers in the answer's shape."""

        def shape() -> tuple[int, ...] | None:
            value = self.value(answer.part)
            return np.shape(value) if value is not None and np.isfinite(value).all() else None

        own = () if isinstance(answer.value, float) else np.shape(answer.one_draw(answer.value))
        return self.keep(("shape", answer.part), shape) == own

    def changes(self, part: Part) -> bool:
        """Whether its own departure from its parent moves this answer by more than the tolerance."""

        def work() -> bool:
            before, after = self.parent and self.parent.target(part, slack=False), self.value(part)
            if before is None or after is None:
                return False
            if part.form.symbols and isinstance(before, Band):
                before = Band(*(each[0] for each in before))
            return not before.fits(after)

        return bool(part.form.kind != "motion" and self.keep(("changes", part), work))

    def negligible(self, part: Part, instance: Instance) -> Any:
        found = part.numeric and self.right.keep(("negligible", part, instance), lambda: negligible(part, instance))
        return 0.0 if found is None else self._borrowed(found, self.right, part)

    def linearised(self, case: str, instance: Instance) -> Linearised | None:
        """That of the right working serves for any that differs from it only in the loads."""

        def work() -> Linearised:
            like = self.right.linearised(case, instance) if self.parent else None
            parts = [part for part in self.parts.values() if part.case == case]
            found = Linearised(self.solved(instance), case, parts, like)
            return like if like and found.is_like else found

        return self.keep(("linearised", case, instance), work)

    def roundings(self, part: Part) -> Array:
        """What each rounding before it does to each entry of a result: a row for each entry."""

        def of_case(linear: Linearised) -> Array:
            departures = rounded_results(linear, self._us_units)
            if source.parent:
                moves, u = departures[linear.steps[0]], linear.solution.displacements
                worst = largest(drift(moves) / linear.sizes[linear.steps[0]]) / (
                    largest(u / linear.sizes[linear.steps[0]]) or np.inf
                )
                departures *= min(1.0, _MOST_SLACK / worst) if worst else 1.0
            effects = linear.gradient @ departures
            return effects[:, effects.any(axis=0)]

        source, case = self._margins_from(part), part.question.references[0].case
        linear = source.linearised(case, self.key.instance)
        assert linear is not None
        effects = source.once(("roundings", case), lambda: of_case(linear))
        return effects[linear.rows[part.id]] * self._growth(source, part)

    def relations(self, linear: Linearised, ids: tuple[str, ...]) -> Relations | None:
        return self.about(linear).keep(("relations", linear, ids), lambda: Relations(linear, ids))

    def errors(self, linear: Linearised) -> Errors | None:
        return self.about(linear).keep(("errors", linear), lambda: Errors(linear)) if linear.by_hand else None

    def about(self, linear: Linearised) -> "Working":
        """The working that this belongs to, which keeps all that is worked out from it."""
        return self.right if linear.solution is linear.origin.solution(linear.case) else self

    @cached_property
    def cases(self) -> list[str]:
        """Those that the questions ask about."""
        return list(dict.fromkeys(each.case for part in self.parts.values() for each in part.question.references))

    @cached_property
    def reactions_first(self) -> bool:
        """Whether the problem is one of statics, where nothing asks for the stiffness method."""
        if not self.cases or any(Stage.RIGIDITY <= part.stage <= Stage.DISPLACEMENT for part in self.parts.values()):
            return False
        solutions = map(self.key.instance.solution, self.cases)
        return all(each.dense and each.model.elements and each.stable and is_statics(each) for each in solutions)

    @cached_property
    def mistaken(self) -> list["Working"]:
        """Every way in which a mistake of method could be made."""
        found = [(mistake, ways) for mistake in METHODS if (ways := list(self._missteps(mistake.missteps)))]
        # A common mistake is as likely as another, and so is each way to make it.
        shares = [1.0 if mistake.common else _RARE for mistake, _ in found]
        return [
            self.then(
                partial(Instance.reworked, change=misstep.change),
                Cause(
                    Finding(mistake.code, misstep.feedback, misstep.members, misstep.nodes),
                    math.log2(sum(shares) / share * len(missteps)),
                ),
            )
            for (mistake, missteps), share in zip(found, shares, strict=True)
            for misstep in missteps
        ]

    def with_also(self, mistake: "Working") -> "Working":
        """With one of the right working's `mistaken` made on top of this."""
        if self.parent is None:
            return mistake
        return self.keep(("also", mistake), lambda: self.then(mistake.rework, mistake.cause)) or self

    def _missteps(self, of_mistake: Callable[[Instance, str], Iterator[Misstep]]) -> Iterator[Misstep]:
        instance, seen = self.solved(self.key.instance), set[str]()
        for case in (case for case in self.cases if instance.model(case).elements):
            missteps = [each for each in of_mistake(instance, case) if each.feedback not in seen]
            seen.update(each.feedback for each in missteps)
            yield from missteps

    @cached_property
    def _us_units(self) -> bool:
        return any(part.form.us_units for part in self.parts.values())

    def _slack(self, part: Part) -> Any:
        source = self._margins_from(part)
        return self._borrowed(source.keep(("slack", part), lambda: source._own_slack(part)), source, part)

    def _margins_from(self, part: Part) -> "Working":
        """Propagating the roundings is slow, so it is done only for another structure that the class may share."""
        if self.parent is None:
            return self
        if part.case is not None and self.cause and self.cause.shared and self.parent is self.right:
            linear = self.linearised(part.case, self.key.instance)
            return self.about(linear) if linear else self.right
        return self.parent._margins_from(part)

    def _own_slack(self, part: Part) -> Any:
        instance, question = self.key.instance, part.question
        if part.case is not None:
            slack = drift(self.roundings(part))
            return slack.reshape(part.form.shape) if part.form.shape else float(slack[0])
        if part.is_result:
            return 0.0
        case = question.case if question.references else None
        rounded = self.keep(("rounded", case), lambda: list(rounded_instances(instance, case, self._us_units)))
        effects = [each.answer(question) - self.value(part) for each in rounded or ()]
        return drift(np.stack(effects, axis=-1)) if effects else 0.0

    def _borrowed(self, margin: Any, source: "Working", part: Part) -> Any:
        """Another working's margin, in proportion to the size of this one's values."""
        if source is self:
            return margin
        fits = not np.ndim(margin) or np.shape(margin) == np.shape(self.value(part))
        return (margin if fits else np.max(margin)) * self._growth(source, part)

    def _growth(self, source: "Working", part: Part) -> float:
        def size(working: Working) -> float:
            if part.case is None:
                return largest(working.value(part))
            return largest(getattr(working.solved(self.key.instance).solution(part.case), step))

        step = "displacements" if part.stage < Stage.FORCE else "forces"
        name = ("growth", source, part) if part.case is None else ("growth", source, part.case, step)
        return 1.0 if source is self else self.keep(name, lambda: size(self) / (size(source) or np.inf)) or 1.0
