"""Grades a class: read the files, say whose they are, grade each student, and gather the results."""

import pickle
import zlib
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple, Protocol, TypeVar

from grader.bank import Assignment
from grader.core.records import Person, Results, ReviewItem
from grader.lms import Attribution, Claim, Handin, Roster, Upload, attribute
from grader.overrides.apply import Overrides
from grader.sheets import Source, UnreadableFile, read_submissions
from grader.workflows.grade_student import REPORT_IT, Graded, StudentGrader, StudentWork
from grader.workflows.outline import forms_of, outline_of
from grader.workflows.worker_pool import Run, worker_pool

T = TypeVar("T")
Progress = Callable[[str, int, int], None]  # is told the stage, how many of its items are done, and of how many


def no_progress(stage: str, done: int, total: int) -> None:
    pass


def grade_sources(
    assignment: Assignment,
    sources: Sequence[Source],
    roster: Roster | None = None,
    overrides: Overrides | None = None,
    workers: int = 1,
    progress: Progress = no_progress,
) -> Results:
    """A class's files, as `find_sources` lists them."""
    grader = StudentGrader(assignment, overrides)
    with worker_pool(ClassWorker, (assignment, grader.overrides), workers, len(sources)) as run:
        return grade_in_pool(run, grader, sources, roster, progress)


def grade_in_pool(
    run: Run, grader: StudentGrader, sources: Sequence[Source], roster: Roster | None, progress: Progress
) -> Results:
    """Grades the files in a pool that the caller keeps, so that its workers can go on to other work."""
    assignment, overrides = grader.assignment, grader.overrides
    read = list(with_progress(run(ClassWorker.read, [sources]), "Reading", len(sources), progress))
    uploads = [upload for upload, _ in read]
    attribution = attribute(uploads, roster, overrides.owners, assignment.due, assignment.late_penalty.share)
    # Students with the same numbers go together, so that one worker solves each variant.
    by_variant: dict[int | None, list[PackedWork]] = defaultdict(list)
    for handin in attribution.handins:
        parts = [(uploads[i].file, read[i][1][j]) for i, j in handin.parts]
        by_variant[assignment.variant_of(handin.variant_id)].append(PackedWork(handin, tuple(parts)))
    ids = [job.handin.person.id for jobs in by_variant.values() for job in jobs]
    graded = with_progress(run(ClassWorker.grade, list(by_variant.values())), "Marking", len(ids), progress)
    by_id = dict(zip(ids, map(answer_sharer(), graded), strict=True))
    handed_in = [handin.person for handin in attribution.handins]
    results = gather(
        grader,
        [by_id[person.id] for person in handed_in],
        attribution.not_submitted,
        [*(roster.people if roster else ()), *handed_in],
        {upload.file for upload in uploads},
    )
    return with_attribution(results, attribution, {student.id for student in results.students if not student.files})


def with_attribution(results: Results, attribution: Attribution, by_hand: Collection[str]) -> Results:
    """A file that could not be marked needs nothing more once its student is among those marked or excused by hand."""
    review, skipped = [], {file: ReviewItem(file, why) for file, why in attribution.skipped.items()}
    for item in (*attribution.review, *results.review):
        if item.kind == "file" and item.student in by_hand:
            message = f"It could not be marked, and your decision on {item.student} stands for it."
            skipped[item.file] = replace(item, message=message)
        else:
            review.append(item)
    return replace(results, review=tuple(review), skipped=tuple(skipped.values()))


def gather(
    grader: StudentGrader,
    graded: Sequence[Graded],
    absent: Sequence[Person],
    others: Sequence[Person],
    files: Collection[str] | None = None,
) -> Results:
    """A class, from its graded students. `others` are the rest whom a decision may name; `files` are all, if known."""
    students = {each.student.id: each.student for each in graded if each.student}
    # Someone without marked work can still be excused, or be given marks by hand.
    for person in (*absent, *others):
        if person.id not in students and (student := grader.overrides.for_absent(person)):
            students[person.id] = student
    review = [item for each in graded for item in each.review] + grader.overrides.unused(students.values(), files)
    not_submitted = tuple(person for person in absent if person.id not in students)
    return Results(
        grader.assignment.id, grader.assignment.title, tuple(students.values()), tuple(review), not_submitted
    )


def answer_sharer() -> Callable[[Graded], Graded]:
    """Most results of answers and of problems recur in a class, and one copy of each takes a fraction of the memory."""
    first_copy: Callable[[Any], Any] = lru_cache(100_000)(lambda result: result)

    def share(graded: Graded) -> Graded:
        if not (student := graded.student):
            return graded
        answers, problems = (tuple(map(first_copy, each)) for each in (student.answers, student.problems))
        return Graded(replace(student, answers=answers, problems=problems), graded.review)

    return share


def with_progress(items: Iterable[T], stage: str, total: int, progress: Progress) -> Iterator[T]:
    for done, item in enumerate(items, 1):
        progress(stage, done, total)
        yield item


class PackedWork(NamedTuple):
    """One student's files, read."""

    handin: Handin
    parts: tuple[tuple[str, bytes], ...]  # file names and packed submissions, in which a class takes little memory

    def work(self) -> StudentWork:
        handin = self.handin
        return StudentWork(
            handin.person,
            tuple((file, pickle.loads(zlib.decompress(packed))) for file, packed in self.parts),
            handin.late,
            handin.late_minutes,
            handin.superseded,
            handin.variant_id,
            handin.other_variant_ids,
            handin.teammates,
        )


class Readable(Protocol):
    """A `Source`, or a file that is kept elsewhere."""

    @property
    def name(self) -> str: ...

    def read(self) -> bytes: ...


class ClassWorker:
    """What one process does with its share of the files and the students."""

    def __init__(self, assignment: Assignment, overrides: Overrides) -> None:
        self._outline = outline_of(forms_of(assignment))
        self._grader = StudentGrader(assignment, overrides)

    def read(self, source: Readable) -> tuple[Upload, list[bytes]]:
        try:
            submissions = read_submissions(source.read(), source.name, self._outline)
        except UnreadableFile as error:
            return Upload(source.name, error=str(error)), []
        except Exception as error:  # One file must not stop the class.
            return Upload(source.name, error=f"Reading it failed ({type(error).__name__}). {REPORT_IT}"), []
        claims = tuple(Claim(each.student_id, each.name) for each in submissions)
        return Upload(source.name, claims), [zlib.compress(pickle.dumps(each), 1) for each in submissions]

    def grade(self, job: PackedWork) -> Graded:
        return self._grader.grade(job.work())
