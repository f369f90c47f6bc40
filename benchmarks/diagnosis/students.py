"""A class of simulated students for one exercise, in groups by what they get wrong."""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from random import Random

import numpy as np

from benchmarks.diagnosis.exercises import FAMILIES
from benchmarks.diagnosis.exercises.model import Exercise, quantity, question_id
from benchmarks.diagnosis.mistakes import METHODS, SLIPS, UNLISTED
from benchmarks.diagnosis.mistakes.mistake import Maker, Mistake, NoPlace, Situation
from benchmarks.diagnosis.working import random_way, work
from benchmarks.diagnosis.working.steps import Answers, Stuck, Way, Working

GROUPS = {
    "rounded": "right work, three figures at every step",
    "listed": "one mistake that has a code",
    "unlisted": "one mistake that has none",
    "two": "two mistakes",
    "off": "one answer 3% off",
    "random": "random numbers",
    "no-work": "zeros and near-zeros",
}
VISIBLE = 0.015  # A mistake must move some answer by more than this, which is clear of the 1% tolerance.


@dataclass
class Script:
    group: str
    answers: Answers
    figures: int  # to which the answers are written
    way: str = ""
    mistakes: Sequence[Mistake] = field(default_factory=tuple)

    @property
    def typed(self) -> dict[str, str]:
        return {question_id(ask): typed(value, self.figures) for ask, value in self.answers.items()}


def typed(value: object, figures: int) -> str:
    if isinstance(value, np.ndarray):
        rows = value.reshape(len(value), -1)
        return f"[{'; '.join(' '.join(typed(entry, figures) for entry in row) for row in rows)}]"
    return value if isinstance(value, str) else f"{value + 0.0:.{figures}g}"


