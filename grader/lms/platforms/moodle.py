"""Moodle: the offline grading worksheet, the gradebook CSV, the three layouts of its zip, and feedback files."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.core.dates import read_minutes, read_time
from grader.core.identity import squashed
from grader.core.records import Person, StudentResult
from grader.core.safe_text import csv_bytes, csv_text
from grader.errors import GraderError
from grader.lms.class_files import ArchiveName, Upload
from grader.lms.comments import comment_cell
from grader.lms.platforms.platform import Export, FeedbackFile, Grade, Lms, NoFeedback, PageOf, warning_about
from grader.lms.rosters.person_columns import PersonColumns, RosterTable, find
from grader.lms.rosters.roster import GradeColumn, Roster, RosterRow, cell, read_points, team_spellings

# The default team's folder has no number.
_SUBMISSION = re.compile(r"(?:^|/)(?P<name>[^/]*?)(?:_(?P<key>\d+))?_assignsubmission_[a-z]+[/_]")
_ITEM = re.compile(r"(?:(?P<kind>[^:]+): )?(?P<title>.+?)(?: \((?P<display>[^()]+)\))?")
_NOT_POINTS = re.compile(r"percent|letter|feedback|prozent|porcent|pourcent|letra|lettre|note$", re.IGNORECASE)
_TOTAL = re.compile(r"\b(?:total|gesamt)$|^total d", re.IGNORECASE)

# The worksheet's headings and dates are in the language of whoever downloaded it.
_IDENTIFIER = re.compile(r"(?P<prefix>\D+?) ?(?P<key>\d+)")
_LATE = re.compile(r"\b(?:late|spät|verspätet|retard|tarde|retraso|atrasad[oa]|ritardo|laat)\b", re.IGNORECASE)
_UNSUBMITTED = re.compile(r"draft|no submission|entwurf|brouillon|borrador|rascunho|bozza|concept|草稿", re.IGNORECASE)
_EXTENSION = re.compile(r"extens|verlänger|prolong|prórroga|proroga|uitstel|延期", re.IGNORECASE)
_QUALIFIED = re.compile(r"(?P<stem>.+?) ?[(（](?P<what>.+)[)）]")
_COMMENTS = re.compile(r"[ck]omm?ent|评语", re.IGNORECASE)
_ENGLISH_DATE = re.compile(r"(?:(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day|\d{4}-\d\d-\d\d)\b")
_NO = ("no", "nein", "non", "nao", "nee", "否")


class _Layout(NamedTuple):
    identifier: int
    grade: int | None
    maximum: int | None
    changeable: int | None
    submitted: int | None
    graded: int | None
    comments: int | None


def _layout(header: Sequence[str]) -> _Layout | None:
    identifier, grade = find(header, "Identifier"), find(header, "Grade")
    if identifier is not None and (grade is not None or find(header, "Status") is not None):
        headings = ("Maximum grade, Scale", "Grade can be changed", "Last modified (submission)")
        maximum, changeable, submitted = (find(header, heading) for heading in headings)
        graded, comments = find(header, "Last modified (grade)"), find(header, "Feedback comments")
        return _Layout(identifier, grade, maximum, changeable, submitted, graded, comments)
    # In other languages the two "Last modified (...)" headings stand out, and the rest keep their order.
    dated = [(index, found) for index, text in enumerate(header) if (found := _QUALIFIED.fullmatch(text.strip()))]
    if len(dated) < 2 or dated[-2][1]["stem"] != dated[-1][1]["stem"] or dated[-2][0] < 4:
        return None
    (submitted, _), (graded, heading) = dated[-2:]
    grade = find(header[:submitted], heading["what"]) or submitted - 3
    comments = next((index for index in range(graded + 1, len(header)) if _COMMENTS.search(header[index])), None)
    return _Layout(0, grade, grade + 1, submitted - 1, submitted, graded, comments)


def _read_worksheet(table: RosterTable) -> Roster | None:
    layout = _layout(table.header)
    if layout is None:
        return None
    who = PersonColumns.of(["" if index == layout.identifier else text for index, text in enumerate(table.header)])
    status = find(table.header, "Status, Estado, Statut, Stato, 状态")
    own_deadline = find(table.header, "Due date, Fälligkeitsdatum, Date de remise, Fecha de entrega, Data de entrega")
    rows = []
    for line, cells in table.rows():
        if found := _IDENTIFIER.fullmatch(cell(cells, layout.identifier)):
            row = who.read(line, cells, "moodle", found["key"])
            # A team's folder has a number of the same look, so the name must fit too. Blind marking uses the prefix.
            row = replace(row, archive_names=(row.person.name, found["prefix"]))
            submitted = "" if read_time(cell(cells, own_deadline)) else cell(cells, layout.submitted)
            rows.append(_with_status(row, cell(cells, status), submitted))
    if not rows or 2 * len(rows) < len(table.below):
        return None
    columns = []
    if layout.grade is not None:
        heading = table.header[layout.grade]
        columns.append(GradeColumn(layout.grade, heading, "", read_points(cell(rows[0].cells, layout.maximum))))
    return Roster("moodle", table.header, tuple(rows), tuple(columns))


def _with_status(row: RosterRow, status: str, submitted: str) -> RosterRow:
    first, *rest = status.split(" - ")
    late = next((part for part in (*rest, first) if _LATE.search(part)), None)
    return replace(
        row,
        status=first.strip(" -"),
        unsubmitted=bool(_UNSUBMITTED.match(first)),
        late=late is not None,
        late_minutes=read_minutes(late or ""),
        submitted=None if _EXTENSION.search(status) else read_time(submitted),
    )


def _importable(rows: Iterable[Iterable[str]]) -> bytes:
    """PHP takes a backslash before a quotation mark for an escape, and then Moodle refuses the whole file."""
    return csv_bytes([re.sub(r'\\(?="|\Z)', r"\\ ", text) for text in row] for row in rows)


def _write_worksheet(roster: Roster, column: GradeColumn, grades: Sequence[Grade]) -> Export:
    layout = _layout(roster.header)
    if layout is None or layout.graded is None:
        raise GraderError(
            'the worksheet has lost its "Last modified (grade)" column, without which Moodle refuses it. '
            "Download it again and use it unedited."
        )
    if column.maximum is None and cell(roster.rows[0].cells, layout.maximum):
        raise GraderError(
            "this assignment is graded on a scale, which takes no points. Set its grade type to Point, "
            "and download the worksheet again."
        )
    rows = [list(roster.header)]
    for row, student, text in grades:
        cells = [typed if typed == "-" else csv_text(typed) for typed in row.cells[: len(roster.header)]]
        cells[column.index] = text
        if layout.comments:
            cells[layout.comments] = comment_cell(student, row.cells[layout.comments], column.maximum)
        rows.append(cells)
    # What students typed into Moodle stands between the two dates. It is never imported, and can hold anything.
    typed_in = {*range((layout.submitted or layout.graded) + 1, layout.graded), find(roster.header, "Online text")}
    kept = [index for index in range(len(roster.header)) if index in layout or index not in typed_in]
    return Export(_importable([cells[index] for index in kept] for cells in rows), _worksheet_warnings(layout, grades))


def _worksheet_warnings(layout: _Layout, grades: Sequence[Grade]) -> list[str]:
    locked, stale, graded = [], [], []
    for row, student, _ in grades:
        date = cell(row.cells, layout.graded)
        if squashed(cell(row.cells, layout.changeable)) in _NO:
            locked.append(student)
        elif _ENGLISH_DATE.match(date):
            graded.append(student)
        elif date.strip("-") or cell(row.cells, layout.grade):
            stale.append(student)
    box = 'tick "Allow updating records that have been modified more recently in Moodle than in the spreadsheet"'
    warnings = [
        *warning_about("Moodle will skip these marks, which are locked there; unlock them first", locked),
        *warning_about(f"Moodle cannot read the date of these rows, and skips them as stale unless you {box}", stale),
        *warning_about(
            "These rows were graded in Moodle before. It skips a row as stale if that happened again since the "
            f"download, as after an earlier upload; then download a fresh worksheet, or {box}",
            graded,
        ),
        *warning_about(
            "Marked, though Moodle shows a draft or no submission",
            (grade.student for grade in grades if grade.row.unsubmitted and grade.student.files),
        ),
        *warning_about(
            "Some versions of Moodle take a mark of 0 for no change; check these after the upload",
            (grade.student for grade in grades if grade.text == "0"),
        ),
    ]
    if not layout.comments:
        warnings.append(
            'The worksheet has no "Feedback comments" column, so only marks are sent. To send comments too, turn '
            "that feedback type on in the assignment's settings and download the worksheet again."
        )
    return warnings


def _read_gradebook(table: RosterTable) -> Roster | None:
    header = table.header
    who = PersonColumns.of(header)
    # In any language, the last column holds the time of the download.
    stamped = squashed(header[-1]).startswith("lastdownloaded") or (
        len(header[-1].split()) > 3
        and all(re.fullmatch(r"\d{10}", cells[len(header) - 1]) for _, cells in table.rows())
    )
    if not who.indices or not (stamped or any(text.endswith("(Real)") for text in header)):
        return None
    rows = tuple(who.read(line, cells, "moodle") for line, cells in table.rows())
    columns = []
    for index, text in enumerate(header):
        item = _ITEM.fullmatch(text.strip())
        if not item or index in who.indices or not (item["kind"] or item["display"]):
            continue
        if not _NOT_POINTS.match(item["display"] or "") and (item["kind"] or not _TOTAL.search(item["title"])):
            columns.append(GradeColumn(index, text, item["title"], _maximum(table, index)))
    return Roster("moodle", header, rows, tuple(columns))


def _maximum(table: RosterTable, index: int) -> float | None:
    """The export leaves an item's maximum out, but a mark given both in points and in percent shows it."""
    twin = table.header[index].replace("(Real)", "(Percentage)")
    if twin == table.header[index] or twin not in table.header:
        return None
    column = table.header.index(twin)
    pairs = [(read_points(cells[index]), read_points(cells[column].rstrip("% "))) for _, cells in table.rows()]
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
    return Export(_importable(rows), [advice])


