"""Writing what goes back to the LMS: the grade sheet, and the zip of feedback."""

import io
import math
import os
import zipfile
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from grader.core.phrases import describe, listed
from grader.core.points import is_pending, points_text
from grader.core.records import Results, StudentResult
from grader.errors import GraderError
from grader.lms.columns import choose_column
from grader.lms.matching import Match, match_students
from grader.lms.platform import Export, Grade, Lms, NoFeedback, warning_about
from grader.lms.registry import FEEDBACK_LMS_NAMES, LMS_NAMES, PLATFORMS, ROSTERLESS
from grader.lms.roster import GradeColumn, Roster, cell
from grader.lms.roster_file import read_roster

_EXCUSALS = ("ex", "excused", "exempt", "exempted")
_OUR_ZIP = b"grader feedback"


def export_grades(
    results: Results, lms: str, out: Path, roster: Path | None = None, column: str | None = None
) -> list[str]:
    """Write the grade sheet for one of LMS_NAMES, and return the warnings. Raises GraderError.

    `roster` is the LMS's own export, whose keys and headers are copied; `column` is the title of a column in it.
    """
    if lms not in LMS_NAMES:
        raise GraderError(f'There is no export for "{lms}". Give --lms one of {", ".join(LMS_NAMES)}.')
    _check_call(results, out, roster)
    if lms in ROSTERLESS:
        data, warnings = ROSTERLESS[lms](results)
    else:
        data, warnings = _grade_sheet(results, PLATFORMS[lms], roster, column)
    _write(out, data)
    if lms != "gradescope" and out.suffix.lower() != ".csv":
        warnings = [*warnings, f"{out.name} holds CSV text. Give it the ending .csv, or it may be refused."]
    return [*_unfinished(results), *warnings]


def write_feedback_zip(
    results: Results, results_dir: Path, lms: str, out: Path, roster: Path | None = None
) -> list[str]:
    """Write the zip of feedback files for one of FEEDBACK_LMS_NAMES, and return the warnings. Raises GraderError."""
    platform = PLATFORMS.get(lms)
    if platform is None or platform.feedback_file is None:
        raise GraderError(
            f"A feedback zip can be made for {' and '.join(FEEDBACK_LMS_NAMES)}, not for {lms}. "
            f"The pages are in {results_dir / 'feedback'}, to be sent another way."
        )
    _check_call(results, out, roster)
    keys, warnings = _keys(results, platform, roster)
    left_out = defaultdict(list)
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.comment = _OUR_ZIP
        for student, key in keys:
            try:
                name, content = platform.feedback_file(student, key, results_dir)
            except NoFeedback as reason:
                left_out[str(reason)].append(student)
            else:
                archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    for reason_text, students in left_out.items():
        warnings += warning_about(f"Left out of the feedback zip, because {reason_text}", students)
    if not archive.filelist:
        raise GraderError(f"No feedback can go back to {platform.title}. {' '.join(warnings)}")
    _write(out, data.getvalue())
    return [*warnings, *filter(None, [platform.feedback_advice])]


def _check_call(results: Results, out: Path, roster: Path | None) -> None:
    if not results.students:
        raise GraderError("These results hold no graded student, so there is nothing to export. See their review list.")
    if roster and out.exists() and roster.exists() and out.samefile(roster):
        raise GraderError(f"{out}: this is the roster, which must stay as it was downloaded. Give --out another name.")
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(out) as existing:  # A workbook is a zip too.
        if existing.comment != _OUR_ZIP:
            raise GraderError(f"{out} is a workbook or a zip that no export wrote, so it stays. Choose another name.")


def _own_export(platform: Lms, path: Path | None) -> Roster:
    fix = f"Give --roster the file from {platform.title} ({platform.download})."
    if path is None:
        raise GraderError(f"A sheet for {platform.title} copies its keys and headers from your own export. {fix}")
    roster = read_roster(path)
    if roster.lms != platform.name:
        what = f"an export from {PLATFORMS[roster.lms].title}" if roster.lms else "a plain list"
        raise GraderError(f"{path}: this is {what}, not {platform.title}'s own export. {fix}")
    return roster


