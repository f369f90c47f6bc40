"""Blackboard Learn: the Grade Center download, and the flat zip of attempts with their receipts."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from grader.core.dates import read_time
from grader.core.identity import exact_id
from grader.core.records import Person
from grader.core.safe_text import csv_bytes, csv_text
from grader.lms.class_files import ArchiveName, Upload
from grader.lms.comments import comment_cell
from grader.lms.platforms.platform import Export, Grade, Lms
from grader.lms.rosters.person_columns import PersonColumns, RosterTable, find
from grader.lms.rosters.roster import GradeColumn, Roster, cell, read_points

_COLUMN = re.compile(r"(?P<title>.*?) ?(?:\[(?P<about>[^\[\]]*)\])? ?\|(?P<id>\d+)", re.DOTALL)
_POINTS = re.compile(r"\d[\d.,]*")
_CALCULATED = re.compile(r"up to|bis zu|hasta|jusqu|até|maximaal", re.IGNORECASE)
_NOT_SCORE = re.compile(r"Letter|Percentage|Complete/Incomplete|Text")
# "attempt" is translated on some sites.
_ATTEMPT = re.compile(
    r"(?:^|/)(?P<head>[^/]+?_[^/]+?)_(?:attempt|poging|versuch|intento|tentativ[aeo]|försök|forsøk|尝试)_"
    r"(?P<time>\d{4}(?:-\d\d){5})(?:(?P<receipt>\.txt$)|_.)",
    re.IGNORECASE,
)
_TEST_STUDENT = "_previewuser"


def _who(header: Sequence[str]) -> PersonColumns:
    who = PersonColumns.of(header)
    # Under translated headings the order is the same.
    return who if who.username is not None else PersonColumns(last_name=0, first_name=1, username=2)


def _read_roster(table: RosterTable) -> Roster | None:
    header = table.header
    graded = {index: found for index, text in enumerate(header) if (found := _COLUMN.fullmatch(text.strip()))}
    if find(header, "Username") is None:
        if min(graded, default=0) < 3:
            return None
    elif not graded and None in (find(header, "Last Access"), find(header, "Availability")):
        return None
    who = _who(header)
    if who.number is None and find(header, "Username") is None and min(graded) >= 6:
        who = replace(who, number=3)
    rows = [who.read(line, cells, "blackboard", cell(cells, who.username)) for line, cells in table.rows()]
    columns = []
    for index, found in graded.items():
        if not _CALCULATED.search(about := found["about"] or ""):
            points = _POINTS.search(about)
            columns.append(
                GradeColumn(index, header[index], found["title"], _points(points[0]) if points else None, found["id"])
            )
    students = tuple(row for row in rows if row.person.lms_key and not row.person.lms_key.endswith(_TEST_STUDENT))
    return Roster("blackboard", header, students, tuple(columns))


def _points(text: str) -> float | None:
    # These points have no fixed decimals, and "1,000" is a thousand.
    return read_points(text.replace(",", "") if re.fullmatch(r"\d+,000", text) else text)


def _read_names(uploads: Sequence[Upload], people: Mapping[str, Person]) -> dict[int, ArchiveName]:
    found = {index: match for index, upload in enumerate(uploads) if (match := _ATTEMPT.search(upload.file))}
    usernames = _usernames({match["head"] for match in found.values()}, people)
    named = {}
    for index, match in found.items():
        username, stamp = usernames[match["head"]], match["time"]
        named[index] = ArchiveName(
            "blackboard",
            match.string[: match.start()],
            username,
            attempt=stamp,
            time=read_time(stamp),
            receipt=bool(match["receipt"]),
            skip=username.endswith(_TEST_STUDENT),
        )
    return named


def _usernames(heads: Collection[str], known: Collection[str]) -> dict[str, str]:
    """Cut each "<title>_<username>" in two. Both may hold "_", but the title is the same for the whole class."""
    cuts = {head: [(head[: gap.start()], head[gap.end() :]) for gap in re.finditer("_", head)] for head in heads}
    shared = Counter(title for pairs in cuts.values() for title, _ in pairs)
    confirmed = Counter(title for pairs in cuts.values() for title, user in pairs if exact_id(user) in known)

    def likelihood(cut: tuple[str, str]) -> tuple[int, ...]:
        title, user = cut
        plausible = " " not in user and not re.match(r"\d{1,2}_", user) and f"_{user}" != _TEST_STUDENT
        common = shared[title] > 1 and not confirmed[title]
        return (
            shared[title] > len(heads) / 2,
            confirmed[title],
            plausible,
            shared[title],
            len(title if common else user),
        )

    return {head: max(pairs, key=likelihood)[1] for head, pairs in cuts.items()}


def _write_sheet(roster: Roster, column: GradeColumn, grades: Sequence[Grade]) -> Export:
    header = roster.header
    who = _who(header)
    first_grade = next(index for index, text in enumerate(header) if _COLUMN.fullmatch(text.strip()))
    copied = sorted({*range(first_grade), *who.indices, column.index})
    # Only a download of one column has these, and they belong to that column.
    feedback, style = find(header, "Feedback to Learner"), find(header, "Feedback Format")
    if feedback is not None and len(roster.columns) == 1:
        copied += [index for index in range(column.index + 1, len(header)) if index not in copied]
    rows = [[header[index] for index in copied]]
    for row, student, text in grades:
        cells = [typed if index == who.username else csv_text(typed) for index, typed in enumerate(row.cells)]
        cells[column.index] = text
        if feedback is not None and style is not None:
            cells[feedback], cells[style] = (
                comment_cell(student, row.cells[feedback], column.maximum),
                cells[style] or "SMART_TEXT",
            )
        rows.append([cells[index] for index in copied])
    warnings = []
    if shown := _NOT_SCORE.search(column.header.removeprefix(column.title)):
        warnings.append(
            f'Blackboard shows "{column.title}" as {shown[0]}, and the sheet holds points. Set the column to show '
            "Score before you upload."
        )
    return Export(csv_bytes(rows, quote_all=True), warnings)


BLACKBOARD = Lms(
    name="blackboard",
    title="Blackboard",
    download="Grade Center > Work Offline > Download, or Gradebook > Download",
    read_roster=_read_roster,
    read_names=_read_names,
    write_sheet=_write_sheet,
    key_is_username=True,
    key_is_lasting=True,
)