def _read_roster(table: RosterTable) -> Roster | None:
    return _read_worksheet(table) or _read_gradebook(table)


def _write_sheet(roster: Roster, column: GradeColumn, grades: Sequence[Grade]) -> Export:
    write = _write_worksheet if roster.rows[0].person.lms_key else _write_gradebook
    return write(roster, column, grades)


def _read_names(uploads: Sequence[Upload], people: Mapping[str, Person]) -> dict[int, ArchiveName]:
    named = {}
    for index, upload in enumerate(uploads):
        if "_assignsubmission_" in upload.file and (found := _SUBMISSION.search(upload.file)):
            folder, key, name = upload.file[: found.start()], found["key"] or "", found["name"]
            alias = "" if key else name or "team"
            named[index] = ArchiveName("moodle", folder, key, name, blind=name == "Participant", alias=alias)
    return named


def _feedback_file(student: StudentResult, recipient: Person, page: PageOf) -> FeedbackFile:
    name, key = student.name, recipient.lms_key
    if recipient.team:
        # Where work is handed in by groups, Moodle reads the number as a group's. Only the download shows which it is.
        folders = (found for found in map(_SUBMISSION.search, student.files) if found and found["key"])
        own = (
            found
            for found in folders
            if squashed(found["name"]) in team_spellings(recipient.team) or found["key"] == key
        )
        if not (folder := next(own, None)):
            raise NoFeedback("no folder of their group was marked, and nothing else gives the group's number")
        name, key = folder["name"], folder["key"]
    if not (key.isascii() and key.isdigit()):
        raise NoFeedback("their participant number is unknown; give the offline grading worksheet as --roster")
    # Moodle splits the folder's name at "_", and passes over a name that starts with "." or "~".
    name = " ".join(re.findall(r"[^\W_]+", name))[:80] or "Participant"
    return FeedbackFile(f"{name}_{key}_assignsubmission_file/feedback.html", page(student))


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
