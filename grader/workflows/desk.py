"""The part of grading that is done file by file and student by student, in any process."""

import pickle
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from grader.bank import Assignment, AuthoringError
from grader.core.identity import goes_by_key
from grader.core.phrases import describe
from grader.core.points import is_pending, points_text
from grader.core.records import Person, ReviewItem, ReviewKind, StudentResult
from grader.core.safe_text import printable, safe_file_name
from grader.lms import Claim, Handin, Upload
from grader.marking.marker import OUR_FAULT, Marker
from grader.marking.other_variants import bears_out_variant
from grader.overrides.apply import Overrides
from grader.reporting.pages.feedback_page import feedback_page
from grader.sheets import Source, Submission, UnreadableFile, read_submissions
from grader.workflows.outline import forms_of, outline_of

FEEDBACK_FOLDER = "feedback"
_REPORT_IT = "This is a fault in the grader, not in the file: please report it."

# A hand-in, with the name and the packed submission of each of its parts. Packed, a large class takes little memory.
Job = tuple[Handin, Sequence[tuple[str, bytes]]]


class Desk:
    """Pages are written under `folder`, where there is one."""

    def __init__(self, assignment: Assignment, overrides: Overrides, folder: Path | None) -> None:
        self.assignment, self.overrides, self.folder = assignment, overrides, folder
        self._outline, self._marker = outline_of(forms_of(assignment)), Marker(assignment)

    def read(self, source: Source) -> tuple[Upload, list[bytes]]:
        try:
            submissions = read_submissions(source.read(), source.name, self._outline)
        except UnreadableFile as error:
            return Upload(source.name, error=str(error)), []
        except Exception as error:  # One file must not stop the class.
            return Upload(source.name, error=f"Reading it failed ({type(error).__name__}). {_REPORT_IT}"), []
        claims = tuple(Claim(each.student_id, each.name) for each in submissions)
        return Upload(source.name, claims), [pickle.dumps(each) for each in submissions]

    def mark(self, job: Job) -> tuple[StudentResult | None, list[ReviewItem]]:
        handin, parts = job
        person, files = handin.person, tuple(dict.fromkeys(name for name, _ in parts))
        submissions: list[Submission] = [pickle.loads(packed) for _, packed in parts]

        def unmarked(message: str, kind: ReviewKind) -> tuple[None, list[ReviewItem]]:
            text = f"{describe(person)} was not marked. {message}"
            return None, [ReviewItem(file, text, kind, person.id) for file in (*files, *handin.superseded)]

        in_doubt = self.assignment.varies and not handin.variant_id
        if in_doubt and not _is_named_by_id(person, submissions):
            return unmarked(self._why_no_variant(person, submissions), "identity")
        try:
            student = self._marker.mark(person, submissions, self.assignment.variant_of(handin.variant_id or person.id))
            if in_doubt and not bears_out_variant(self.assignment, student):
                return unmarked(self._why_no_variant(person, submissions), "identity")
            student = replace(
                student, files=files, superseded=handin.superseded, late=handin.late, late_minutes=handin.late_minutes
            )
            late_share = self.assignment.late_penalty.share(handin.late, handin.late_minutes)
            if self.overrides or late_share:
                student = self.overrides.apply(student, late_share)
            return self.with_page(student), _to_review(student, parts, submissions)
        except AuthoringError as error:
            return unmarked(f"Their variant has no key: {error}", "file")
        except OSError:
            raise
        except Exception as error:
            return unmarked(f"Marking failed ({type(error).__name__}: {error}). {_REPORT_IT}", "internal")

    def _why_no_variant(self, person: Person, submissions: Sequence[Submission]) -> str:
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

    def with_page(self, student: StudentResult) -> StudentResult:
        if self.folder is None:
            return student
        page = f"{FEEDBACK_FOLDER}/{safe_file_name(student.id)}.html"
        html = feedback_page(student, self.assignment, self.assignment.feedback)
        (self.folder / page).write_bytes(html.encode("utf-8", "replace"))
        return replace(student, page=page)


def _is_named_by_id(person: Person, submissions: Sequence[Submission]) -> bool:
    """Whether all that is known is a file name such as 0012345.xlsx. It may be a date, so it proves nothing alone."""
    unsigned = not person.lms_key and not any(each.student_id for each in submissions)
    return unsigned and re.fullmatch(r"[A-Za-z]*\d{3,}[A-Za-z]?", person.id) is not None


def _to_review(
    student: StudentResult, parts: Sequence[tuple[str, bytes]], submissions: Sequence[Submission]
) -> list[ReviewItem]:
    if student.excused:
        return []
    files = [(file, submission) for (file, _), submission in zip(parts, submissions, strict=True)]
    items = [ReviewItem(file, notice, "answer", student.id) for file, each in files for notice in each.notices]

    def file_of(problem: str, question: str) -> str:
        holding = (file for file, each in files if any(e[:2] == (problem, question) for e in each.entries))
        return next(holding, parts[0][0])

    waiting = []
    for answer in student.answers:
        if answer.verdict == "unreadable" and answer.auto_score is None:
            message = f"{answer.problem} {answer.question}, typed as '{printable(answer.given, 60)}': {answer.feedback}"
            items.append(ReviewItem(file_of(*answer[:2]), message, "answer", student.id))
        elif answer.verdict == "manual" and is_pending(answer):
            waiting.append(answer)
    if waiting:
        names = ", ".join(f"{answer.problem} {answer.question}" for answer in waiting)
        failed = any(answer.feedback == OUR_FAULT for answer in waiting)
        reason = f" {' '.join(student.instructor_notes)} {_REPORT_IT}" if failed else ""
        message = f"Waiting for your mark: {names}.{reason}"
        items.append(ReviewItem(file_of(*waiting[0][:2]), message, "internal" if failed else "manual", student.id))
    return items
