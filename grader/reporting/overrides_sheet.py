"""Write the sheet in which an instructor marks by hand, without ever replacing one that a person has saved."""

import hashlib
import io
import re
import zipfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import get_args

from grader.core.points import is_pending, points_text
from grader.core.records import AnswerResult, Results, StudentResult
from grader.errors import GraderError
from grader.overrides.record import (
    EVERYONE,
    FORMAT,
    FORMAT_LABEL,
    HEADERS,
    Action,
    OverrideRow,
    same_text,
)
from grader.reporting.workbooks.tables import CENTRED, TEXT, WRAPPED, Column, Style, Workbook

SHEET_NAME = "overrides.xlsx"

_SHEET_NAMES = re.compile(r"overrides(?P<new>-new(?:-(?P<number>[0-9]+))?)?\.xlsx")
_COPYING_SECONDS = 5  # A folder's files get new times, in any order, when it is copied.
_SPARE_ROWS = 12
_LAST_ROW = 1_048_575
_TO_FILL: Style = {"bg_color": "#FFF8DC", "border": 1, "border_color": "#D9DEE5"}
_MUTED: Style = {"font_color": "#566373"}
# Scores are text cells too: otherwise Excel makes a date of 1/2, and 0.5 points of 50%.
_LAYOUT: dict[str, tuple[float, Style]] = {
    "student_id": (12, TEXT),
    "name": (18, WRAPPED),
    "problem": (16, WRAPPED),
    "question": (11, WRAPPED),
    "file": (24, WRAPPED),
    "given": (40, WRAPPED),
    "automatic": (11, TEXT | CENTRED | _MUTED),
    "max_score": (6, TEXT | CENTRED | _MUTED),
    "score": (8, TEXT | CENTRED),
    "comment": (28, WRAPPED),
    "action": (11, TEXT),
    "reason": (36, WRAPPED | _MUTED),
}
_FILE_REASONS = {
    "identity": "Whose file is this? Type the student_id.",
    "file": "To mark it by hand, type the student_id and their total as the score. Or choose 'ignore'.",
}
_HOW_TO = (
    ("mark an answer", "In its row, type the score (1.5, or 75%). A comment is optional, and the student sees it."),
    ("change any other mark", "In an empty row: student_id, problem, question and score."),
    ("give everyone the same mark", f"In an empty row: '{EVERYONE}' as student_id, then problem, question and score."),
    ("change a student's total", "In an empty row: student_id and score. No late penalty is taken from it."),
    ("write to a student", "In an empty row: student_id and comment."),
    ("excuse a student", "In an empty row: student_id, and the action 'excuse'."),
    ("forgive lateness", "In an empty row: student_id, and the action 'waive late'."),
    ("drop a question for everyone", "In an empty row: problem, question, and the action 'drop'. No student_id."),
    ("say whose a file is", "In the file's row, type the student_id."),
    ("mark a file that was not read", "In the file's row, type the student_id and their total as the score."),
    ("leave a file out", "In the file's row, choose the action 'ignore'."),
    ("undo any of these", "Clear what you typed, or delete the row."),
)


def saved_sheet(out: Path) -> Path | None:
    """The sheet in `out` that holds a person's decisions. Each that is offered takes over from the one before."""
    saved = [path for _, path in _saved_sheets(out)]
    for earlier in saved[:-1]:
        if earlier.stat().st_mtime > saved[-1].stat().st_mtime + _COPYING_SECONDS:
            raise GraderError(
                f"{saved[-1]} took over from {earlier.name}, but that has been saved since, and only one can be "
                "applied. Copy what you need into one of them and move the other out of the folder, or name one "
                "with --overrides."
            )
    return saved[-1] if saved else None


def offer_overrides_sheet(results: Results, out: Path, staging: Path, rows: Sequence[OverrideRow] = ()) -> str | None:
    """Write into `staging` the sheet that the folder `out` needs, if any, and return its name.

    That is overrides.xlsx until a person has saved it. After that it is overrides-new.xlsx, and only when there is
    something to decide that `rows`, those of the sheet that this run applied, lack. Their edits are carried over.
    """
    saved = _saved_sheets(out)
    if not saved:
        write_overrides_sheet(results, staging / SHEET_NAME, rows)
        return SHEET_NAME
    last, _ = saved[-1]
    name = f"overrides-new{f'-{last + 1}' if last else ''}.xlsx"
    if not _not_among(list(_open_rows(results)), rows):
        (out / name).unlink(missing_ok=True)  # our own, and out of date
        return None
    write_overrides_sheet(results, staging / name, rows)
    return name


