"""Makes any LMS's export the course's roster.csv."""

import csv
import io

from grader.core.identity import loose_id
from grader.core.phrases import counted, describe, listed
from grader.course.answers import File
from grader.course.course import Course
from grader.course.folder import ROSTER_NAME
from grader.course.refusals import Unconfirmed
from grader.errors import GraderError
from grader.lms import parse_roster
from grader.sheets import read_tables


def load_roster(course: Course, file: File, version: str, confirmed: bool) -> None:
    """`version` is that of the roster that it replaces. Asks before it locks anybody out."""
    people, data = parse_roster(file.data, file.name).people, _as_csv(file)
    if parse_roster(data, ROSTER_NAME).people != people:
        raise GraderError(f"{file.name} cannot be kept as one table. Save the class list's own sheet as CSV.")
    ids = {loose_id(person.id) for person in people}
    on_roster = (each.person for each in course.accounts.all("student") if each.standing == "listed")
    if (dropped := [person for person in on_roster if loose_id(person.id) not in ids]) and not confirmed:
        raise Unconfirmed(
            f"{file.name} lacks {counted(len(dropped), 'student')} of the present roster, whose links would stop "
            f"working: {listed(map(describe, dropped))}. Their work would be kept."
        )
    course.files.write(course.path / ROSTER_NAME, data, version)


def _as_csv(file: File) -> bytes:
    """A text file stays as it is, since a grade sheet copies its cells."""
    tables = [table for table in read_tables(file.data, file.name) if not table.hidden]
    if not any(table.name for table in tables):
        return file.data
    rows = [cells for table in tables for _, cells in table.text_rows()]
    text = io.StringIO()
    csv.writer(text).writerows([rows[0], *(cells for cells in rows if cells != rows[0])])
    return text.getvalue().encode("utf-8-sig")
