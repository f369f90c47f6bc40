"""How often the injected mistake is named, on random exercises with simulated students."""

import csv
import json
import random
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

import grader
from tests.benchmarks.released_benchmark import students
from tests.benchmarks.released_benchmark.exercises import Exercise, random_exercise

RIGHT, CARRIED, GUESSED, WITH_SLIP = "three-figure working", "one wrong displacement", "random values", " + slip"
_BOTH = "Two mistakes would give this"


@dataclass
class Tally:
    named: dict[str, Counter] = field(default_factory=lambda: defaultdict(Counter))  # by injected mistake
    with_slip: list[bool] = field(default_factory=list)
    full_marks: list[bool] = field(default_factory=list)
    costs_one: list[bool] = field(default_factory=list)
    guess_named: list[bool] = field(default_factory=list)
    guess_share: list[float] = field(default_factory=list)

    @property
    def named_share(self) -> float:
        return sum(row[code] for code, row in self.named.items()) / sum(row.total() for row in self.named.values())

    def add(self, kind: str, student: grader.StudentResult) -> None:
        codes = {answer.diagnosis for answer in student.answers} - {None}
        if kind == RIGHT:
            self.full_marks.append(student.score == student.max_score)
        elif kind == CARRIED:
            self.costs_one.append(sum(answer.score < answer.max_score for answer in student.answers) == 1)
        elif kind == GUESSED:
            self.guess_named.append(bool(codes - set(students.SLIPS)))
            self.guess_share.append(student.score / student.max_score)
        elif kind.endswith(WITH_SLIP):
            self.with_slip.append(codes >= set(kind.removesuffix(WITH_SLIP).split("&")))
        elif any(answer.verdict == "wrong" for answer in student.answers):
            tied = any(_BOTH in answer.feedback and kind in answer.feedback for answer in student.answers)
            self.named[kind]["(one of two)" if tied else " & ".join(sorted(codes)) or "(none)"] += 1


def simulate(exercise: Exercise, rng: random.Random) -> Iterator[tuple[str, students.Answers | None]]:
    def carrying() -> object:
        return rng.choice([None, students.three_figures])

    right = students.work(exercise, rng)
    yield RIGHT, students.work(exercise, rng, carry=students.three_figures)
    for code in students.METHODS:
        answers = students.work(exercise, rng, code, carrying())
        yield code, answers
        changed = answers and sum(not np.allclose(answers[name], right[name], rtol=0.05) for name in right)
        if changed and changed > 1 and code != "load-sign":
            second = rng.choice(["sign", "tension-compression", "unit-scale"])
            yield f"{code}&{second}{WITH_SLIP}", students.slip(exercise, answers, second, rng)
    for code in students.SLIPS:
        yield code, students.slip(exercise, right, code, rng)
    for _ in range(3):
        yield CARRIED, students.work(exercise, rng, carry=lambda u: students.one_wrong(u, rng))
        yield GUESSED, students.guess(right, rng)


def graded(exercise: Exercise, rng: random.Random, folder: Path) -> Iterator[tuple[str, grader.StudentResult]]:
    class_ = [(kind, answers) for kind, answers in simulate(exercise, rng) if answers]
    (folder / "problem.yaml").write_text(json.dumps(exercise.problem_file("random")), encoding="utf-8")
    with (folder / "class.csv").open("w", encoding="utf-8", newline="") as file:
        rows = csv.writer(file)
        rows.writerow(["student_id", "question", "answer"])
        for number, (_, answers) in enumerate(class_):
            figures = rng.randint(3, 5)
            rows.writerows([f"s{number}", name, students.typed(value, figures)] for name, value in answers.items())
    results = grader.grade(folder / "problem.yaml", folder / "class.csv")
    if results.review:
        raise RuntimeError(results.review[0].message)
    return ((class_[int(student.id[1:])][0], student) for student in results.students)


def measure(exercises: int, seed: int = 0) -> Tally:
    tally = Tally()
    with tempfile.TemporaryDirectory() as folder:
        for number in range(exercises):
            rng = random.Random(f"{seed}/{number}")
            for kind, student in graded(random_exercise(rng), rng, Path(folder)):
                tally.add(kind, student)
    return tally
