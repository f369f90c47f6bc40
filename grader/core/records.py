"""Result records: what marking produces, and all that reports and exports know of it."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

Verdict = Literal["correct", "follow_through", "wrong", "missing", "unreadable", "manual", "unchecked"]

# Most urgent first. internal: our own bug. identity: whose a file is is in doubt. file: it could not be read, or only
# in part. deadline: work is only a draft, or its lateness is not known. override: a row of the overrides sheet was not
# applied. manual: an answer waits for a mark. answer: one could not be read or placed.
ReviewKind = Literal["internal", "identity", "file", "deadline", "override", "manual", "answer"]


class AnswerResult(NamedTuple):
    """One question of one student. A tuple, because a large class holds millions."""

    problem: str
    question: str
    given: str  # as typed; empty when missing
    verdict: Verdict  # always the automatic one
    diagnosis: str | None
    score: float  # the mark that counts
    max_score: float  # 0 for a dropped question
    feedback: str = ""  # never holds a key value
    read_as: str = ""  # how the typed text was understood
    where: str = ""  # sheet and cell
    value: float | None = None  # a single number as read, in the question's unit
    auto_score: float | None = None  # the automatic mark, where a person's mark has replaced it
    comment: str = ""  # the instructor's


class ProblemResult(NamedTuple):
    """One problem of one student: the root cause first."""

    problem: str
    score: float
    max_score: float
    summary: str = ""  # the root cause in a sentence or two; empty when all is right
    causes: tuple[str, ...] = ()  # the diagnosis codes that were charged, root cause first
    checks: tuple[str, ...] = ()  # where the student's own numbers fail the physics
    members: tuple[str, ...] = ()  # the elements in question
    nodes: tuple[str, ...] = ()  # the nodes in question, such as an unbalanced joint
    case: str = ""  # the case of the model that they belong to; empty for the model itself
    summarised: tuple[str, ...] = ()  # the questions whose feedback the summary already gives
    grader_failed: bool = False  # on a fault of its own, so the answers wait for a person


@dataclass(frozen=True, slots=True)
class Person:
    """A student as a roster or an archive knows them. Unknown fields are empty."""

    id: str  # the institutional number where there is one
    name: str = ""
    lms: str = ""  # canvas, moodle, blackboard or brightspace
    lms_key: str = ""  # that LMS's own key
    username: str = ""
    email: str = ""
    team: str = field(default="", compare=False)  # their group in the LMS


@dataclass(frozen=True, slots=True)
class StudentResult:
    """Everything about one student's mark."""

    person: Person
    score: float  # the total that counts: after overrides and the late penalty, to two decimals
    max_score: float
    answers: tuple[AnswerResult, ...]  # every question of the assignment, in its order
    problems: tuple[ProblemResult, ...]
    files: tuple[str, ...] = ()  # the files that were marked
    superseded: tuple[str, ...] = ()  # earlier attempts and receipts, which were not
    variant: int | None = None  # counted from 1
    late: bool = False
    late_minutes: int | None = None  # where the LMS says how late
    penalty: float = 0.0  # points taken for lateness
    auto_score: float | None = None  # the total before a person replaced it
    excused: bool = False
    comment: str = ""  # the instructor's, for the student
    messages: tuple[str, ...] = ()  # for the student, about the file as a whole
    instructor_notes: tuple[str, ...] = ()  # never shown to the student
    page: str = ""  # the feedback page, relative to results.json
    teammates: tuple[str, ...] = ()  # the ids of the others for whom the same work counts
    other_variants: tuple[int, ...] = ()  # those whose numbers the answers fit, in place of the student's own

    @property
    def id(self) -> str:
        return self.person.id

    @property
    def name(self) -> str:
        return self.person.name


@dataclass(frozen=True, slots=True)
class ReviewItem:
    """Something that a person must look at."""

    file: str
    message: str
    kind: ReviewKind = "file"
    student: str = ""  # the id, where it is known


@dataclass(frozen=True, slots=True)
class Results:
    """A graded class."""

    assignment: str
    title: str
    students: tuple[StudentResult, ...]
    review: tuple[ReviewItem, ...] = ()
    not_submitted: tuple[Person, ...] = ()
    skipped: tuple[ReviewItem, ...] = ()  # files that are no student's work, or that the instructor set aside
