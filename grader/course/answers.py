"""What a student sends: answers typed one by one, or a file of them."""

import csv
import io
import json
from collections.abc import Sequence
from typing import Any, NamedTuple

from grader.core import handout_format as layout
from grader.core.safe_text import cell_text
from grader.course import quotas
from grader.course.refusals import TooLarge
from grader.errors import GraderError

_FORM = 'Send {"answers": [{"problem": ..., "question": ..., "answer": ...}]}, or a file in the field \'file\'.'


class Answer(NamedTuple):
    problem: str
    question: str
    text: str  # with a grid, its common factor
    grid: tuple[tuple[str, ...], ...] = ()

    @property
    def is_blank(self) -> bool:
        return not self.whole.strip()

    @property
    def whole(self) -> str:
        """On one line, to be shown."""
        grid = f" [{'; '.join(map(', '.join, self.grid))}]" if self.grid else ""
        return self.text + grid if self.text else grid.lstrip()


class File(NamedTuple):
    name: str
    data: bytes


Sent = Sequence[Answer] | File


def typed(problem: str, question: str, text: str, grid: Sequence[Sequence[str]] = ()) -> Answer:
    """Without a grid that was left empty, or characters that no file could hold."""
    cells = [cell for row in grid for cell in row]
    if len(problem) + len(question) + len(text) + sum(map(len, cells)) > quotas.ANSWER_LENGTH:
        raise TooLarge(f"The answer to {cell_text(question[:40])} is over {quotas.ANSWER_LENGTH:,} characters long.")
    rows = tuple(tuple(map(cell_text, row)) for row in grid) if "".join(cells).strip() else ()
    return Answer(cell_text(problem), cell_text(question), cell_text(text), rows)


def answers_from_json(body: bytes) -> list[Answer]:
    """An answer is text, a number or true or false; or for a vector or a matrix, a list or a list of rows."""
    try:
        # Numbers stay as they were written, since their figures say how they were rounded.
        listed = json.loads(body, parse_float=str, parse_int=str, parse_constant=str)["answers"]
        if not isinstance(listed, list):
            raise TypeError
        if len(listed) > quotas.FORM_FIELDS:
            raise TooLarge(f"That is more than {quotas.FORM_FIELDS:,} answers, which is the limit.")
        return [_from_json(each) for each in listed]
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        raise GraderError(f"The answers cannot be read. {_FORM}") from None


def _from_json(record: dict[str, Any]) -> Answer:
    problem, question, value = _text(record.get("problem")), _text(record["question"]), record["answer"]
    if not isinstance(value, list):
        return typed(problem, question, _text(value))
    rows = [list(map(_text, row)) if isinstance(row, list) else [_text(row)] for row in value]
    return typed(problem, question, f"[{'; '.join(map(', '.join, rows))}]")


def _text(value: object) -> str:
    if isinstance(value, list | dict):
        raise TypeError
    return "" if value is None else str(value)


def as_sheet(answers: Sequence[Answer]) -> bytes:
    """Laid out as on the answer sheet, so that typed answers are read by the very code that reads a file."""
    rows = [list(layout.COLUMNS)]
    for answer in answers:
        rows.append([answer.problem, answer.question, "", "", answer.text])
        rows += [["", "", f"{layout.GRID_ROW_LABEL} {n}", "", *row] for n, row in enumerate(answer.grid, 1)]
    width, text = max(map(len, rows)), io.StringIO()
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows(row + [""] * (width - len(row)) for row in rows)
    return text.getvalue().encode("utf-8-sig")


def restored(fields: Sequence[Any]) -> Answer:
    """From the list that JSON makes of one."""
    problem, question, text, grid = fields
    return Answer(problem, question, text, tuple(map(tuple, grid)))
