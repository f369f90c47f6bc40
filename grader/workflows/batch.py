"""Grades a class: find the files, read them, say whose they are, mark them, and write the reports."""

import gc
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any, NamedTuple

from grader.bank import Assignment
from grader.core.records import Results, ReviewItem, StudentResult
from grader.errors import GraderError
from grader.lms import Roster, attribute, read_roster
from grader.marking.wording import TITLES
from grader.overrides.apply import Overrides, read_overrides
from grader.reporting.overrides_sheet import SHEET_NAME, offer_overrides_sheet, saved_sheet
from grader.reporting.results_file import read_results, write_results
from grader.reporting.statistics.changes import changed_marks
from grader.sheets import Source, find_sources
from grader.workflows.desk import FEEDBACK_FOLDER, Desk, Job
from grader.workflows.output_folder import staged
from grader.workflows.pool import desks

RESULTS_NAME, GRADEBOOK_NAME, INDEX_NAME = "results.json", "gradebook.xlsx", "index.html"

# Wraps the items of one stage, given its name and their number.
Progress = Callable[[Iterable[Any], str, int], Iterable[Any]]


class Graded(NamedTuple):
    results: Results
    changes: Sequence[str] = ()  # whose marks differ from the previous run's
    key_doubts: Sequence[str] = ()
    overrides_used: Path | None = None
    overrides_offered: str | None = None  # the name of a sheet that waits to be filled in


def grade_class(
    assignment: Assignment,
    submissions: Sequence[Path],
    out: Path | None,
    roster: Path | None = None,
    overrides: Path | None = None,
    workers: int = 1,
    progress: Progress = lambda items, _name, _count: items,
) -> Graded:
    for problem in assignment.problems if not assignment.varies else ():
        assignment.key(problem).draw_formulas()  # The author must hear of a fault before any student is marked.
    earlier = _earlier_results(out) if out else None
    if overrides is None and out is not None:
        overrides = _own_overrides(assignment, out, earlier)
    decisions = read_overrides(overrides, assignment.points()) if overrides else Overrides()
    class_list = read_roster(roster) if roster else None
    sources = _find(submissions, out, roster, overrides)
    with _few_collections(), staged(out) if out else nullcontext() as folder:
        if folder:
            (folder / FEEDBACK_FOLDER).mkdir()
        results = _mark(assignment, sources, class_list, decisions, folder, workers, progress)
        graded = Graded(results, overrides_used=overrides if decisions else None)
        return _write(graded, earlier, decisions, out, folder) if out and folder else graded


def _own_overrides(assignment: Assignment, out: Path, earlier: Results | None) -> Path | None:
    """The sheet saved in `out`. One assignment's excusals and totals must not pass to the next."""
    sheet = saved_sheet(out)
    if sheet and earlier and earlier.assignment != assignment.id:
        raise GraderError(
            f"{out} holds the results of '{earlier.assignment}' and your decisions on them. Give '{assignment.id}' "
            f"its own --out folder. If it is the same assignment under a new id, add --overrides {sheet}."
        )
    return sheet


def _earlier_results(out: Path) -> Results | None:
    try:
        return read_results(out / RESULTS_NAME, totals_only=True)
    except GraderError:
        return None


def _find(submissions: Sequence[Path], out: Path | None, *not_submissions: Path | None) -> list[Source]:
    skip = [path for path in not_submissions if path]
    if out and any(path.resolve() == out.resolve() for path in submissions):
        raise GraderError(f"{out} holds the submissions, so the reports cannot go there. Give --out another folder.")
    if out and not any(out.resolve() in path.resolve().parents for path in submissions):
        skip.append(out)
    sources = find_sources(submissions, skip)
    if not sources:
        raise GraderError(f"There are no files in {', '.join(map(str, submissions))}. Check the path.")
    return sources


def _mark(
    assignment: Assignment,
    sources: Sequence[Source],
    roster: Roster | None,
    overrides: Overrides,
    folder: Path | None,
    workers: int,
    progress: Progress,
) -> Results:
    with desks((assignment, overrides, folder), workers, len(sources)) as run:
        uploads, packed = zip(*progress(run(Desk.read, [sources]), "Reading", len(sources)), strict=True)
        attribution = attribute(uploads, roster, overrides.owners, assignment.due)
        # Students with the same numbers go together, so that one worker solves each variant.
        by_variant: dict[int | None, list[Job]] = defaultdict(list)
        for handin in attribution.handins:
            parts = [(uploads[i].file, packed[i][j]) for i, j in handin.parts]
            by_variant[assignment.variant_of(handin.variant_id)].append((handin, parts))
        handins = [handin for jobs in by_variant.values() for handin, _ in jobs]
        marked = list(progress(run(Desk.mark, list(by_variant.values())), "Marking", len(handins)))
    by_id = {handin.person.id: outcome for handin, outcome in zip(handins, marked, strict=True)}
    outcomes = [by_id[handin.person.id] for handin in attribution.handins]
    students: list[StudentResult] = [student for student, _ in outcomes if student]
    review: list[ReviewItem] = [*attribution.review, *(item for _, items in outcomes for item in items)]
    # Someone without a marked file can still be excused, or be given marks by hand.
    desk, graded = Desk(assignment, overrides, folder), {student.id for student in students}
    for person in (*attribution.not_submitted, *(roster.people if roster else ()), *(h.person for h in handins)):
        if person.id not in graded and (student := overrides.for_absent(person)):
            students.append(desk.with_page(student))
            graded.add(person.id)
    absent = tuple(person for person in attribution.not_submitted if person.id not in graded)
    review += overrides.unused(students, {upload.file for upload in uploads})
    skipped = tuple(ReviewItem(file, why) for file, why in attribution.skipped.items())
    return Results(assignment.id, assignment.title, tuple(students), tuple(review), absent, skipped)


def _write(graded: Graded, earlier: Results | None, overrides: Overrides, out: Path, folder: Path) -> Graded:
    # Imported here, so that workers, which load this module's neighbours, never load pandas.
    from grader.reporting.pages.class_page import write_class_page
    from grader.reporting.workbooks.gradebook import write_gradebook

    results = graded.results
    changes = changed_marks(earlier, results) if earlier else []
    write_results(results, folder / RESULTS_NAME)
    write_gradebook(results, folder / GRADEBOOK_NAME)
    offered = offer_overrides_sheet(results, out, folder, overrides.rows)
    sheet = offered or overrides.source or SHEET_NAME
    doubts = write_class_page(results, folder / INDEX_NAME, changes, TITLES, sheet)
    return graded._replace(changes=changes, key_doubts=doubts, overrides_offered=offered)


@contextmanager
def _few_collections() -> Iterator[None]:
    """A class is millions of tuples without cycles, which the collector would walk again and again."""
    thresholds = gc.get_threshold()
    gc.set_threshold(1_000_000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
