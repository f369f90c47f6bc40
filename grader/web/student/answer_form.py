"""A problem's questions as the boxes of a form, and what comes back in them."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import quote

from grader.bank import Assignment, Form, Key
from grader.core.records import AnswerResult
from grader.course.answers import Answer, typed
from grader.reporting.pages.problem_html import answer_form_html, question_html
from grader.reporting.workbooks.sheet_rows import SheetRow, sheet_rows


class Box(NamedTuple):
    """One question. It has a grid or a list of words wherever the answer sheet has."""

    form: Form
    row: SheetRow
    prompt: str  # HTML
    unit: str  # HTML: the unit, or else the form that the answer takes

    @property
    def name(self) -> str:
        """From its id and not its place, since the problem may be edited while the page is open."""
        return f"answer:{quote(self.row.question, safe='')}"

    @property
    def is_long(self) -> bool:
        return self.form.kind == "text" or bool(self.form.symbols) or math.prod(self.form.shape) > 1

    @property
    def cell_names(self) -> list[list[str]]:
        height, width = self.row.grid
        return [[f"{self.name}:{row}:{column}" for column in range(width)] for row in range(height)]

    def fields(self, answer: Answer | None) -> dict[str, str]:
        """What the boxes hold, by name."""
        if answer is None:
            return {}
        rows = zip(self.cell_names, answer.grid, strict=False)
        return {self.name: answer.text} | {k: v for names, cells in rows for k, v in zip(names, cells, strict=False)}


class Remark(NamedTuple):
    """What is said under a box as the student types."""

    text: str = ""
    is_fault: bool = False


@lru_cache(maxsize=1024)
def boxes(assignment: Assignment, key: Key, variant: int | None) -> list[Box]:
    rows = [row for row in sheet_rows(assignment, variant) if row.problem == key.problem.id]
    questions = zip(rows, key.problem.questions, strict=True)
    return [Box(each.form, row, question_html(key, each), answer_form_html(each)) for row, each in questions]


def answers_in(form: Mapping[str, str], shown: Sequence[Box]) -> list[Answer]:
    """To those questions that the form holds. A script sends only what has changed."""
    return [
        typed(
            box.row.problem,
            box.row.question,
            form[box.name],
            [[form.get(name, "") for name in names] for names in box.cell_names],
        )
        for box in shown
        if box.name in form
    ]


def remark_on(answer: AnswerResult) -> Remark:
    if answer.verdict in ("missing", "manual"):
        return Remark()
    if answer.verdict == "unreadable" or not answer.read_as:
        return Remark(answer.feedback, True)
    return Remark(f"Read as {answer.read_as}")
