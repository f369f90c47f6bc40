"""Find the rows of an overrides sheet, whether we laid it out or an instructor did."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import PurePath

from grader.core.identity import squashed
from grader.errors import GraderError
from grader.overrides.record import FORMAT, FORMAT_LABEL, HEADERS, IGNORE, Action, OverrideRow
from grader.sheets import Table, UnreadableFile, read_tables

# Spellings as `squashed` leaves them.
_HEADER_SYNONYMS = {
    "student_id": "id student studentnumber studentno idnumber sid sisuserid username owner belongsto",
    "name": "studentname fullname",
    "problem": "problemid exercise",
    "question": "questionid part",
    "max_score": "maxscore maximum maxpoints outof",
    "score": "mark marks points grade newscore newmark manualscore manualmark yourscore yourmark override",
    "comment": "comments feedback remark remarks",
    "action": "decision",
    "file": "filename",
}
_ACTION_SYNONYMS: dict[Action, str] = {
    "excuse": "excused ex exempt excusestudent",
    "waive late": "waive waived waivelateness waivepenalty waivelatepenalty nopenalty notlate ontime",
    "drop": "dropped dropquestion dropproblem dropforeveryone",
    "ignore": "ignored ignorefile",
}
_YES = {"yes", "y", "x", "true", "1", "✓", "✔"}
_NO = {"", "no", "n", "false", "0", "-"}
_ONLY_SHOWN = ("given", "automatic", "max_score", "reason")
_VERSION = re.compile(rf"{FORMAT_LABEL}\W*(\d{{1,9}})", re.IGNORECASE)
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")


ACTIONS = {word: action for action, others in _ACTION_SYNONYMS.items() for word in (squashed(action), *others.split())}
_FIELDS = {
    word: field
    for field, title in HEADERS.items()
    for word in (squashed(title), *_HEADER_SYNONYMS.get(field, "").split())
}


@dataclass(frozen=True, slots=True)
class Line:
    """A row, with the addresses of its cells."""

    row: OverrideRow
    cells: Mapping[str, str]  # by field, such as "Overrides!H7"

    def cell(self, field: str) -> str:
        return self.cells.get(field, self.row.where)


class CellFault(Exception):
    """A cell cannot be used. The message says where, what and how to fix it."""


def read_lines(data: bytes, source: str) -> list[Line | CellFault]:
    """Every row under a header, on every sheet, or else what is wrong with it."""
    try:
        tables = read_tables(data, PurePath(source).name)
    except UnreadableFile as error:
        raise GraderError(
            f"{source}: the overrides sheet cannot be read. Save it again as .xlsx or CSV. ({error})"
        ) from error
    found = [(table, rows) for table in tables if (rows := _from_header_down(table, source))]
    if not found:
        raise GraderError(
            f"{source}: no header row was found. An overrides sheet has the columns student_id, problem, question, "
            "score and comment; `grader grade` writes one, overrides.xlsx, ready to fill in."
        )
    return [line for table, rows in found for line in _lines(table, rows)]


def _from_header_down(table: Table, source: str) -> list[tuple[int, list[str]]]:
    rows = [(number, [_trimmed(cell) for cell in cells]) for number, cells in table.text_rows()]
    for index, (_, cells) in enumerate(rows):
        version = _VERSION.match(" ".join(filter(None, cells)))
        if version and int(version[1]) > FORMAT:
            raise GraderError(
                f"{source}: written by a newer grader ({version[0]}; this one reads {FORMAT}). Upgrade grader."
            )
        words = [squashed(cell) for cell in cells]
        fields = {"action" if word in ACTIONS else _FIELDS.get(word) for word in words} - {None}
        if len(fields) > 1 and fields & {"student_id", "name", "problem", "question", "file"}:
            return rows[index:]
    return []


def _trimmed(cell: str) -> str:
    return cell.strip() if cell.isascii() else _INVISIBLE.sub("", cell).strip()


def _lines(table: Table, rows: Sequence[tuple[int, list[str]]]) -> Iterator[Line | CellFault]:
    header_number, header = rows[0]
    try:
        columns = _columns(table, header_number, header)
    except CellFault as fault:
        yield fault
        return
    for number, cells in rows[1:]:
        if any(cells) and cells != header:
            try:
                yield _line(table, number, cells, header, columns)
            except CellFault as fault:
                yield fault


def _columns(table: Table, number: int, header: Sequence[str]) -> dict[str, int]:
    columns: dict[str, int] = {}
    words = [squashed(title) for title in header]
    # Our own headers first, so that "Student" beside "student_id" is just an extra column.
    for index in sorted(range(len(header)), key=lambda index: words[index] not in map(squashed, HEADERS.values())):
        field = _FIELDS.get(words[index])
        if field and columns.setdefault(field, index) != index and field in ("score", "comment", "action"):
            both = f"'{header[columns[field]]}' and '{header[index]}' could both hold the {field}"
            raise CellFault(f"{table.where(number, index)}: {both}. Rename one of them.")
    return columns


def _line(table: Table, number: int, cells: list[str], header: Sequence[str], columns: Mapping[str, int]) -> Line:
    values = {field: cells[index] for field, index in columns.items() if index < len(cells)}
    for field, index in columns.items():
        if fault := table.faults.get((number, index)):
            if field not in _ONLY_SHOWN:
                raise CellFault(f"{table.where(number, index)}: {fault}")
            values[field] = ""
    for index, text in enumerate(cells):
        if text and index not in columns.values():
            title = header[index] if index < len(header) else ""
            if action := _other_cell(table, number, index, text, title, "score" in columns):
                values["action"] = ", ".join(filter(None, (values.get("action"), action)))
    values["student_id"] = values.get("student_id", "").lstrip("'")
    if squashed(values.get("score", "")) in ACTIONS and not values.get("action"):  # such as EX, as in an LMS
        values["action"] = values.pop("score")
    if squashed(values["student_id"]) == IGNORE and values.get("file") and not values.get("action"):
        values["action"] = values.pop("student_id")
    line = Line(
        OverrideRow(**values, where=f"{table.name} row {number}".strip()),
        {field: table.where(number, index) for field, index in columns.items()},
    )
    if table.separator == "," and re.fullmatch(r"\d+,\d+", split := f"{line.row.score},{line.row.comment}"):
        raise CellFault(f"{line.cell('score')}: is {split} one mark? Type it as {split.replace(',', '.')}.")
    return line


def _other_cell(table: Table, number: int, index: int, text: str, title: str, has_score: bool) -> Action | None:
    """The action in a yes/no column such as "excused". Other columns are ignored, unless that may lose a decision."""
    where = table.where(number, index)
    if action := ACTIONS.get(squashed(title)):
        if text.casefold() not in _YES | _NO:
            raise CellFault(f"{where}: '{text}' under '{title}' is neither yes nor no. Type one of those.")
        return action if text.casefold() in _YES else None
    if not title and table.separator:
        raise CellFault(
            f"{where}: '{text}' has no heading. Put double quotes around a cell that holds '{table.separator}'."
        )
    if not has_score and re.fullmatch(r"[\d.,]+", text):
        raise CellFault(f"{where}: '{title}' is not a known column. If it holds marks, rename it to 'score'.")
    return None
