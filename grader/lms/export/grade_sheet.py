"""The sheet of marks that an LMS imports."""

import math
from collections.abc import Sequence

from grader.core.phrases import describe, listed
from grader.core.points import is_pending, points_text
from grader.core.records import Results, StudentResult
from grader.errors import GraderError
from grader.lms.export.grade_column import choose_column
from grader.lms.export.matching import Match, match_students
from grader.lms.platforms.platform import Export, Grade, Lms, warning_about
from grader.lms.platforms.registry import LMS_NAMES, PLATFORMS, ROSTERLESS
from grader.lms.rosters.roster import GradeColumn, Roster, cell

_EXCUSALS = ("ex", "excused", "exempt", "exempted")


def grade_sheet(results: Results, lms: str, roster: Roster | None = None, column: str | None = None) -> Export:
    """The grade sheet for one of LMS_NAMES. Raises GraderError.

    `roster` is the LMS's own export, whose keys and headers are copied; `column` is the title of a column in it.
    """
    if lms not in LMS_NAMES:
        raise GraderError(f'There is no export for "{lms}". Give --lms one of {", ".join(LMS_NAMES)}.')
    if not results.students and lms != "gradescope":
        raise GraderError("These results hold no graded student, so there is nothing to export. See their review list.")
    if lms in ROSTERLESS:
        data, warnings = ROSTERLESS[lms](results)
    else:
        data, warnings = _from_roster(results, PLATFORMS[lms], _own_export(PLATFORMS[lms], roster), column)
    return Export(data, [*_unfinished(results), *warnings])


def _own_export(platform: Lms, roster: Roster | None) -> Roster:
    fix = f"Give --roster the file from {platform.title} ({platform.download})."
    if roster is None:
        raise GraderError(f"A sheet for {platform.title} copies its keys and headers from your own export. {fix}")
    if roster.lms != platform.name:
        what = f"an export from {PLATFORMS[roster.lms].title}" if roster.lms else "a plain list"
        raise GraderError(f"{roster.source}: this is {what}, not {platform.title}'s own export. {fix}")
    return roster


def _from_roster(results: Results, platform: Lms, roster: Roster, asked: str | None) -> Export:
    matches, warnings = match_students(results, roster)
    try:
        column, sure = choose_column(roster.columns, asked, results)
        if not matches:
            raise GraderError("none of the graded students is in it. Check that it is this course's. " + warnings[0])
        grades = _grades(matches, platform, column, warnings)
        data, traps = platform.write_sheet(roster, column, grades)
    except GraderError as error:
        raise GraderError(f"{roster.source}: {error}") from None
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
    """What the review list holds that bears on the marks."""
    review = [item for item in results.review if item.kind in ("identity", "file", "internal")]
    ids, files = {each.id for each in results.students}, {file for each in results.students for file in each.files}
    unmarked = (item for item in review if item.student not in ids and (item.student or item.file not in files))
    held = listed(dict.fromkeys(filter(None, (item.student or item.file for item in unmarked))))
    counted = [student for student in results.students if not student.excused]
    pending = (each for each in counted if each.auto_score is None and any(map(is_pending, each.answers)))
    doubted = {item.student or item.file for item in review if item.kind == "identity"}
    in_doubt = (each for each in counted if not doubted.isdisjoint((each.id, *each.files)))
    return [
        *(item.message for item in results.review if item.kind == "deadline" and not item.file),
        *([f"These have no mark, as they are still in review: {held}."] if held else []),
        *warning_about("Manual marks are still pending, and count as 0 until they are in the overrides sheet", pending),
        *warning_about("These have a mark, but are still in review over whose work or whose numbers it is", in_doubt),
    ]