def _grade_sheet(results: Results, platform: Lms, path: Path | None, asked: str | None) -> Export:
    roster = _own_export(platform, path)
    matches, warnings = match_students(results, roster)
    try:
        column, sure = choose_column(roster.columns, asked, results)
        if not matches:
            raise GraderError("none of the graded students is in it. Check that it is this course's. " + warnings[0])
        grades = _grades(matches, platform, column, warnings)
        data, traps = platform.write_sheet(roster, column, grades)
    except GraderError as error:
        raise GraderError(f"{path}: {error}") from None
    if not sure:
        warnings.insert(0, f'The marks go into the column "{column.title}". If that is wrong, give --column.')
    marked = {row.person.id for row, _ in matches}
    if unmarked := listed(describe(person) for person in roster.people if person.id not in marked):
        warnings.append(f"No mark is written for these, so {platform.title} keeps what it has: {unmarked}.")
    return Export(data, [*warnings, *traps])


def _grades(matches: Sequence[Match], platform: Lms, column: GradeColumn, warnings: list[str]) -> list[Grade]:
    """Each mark on the column's scale. Adds to `warnings` wherever the sheet departs from the results."""
    grades, capped = [], []
    kept: list[StudentResult] = []
    excused: list[StudentResult] = []
    maximum = column.maximum or math.inf
    for row, student in matches:
        if student.excused or cell(row.cells, column.index).casefold() in _EXCUSALS:
            (excused if student.excused else kept).append(student)
            grades += [Grade(row, student, platform.excusal)] if platform.excusal else []
            continue
        points = (
            student.score * column.maximum / student.max_score
            if column.maximum and student.max_score
            else student.score
        )
        capped += [student] if not 0 <= round(points, 6) <= maximum else []
        text = points_text(min(max(points, 0), maximum))
        grades.append(Grade(row, student, text if float(text) <= maximum else points_text(float(text) - 0.01)))
    out_of = points_text(matches[0][1].max_score)
    if not column.maximum:
        warnings.append(
            f"The export gives no maximum for the column, so marks are out of {out_of}. Check that it is too."
        )
    elif out_of != points_text(column.maximum):
        warnings.append(f"Marks out of {out_of} are scaled to the column's {points_text(column.maximum)} points.")
    warnings += warning_about(f"Already excused in {platform.title}, and left so", kept)
    warnings += warning_about("Cut to the column's range", capped)
    if not platform.excusal:
        warnings += warning_about(f"Left out, because a sheet cannot excuse; do so in {platform.title}", excused)
    return grades


def _unfinished(results: Results) -> list[str]:
    in_doubt = {item.student for item in results.review if item.kind == "identity"}
    counted = [student for student in results.students if not student.excused]
    pending = (each for each in counted if each.auto_score is None and any(map(is_pending, each.answers)))
    marked = {student.id for student in results.students}
    held = listed(
        dict.fromkeys(
            item.student or item.file
            for item in results.review
            if item.kind in ("identity", "file", "internal") and item.student not in marked
        )
    )
    return [
        *([f"These are still in review and have no mark; see index.html: {held}."] if held else []),
        *warning_about("Manual marks are still pending, and count as 0 until they are in the overrides sheet", pending),
        *warning_about("Still in review, over whose file is whose", (each for each in counted if each.id in in_doubt)),
    ]


def _keys(results: Results, platform: Lms, path: Path | None) -> tuple[list[tuple[StudentResult, str]], list[str]]:
    """Each student with their key in this LMS: the roster's, where one is given that has keys."""
    roster = read_roster(path) if path else None
    if roster and roster.lms == platform.name and roster.rows[0].person.lms_key:
        matches, warnings = match_students(results, roster)
        return [(student, row.person.lms_key) for row, student in matches], warnings
    return [(each, each.person.lms_key if each.person.lms == platform.name else "") for each in results.students], []


def _write(out: Path, data: bytes) -> None:
    """The old file stays whole until the new one is."""
    partial = out.parent / f".{out.name}.{os.getpid()}.part"
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(data)
            partial.replace(out)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise GraderError(
            f"{out}: it cannot be written ({error.strerror}). Close it if it is open, or give --out another file."
        ) from error
