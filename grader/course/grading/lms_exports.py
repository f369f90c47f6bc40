"""An LMS's export for one assignment. Moodle's says who was late, and a newer one may have the assignment's column."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Literal

from grader.bank import Assignment
from grader.core.identity import exact_id
from grader.core.records import Person
from grader.course.answers import File
from grader.course.database import Database
from grader.course.folder import Folder
from grader.lms import Roster, parse_roster

# Kept apart, so that choosing an export for the grade sheet can never change a mark.
Purpose = Literal["files", "return"]

_parsed = lru_cache(maxsize=8)(parse_roster)


class LmsExports:
    def __init__(self, database: Database, folder: Folder) -> None:
        self._database, self._folder = database, folder

    def roster(self, assignment: Assignment, purpose: Purpose) -> Roster | None:
        """The one that was given for this, else for the files, else the course's own."""
        return self.given(assignment, purpose) or self.given(assignment, "files") or self._folder.roster

    def given(self, assignment: Assignment, purpose: Purpose) -> Roster | None:
        query = "SELECT data, name FROM lms_exports WHERE assignment = ? AND purpose = ?"
        row = self._database.row(query, assignment.id, purpose)
        return _parsed(*row) if row else None

    def give(self, assignment: Assignment, purpose: Purpose, file: File) -> None:
        """Raises GraderError where it is no class list."""
        _parsed(file.data, file.name)
        self._database.write("REPLACE INTO lms_exports VALUES (?, ?, ?, ?)", assignment.id, purpose, *file)

    def remove(self, assignment: Assignment, purpose: Purpose) -> None:
        self._database.write("DELETE FROM lms_exports WHERE assignment = ? AND purpose = ?", assignment.id, purpose)


def with_ids_of(roster: Roster, people: Sequence[Person]) -> Roster:
    """An export may know a student only by e-mail address or user name, and they must not become two students."""
    known: dict[str, set[str]] = {}
    for person in people:
        for name in filter(None, (person.id, person.email, person.username)):
            known.setdefault(exact_id(name), set()).add(person.id)
    rows = []
    for row in roster.rows:
        names = filter(None, (row.person.id, row.person.email, row.person.username))
        ids = next(filter(None, (known.get(exact_id(name)) for name in names)), set())
        if len(ids) == 1 and row.person.id not in ids:
            row = replace(row, person=replace(row.person, id=min(ids)), numbered=True)
        rows.append(row)
    return replace(roster, rows=tuple(rows))
