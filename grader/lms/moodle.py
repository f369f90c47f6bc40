"""Moodle: the offline grading worksheet, the gradebook CSV, the three layouts of its zip, and feedback files."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from grader.core.identity import squashed
from grader.core.records import StudentResult
from grader.core.safe_text import csv_text
from grader.errors import GraderError
from grader.lms import moodle_worksheet
from grader.lms.headings import Grid, PersonColumns
from grader.lms.platform import Export, FeedbackFile, Grade, Lms, NoFeedback, csv_bytes
from grader.lms.roster import GradeColumn, Roster, cell, read_points
from grader.lms.uploads import ArchiveName, Upload

# The default team's folder has no number.
_SUBMISSION = re.compile(r"(?:^|/)(?P<name>[^/]*?)(?:_(?P<key>\d+))?_assignsubmission_[a-z]+[/_]")
_ITEM = re.compile(r"(?:(?P<kind>[^:]+): )?(?P<title>.+?)(?: \((?P<display>[^()]+)\))?")
_NOT_POINTS = re.compile(r"percent|letter|feedback|prozent|porcent|pourcent|letra|lettre|note$", re.IGNORECASE)
_TOTAL = re.compile(r"\b(?:total|gesamt)$|^total d", re.IGNORECASE)


def _read_gradebook(grid: Grid) -> Roster | None:
    header = grid.header
    who = PersonColumns.of(header)
    # In any language, the last column holds the time of the download.
    stamped = squashed(header[-1]).startswith("lastdownloaded") or (
        len(header[-1].split()) > 3 and all(re.fullmatch(r"\d{10}", cells[len(header) - 1]) for _, cells in grid.rows())
    )
    if not who.indices or not (stamped or any(text.endswith("(Real)") for text in header)):
        return None
    rows = tuple(who.read(line, cells, "moodle") for line, cells in grid.rows())
    columns = []
    for index, text in enumerate(header):
        item = _ITEM.fullmatch(text.strip())
        if not item or index in who.indices or not (item["kind"] or item["display"]):
            continue
        if not _NOT_POINTS.match(item["display"] or "") and (item["kind"] or not _TOTAL.search(item["title"])):
            columns.append(GradeColumn(index, text, item["title"], _maximum(grid, index)))
    return Roster("moodle", header, rows, tuple(columns))


def _maximum(grid: Grid, index: int) -> float | None:
    """The export leaves an item's maximum out, but a mark given both in points and in percent shows it."""
    twin = grid.header[index].replace("(Real)", "(Percentage)")
    if twin == grid.header[index] or twin not in grid.header:
        return None
    column = grid.header.index(twin)
    pairs = [(read_points(cells[index]), read_points(cells[column].rstrip("% "))) for _, cells in grid.rows()]
    points, percent = max(((a, b) for a, b in pairs if a and b), default=(0, 0))
    return round(100 * points / percent, 1) if percent else None


def _write_gradebook(roster: Roster, column: GradeColumn, grades: Sequence[Grade]) -> Export:
    who = PersonColumns.of(roster.header)
    # One blank or repeated key makes Moodle refuse the whole file, so only complete columns are offered.
    keys = []
    for index in (index for index in (who.email, who.username, who.number) if index is not None):
        values = [cell(row.cells, index).casefold() for row in roster.rows]
        if all(cell(grade.row.cells, index) for grade in grades) and len({*values} - {""}) == sum(map(bool, values)):
            keys.append(index)
    if not keys:
        raise GraderError(
            "it has no email address, username or ID number that tells every student apart. "
            "Use the assignment's offline grading worksheet as the roster."
        )
    copied = sorted([*keys, *(index for index in (who.first_name, who.last_name) if index is not None)])
    rows = [[*(roster.header[index] for index in copied), column.header]]
    rows += [[*(csv_text(cell(row.cells, index)) for index in copied), text] for row, _, text in grades]
    advice = (
        f'In Moodle\'s import, identify users by "{roster.header[keys[0]]}" and map "{column.header}" to its grade '
        "item. Marks imported this way cannot be edited on the assignment's page, and carry no comments; the "
        "offline grading worksheet has neither drawback."
    )
    return Export(csv_bytes(rows), [advice])


def _read_roster(grid: Grid) -> Roster | None:
    return moodle_worksheet.read(grid) or _read_gradebook(grid)


def _write_sheet(roster: Roster, column: GradeColumn, grades: Sequence[Grade]) -> Export:
    write = moodle_worksheet.write if roster.rows[0].person.lms_key else _write_gradebook
    return write(roster, column, grades)


def _read_names(uploads: Sequence[Upload], names: Mapping[str, str]) -> dict[int, ArchiveName]:
    named = {}
    for index, upload in enumerate(uploads):
        if "_assignsubmission_" in upload.file and (found := _SUBMISSION.search(upload.file)):
            folder, key, name = upload.file[: found.start()], found["key"] or "", found["name"]
            alias = "" if key else name or "team"
            named[index] = ArchiveName("moodle", folder, key, name, blind=name == "Participant", alias=alias)
    return named


def _feedback_file(student: StudentResult, key: str, results_dir: Path) -> FeedbackFile:
    if not (key.isascii() and key.isdigit()):
        raise NoFeedback("their participant number is unknown; give the offline grading worksheet as --roster")
    page = results_dir / student.page
    if not page.is_file() or not page.resolve().is_relative_to(results_dir.resolve()):
        raise NoFeedback(f"their feedback page is missing from {results_dir}; grade again")
    # Moodle splits the folder's name at "_", and passes over a name that starts with "." or "~".
    name = " ".join(re.findall(r"[^\W_]+", student.name))[:80] or "Participant"
    return FeedbackFile(f"{name}_{key}_assignsubmission_file/feedback.html", page.read_bytes())


MOODLE = Lms(
    name="moodle",
    title="Moodle",
    download="the assignment's Download grading worksheet, or Grades > Export",
    read_roster=_read_roster,
    read_names=_read_names,
    write_sheet=_write_sheet,
    feedback_file=_feedback_file,
    feedback_advice="Upload the grading worksheet before this zip, or Moodle may pass over its marks as out of date.",
)
