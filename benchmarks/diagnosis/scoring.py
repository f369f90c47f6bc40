"""Has the grader mark a simulated class, and judges each script's marks against what was done."""

import csv
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import yaml

import grader
from benchmarks.diagnosis.exercises.model import Exercise, question_id
from benchmarks.diagnosis.mistakes import METHODS, SLIPS
from benchmarks.diagnosis.mistakes.slips import OPPOSITE
from benchmarks.diagnosis.students import Script, Students

_TWO_CAUSES = re.compile(r"\(([a-z-]+) or ([a-z-]+)\)")


@dataclass
class Marked:
    exercise: str  # its name, from which it can be drawn again
    students: Students
    script: Script
    result: grader.StudentResult

    @cached_property
    def answers(self) -> dict[str, grader.AnswerResult]:
        by_id = {answer.question: answer for answer in self.result.answers}
        return {ask: by_id[question_id(ask)] for ask in self.students.key}

    @cached_property
    def told(self) -> dict[str, tuple[str, ...]]:
        """The cause that each wrong answer is given, or the two that it is offered."""
        causes = {}
        for ask, answer in self.answers.items():
            if answer.verdict == "wrong" and answer.diagnosis:
                offered = [pair for pair in _TWO_CAUSES.findall(answer.feedback) if answer.diagnosis in pair]
                causes[ask] = offered[0] if offered else (answer.diagnosis,)
        return causes

    @property
    def named(self) -> set[str]:
        return {" or ".join(causes) for causes in self.told.values()}

    @property
    def injected(self) -> set[str]:
        return {mistake.name for mistake in self.script.mistakes}

    @property
    def lost(self) -> float:
        """In answers, since each is worth one point."""
        return self.result.max_score - self.result.score

    @property
    def fair(self) -> bool:
        return self.lost <= len(self.script.mistakes) + 1 + 1e-9

    @property
    def false_codes(self) -> set[str]:
        true = self.injected.union(*(mistake.true for mistake in self.script.mistakes))
        return {
            causes[0]
            for ask, causes in self.told.items()
            if not (true | self._true_of_answer(ask)).intersection(causes)
        }

    def _true_of_answer(self, ask: str) -> set[str]:
        """Whatever led to it, a worked answer that is the key reversed has the wrong sign, and T for C is that."""
        key, given = self.students.key[ask], self.script.answers[ask]
        if isinstance(key, str) or isinstance(given, str):
            return {"tension-compression"} if isinstance(key, str) and OPPOSITE.get(key) == given else set()
        reversed_ = self.script.mistakes and np.shape(given) == np.shape(key) and np.allclose(-given, key, 0.01, 0)
        return {"sign", "tension-compression"} if reversed_ else set()

    @property
    def has_method_and_slip(self) -> bool:
        return bool(self.injected & set(METHODS) and self.injected & set(SLIPS))

    def share_earned(self, zeros: bool) -> float:
        """On the numeric questions; with `zeros`, also on those whose key is zero."""
        answers = [self.answers[ask] for ask, key in self.students.numeric.items() if zeros or np.any(key)]
        return sum(answer.score for answer in answers) / sum(answer.max_score for answer in answers)


def problem_text(exercise: Exercise) -> str:
    return yaml.safe_dump(exercise.problem_file("random"), sort_keys=False, default_flow_style=None, width=120)


def save(exercise: Exercise, scripts: Sequence[Script], folder: Path) -> tuple[Path, Path]:
    problem, answers = folder / "problem.yaml", folder / "answers.csv"
    problem.write_text(problem_text(exercise), encoding="utf-8")
    with answers.open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["student_id", "question", "answer"])
        for number, script in enumerate(scripts):
            rows.writerows([f"s{number}", *answer] for answer in script.typed.items())
    return problem, answers


def mark(name: str, students: Students, folder: Path) -> list[Marked]:
    """Raises GraderError where the problem file is refused."""
    scripts = students.scripts()
    results = {each.id: each for each in grader.grade(*save(students.exercise, scripts, folder)).students}
    return [Marked(name, students, script, results[f"s{number}"]) for number, script in enumerate(scripts)]
