"""An assignment's questions as the rows of the answer sheet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from grader.bank import Assignment, Key, Question
from grader.notation import pretty_symbol
from grader.reporting.question_wording import (
    dof_order,
    shape_words,
    unit_grid,
    unit_words,
    varying,
    with_symbols,
    word_options,
)
from grader.reporting.typesetting.prose import plain_text

_MOST_GRID_ROWS, _MOST_GRID_COLUMNS = 24, 12


@dataclass(frozen=True)
class SheetRow:
    """One question of the answer sheet."""

    problem: str
    question: str
    prompt: str
    unit: str
    kind: str  # number, formula, matrix, formula_matrix, word, set or text
    shape: tuple[int, ...] = ()  # (n,) for a vector, (rows, columns) for a matrix
    options: tuple[str, ...] = ()  # for a drop-down
    points: float = 1
    entry_units: Sequence[Sequence[str]] = ()  # where they differ

    @property
    def grid(self) -> tuple[int, int]:
        """The rows and columns of its grid. A vector stands upright."""
        return (self.shape[0], math.prod(self.shape[1:])) if self.shape else (0, 0)


def sheet_rows(assignment: Assignment, variant: int | None) -> list[SheetRow]:
    """With no variant, a number that differs between students appears as its symbol."""
    rows, points = [], assignment.points()
    for problem in assignment.problems:
        key = assignment.key(problem, variant)
        unknown = varying(assignment, problem) if variant is None else frozenset()
        rows += [_row(key, question, unknown, points[problem.id, question.id]) for question in problem.questions]
    return rows


def _row(key: Key, question: Question, unknown: frozenset[str], points: float) -> SheetRow:
    def plain(text: str) -> str:
        return plain_text(key.fill(with_symbols(text, unknown)))

    form = question.form
    height, width = (*form.shape, 1, 1)[:2]
    gridded = math.prod(form.shape) > 1 and height <= _MOST_GRID_ROWS and width <= _MOST_GRID_COLUMNS
    notes = []
    if form.symbols:
        notes.append(f"a formula in {', '.join(map(pretty_symbol, form.symbols))}")
    if form.kind == "set":
        notes.append("a list, or 'none'")
    if math.prod(form.shape) > 1 and not gridded:
        notes.append(f"{shape_words(form.shape)}, in one cell, row by row like [1 2; 3 4]")
    if gridded and (order := dof_order(key, question)):
        notes.append(f"order: {', '.join(map(str, order))}")
    if entry_units := unit_grid(form):
        notes.append(f"in {unit_words(form)}")
    if form.role == "temperature" and not form.symbols:
        notes.append("a temperature, not a change")
    lines = [plain(form.prompt) + (f" ({'; '.join(notes)})" if notes else "")]
    if form.kind == "choice":
        lines += [f"{name}) {plain(text)}" for name, text in form.options.items()]
    options = word_options(form)
    if form.shape:
        kind = "formula_matrix" if form.symbols else "matrix"
    else:
        kind = "word" if options else "formula" if form.symbols else form.kind
    unit = "" if form.symbols or entry_units else form.unit.text
    return SheetRow(
        key.problem.id,
        form.id,
        "\n".join(lines),
        unit,
        kind,
        form.shape if gridded else (),
        options,
        points,
        entry_units,
    )
