"""A simulated class: workbooks of about 150 answers.

A third of each student's problems have a mistake, and 4% of the numbers have a further error that is nobody else's.
"""

import json
import random
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

from openpyxl import Workbook

import grader
from benchmarks.diagnosis.exercises.model import Exercise, question_id
from benchmarks.diagnosis.mistakes import METHODS, SLIPS, UNLISTED
from benchmarks.diagnosis.students import Students, typed
from benchmarks.diagnosis.working.steps import Answers

ANSWERS = 150
OWN_ERRORS = 0.04
VARIANTS = 40
FORMULA_PROBLEMS = ["opposed-loads-bar", "spring-network", "three-bar-fan"]  # from the bank

Row = tuple[str, str, float | str, str]


def write_class(folder: Path, size: int, seed: int = 0, mixed: bool = False) -> tuple[Path, Path]:
    """Returns the assignment and the folder of workbooks. `mixed` adds beams, formulas and variants to the trusses."""
    rng = random.Random(seed)
    from_bank = FORMULA_PROBLEMS if mixed else []
    formulas = [row for name in from_bank for row in _formula_rows(name)]
    exercises: dict[str, Students] = {}
    while len(formulas) + sum(len(students.key) for students in exercises.values()) < ANSWERS - 5:
        family = rng.choice(["bars", "trusses", "beams"] if mixed else ["bars", "trusses"])
        exercises[f"p{len(exercises) + 1}"] = Students.of_random_exercise(family, rng)

    (folder / "class").mkdir(parents=True)
    for name, students in exercises.items():
        (folder / f"{name}.yaml").write_text(json.dumps(_problem_file(name, students.exercise, mixed)), "utf-8")
    problems = [*(f"{name}.yaml" for name in exercises), *from_bank]
    variants = {"variants": {"count": VARIANTS, "seed": "simulated"}} if mixed else {}
    (folder / "hw.yaml").write_text(json.dumps({"format": 1, "id": "hw", "problems": problems} | variants), "utf-8")
    assignment = grader.load(folder / "hw.yaml")

    @cache
    def students_of(name: str, variant: int | None) -> Students:
        [problem] = (problem for problem in assignment.problems if problem.id == name)
        if not problem.varied:
            return exercises[name]
        own, nominal = (assignment.key(problem, each).instance.values["P"] for each in (variant, None))
        return Students(_with_first_load(exercises[name].exercise, own / nominal), rng)

    for student_id in map(str, range(100_000, 100_000 + size)):
        variant = assignment.variant_of(student_id)
        rows = [row for name in exercises for row in _answer_rows(name, students_of(name, variant), rng)]
        rows += [_formula_as_typed(row, rng) for row in formulas]
        _write_workbook(folder / "class" / f"{student_id}.xlsx", student_id, rows)
    return folder / "hw.yaml", folder / "class"


def _problem_file(name: str, exercise: Exercise, varied: bool) -> dict:
    """Where it is varied, the first nodal load differs from variant to variant."""
    problem = exercise.problem_file(name)
    if varied and exercise.model.loads:
        (node, axis), load = next(iter(exercise.model.loads.items()))
        sizes = [exercise.system.written(axis, load * (1 + step / VARIANTS)) for step in range(VARIANTS)]
        problem.setdefault("parameters", {})["P"] = {"value": sizes[0], "vary": sizes}
        problem["model"]["loads"][node][axis] = "P"
    return problem


def _with_first_load(exercise: Exercise, factor: float) -> Exercise:
    freedom, load = next(iter(exercise.model.loads.items()))
    return replace(exercise, model=replace(exercise.model, loads=exercise.model.loads | {freedom: load * factor}))


def _answer_rows(name: str, students: Students, rng: random.Random) -> Iterator[Row]:
    answers, figures = _mistaken(students, rng) if rng.random() < 1 / 3 else students.key, rng.randint(3, 6)
    for question, value in answers.items():
        if not isinstance(value, str) and rng.random() < OWN_ERRORS:
            value = value * rng.uniform(0.3, 3)
        text = typed(value, figures)
        cell = float(text) if isinstance(value, float) else text
        yield name, question_id(question), cell, students.exercise.unit(question)[0]


def _mistaken(students: Students, rng: random.Random) -> Answers:
    """A mistake of method, a slip, or an error of arithmetic that is carried through."""
    while True:
        if script := next(students.with_mistakes("", rng.choice([METHODS, METHODS, SLIPS, UNLISTED])), None):
            return script.answers


def _formula_rows(name: str) -> list[Row]:
    return [(name, row["question"], row["value"], "") for row in grader.solve(name) if isinstance(row["value"], str)]


def _formula_as_typed(row: Row, rng: random.Random) -> Row:
    """In one of a few spellings, or now and then with a wrong factor."""
    name, question, formula, unit = row
    text = rng.choice([str(formula), str(formula).replace(" ", ""), str(formula).replace("*", " * ")])
    return name, question, f"{rng.uniform(0.3, 3):.3f}*{text}" if rng.random() < OWN_ERRORS else text, unit


def _write_workbook(path: Path, student_id: str, rows: list[Row]) -> None:
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in [("Student ID", student_id), ("problem", "question", "answer", "unit"), *rows]:
        sheet.append(row)
    book.save(path)
