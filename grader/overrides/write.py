"""The sheet in which an instructor marks by hand: its rows, and the workbook that holds them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import get_args

from grader.core.identity import loose_id, split_ids
from grader.core.points import is_pending, needs_person, points_text
from grader.core.records import AnswerResult, Results, StudentResult
from grader.overrides.record import EVERYONE, FORMAT, FORMAT_LABEL, HEADERS, Action, OverrideRow, same_text

_SPARE_ROWS = 12
_WIDTHS = dict(zip(HEADERS, (12, 18, 16, 11, 24, 40, 11, 6, 8, 28, 11, 36), strict=True))
_FILE_REASONS = {
    "identity": "Whose file is this? Type the student_id, or a team's ids with ';' between them.",
    "file": "To mark it by hand, type the student_id and their total as the score. Or choose 'ignore'.",
    "deadline": "It is marked. To leave it out, choose 'ignore'.",
}
_HOW_TO = (
    ("mark an answer", "In its row, type the score (1.5, or 75%). A comment is optional, and the student sees it."),
    ("change any other mark", "In an empty row: student_id, problem, question and score."),
    ("mark a whole problem", "In an empty row: student_id, problem and score. Leave the question empty."),
    (
        "give everyone the same mark",
        f"In an empty row: '{EVERYONE}' as student_id, then problem, any question, and score.",
    ),
    ("change a student's total", "In an empty row: student_id and score. No late penalty is taken from it."),
    ("write to a student", "In an empty row: student_id and comment."),
    ("excuse a student", "In an empty row: student_id, and the action 'excuse'."),
    ("forgive lateness", "In an empty row: student_id, and the action 'waive late'."),
    ("mark on another variant", "In an empty row: student_id, and an action such as 'variant 7'."),
    ("decide for a team", "Wherever a student_id goes, type all their ids, with ';' between them."),
    ("drop a question or a problem", "In an empty row: problem, any question, and the action 'drop'. No student_id."),
    ("say whose a file is", "In the file's row, type the student_id, or a team's ids."),
    ("mark a file that was not read", "In the file's row, type the student_id and their total as the score."),
    ("leave a file out", "In the file's row, choose the action 'ignore'."),
    ("undo any of these", "Clear what you typed, or delete the row."),
)


def waiting_rows(results: Results, rows: Sequence[OverrideRow] = ()) -> list[OverrideRow]:
    """A row for everything that waits for a person, and is not among `rows`."""
    listed = defaultdict(list)
    for row in rows:
        for member in split_ids(row.student_id):
            listed[_subject(replace(row, student_id=member))].append(row.given)
    teams = {student.id: frozenset((student.id, *student.teammates)) for student in results.students}
    # A team's answer is marked once, in a row that names every member.
    shared = defaultdict(list)
    for row in _open_rows(results):
        if not any(row.file or same_text(text, row.given) for text in listed[_subject(row)]):
            shared[teams.get(row.student_id), row.file, row.problem, row.question].append(row)
    return [
        replace(
            same[0],
            student_id="; ".join(row.student_id for row in same),
            name="; ".join(row.name for row in same if row.name),
        )
        for same in shared.values()
    ]


def overrides_sheet(results: Results, rows: Sequence[OverrideRow] = ()) -> bytes:
    """A workbook with the rows that wait, followed by the edits among `rows`."""
    from grader.core.table_workbook import MUTED, TEXT, WRAPPED, Column, Styled, TableSheet, table_workbook

    # Scores are text cells too: otherwise Excel makes a date of 1/2, and 0.5 points of 50%.
    figure = TEXT._replace(align="center")
    styles = dict.fromkeys(HEADERS, WRAPPED) | {"score": figure, "reason": WRAPPED._replace(colour=MUTED)}
    styles |= dict.fromkeys(("automatic", "max_score"), figure._replace(colour=MUTED))
    yellow = {field: style._replace(fill="FFF8DC", border=("thin", "D9DEE5")) for field, style in styles.items()}
    columns = [
        Column(title, _WIDTHS[field], styles[field], get_args(Action) if field == "action" else ())
        for field, title in HEADERS.items()
    ]
    edits = [row for row in rows if row.is_edit]
    cells = (
        [Styled(getattr(row, field), (yellow if field in _to_fill(row) else styles)[field]) for field in HEADERS]
        for row in (*waiting_rows(results, edits), *edits, *[OverrideRow()] * _SPARE_ROWS)
    )
    notes = [
        f"{results.title}: your marks and decisions",
        "Fill in the yellow cells, save this file where it is, and grade again. A blank changes nothing.",
        "To change any other mark, excuse a student or drop a question, use an empty row: see the sheet 'How to'.",
        f"{FORMAT_LABEL} {FORMAT}",
    ]
    how_to = [Column("To", 32, WRAPPED._replace(bold=True)), Column("Do this", 90, WRAPPED)]
    sheets = [
        TableSheet("Overrides", columns, cells, notes),
        TableSheet("How to", how_to, _HOW_TO, sortable=False),
    ]
    return table_workbook(f"Overrides: {results.title}", sheets)


def _to_fill(row: OverrideRow) -> tuple[str, ...]:
    if row.max_score:
        return "score", "comment"
    if row.file:
        return "student_id", "score", "action"
    return "student_id", "problem", "question", "score", "comment", "action"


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
        if needs_person(answer)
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


def _subject(row: OverrideRow) -> tuple[str, ...]:
    return (loose_id(row.student_id), row.problem, row.question) if row.question else (row.file,)