class Students:
    def __init__(self, exercise: Exercise, rng: Random) -> None:
        self.exercise, self.rng = exercise, rng
        self.key = work(exercise, Way("stiffness"), Working())
        self.numeric = {ask: value for ask, value in self.key.items() if not isinstance(value, str)}
        ways = dict.fromkeys(random_way(exercise, rng) for _ in range(8))
        self.rounded = [Script("rounded", work(exercise, way, Working(3)), 3, str(way)) for way in ways]
        self.situations = []
        for way in ways:
            work(exercise, way, right := Working())
            self.situations.append(Situation(exercise, way, right.steps, self.key, rng))

    @classmethod
    def of_random_exercise(cls, family: str, rng: Random) -> "Students":
        """One of 5 to 20 questions that is fit to be worked by hand."""
        while True:
            exercise = FAMILIES[family](rng)
            if 5 <= len(exercise.asked) <= 20:
                try:
                    students = cls(exercise, rng)
                except Stuck:
                    continue
                if students._fit_for_hand_work():
                    return students

    def _fit_for_hand_work(self) -> bool:
        """Three figures leave every answer within a fifth of the largest of its kind, and most are not zero."""
        return sum(map(np.any, self.numeric.values())) > len(self.numeric) / 2 and all(
            np.abs(script.answers[ask] - key).max() <= 0.2 * self._largest(ask)
            for script in self.rounded
            for ask, key in self.numeric.items()
        )

    def _largest(self, ask: str) -> float:
        """Of the answers that are asked in the same unit."""
        unit = self.exercise.unit(ask)[0] or quantity(ask)
        alike = (key for each, key in self.numeric.items() if (self.exercise.unit(each)[0] or quantity(each)) == unit)
        return max(float(np.abs(key).max()) for key in alike)

    def _scale(self, ask: str) -> float | np.ndarray:
        """What an error is a share of: the key, or the largest of its kind for a zero. Temperatures have a range."""
        key = self.numeric[ask]
        if quantity(ask) == "temperature":
            return max(self._largest(ask), *self.exercise.model.held.values())
        return np.abs(key) if np.all(key) else np.where(key, np.abs(key), self._largest(ask))

    def _moved(self, answers: Answers, ask: str, share: float, since: Answers | None = None) -> bool:
        before, after = (since or self.key)[ask], answers[ask]
        if isinstance(before, str) or isinstance(after, str):
            return before != after
        if not np.shape(before) == np.shape(after) == np.shape(self.key[ask]):  # Other rows were struck out.
            return not np.array_equal(before, after)
        return bool(np.any(np.abs(after - before) > share * self._scale(ask)))

    def _differ(self, answers: Answers, others: Answers) -> bool:
        return any(self._moved(answers, ask, VISIBLE, others) for ask in self.key)

    def _work(self, way: Way, mistakes: Sequence[Mistake], figures: int | None = None) -> Answers:
        model = copy.deepcopy(self.exercise.model) if any(mistake.misread for mistake in mistakes) else None
        for mistake in mistakes:
            if mistake.misread:
                mistake.misread(model)
        answers = work(self.exercise, way, Working(figures, [mistake.changes for mistake in mistakes]), model)
        for mistake in sorted(mistakes, key=lambda each: each.name == "wrong-dimension"):  # That one leaves text.
            if mistake.miswrite:
                answers |= mistake.miswrite(answers)
        return answers

    def mistaken(self, group: str, *makers: tuple[str, Maker]) -> Script | None:
        """None where a mistake has no place, cannot be carried through, or changes no answer."""
        situation = self.rng.choice(self.situations)
        way, figures = situation.way, self.rng.choice([3, 3, 4, None, None])
        try:
            mistakes = [replace(make(situation), name=name) for name, make in makers]
            exact = self._work(way, mistakes)
            without_each = [self._work(way, [other]) for other in mistakes] if len(mistakes) == 2 else []
            if not all(self._differ(exact, others) for others in [self.key, *without_each]):
                return None
            answers = self._work(way, mistakes, figures) if figures else exact
        except (NoPlace, Stuck):
            return None
        carrying = f"{way}; carrying {figures or 'all'} figures"
        return Script(group, answers, figures or self.rng.randint(3, 5), carrying, mistakes)

    def with_mistakes(self, group: str, *tables: dict[str, Maker]) -> Iterator[Script]:
        """Scripts with one mistake from each table. The first table is gone through before any of it is repeated."""
        for _ in range(4):
            for first in self.rng.sample(list(tables[0].items()), len(tables[0])):
                if script := self.mistaken(group, first, *(self.rng.choice(list(each.items())) for each in tables[1:])):
                    yield script

    def three_percent_off(self) -> Iterator[Script]:
        """Only in answers that no student's rounding moves by as much as 1%."""
        numbers = [ask for ask, key in self.numeric.items() if not np.ndim(key) and key]
        steady = [ask for ask in numbers if not any(self._moved(each.answers, ask, 0.01) for each in self.rounded)]
        for ask in self.rng.sample(steady, len(steady)):
            value = self.key[ask] + self.rng.choice([-0.03, 0.03]) * self._scale(ask)
            yield Script("off", self.key | {ask: value}, 4, mistakes=[Mistake(f"is 3% off in {ask}", name=ask)])

    def guessing(self) -> Script:
        """Either sign, and from a third to three times the right size."""

        def guess(ask: str, key: object) -> object:
            if isinstance(key, str):
                return self.rng.choice("TC" if quantity(ask) == "state" else ["yes", "no"])
            signs = [1] if quantity(ask) == "temperature" else [-1, 1]
            factors = [self.rng.choice(signs) * 3 ** self.rng.uniform(-1, 1) for _ in range(np.size(key))]
            return (
                key * np.reshape(factors, key.shape) if np.ndim(key) else factors[0] * (key or self._largest(ask) / 3)
            )

        return Script("random", {ask: guess(ask, key) for ask, key in self.key.items()}, 3)

    def without_work(self) -> Script:
        answers = {ask: key * 0.0 for ask, key in self.numeric.items()}
        for ask in self.rng.sample(list(answers), self.rng.choice([0, 1, 1, len(answers)])):
            answers[ask] = answers[ask] + self.rng.randint(1, 9) * 1e-5 * self._largest(ask)
        return Script("no-work", answers, 1)

    def scripts(self) -> list[Script]:
        """About forty."""
        anything = METHODS | SLIPS | UNLISTED
        different = {tuple(script.typed.values()): script for script in self.rounded}
        return [
            *islice(different.values(), 4),
            *islice(self.with_mistakes("listed", METHODS), 9),
            *islice(self.with_mistakes("listed", SLIPS), 3),
            *islice(self.with_mistakes("unlisted", UNLISTED), 11),
            *islice(self.with_mistakes("two", METHODS, SLIPS), 2),
            *islice(self.with_mistakes("two", anything, anything), 5),
            *islice(self.three_percent_off(), 2),
            *(self.guessing() for _ in range(3)),
            self.without_work(),
        ]
