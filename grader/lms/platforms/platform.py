"""What the module of an LMS provides, and what it is given."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from grader.core.phrases import describe, listed
from grader.core.records import Person, StudentResult
from grader.lms.class_files import ArchiveName, Upload
from grader.lms.rosters.person_columns import RosterTable
from grader.lms.rosters.roster import GradeColumn, Roster, RosterRow

# Gives a student's feedback page, or raises NoFeedback.
PageOf = Callable[[StudentResult], bytes]


class Grade(NamedTuple):
    """One row of a grade sheet."""

    row: RosterRow
    student: StudentResult
    text: str  # the mark, scaled and spelt for the importer


class Export(NamedTuple):
    """A file to be written, and what its user must know."""

    data: bytes
    warnings: Sequence[str] = ()


class FeedbackFile(NamedTuple):
    """One member of a feedback zip."""

    name: str
    data: bytes


class NoFeedback(Exception):
    """Why a student's feedback cannot go into the zip, in words that fit any student."""


@dataclass(frozen=True, slots=True)
class Lms:
    """One learning management system."""

    name: str
    title: str
    download: str  # where an instructor finds its export
    # None where the header is not this LMS's.
    read_roster: Callable[[RosterTable], Roster | None]
    # By index, the uploads that it named. It is given the roster's students by key, where the roster has its keys.
    read_names: Callable[[Sequence[Upload], Mapping[str, Person]], dict[int, ArchiveName]]
    write_sheet: Callable[[Roster, GradeColumn, Sequence[Grade]], Export]
    excusal: str = ""  # the cell that excuses a student, where the importer has one
    key_is_username: bool = False
    key_is_lasting: bool = False  # the same in every assignment, and never both a student's and a group's
    # From a student's result, and the student as this LMS knows them.
    feedback_file: Callable[[StudentResult, Person, PageOf], FeedbackFile] | None = None
    feedback_advice: str = ""


def warning_about(message: str, students: Iterable[StudentResult]) -> list[str]:
    """One warning that names the students, or none where there are none."""
    names = listed(describe(student.person) for student in students)
    return [f"{message}: {names}."] if names else []
