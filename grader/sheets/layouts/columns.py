"""Find the columns of a table that has a row per answer."""

import re
from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from grader.sheets.cell_text import is_blank, is_prose, is_unit
from grader.sheets.layouts.headings import BARE_ID, Heading, Role, best_columns, headings_of
from grader.sheets.layouts.question_index import QuestionIndex, unit_in
from grader.sheets.layouts.student_details import detail_columns
from grader.sheets.submission import Cell
from grader.sheets.table import Row, as_text

NONE = -1
_SAMPLE_ROWS = 40
_WIDEST_TABLE = 100
_SENSE = re.compile(
    r"\(?(?:t(?:ension)? ?(?:/|or) ?c(?:ompression)?|c ?/ ?t|sense|direction|nature|state)\b", re.IGNORECASE
)


@dataclass(frozen=True)
class Columns:
    question: int
    answer: int
    problem: int = NONE
    unit: int = NONE
    details: dict[Role, int] = field(default_factory=dict)
    roles: dict[int, Role] = field(default_factory=dict)  # of every column that has a heading
    width: int = 0  # of the header row, with any empty cells at its end; 0 where there is none
    end: int = _WIDEST_TABLE  # where a grid must stop
    default_unit: str = ""  # as in "Answer (kN)"
    is_plain: bool = False  # whether the headings leave no doubt that these are answers, and not working
    sense: int = NONE  # of T or C, or of a direction, beside the size

    @cached_property
    def reach(self) -> int:
        """How many cells a row needs to hold its ids and its answer."""
        return max(self.problem, self.question, self.answer) + 1


def header_columns(row: Row, below: tuple[Row, ...], ids: QuestionIndex) -> list[Columns]:
    """The tables that this row heads, if any: several may stand side by side."""
    headings = headings_of(row)
    answers = {column: found.rank for column, found in headings.items() if found.role is Role.ANSWER}
    if not answers:
        return []
    below = below[:_SAMPLE_ROWS]
    starts = [column for column, rank in answers.items() if rank == min(answers.values())][:20]
    first = min(headings)
    repeats = [column for column, found in headings.items() if found == headings[first]]
    if len(starts) > 1 and len(repeats) == len(starts) and headings[first].role is not Role.ANSWER:
        spans = list(pairwise([0, *repeats[1:], len(row.cells) + _WIDEST_TABLE]))
    else:  # two columns of answers to the same questions are both read
        spans = [(0, starts[-1] + _WIDEST_TABLE)] * len(starts)
    found = [
        _columns(row, below, ids, {c: h for c, h in headings.items() if left <= c < right}, answer, range(left, right))
        for answer, (left, right) in zip(starts, spans, strict=True)
    ]
    return [columns for columns in found if columns]


def _columns(
    row: Row, below: tuple[Row, ...], ids: QuestionIndex, headings: dict[int, Heading], answer: int, span: range
) -> Columns | None:
    best = best_columns(headings)
    labels = [c for c, h in headings.items() if h.role in (Role.QUESTION, Role.PROBLEM) or h == BARE_ID]
    labels.sort(key=lambda column: (headings[column].role is not Role.QUESTION, headings[column].rank))
    question, problem = best.get(Role.QUESTION, NONE), best.get(Role.PROBLEM, NONE)
    if not _holds_questions(below, question, ids) or sum(headings[c].role is Role.QUESTION for c in labels) > 1:
        unheaded = [column for column in span[:_WIDEST_TABLE] if column < answer and column not in headings]
        counts = {
            column: _count_questions(below, column, ids) for column in (labels if question >= 0 else labels + unheaded)
        }
        question = max(counts, key=counts.__getitem__) if any(counts.values()) else question
    if question == NONE:
        return None
    if problem in (NONE, question):  # "Question | Part" stands for problem and question
        others = (c for c in labels if c != question and headings[c] != BARE_ID and _holds_problems(below, c, ids))
        problem = next(others, NONE)
    details = detail_columns({c: h for c, h in headings.items() if c != question}, below)
    if headings.get(details.get(Role.STUDENT_ID, NONE)) == BARE_ID and _counts_rows(below, details[Role.STUDENT_ID]):
        del details[Role.STUDENT_ID]
    roles = {column: Role.OTHER for column, cell in enumerate(row.cells) if not is_blank(cell)}
    roles |= {column: found.role for column, found in headings.items()}
    end = min(column for column in (question, problem, *details.values(), span.stop) if column > answer)
    words = as_text(row.at(question)).casefold() + as_text(row.cells[answer]).casefold()
    is_plain = problem != NONE or "question" in words or "answer" in words
    unit, default_unit = best.get(Role.UNIT, NONE), unit_in(as_text(row.cells[answer]))
    sense = next((c for c in roles if answer < c < end and _SENSE.match(as_text(row.cells[c]).strip())), NONE)
    return Columns(question, answer, problem, unit, details, roles, len(row.cells), end, default_unit, is_plain, sense)


def _filled(rows: tuple[Row, ...], column: int) -> list[Cell]:
    return [cell for row in rows if not is_blank(cell := row.at(column))]


def _holds_questions(rows: tuple[Row, ...], column: int, ids: QuestionIndex) -> bool:
    return any(ids.questions(row.at(column)).targets for row in rows)


def _count_questions(rows: tuple[Row, ...], column: int, ids: QuestionIndex) -> int:
    """Different questions count, so that a column of problem numbers does not pass for questions 1, 2 and 3."""
    return len({cell for cell in _filled(rows, column) if ids.questions(cell).targets})


def _holds_problems(rows: tuple[Row, ...], column: int, ids: QuestionIndex) -> bool:
    cells = _filled(rows, column)
    only_numbers = all(as_text(cell).strip().isdigit() for cell in cells)
    named = sum(bool(ids.problems(cell)) for cell in cells)
    return bool(cells) and (named == len(cells) if only_numbers else 2 * named >= len(cells))


def _counts_rows(rows: tuple[Row, ...], column: int) -> bool:
    values = [as_text(cell).strip() for cell in _filled(rows, column)]
    return len(values) > 1 and values == [str(number) for number in range(1, len(values) + 1)]


def guess_columns(rows: tuple[Row, ...], ids: QuestionIndex) -> Columns | None:
    """For a table without a header: only where one column holds question ids and just one can hold the answers."""
    rows = rows[: 5 * _SAMPLE_ROWS]
    hits = Counter(
        column
        for row in rows
        for column, cell in enumerate(row.cells[:10])
        if isinstance(cell, str) and any(map(str.isalpha, cell[:50])) and ids.questions(cell).targets
    )
    question = min(hits, key=lambda column: (-hits[column], column), default=NONE)
    if question == NONE or 2 * hits[question] < len(_filled(rows, question)):
        return None
    rows = tuple(row for row in rows if ids.questions(row.at(question)).targets)
    single = tuple(row for row in rows if not ids.questions(row.at(question)).targets[0].shape) or rows
    answers, unit = [], NONE
    for column in range(question + 1, question + 10):
        cells = _filled(single, column)
        if cells and 2 * sum(map(is_unit, cells)) > len(cells):
            unit = column
        elif cells and 2 * sum(map(is_prose, cells)) <= len(cells):
            answers.append(column)
    others = [column for column in range(question) if _filled(rows, column)]
    if len(answers) != 1 or len(others) > 1:  # a further column might say whose the answers are
        return None
    columns = Columns(question, answers[0], unit=unit, roles={unit: Role.UNIT}, end=question + _WIDEST_TABLE)
    return replace(columns, problem=others[0]) if others else columns
