"""D2L Brightspace: the grades export, and the zip with a folder for each attempt. They share no key."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from grader.core.dates import read_time
from grader.core.identity import name_words, squashed
from grader.core.records import Person, StudentResult
from grader.core.safe_text import csv_bytes
from grader.errors import GraderError
from grader.lms.class_files import ArchiveName, Upload
from grader.lms.platforms.platform import Export, FeedbackFile, Grade, Lms, NoFeedback, PageOf, warning_about
from grader.lms.rosters.person_columns import PersonColumns, RosterTable, find
from grader.lms.rosters.roster import GradeColumn, Roster, cell, read_points, team_spellings

_END_OF_LINE = "End-of-Line Indicator"
_COLUMN = re.compile(r"(?P<header>(?P<title>.+) Points Grade)(?: ?<(?P<about>.*)>)?", re.DOTALL | re.IGNORECASE)
_MAXIMUM = re.compile(r"Max ?Points:\s*(\d[\d.,]*)", re.IGNORECASE)
# The file follows the date in a folder, or after another dash. A dash may have no space before it.
_ATTEMPT = re.compile(r"(?:^|/)(?P<key>\d+)-\d+ ?- (?P<rest>[^/]+- [^/]+)")
_DATED = re.compile(r"(?<!\d)20\d\d(?!\d)")
_STUDENT_NUMBER = re.compile(r"\b[A-Za-z]{0,3}\d{4,}[A-Za-z]?\b")


def _is_test_student(name: str) -> bool:
    return not {"zzdemo", "zzstudent"}.isdisjoint(name_words(name))


def _read_roster(table: RosterTable) -> Roster | None:
    header = table.header
    who = replace(PersonColumns.of(header), number=find(header, "OrgDefinedId"))
    graded = {index: found for index, text in enumerate(header) if (found := _COLUMN.fullmatch(text.strip()))}
    if (who.number is None and who.username is None) or (not graded and find(header, _END_OF_LINE) is None):
        return None
    rows = (who.read(line, cells, "brightspace") for line, cells in table.rows())
    columns = []
    for index, found in graded.items():
        maximum = _MAXIMUM.search(found["about"] or "")
        columns.append(GradeColumn(index, header[index], found["title"], read_points(maximum[1]) if maximum else None))
    students = tuple(row for row in rows if not _is_test_student(row.person.name))
    return Roster("brightspace", header, students, tuple(columns))


def _read_names(uploads: Sequence[Upload], people: Mapping[str, Person]) -> dict[int, ArchiveName]:
    named = {index: name for index, upload in enumerate(uploads) if (name := _read_name(upload.file))}
    folders = {name.folder for name in named.values()}
    for index, upload in enumerate(uploads):
        folder, _, file = upload.file.rpartition("/")
        if file == "index.html" and folder in folders:
            named[index] = ArchiveName("brightspace", folder, "", skip=True)
    return named


def _read_name(file: str) -> ArchiveName | None:
    found = _ATTEMPT.search(file)
    if not found:
        return None
    pieces = re.split(r" ?- ", found["rest"])
    # A name may hold a dash or a year too.
    dated = [place for place, piece in enumerate(pieces) if place and _DATED.search(piece)]
    date = next((place for place in dated if read_time(pieces[place])), min(dated, default=None))
    if date is None:
        return None
    who = " - ".join(pieces[:date])
    number = _STUDENT_NUMBER.search(who)
    return ArchiveName(
        "brightspace",
        file[: found.start()],
        found["key"],
        _STUDENT_NUMBER.sub("", who).strip(" ()-_,"),
        group=" - ".join(pieces[: date - 1]),
        student_id=number[0] if number else "",
        attempt=pieces[date],
        time=read_time(pieces[date]),
        skip=_is_test_student(who),
    )


def _has_key(grade: Grade, columns: Sequence[int]) -> bool:
    # A missing key is exported as a lone "#", which matches nobody.
    return any(cell(grade.row.cells, index).strip("#") for index in columns)


def _write_sheet(roster: Roster, column: GradeColumn, grades: Sequence[Grade]) -> Export:
    present = [index for key in ("OrgDefinedId", "Username") if (index := find(roster.header, key)) is not None]
    if not present:
        raise GraderError("it has no OrgDefinedId or Username. Export again with both key fields.")
    keyless = [grade.student for grade in grades if not _has_key(grade, present)]
    grades = [grade for grade in grades if _has_key(grade, present)]
    keys = [index for index in present if all(_has_key(grade, [index]) for grade in grades)] or present
    header = f"{column.title} Points Grade"
    rows = [[*(roster.header[index].strip() for index in keys), header, _END_OF_LINE]]
    rows += [[*(cell(row.cells, index) for index in keys), text, "#"] for row, _, text in grades]
    warnings = ["If this grade item belongs to an assignment, Brightspace publishes the marks as you import them."]
    warnings += warning_about("Left out, because the export has no key for them; export with both key fields", keyless)
    if re.search('[,"]', header):
        warnings.append(
            f'The name "{column.title}" has to be quoted in the sheet, which Brightspace has been known to refuse. '
            "If it does, take the comma or quotation mark out of the item's name and export again."
        )
    return Export(csv_bytes(rows), warnings)


def _feedback_file(student: StudentResult, recipient: Person, page: PageOf) -> FeedbackFile:
    """Brightspace finds the student or the group by the two numbers with which its own name for the file starts."""
    for file in student.files:
        name = _read_name(file)
        if name and (
            name.key == recipient.lms_key
            or team_spellings(recipient.team) & {squashed(name.name), squashed(name.group)}
        ):
            start, date, rest = file[len(name.folder) :].lstrip("/").partition(name.attempt)
            return FeedbackFile(f"{start}{date}{'/' if rest.startswith('/') else ' - '}feedback.html", page(student))
    raise NoFeedback("no file of their own Brightspace submission was marked")


BRIGHTSPACE = Lms(
    name="brightspace",
    title="Brightspace",
    download="Grades > Export, with both key fields, names and points",
    read_roster=_read_roster,
    read_names=_read_names,
    write_sheet=_write_sheet,
    key_is_lasting=True,
    feedback_file=_feedback_file,
    feedback_advice="Upload this zip at Add Feedback Files, on the assignment's page of submissions.",
)
