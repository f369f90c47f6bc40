"""The class as it stands. Each piece of work is marked once; lateness and decisions are applied to what was kept."""

import math
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial
from typing import NamedTuple, TypeVar

from grader.bank import Assignment
from grader.core.phrases import describe
from grader.core.records import Person, Results, ReviewItem, StudentResult
from grader.course import jobs
from grader.course.accounts import Account, Accounts
from grader.course.database import Database
from grader.course.dispatch import Dispatcher
from grader.course.grading.brought_in import BroughtFile, BroughtIn
from grader.course.grading.decision_log import Decided, DecisionLog
from grader.course.grading.joining import as_late_as_it_is, doubts, the_one_that_counts
from grader.course.grading.lms_exports import LmsExports, with_ids_of
from grader.course.hand_ins import HandIn, HandIns
from grader.course.terms import Allowance, Allowances
from grader.course.workers import JobFailed
from grader.lms import Attribution, Roster, Upload, attribute
from grader.workflows.grade_class import PackedWork, Progress, answer_sharer, gather, no_progress, with_attribution
from grader.workflows.grade_student import Graded, StudentGrader, StudentWork

Item = TypeVar("Item")

_ASSIGNMENTS_KEPT = 6
_RETRY_SECONDS = 300  # A job may have failed only because the machine was busy.
_JOBS_QUEUED = 100  # Python does all that are queued before it exits.


class Inputs(NamedTuple):
    """All that a class's marks are made from, besides the assignment."""

    latest: dict[int, HandIn]  # by the student's number
    students: list[Account]
    allowances: dict[int, Allowance]
    released: float | None
    decided: Decided
    files: tuple[BroughtFile, ...]
    roster: Roster | None  # by which the files are told apart


class _Piece(NamedTuple):
    """All that one student's automatic marks are made from."""

    person: Person
    sent: HandIn | PackedWork
    variant: int | None  # where the instructor has chosen it


@dataclass
class _Marked:
    work: StudentWork
    automatic: Graded
    until: float = math.inf
    finished: tuple[object, Graded] | None = None  # after the decisions and the allowance that are kept with it


class _Read(NamedTuple):
    upload: Upload
    submissions: list[bytes]
    until: float = math.inf


@dataclass
class _Kept:
    """For one version of one assignment."""

    marking: threading.Lock = field(default_factory=threading.Lock)
    read: dict[BroughtFile, _Read] = field(default_factory=dict)
    attributed: tuple[object, Attribution] | None = None  # with what it was made from
    marked: dict[_Piece, _Marked] = field(default_factory=dict)
    share: Callable[[Graded], Graded] = field(default_factory=answer_sharer)
    results: tuple[Inputs, Results] | None = None
    until: float = math.inf  # when a job that failed is tried again


