"""A simulated class: workbooks of about 150 answers, with a mistake in a third of the problems."""

import json
import random
from pathlib import Path

from openpyxl import Workbook

from benchmarks.diagnosis.exercises.model import question_id
from benchmarks.diagnosis.mistakes import METHODS, SLIPS, UNLISTED
from benchmarks.diagnosis.students import Students, typed
from benchmarks.diagnosis.working.steps import Answers

ANSWERS = 150


def write_class(folder: Path, size: int, seed: int = 0) -> tuple[Path, Path]:
    """Returns the assignment and the folder of workbooks."""
    rng = random.Random(seed)
    exercises: dict[str, Students] = {}
    while sum(len(students.key) for students in exercises.values()) < ANSWERS - 5:
        exercises[f"p{len(exercises) + 1}"] = Students.of_random_exercise(rng.choice(["bars", "trusses"]), rng)
    (folder / "class").mkdir(parents=True)
    for name, students in exercises.items():
        (folder / f"{name}.yaml").write_text(json.dumps(students.exercise.problem_file(name)), encoding="utf-8")
    assignment = {"format": 1, "id": "hw", "title": "Simulated", "problems": [f"{name}.yaml" for name in exercises]}
    (folder / "hw.yaml").write_text(json.dumps(assignment), encoding="utf-8")
    for number in range(size):
        rows = [("problem", "question", "answer", "unit")]
        for name, students in exercises.items():
            answers = _mistaken(students, rng) if rng.random() < 1 / 3 else students.key
            figures = rng.randint(3, 6)
            for question, value in answers.items():
                text = typed(value, figures)
                cell = float(text) if isinstance(value, float) else text
                rows.append((name, question_id(question), cell, students.exercise.unit(question)[0]))
        _write_workbook(folder / "class" / f"{100000 + number}.xlsx", rows)
    return folder / "hw.yaml", folder / "class"


def _mistaken(students: Students, rng: random.Random) -> Answers:
    """A mistake of method, a slip, or an error of arithmetic that is carried through and is this student's alone."""
    while True:
        if script := next(students.with_mistakes("", rng.choice([METHODS, METHODS, SLIPS, UNLISTED])), None):
            return script.answers


def _write_workbook(path: Path, rows: list[tuple]) -> None:
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(path)
