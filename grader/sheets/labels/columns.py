"""Find the columns of a table that has a row per answer."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, takewhile

from grader.sheets.cell_kinds import is_blank
from grader.sheets.file_limits import MAX_FREE_COLUMNS
from grader.sheets.labels.headings import BARE_ID, QUALIFYING_ROLES, Heading, Role, best_columns, headings_of
from grader.sheets.labels.question_index import QuestionIndex
from grader.sheets.labels.spellings import unit_in
from grader.sheets.labels.student_details import detail_columns
from grader.sheets.submission import Cell
from grader.sheets.table import Row, as_text

NONE = -1
_SAMPLE_ROWS = 40
_WIDEST_TABLE = 100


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
    start: int = 0  # what lies on the left of this is another table

    @cached_property
    def reach(self) -> int:
        """How many cells a row needs to hold its ids and its answer."""
        return max(self.problem, self.question, self.answer) + 1

    @cached_property
    def beside(self) -> tuple[int, ...]:
        """The columns of the header's width whose cells may qualify the answer, apart from the unit's own."""
        return tuple(column for column in range(self.width) if column < self.start or self.may_qualify(column))

    def may_qualify(self, column: int) -> bool:
        is_taken = column < self.start or column in (self.question, self.answer, self.problem, self.unit)
        return not is_taken and self.roles.get(column) in (None, Role.UNKNOWN, *QUALIFYING_ROLES)


def header_columns(row: Row, below: tuple[Row, ...], ids: QuestionIndex) -> list[Columns]:
    """The tables that this row heads, if any: several may stand side by side."""
    headings = headings_of(row)
    if Role.ANSWER not in {found.role for found in headings.values()}:
        return []
    tables = []
    for left, right in pairwise([0, *_cuts(row, headings), len(row.cells) + _WIDEST_TABLE]):
        own = {column: found for column, found in headings.items() if left <= column < right}
        ranks = {column: found.rank for column, found in own.items() if found.role is Role.ANSWER}
        # Two columns of answers to the same questions are both read.
        answers = [column for column, rank in ranks.items() if rank == min(ranks.values())]
        tables += [_columns(row, below[:_SAMPLE_ROWS], ids, own, answer, range(left, right)) for answer in answers[:20]]
    return [columns for columns in tables if columns]


def _cuts(row: Row, headings: dict[int, Heading]) -> Iterator[int]:
    """The columns at which something else starts: after a gap, or where the headings come again."""
    filled = [column for column, cell in enumerate(row.cells[:MAX_FREE_COLUMNS]) if not is_blank(cell)]
    is_spaced = all(right - left > 1 for left, right in pairwise(filled))
    last_answer = max(column for column, found in headings.items() if found.role is Role.ANSWER)
    roles: list[Role] = []
    for column in filled:
        role = headings[column].role if column in headings else Role.UNKNOWN
        is_apart = len(roles) > 1 and not is_spaced and is_blank(row.at(column - 1))
        may_start = role in (Role.PROBLEM, Role.QUESTION, *roles[:1]) and role not in (Role.ANSWER, Role.UNKNOWN)
        if Role.ANSWER in roles:
            is_cut = (may_start and column < last_answer) or (
                is_apart and (role is Role.UNKNOWN or (may_start and role in roles))
            )
        else:
            is_cut = is_apart and may_start and role in roles
        if is_cut:
            yield column
            roles = []
        roles.append(role)


def _columns(
    row: Row, below: tuple[Row, ...], ids: QuestionIndex, headings: dict[int, Heading], answer: int, span: range
) -> Columns | None:
    best = best_columns(headings)
    labels = [c for c, h in headings.items() if h.role in (Role.QUESTION, Role.PROBLEM) or h == BARE_ID]
    labels.sort(key=lambda column: (headings[column].role is not Role.QUESTION, headings[column].rank))
    question, problem = best.get(Role.QUESTION, NONE), best.get(Role.PROBLEM, NONE)
    if not _holds_questions(below, question, ids) or sum(headings[c].role is Role.QUESTION for c in labels) > 1:
        unheaded = [column for column in span[:_WIDEST_TABLE] if column < answer and column not in headings]
        question = _with_most_questions(labels if question >= 0 else labels + unheaded, below, ids, question)
    joined = list(takewhile(lambda column: not is_blank(row.at(column)), range(answer - 1, -1, -1)))
    if 0 <= question < min(joined, default=0) and any(_holds_questions(below, column, ids) for column in joined):
        own = {column: found for column, found in headings.items() if column >= min(joined)}  # the rest are another's
        return _columns(row, below, ids, own, answer, range(min(joined), span.stop))
    if question == NONE:
        return None
    if problem in (NONE, question):  # "Question | Part" stands for problem and question
        others = (c for c in labels if c != question and headings[c] != BARE_ID and _holds_problems(below, c, ids))
        problem = next(others, NONE)
    details = _student_columns({c: h for c, h in headings.items() if c != question}, below)
    roles = {column: Role.UNKNOWN for column, cell in enumerate(row.cells) if not is_blank(cell)}
    roles |= {column: found.role for column, found in headings.items()}
    end = min(column for column in (question, problem, *details.values(), span.stop) if column > answer)
    words = as_text(row.at(question)).casefold() + as_text(row.cells[answer]).casefold()
    is_plain = problem != NONE or "question" in words or "answer" in words
    unit, default_unit = best.get(Role.UNIT, NONE), unit_in(as_text(row.cells[answer]))
    return Columns(
        question, answer, problem, unit, details, roles, len(row.cells), end, default_unit, is_plain, span.start
    )


def _student_columns(headings: dict[int, Heading], below: tuple[Row, ...]) -> dict[Role, int]:
    """An "ID" that only counts the rows is no student's."""
    details = detail_columns(headings, below)
    if headings.get(details.get(Role.STUDENT_ID, NONE)) == BARE_ID and _counts_rows(below, details[Role.STUDENT_ID]):
        del details[Role.STUDENT_ID]
    return details


def _with_most_questions(columns: list[int], below: tuple[Row, ...], ids: QuestionIndex, default: int) -> int:
    counts = {column: _count_questions(below, column, ids) for column in columns}
    return max(counts, key=counts.__getitem__) if any(counts.values()) else default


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
