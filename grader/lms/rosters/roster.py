"""A class list, with all of the LMS's export that a grade sheet must copy."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from unicodedata import normalize

from grader.core.identity import squashed
from grader.core.records import Person


@dataclass(frozen=True, slots=True, eq=False)
class RosterRow:
    """One student's row."""

    person: Person
    line: int
    cells: tuple[str, ...]  # verbatim, at least as many as the header has
    numbered: bool  # whether the person's id is an institutional number
    archive_names: tuple[str, ...] = ()  # where the key alone proves nothing, the names that the archive may use
    status: str = ""  # of their submission, in the LMS's words
    unsubmitted: bool = False  # the status is that of a draft, or of no submission
    late: bool = False
    late_minutes: int | None = None
    submitted: datetime | None = None  # left out where the class's deadline does not hold for this student


@dataclass(frozen=True, slots=True)
class GradeColumn:
    """A column that takes marks."""

    index: int
    header: str  # verbatim
    title: str  # as a person would say it
    maximum: float | None = None
    id: str = ""


@dataclass(frozen=True, slots=True)
class Roster:
    """The students of a course, without the LMS's test student."""

    lms: str  # empty for a plain list
    header: tuple[str, ...]
    rows: tuple[RosterRow, ...]
    columns: tuple[GradeColumn, ...] = ()
    test_keys: frozenset[str] = frozenset()
    source: str = ""  # the name of its file, for messages

    @property
    def people(self) -> tuple[Person, ...]:
        return tuple(row.person for row in self.rows)


def cell(cells: Sequence[str], index: int | None) -> str:
    """A cell's text without stray spaces; empty where the table has no such column."""
    return "" if index is None else " ".join(cells[index].split())


def read_points(text: str) -> float | None:
    """A number in any locale's spelling: the last point or comma is the decimal mark."""
    found = re.fullmatch(r"(\d[\d.,]*?)(?:[.,](\d+))?", re.sub(r"[\s'’]", "", normalize("NFKC", text)), re.ASCII)
    return float(f"{re.sub('[.,]', '', found[1])}.{found[2] or 0}") if found else None


def team_spellings(team: str) -> set[str]:
    """A group's name as `squashed` leaves it in an LMS's file names. Moodle makes "amp" of "&"."""
    return {squashed(team), squashed(team.replace("&", "amp"))} - {""}
