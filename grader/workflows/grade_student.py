"""Grades one student's work: the marks, the instructor's decisions, lateness, and what a person must look at."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from grader.bank import Assignment, AuthoringError
from grader.core.identity import goes_by_key
from grader.core.phrases import describe
from grader.core.points import is_pending, points_text
from grader.core.records import Person, ReviewItem, ReviewKind, StudentResult
from grader.core.safe_text import printable
from grader.marking.marker import Marker
from grader.overrides.apply import Overrides
from grader.sheets import Submission

REPORT_IT = "This is a fault in the grader, not in the file: please report it."
_TEAM_WORK = "This is your team's work, and it counts for each member."


@dataclass(frozen=True, slots=True)
class StudentWork:
    """All that counts as one student's answers."""

    person: Person
    parts: tuple[tuple[str, Submission], ...]  # each with the name of its file, which is empty for a web form
    late: bool = False
    late_minutes: int | None = None
    superseded: tuple[str, ...] = ()  # earlier attempts and receipts
    variant_id: str | None = None  # the id that decides their numbers, if not their own; empty if none can be trusted
    other_variant_ids: tuple[str, ...] = ()  # a team may have used any member's numbers
    teammates: tuple[str, ...] = ()

    @property
    def files(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(file for file, _ in self.parts if file))

    @property
    def submissions(self) -> list[Submission]:
        return [submission for _, submission in self.parts]

    @property
    def numbers_id(self) -> str:
        return self.variant_id or self.person.id


class Graded(NamedTuple):
    student: StudentResult | None  # none where the work could not be marked, and `review` says why
    review: tuple[ReviewItem, ...]


class StudentGrader:
    """Keep one for each assignment, so that each variant is solved once. Several threads may share it."""

    def __init__(self, assignment: Assignment, overrides: Overrides | None = None) -> None:
        self.assignment, self.overrides, self._marker = assignment, overrides or Overrides(), Marker(assignment)

    def grade(self, work: StudentWork) -> Graded:
        """Never raises: one student's trouble must not stop a class."""
        return self.finish(work, self.mark(work))

    def mark(self, work: StudentWork) -> Graded:
        """The automatic marks. They are the slow part, and can be kept while decisions and deadlines change."""
        assignment = self.assignment
        chosen = self.overrides.variant_for(work.person) if assignment.varies else None
        in_doubt = assignment.varies and work.variant_id == "" and not chosen
        if in_doubt and not _is_named_by_id(work):
            return _unmarked(work, self._why_no_variant(work), "identity")
        try:
            own = dict.fromkeys(map(assignment.variant_of, (work.numbers_id, *work.other_variant_ids)))
            marked = (self._marker.mark(work.person, work.submissions, each) for each in ([chosen] if chosen else own))
            student = max(marked, key=lambda each: each.score)
            if in_doubt and not self._marker.variant_keys.bears_out(student):
                return _unmarked(work, self._why_no_variant(work), "identity")
            return Graded(student, ())
        except AuthoringError as error:
            return _unmarked(work, f"Their variant has no key: {error}", "file")
        except Exception as error:
            return _unmarked(work, f"Marking failed ({type(error).__name__}: {error}). {REPORT_IT}", "internal")

    def finish(self, work: StudentWork, marked: Graded) -> Graded:
        """What `mark` gave, after lateness and the instructor's decisions."""
        if (student := marked.student) is None:
            return marked
        student = replace(
            student, files=work.files, superseded=work.superseded, late=work.late, late_minutes=work.late_minutes
        )
        if work.teammates:
            student = replace(student, teammates=work.teammates, messages=(_TEAM_WORK, *student.messages))
        late_share = self.assignment.late_penalty.share(work.late, work.late_minutes)
        if self.overrides or late_share:
            student = self.overrides.apply(student, late_share)
        return Graded(student, () if student.excused else _to_review(student, work))

    def _why_no_variant(self, work: StudentWork) -> str:
        person, submissions = work.person, work.submissions
        typed = next((each.student_id for each in submissions if each.student_id not in ("", person.id)), "")
        if not typed or goes_by_key(person):
            return (
                "Their numbers depend on their student id, and there is none that can be trusted. "
                "Type the id in this file's row of the overrides sheet, or grade with a --roster that has it."
            )
        trials = ""
        with suppress(Exception):  # It is only advice; marking reports its own faults.
            own, other = (
                self._marker.mark(person, submissions, self.assignment.variant_of(each)) for each in (person.id, typed)
            )
            first, second = points_text(own.score), points_text(other.score)
            trials = f"It would earn {first} on the numbers of the first, and {second} on those of the second. "
        return (
            f"Their numbers depend on their id, which is {person.id}, but the file gives '{printable(typed, 40)}'. "
            f"{trials}To mark it on the numbers of {person.id}, type that id in this file's row of the overrides "
            "sheet. Add a score to set the total yourself."
        )


def _unmarked(work: StudentWork, why: str, kind: ReviewKind) -> Graded:
    message, files = f"{describe(work.person)} was not marked. {why}", (*work.files, *work.superseded) or ("",)
    return Graded(None, tuple(ReviewItem(file, message, kind, work.person.id) for file in files))


def _is_named_by_id(work: StudentWork) -> bool:
    """Whether all that is known is a file name such as 0012345.xlsx. It may be a date, so it proves nothing alone."""
    unsigned = not work.person.lms_key and not any(each.student_id for each in work.submissions)
    return unsigned and re.fullmatch(r"[A-Za-z]*\d{3,}[A-Za-z]?", work.person.id) is not None


def _to_review(student: StudentResult, work: StudentWork) -> tuple[ReviewItem, ...]:
    def file_of(problem: str, question: str) -> str:
        holding = (file for file, each in work.parts if any(e[:2] == (problem, question) for e in each.entries))
        return next(holding, work.parts[0][0])

    items = [ReviewItem(file, notice, "answer", student.id) for file, each in work.parts for notice in each.notices]
    if student.other_variants:
        action = f"To mark it on those numbers, type the action 'variant {student.other_variants[0]}' beside their id"
        message = f"{student.instructor_notes[-1]} {action} in the overrides sheet."
        items.append(ReviewItem(work.parts[0][0], message, "identity", student.id))
    waiting = []
    for answer in student.answers:
        if answer.verdict == "unreadable" and answer.auto_score is None:
            typed = f"'{printable(answer.given, 60)}'"
            why = answer.feedback if typed in answer.feedback else f"typed as {typed}: {answer.feedback}"
            message = f"{answer.problem} {answer.question}, {why}"
            items.append(ReviewItem(file_of(*answer[:2]), message, "answer", student.id))
        elif answer.verdict == "manual" and is_pending(answer):
            waiting.append(answer)
    if waiting:
        names = ", ".join(f"{answer.problem} {answer.question}" for answer in waiting)
        broken = {problem.problem for problem in student.problems if problem.grader_failed}
        failed = any(answer.problem in broken for answer in waiting)
        reason = f" {' '.join(student.instructor_notes)} {REPORT_IT}" if failed else ""
        message = f"Waiting for your mark: {names}.{reason}"
        items.append(ReviewItem(file_of(*waiting[0][:2]), message, "internal" if failed else "manual", student.id))
    return tuple(items)
