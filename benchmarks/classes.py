"""A simulated class: workbooks of about 150 answers.

A third of each student's problems have a mistake, and 4% of all answers have a further error that is nobody else's.
"""

import io
import json
import random
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from html import escape
from pathlib import Path

import numpy as np
from openpyxl import Workbook, load_workbook

import grader
from benchmarks.diagnosis.exercises.model import Exercise, question_id
from benchmarks.diagnosis.mistakes import METHODS, SLIPS, UNLISTED
from benchmarks.diagnosis.students import Students, typed
from benchmarks.diagnosis.working.steps import Answers

ANSWERS = 150
OWN_ERRORS = 0.04
VARIANTS = 40
MOST_MISTAKEN = 700  # of each problem: enough for 2,000 students. A larger class repeats them, with errors of its own.
FORMULA_PROBLEMS = ["opposed-loads-bar", "spring-network", "three-bar-fan"]  # from the bank

_NO_ROWS = re.compile("<sheetData ?/>|<sheetData></sheetData>")
_OTHER_WORD = {"T": "C", "C": "T", "zero": "T", "yes": "no"}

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

    mistaken: dict[Students, list[Answers]] = defaultdict(list)

    def work_of(students: Students) -> Answers:
        if rng.random() > 1 / 3:
            return students.key
        if len(earlier := mistaken[students]) == MOST_MISTAKEN:
            return rng.choice(earlier)
        earlier.append(_mistaken(students, rng))
        return earlier[-1]

    for student_id in map(str, range(100_000, 100_000 + size)):
        rows = []
        for name in exercises:
            students = students_of(name, assignment.variant_of(student_id))
            rows += _answer_rows(name, students.exercise, work_of(students), rng)
        rows += [_formula_as_typed(row, rng) for row in formulas]
        _write_workbook(folder / "class" / f"{student_id}.xlsx", student_id, rows)
    return folder / "hw.yaml", folder / "class"


def write_right_answers(assignment: Path, blank: Path, path: Path) -> None:
    """Fills in the workbook that was handed out, in which a row starts with its problem and its question."""
    key = {(row["problem"], row["question"]): row["value"] for row in grader.solve(assignment)}
    book = load_workbook(blank)
    for problem, question, _, _, answer, *_ in book.worksheets[0].iter_rows():
        if (value := key.get((problem.value, question.value))) is not None:
            answer.value = typed(np.array(value), 4) if isinstance(value, list) else value
    book.save(path)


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


def _answer_rows(name: str, exercise: Exercise, answers: Answers, rng: random.Random) -> Iterator[Row]:
    figures = rng.randint(3, 6)
    for question, value in answers.items():
        text = typed(_with_own_error(value, rng) if rng.random() < OWN_ERRORS else value, figures)
        cell = float(text) if isinstance(value, float) else text
        yield name, question_id(question), cell, exercise.unit(question)[0]


def _with_own_error(value: str | float | np.ndarray, rng: random.Random) -> str | float | np.ndarray:
    if isinstance(value, str):
        return _OTHER_WORD.get(value, value)
    return (value if np.any(value) else value + 1) * rng.uniform(0.3, 3)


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
    """As openpyxl would write it, which takes longer than grading it does."""
    lines = []
    for number, row in enumerate([("Student ID", student_id), ("problem", "question", "answer", "unit"), *rows], 1):
        cells = (_cell_xml(f"{letter}{number}", cell) for letter, cell in zip("ABCD", row, strict=False) if cell != "")
        lines.append(f'<row r="{number}">{"".join(cells)}</row>')
    data = f"<sheetData>{''.join(lines)}</sheetData>"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as workbook:
        for name, xml in _blank_workbook().items():
            workbook.writestr(name, data.join(_NO_ROWS.split(xml)))


def _cell_xml(address: str, cell: float | str) -> str:
    if isinstance(cell, str):
        return f'<c r="{address}" t="inlineStr"><is><t>{escape(cell, quote=False)}</t></is></c>'
    return f'<c r="{address}" t="n"><v>{cell:.16g}</v></c>'


@cache
def _blank_workbook() -> dict[str, str]:
    book, content = Workbook(write_only=True), io.BytesIO()
    book.create_sheet()
    book.save(content)
    with zipfile.ZipFile(content) as parts:
        return {name: parts.read(name).decode() for name in parts.namelist()}