class Marks:
    def __init__(
        self,
        database: Database,
        dispatcher: Dispatcher,
        accounts: Accounts,
        hand_ins: HandIns,
        allowances: Allowances,
        decisions: DecisionLog,
        brought_in: BroughtIn,
        lms_exports: LmsExports,
    ) -> None:
        self._database, self._dispatcher = database, dispatcher
        self._accounts, self._hand_ins, self._allowances = accounts, hand_ins, allowances
        self._decisions, self._brought_in, self._lms_exports = decisions, brought_in, lms_exports
        self._kept = lru_cache(maxsize=_ASSIGNMENTS_KEPT)(lambda _assignment: _Kept())

    def of_class(self, assignment: Assignment, progress: Progress = no_progress) -> Results:
        """Marks what is new. While nothing changes it gives the same object, on which a page may key its own cache."""
        kept = self._kept(assignment)
        with kept.marking:
            inputs = self.inputs(assignment)
            if kept.results is None or kept.results[0] != inputs or time.time() >= kept.until:
                kept.results = inputs, self._results(assignment, kept, inputs, progress)
                made: list[_Read | _Marked] = [*kept.read.values(), *kept.marked.values()]
                kept.until = min((each.until for each in made), default=math.inf)
            return kept.results[1]

    def inputs(self, assignment: Assignment) -> Inputs:
        """Marks nothing. While these and the assignment stay the same, so do the class's marks."""
        files = self._brought_in.files(assignment)
        return Inputs(
            self._hand_ins.latest(assignment),
            self._accounts.all("student"),
            self._allowances.all(assignment),
            self.released(assignment),
            self._decisions.history(assignment).decided,
            files,
            self._lms_exports.roster(assignment, "files") if files else None,
        )

    def good_until(self, assignment: Assignment) -> float:
        """When `of_class` will try again a job that failed, even with the same inputs."""
        return self._kept(assignment).until

    def forget(self, assignment: Assignment) -> None:
        """Free the memory of a version that has been replaced."""
        kept = self._kept(assignment)
        with kept.marking:
            kept.read, kept.marked, kept.attributed, kept.results = {}, {}, None, None
            kept.share = answer_sharer()

    def shown_to(self, assignment: Assignment, student: Account) -> StudentResult | None:
        """Their marks, if they may see any. It waits for the class only where any brought-in file might be theirs."""
        if not self.are_out(assignment, student):
            return None
        if self._brought_in.batches(assignment):
            result = next((each for each in self.of_class(assignment).students if each.id == student.person.id), None)
        else:
            result = self._of_student(assignment, student)
        return replace(result, instructor_notes=()) if result else None

    def are_out(self, assignment: Assignment, student: Account) -> bool:
        """A marked page may show the key, so it waits for the end of a student's extension."""
        terms = self._allowances.terms(assignment, student)
        return self.released(assignment) is not None and (not terms.extended or terms.minutes_late(time.time()) > 0)

    def released(self, assignment: Assignment) -> float | None:
        """When."""
        row = self._database.row("SELECT time FROM releases WHERE assignment = ?", assignment.id)
        return row[0] if row else None

    def release(self, assignment: Assignment) -> None:
        self._database.write("INSERT OR IGNORE INTO releases VALUES (?, ?)", assignment.id, time.time())

    def withdraw(self, assignment: Assignment) -> None:
        self._database.write("DELETE FROM releases WHERE assignment = ?", assignment.id)

    def _of_student(self, assignment: Assignment, student: Account) -> StudentResult | None:
        overrides, kept = self._decisions.history(assignment).decided.overrides, self._kept(assignment)
        result = None
        for hand_in in self._hand_ins.of(assignment, student)[:1]:
            piece = _Piece(student.person, hand_in, overrides.variant_for(student.person))
            marked = kept.marked.get(piece)
            if marked is None or time.time() >= marked.until:
                marked = self._mark(assignment, kept, piece, student)
            allowance = self._allowances.all(assignment).get(student.number)
            result = _finished(StudentGrader(assignment, overrides), piece, marked, allowance).student
        return result or overrides.for_absent(student.person)

    def _results(self, assignment: Assignment, kept: _Kept, inputs: Inputs, progress: Progress) -> Results:
        overrides, students = inputs.decided.overrides, inputs.students
        attribution = self._attribution(assignment, kept, inputs, progress)
        sent: list[tuple[Person, HandIn | PackedWork]] = [
            (each.person, inputs.latest[each.number]) for each in students if each.number in inputs.latest
        ]
        for handin in attribution.handins:
            parts = tuple((inputs.files[i].name, kept.read[inputs.files[i]].submissions[j]) for i, j in handin.parts)
            sent.append((handin.person, PackedWork(handin, parts)))
        pieces = [_Piece(person, each, overrides.variant_for(person)) for person, each in sent]
        # Students with the same numbers go together, which marks them faster.
        unmarked = sorted(_lacking(kept.marked, pieces), key=lambda each: assignment.variant_of(each.person.id) or 0)
        self._for_each(partial(self._mark, assignment, kept), unmarked, "Marking", progress)
        marked = kept.marked = {piece: kept.marked[piece] for piece in pieces}

        grader, accounts = StudentGrader(assignment, overrides), {each.person.id: each for each in students}
        graded: dict[str, Graded] = {}
        for piece in pieces:
            account, here = accounts.get(piece.person.id), graded.get(piece.person.id)
            own = _finished(grader, piece, marked[piece], inputs.allowances.get(account.number) if account else None)
            if account and isinstance(piece.sent, HandIn):
                own = own._replace(review=(*own.review, *doubts(account, piece.sent, own, inputs.released)))
            graded[piece.person.id] = the_one_that_counts(here, own, overrides.owners) if here else own

        heard_from = {*graded, *(item.student for item in attribution.review)}
        absent = [each.person for each in students if each.standing != "removed" and each.person.id not in heard_from]
        others = [*(each.person for each in students), *(piece.person for piece in pieces)]
        results = gather(grader, list(graded.values()), absent, others, {file.name for file in inputs.files})
        by_hand = {each.id for each in results.students} - {name for name, each in graded.items() if each.student}
        results = with_attribution(results, attribution, by_hand)
        return replace(results, review=(*results.review, *inputs.decided.set_aside))

    def _attribution(self, assignment: Assignment, kept: _Kept, inputs: Inputs, progress: Progress) -> Attribution:
        self._for_each(partial(self._read, assignment, kept), _lacking(kept.read, inputs.files), "Reading", progress)
        kept.read = {file: kept.read[file] for file in inputs.files}
        uploads, owners = [each.upload for each in kept.read.values()], inputs.decided.overrides.owners
        people = [each.person for each in inputs.students]
        made_from = uploads, inputs.roster, people, owners
        if kept.attributed is None or kept.attributed[0] != made_from:
            roster = inputs.roster and with_ids_of(inputs.roster, people)
            share = assignment.late_penalty.share
            kept.attributed = made_from, attribute(uploads, roster, owners, assignment.due, share)
        return kept.attributed[1]

    def _for_each(self, do: Callable[[Item], object], items: Sequence[Item], stage: str, progress: Progress) -> None:
        with ThreadPoolExecutor(self._dispatcher.for_instructor.count) as threads:
            for start in range(0, len(items), _JOBS_QUEUED):
                for done, _ in enumerate(threads.map(do, items[start : start + _JOBS_QUEUED]), start + 1):
                    progress(stage, done, len(items))

    def _read(self, assignment: Assignment, kept: _Kept, file: BroughtFile) -> None:
        content = self._brought_in.content(assignment, file.number)
        try:
            kept.read[file] = _Read(*self._dispatcher.for_instructor.run(jobs.read_brought, assignment, content))
        except JobFailed as error:
            failed = Upload(file.name, error=f"It could not be read: {error}. It will be tried again.")
            kept.read[file] = _Read(failed, [], time.time() + _RETRY_SECONDS)

    def _mark(self, assignment: Assignment, kept: _Kept, piece: _Piece, asker: Account | None = None) -> _Marked:
        """A student who asks takes their turn on the students' workers."""
        (person, sent, variant), run = piece, self._dispatcher.for_instructor.run
        try:
            if isinstance(sent, PackedWork):
                marked = _Marked(*run(jobs.mark_brought, assignment, sent, variant))
            elif asker:
                job = partial(jobs.mark, variant=variant)
                marked = _Marked(*self._dispatcher.run(job, assignment, asker, self._hand_ins.sent(sent)))
            else:
                marked = _Marked(*run(jobs.mark, assignment, person, self._hand_ins.sent(sent), variant))
        except JobFailed as error:
            message = f"{describe(person)} was not marked: {error}. The work is kept, and will be tried again."
            file = sent.parts[0][0] if isinstance(sent, PackedWork) else sent.receipt
            failed = Graded(None, (ReviewItem(file, message, "internal", person.id),))
            marked = _Marked(StudentWork(person, ()), failed, time.time() + _RETRY_SECONDS)
        marked.automatic = kept.share(marked.automatic)
        kept.marked[piece] = marked
        return marked


def _lacking(made: dict[Item, _Read] | dict[Item, _Marked], wanted: Iterable[Item]) -> list[Item]:
    now = time.time()
    return [each for each in wanted if each not in made or now >= made[each].until]


def _finished(grader: StudentGrader, piece: _Piece, marked: _Marked, allowance: Allowance | None) -> Graded:
    """One decision makes only the students whom it names be added up again."""
    made_from = allowance, grader.overrides.for_everyone, grader.overrides.decisions_for(piece.person)
    finished = marked.finished
    if finished is None or finished[0] != made_from:
        work = as_late_as_it_is(grader, marked.work, piece.sent if isinstance(piece.sent, HandIn) else None, allowance)
        finished = marked.finished = made_from, grader.finish(work, marked.automatic)
    return finished[1]
