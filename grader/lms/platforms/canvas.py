"""Canvas: the gradebook CSV, the flat submissions zip, and the zip that goes back with feedback."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePosixPath
from typing import NamedTuple

from grader.core.identity import loose_id, same_name, squashed
from grader.core.records import Person, StudentResult
from grader.core.safe_text import csv_bytes, csv_text
from grader.lms.class_files import ArchiveName, Upload
from grader.lms.platforms.marked_file import marked_file
from grader.lms.platforms.platform import Export, FeedbackFile, Grade, Lms, NoFeedback, PageOf, warning_about
from grader.lms.rosters.person_columns import PersonColumns, RosterTable, find
from grader.lms.rosters.roster import GradeColumn, Roster, cell, read_points, team_spellings

_ASSIGNMENT = re.compile(r"(?P<title>.*)\s\((?P<id>\d+)\)", re.DOTALL)
_DROPPED = re.compile(r"(?:Current|Final) (?:Score|Points|Grade)|Override (?:Score|Grade|Status)")
_ANONYMOUS = re.compile(r"(?P<late>LATE_)?anon_(?P<key>[A-Za-z0-9]{5})_(?:(?P<attachment>\d+)_.|(?:text|link)\.html$)")
_AFTER_NAME = re.compile(r"_(?P<late>LATE_)?(?P<key>[1-9]\d*)_(?:(?P<attachment>[1-9]\d*)_.|(?:text|link)\.html$)")
_DATE = re.compile(r"20[1-4]\d(?:[01]\d[0-3]\d)?")
_FEWEST_DIGITS = 3
_FEWEST_USERS = 3
_TEST_STUDENT = "Test Student"


class _Reading(NamedTuple):
    """One way to take a file name apart."""

    name: str
    key: str
    attachment: str  # empty for text typed into Canvas
    late: bool
    anonymous: bool = False


def _read_roster(table: RosterTable) -> Roster | None:
    header = table.header
    # The second of each pair is the heading in the export of a set of groups.
    key = find(header, "ID, canvas_user_id")
    who = replace(PersonColumns.of(header), number=find(header, "SIS User ID, user_id"))
    if key is None or (who.full_name is None and who.last_name is None):
        return None
    titles = {index: found for index, text in enumerate(header) if (found := _ASSIGNMENT.fullmatch(text.strip()))}
    points = next((cells for _, cells in table.rows() if not cell(cells, key) and _is_points_row(cells)), None)
    smallest = titles and find(header[:1], "Student") == 0 and find(header, "Section") is not None
    if not (points or smallest or find(header, "SIS Login ID, canvas_user_id") is not None):
        return None
    rows = [who.read(line, cells, "canvas", cell(cells, key)) for line, cells in table.rows() if cell(cells, key)]
    tests = _test_keys([row.person for row in rows if not row.numbered])
    columns = tuple(
        GradeColumn(index, header[index], found["title"], read_points(points[index]) if points else None, found["id"])
        for index, found in titles.items()
    )
    return Roster("canvas", header, tuple(row for row in rows if row.person.lms_key not in tests), columns, tests)


def _is_points_row(cells: Sequence[str]) -> bool:
    return "pointspossible" in map(squashed, cells)


def _test_keys(unnumbered: Sequence[Person]) -> frozenset[str]:
    named = {person.lms_key for person in unnumbered if same_name(person.name, _TEST_STUDENT)}
    # Its name is translated, but its login is a long hash. On some sites everyone's is.
    hashed = {person.lms_key for person in unnumbered if re.fullmatch("[0-9a-f]{40}", person.username)}
    return frozenset(named or (hashed if len(hashed) == 1 else ()))


def _readings(part: str) -> Iterator[_Reading]:
    if found := _ANONYMOUS.match(part):
        yield _Reading("", found["key"], found["attachment"] or "", bool(found["late"]), anonymous=True)
        return
    for gap in re.finditer("_", part):
        if found := _AFTER_NAME.match(part, gap.start()):
            yield _Reading(part[: gap.start()], found["key"], found["attachment"] or "", bool(found["late"]))


def _best_reading(
    part: str, inside: Sequence[Upload], people: Mapping[str, Person], digits: int
) -> tuple[_Reading, bool] | None:
    """How Canvas could have made a name, and whether the roster confirms that it did.

    red_4_11_204_hw2.csv may be from user 4 of the group red, or from user 11 of the group red_4.
    """
    readings = list(_readings(part))
    for reading in readings:
        person = None if reading.anonymous else people.get(reading.key)
        if person and (same_name(reading.name, person.name) or squashed(reading.name) in team_spellings(person.team)):
            return reading, True
    claims = [claim for upload in inside for claim in upload.claims]

    def likelihood(reading: _Reading) -> tuple[bool, ...]:
        # A group's number is small, and a site has more files than users.
        numbered_group = re.search(r"_\d\d?$", reading.name) and int(reading.attachment or 10**9) > int(reading.key)
        named = any(same_name(reading.name, claim.name) for claim in claims)
        return named, reading.key in people, bool(numbered_group)

    fitting = [each for each in readings if each.name == each.name.lower() and " " not in each.name]
    best = max(fitting, key=likelihood, default=None)
    return (best, False) if best and min(len(best.key), len(best.attachment or best.key)) >= digits else None


def _read_names(uploads: Sequence[Upload], people: Mapping[str, Person]) -> dict[int, ArchiveName]:
    """Canvas's pattern also fits names that people choose, so the roster or the whole folder must bear it out."""
    entries: dict[str, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, upload in enumerate(uploads):
        parts = upload.file.split("/")
        for depth, part in enumerate(parts):
            if depth == len(parts) - 1 or part.lower().endswith(".zip"):
                entries["/".join(parts[:depth])][part].append(index)
    named: dict[int, ArchiveName] = {}
    for folder in sorted(entries, key=len):
        files = entries[folder]
        held = {part: [uploads[index] for index in indices] for part, indices in files.items()}
        found = {part: best for part in files if (best := _best_reading(part, held[part], people, 1))}
        if not _one_name_each([reading for reading, _ in found.values()], people):
            found = {part: best for part in files if (best := _best_reading(part, held[part], people, _FEWEST_DIGITS))}
        inside = [(reading, held[part]) for part, (reading, _) in found.items()]
        downloaded = any(sure for _, sure in found.values()) or _looks_downloaded(inside, len(files))
        for part, (reading, _) in found.items() if downloaded else ():
            for index in files[part]:
                named.setdefault(index, _archive_name(folder, reading, people))
    return named


def _one_name_each(readings: Sequence[_Reading], people: Mapping[str, Person]) -> bool:
    """A new site's numbers are as short as a homework's, but each user has one name and each file its own number."""
    users = {(reading.key, reading.name) for reading in readings}
    attachments = [reading.attachment for reading in readings if reading.attachment]
    fewest = _FEWEST_USERS - 1 if all(key in people for key, _ in users) else _FEWEST_USERS
    return (
        len({name for _, name in users}) >= fewest
        and len({key for key, _ in users}) == len(users)
        and len(set(attachments)) == len(attachments)
    )


def _looks_downloaded(found: Sequence[tuple[_Reading, Sequence[Upload]]], files: int) -> bool:
    """Whether a folder's numbers behave as Canvas's do, and not as course numbers, dates or student numbers."""
    readings = [reading for reading, _ in found]
    if any(reading.anonymous or reading.late for reading in readings):
        return True
    attachments = [reading.attachment for reading in readings if reading.attachment]
    ids: dict[str, set[str]] = defaultdict(set)
    for reading, uploads in found:
        ids[reading.key].update(loose_id(c.student_id) for upload in uploads for c in upload.claims if c.student_id)
    return (
        2 * len(found) >= files
        and len(set(attachments)) == len(attachments)
        and not all(_DATE.fullmatch(reading.key) or _DATE.fullmatch(reading.attachment) for reading in readings)
        and 2 * len({reading.name for reading in readings}) >= len(ids)
        and 2 * sum(len(claimed) > 1 for claimed in ids.values()) <= len(ids)
    )


def _archive_name(folder: str, reading: _Reading, people: Mapping[str, Person]) -> ArchiveName:
    if reading.anonymous:
        return ArchiveName("canvas", folder, "", alias=f"anon_{reading.key}", late=reading.late)
    is_test = reading.key not in people and same_name(reading.name, _TEST_STUDENT)
    return ArchiveName("canvas", folder, reading.key, reading.name, late=reading.late, skip=is_test)


def _write_sheet(roster: Roster, column: GradeColumn, grades: Sequence[Grade]) -> Export:
    # The importer checks these by position, and refuses the SIS id without the login.
    keys = ["ID", "SIS User ID", "SIS Login ID", "Section"]
    if find(roster.header, "SIS Login ID") is None:
        keys = ["ID", "Section"]
    elif find(roster.header, "SIS User ID") is None:
        keys.remove("SIS User ID")
    copied = [find(roster.header, key) for key in keys]
    sortable = find(roster.header, "Student")
    header = _DROPPED.sub(lambda found: found[0].lower(), column.header.strip())
    rows = [["Student", *keys, header]]
    unassigned = []
    for row, student, text in grades:
        if cell(row.cells, column.index).upper() == "N/A":
            unassigned.append(student)
        else:
            name = cell(row.cells, sortable) or row.person.name
            rows.append([csv_text(name), *(csv_text(cell(row.cells, index)) for index in copied), text])
    warnings = warning_about(
        "Left out, because Canvas shows N/A (the assignment is not theirs, or is anonymous and not yet posted)",
        unassigned,
    )
    if _may_be_pass_fail(roster, column) and any(_is_partial(grade.text, column) for grade in grades):
        warnings.append(
            "If this assignment's grade is shown as Complete/Incomplete, Canvas drops every mark but 0 and the "
            "maximum. Show it as Points before you upload."
        )
    if dropped := _DROPPED.search(column.header):
        warnings.append(
            f'Canvas silently drops a column whose header holds "{dropped[0]}", so the header is written as '
            f'"{header}". Check that the upload\'s preview shows the marks; if not, rename the assignment.'
        )
    return Export(csv_bytes(rows), warnings)


def _is_partial(text: str, column: GradeColumn) -> bool:
    return read_points(text) not in (None, 0, column.maximum)


def _may_be_pass_fail(roster: Roster, column: GradeColumn) -> bool:
    """The export does not say how a grade is shown, but a partial mark in the column rules this out."""
    return not any(_is_partial(cell(row.cells, column.index), column) for row in roster.rows)


def _feedback_file(student: StudentResult, recipient: Person, page: PageOf) -> FeedbackFile:
    """Canvas finds the submission by the numbers in the name, and shows the file under the submission's own name.

    It passes a group's file on to every member.
    """
    readings = [(part, each) for file in student.files for part in file.split("/") for each in _readings(part)]
    group = [(part, each) for part, each in readings if squashed(each.name) in team_spellings(student.person.team)]
    own = [(part, each) for part, each in readings if each.anonymous or each.key == recipient.lms_key]
    for part, reading in (*group, *own):
        if reading.attachment:
            # Canvas takes the first two parts that are all digits, so the name must hold none.
            name = re.sub(r"(?<![^_])(\d+)(?![^_])", r"n\1", reading.name) + part[len(reading.name) :]
            # It takes a last part that starts with "link" for a submitted address, and passes over the file.
            name = re.sub(r"_(?=link[^_]*$)", "_feedback-", name)
            return FeedbackFile(name, marked_file(student, PurePosixPath(part).suffix.lower()))
    raise NoFeedback("no file of their own Canvas submission was marked")


CANVAS = Lms(
    name="canvas",
    title="Canvas",
    download="Grades > Export",
    read_roster=_read_roster,
    read_names=_read_names,
    write_sheet=_write_sheet,
    excusal="EX",
    key_is_lasting=True,
    feedback_file=_feedback_file,
)
