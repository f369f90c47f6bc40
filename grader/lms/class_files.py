"""Files as they were handed in, and what becomes of them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime

from grader.core.records import Person, ReviewItem

Part = tuple[int, int]  # the index of an upload, and of one of its claims


@dataclass(frozen=True, slots=True)
class Claim:
    """Who a file says that one set of its answers is from. Either field may be empty."""

    student_id: str
    name: str


@dataclass(frozen=True, slots=True)
class Upload:
    """One file of the class."""

    file: str  # its path in the zip or folder, with "/"; a student's own zip counts as a folder
    claims: tuple[Claim, ...] = ()  # one for each student in it
    error: str = ""  # why it could not be read as answers


@dataclass(frozen=True, slots=True)
class ArchiveName:
    """What an LMS's name for a file says about it."""

    lms: str
    folder: str  # the path before the part that the LMS named
    key: str  # the LMS's key for the student or for the group; empty for an anonymous file
    name: str = ""
    group: str = ""  # the start of the name, where that may be a group's name before a member's
    blind: bool = False  # the name is a stand-in
    alias: str = ""  # tells submitters apart where there is no key
    student_id: str = ""  # the institutional number, which some sites add
    attempt: str = ""  # the same for the files of one attempt
    time: datetime | None = None
    late: bool | None = None  # none where the name does not tell
    receipt: bool = False  # the LMS's own record of an attempt
    skip: bool = False  # no student's work: an index, or the test student's file


@dataclass(frozen=True, slots=True)
class Handin:
    """All that is to be marked for one student."""

    person: Person
    parts: tuple[Part, ...]  # to be merged
    superseded: tuple[str, ...] = ()  # earlier attempts and receipts
    late: bool = False
    late_minutes: int | None = None
    variant_id: str = ""  # the institutional id that decides the variant; empty where none can be trusted
    other_variant_ids: tuple[str, ...] = ()  # a team may have used any member's numbers
    teammates: tuple[str, ...] = ()  # the ids of the others for whom the same files count


@dataclass(frozen=True, slots=True)
class Attribution:
    """Whose file is whose. Every upload is under a hand-in, in `review` or in `skipped`."""

    handins: tuple[Handin, ...]
    review: tuple[ReviewItem, ...] = ()
    not_submitted: tuple[Person, ...] = ()
    skipped: Mapping[str, str] = field(default_factory=dict)  # file -> why it was left out
