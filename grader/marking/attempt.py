"""A problem solved one way: rightly, or with a mistake of method. Each is solved once, for the whole class."""

from functools import cached_property
from typing import Any

import numpy as np

from grader.bank import UNSOLVABLE, Instance, Key
from grader.marking.answers import Answer
from grader.marking.mistakes import METHODS, Misstep, Mistake
from grader.marking.negligible import negligible
from grader.marking.plan import Plan, Step
from grader.marking.tolerance import Band, Target, target_of
from grader.marking.working import Working


class Attempt:
    def __init__(self, key: Key, plan: Plan) -> None:
        self.key, self.plan = key, plan
        self._targets: dict[str, Target | None] = {}
        self._workings: dict[tuple[Instance, bool], Working] = {}
        self._negligible: dict[tuple[str, Instance], float] = {}
        self._predictions: dict[tuple[str, tuple[int, ...]], tuple[list[Mistaken], Any, Any]] = {}

    def solved(self, instance: Instance) -> Instance:
        """One of the key's instances, as this attempt solves it."""
        return instance

    def target(self, step: Step) -> Target | None:
        """None where this way of solving gives no answer."""
        question = step.question
        if question.form.id not in self._targets:
            instances = self.key.instances(question)
            try:
                estimates = [
                    self._working(instance, bool(question.form.symbols)).estimate(step) for instance in instances
                ]
                target = target_of(question, estimates, lambda i: self.negligible(step, instances[i]))
            except UNSOLVABLE:
                target = None
            self._targets[question.form.id] = target
        return self._targets[question.form.id]

    def fits(self, answer: Answer) -> bool:
        target = self.target(answer.step)
        return target is not None and not answer.conflict and target.fits(answer.value)

    def negligible(self, step: Step, instance: Instance) -> float:
        if (step.question.id, instance) not in self._negligible:
            self._negligible[step.question.id, instance] = negligible(step.question, self.solved(instance))
        return self._negligible[step.question.id, instance]

    @cached_property
    def mistakes(self) -> list["Mistaken"]:
        """Every way in which one more mistake could be made."""
        instance, found = self.solved(self.key.instance), []
        cases = dict.fromkeys(
            reference.case for step in self.plan.steps.values() for reference in step.question.references
        )
        for mistake in METHODS:
            ways: list[Misstep] = []
            for case in (case for case in cases if instance.model(case).elements):
                known = {way.feedback for way in ways}
                ways += [way for way in mistake.missteps(instance, case) if way.feedback not in known]
            found += [
                Mistaken(self, mistake, way, len({w.feedback for w in ways if w.late == way.late})) for way in ways
            ]
        return found

    def near(self, answer: Answer) -> list["Mistaken"]:
        """A quick first sieve: the mistakes before the displacements that give about this size of answer."""
        step, shape = answer.step, np.shape(answer.value)
        if (step.question.id, shape) not in self._predictions:
            values = {each: each.value(step) for each in self.mistakes if not each.way.late}
            alike = [each for each, value in values.items() if value is not None and np.shape(value) == shape]
            sizes = np.abs([values[each] for each in alike]).reshape(len(alike), int(np.prod(shape)))
            own = self.target(step)
            width = np.max(own.high - own.low) if isinstance(own, Band) and np.isfinite(own.high).all() else 0.0
            reach = (0.05 + step.question.tolerance.relative) * sizes + 2 * width
            self._predictions[step.question.id, shape] = alike, sizes, reach
        alike, sizes, reach = self._predictions[step.question.id, shape]
        close = (np.abs(sizes - np.abs(answer.value).ravel()) <= reach).all(axis=1)
        return [each for each, is_close in zip(alike, close.tolist(), strict=True) if is_close]

    def _working(self, instance: Instance, exact: bool) -> Working:
        if (instance, exact) not in self._workings:
            self._workings[instance, exact] = Working(self.plan, self.solved(instance), exact)
        return self._workings[instance, exact]


class Mistaken(Attempt):
    """`siblings` counts the ways to make this mistake: the more there are, the likelier one fits by chance."""

    def __init__(self, parent: Attempt, mistake: Mistake, way: Misstep, siblings: int) -> None:
        super().__init__(parent.key, parent.plan)
        self.parent, self.mistake, self.way, self.siblings = parent, mistake, way, siblings
        self._instances: dict[Instance, Instance] = {}

    def solved(self, instance: Instance) -> Instance:
        if instance not in self._instances:
            self._instances[instance] = self.parent.solved(instance).reworked(self.way.change)
        return self._instances[instance]

    def value(self, step: Step) -> Any:
        try:
            values = [self.solved(instance).answer(step.question) for instance in self.key.instances(step.question)]
        except UNSOLVABLE:
            return None
        return np.array(values) if step.question.form.symbols else values[0]

    @cached_property
    def changed(self) -> frozenset[str]:
        """The questions whose answers it changes by more than their tolerance."""
        return frozenset(
            name
            for name, step in self.plan.steps.items()
            if step.mechanical
            and isinstance(before := self.parent.target(step), Band)
            and (value := self.value(step)) is not None
            and not before.fits(value)
        )