def write_overrides_sheet(results: Results, path: Path, rows: Sequence[OverrideRow] = ()) -> None:
    """Write a row for everything that waits for a person, followed by the edits among `rows`."""
    edits = [row for row in rows if row.is_edit]
    workbook = Workbook(f"Overrides: {results.title}")
    _add_table(workbook, results.title, [*_not_among(list(_open_rows(results)), edits), *edits])
    how_to = workbook.add_table("How to", [Column("To", 30, {"bold": True}), Column("Do this", 90)])
    for line in _HOW_TO:
        how_to.add_row(line)
    content = io.BytesIO(workbook.to_bytes())
    with zipfile.ZipFile(content, "a") as archive:
        archive.comment = _seal(archive, path.name)
    path.write_bytes(content.getvalue())


def _saved_sheets(out: Path) -> list[tuple[int, Path]]:
    """In the order in which they were offered: overrides.xlsx is 0, overrides-new.xlsx 1, and so on."""
    matches = filter(None, (_SHEET_NAMES.fullmatch(path.name) for path in out.glob("overrides*.xlsx")))
    places = ((int(match["number"] or bool(match["new"])), out / match[0]) for match in matches)
    return sorted((place, path) for place, path in places if not _may_replace(path))


def _seal(archive: zipfile.ZipFile, name: str) -> bytes:
    """A zip comment that holds only while the workbook is neither saved again nor renamed."""
    contents = [name, *((member.filename, member.CRC) for member in archive.infolist())]
    return b"grader " + hashlib.sha256(ascii(contents).encode()).hexdigest().encode()


def _may_replace(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment == _seal(archive, path.name)
    except FileNotFoundError:
        return True
    except (OSError, zipfile.BadZipFile):
        return False


def _open_rows(results: Results) -> Iterator[OverrideRow]:
    """Files first, then answers question by question, which is how one marks fairly."""
    doubts = defaultdict(list)
    for kind in _FILE_REASONS:
        for item in results.review:
            if item.kind == kind and item.file:
                doubts[item.file].append(item)
    for file, items in doubts.items():
        # Beside the file's name, where it is seen without scrolling.
        doubt = " ".join(dict.fromkeys(item.message for item in items))
        yield OverrideRow(file=file, given=f"({doubt})", reason=_FILE_REASONS[items[0].kind])
    waiting = [
        (answer.verdict, position, _answer_row(student, answer))
        for student in results.students
        if not student.excused
        for position, answer in enumerate(student.answers)
        if answer.verdict in ("manual", "unreadable") and answer.auto_score is None and answer.max_score > 0
    ]
    yield from (row for _, _, row in sorted(waiting, key=lambda entry: entry[:2]))


def _answer_row(student: StudentResult, answer: AnswerResult) -> OverrideRow:
    pending = is_pending(answer)
    return OverrideRow(
        student_id=student.id,
        name=student.name,
        problem=answer.problem,
        question=answer.question,
        given=answer.given,
        automatic="" if pending else points_text(answer.score),
        max_score=points_text(answer.max_score),
        reason="Waits for your mark." if pending else f"Unreadable. {answer.feedback}".strip(),
    )


def _not_among(wanted: Sequence[OverrideRow], rows: Sequence[OverrideRow]) -> list[OverrideRow]:
    listed = defaultdict(list)
    for row in rows:
        listed[_subject(row)].append(row.given)
    return [row for row in wanted if not any(row.file or same_text(text, row.given) for text in listed[_subject(row)])]


def _subject(row: OverrideRow) -> tuple[str, ...]:
    return (row.student_id.lstrip("0"), row.problem, row.question) if row.question else (row.file,)


def _add_table(workbook: Workbook, title: str, rows: Sequence[OverrideRow]) -> None:
    notes = [
        f"{title}: your marks and decisions",
        "Fill in the yellow cells, save this file where it is, and grade again. A blank changes nothing.",
        "To change any other mark, excuse a student or drop a question, use an empty row: see the sheet 'How to'.",
        f"{FORMAT_LABEL} {FORMAT}",
    ]
    table = workbook.add_table("Overrides", [Column(HEADERS[field], *_LAYOUT[field]) for field in HEADERS], notes)

    def styles(*to_fill: str) -> list[int]:
        return [table.style(_LAYOUT[field][1] | (_TO_FILL if field in to_fill else {})) for field in HEADERS]

    for_answer, for_file = styles("score", "comment"), styles("student_id", "score", "action")
    for_anything = styles("student_id", "problem", "question", "score", "comment", "action")
    for row in [*rows, *[OverrideRow()] * _SPARE_ROWS]:
        row_styles = for_answer if row.max_score else for_file if row.file else for_anything
        table.add_row([getattr(row, field) for field in HEADERS], row_styles)
    table.add_filter()
    action = list(HEADERS).index("action")
    choices = {"validate": "list", "source": list(get_args(Action)), "show_error": False}
    table.sheet.data_validation(table.header_row + 1, action, _LAST_ROW, action, choices)
