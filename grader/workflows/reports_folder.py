"""`grader grade`: from the paths of a class's files to a folder of reports."""

import gc
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from grader.bank import Assignment
from grader.core.records import Results, ReviewItem, StudentResult
from grader.core.safe_text import safe_file_name
from grader.errors import GraderError
from grader.lms import read_roster
from grader.marking.mistakes import TITLES
from grader.overrides.apply import Overrides, read_overrides
from grader.overrides.offer import SHEET_NAME, offer_overrides_sheet, saved_sheet
from grader.reporting.pages.feedback_page import FeedbackPages
from grader.reporting.results_file import read_results, results_json
from grader.sheets import Source, find_sources
from grader.workflows.grade_class import ClassWorker, Progress, grade_in_pool, grade_sources, no_progress, with_progress
from grader.workflows.grade_student import REPORT_IT, StudentGrader
from grader.workflows.staging import staged
from grader.workflows.worker_pool import worker_pool

RESULTS_NAME, GRADEBOOK_NAME, INDEX_NAME, FEEDBACK_FOLDER = "results.json", "gradebook.xlsx", "index.html", "feedback"


class GradingRun(NamedTuple):
    results: Results
    changes: Sequence[str] = ()  # whose marks differ from the previous run's
    key_doubts: Sequence[str] = ()
    overrides_used: Path | None = None
    overrides_offered: str | None = None  # the name of a sheet that waits to be filled in


def grade_paths(
    assignment: Assignment,
    submissions: Sequence[Path],
    out: Path | None,
    roster: Path | None = None,
    overrides: Path | None = None,
    workers: int = 1,
    progress: Progress = no_progress,
) -> GradingRun:
    """Grades the files, and writes the reports into `out` if it is given."""
    for problem in assignment.problems if not assignment.varies else ():
        assignment.key(problem).draw_formulas()  # The author must hear of a fault before any student is marked.
    earlier = _earlier_results(out) if out else None
    if overrides is None and out is not None:
        overrides = _own_overrides(assignment, out, earlier)
    variants = len(assignment.variant_numbers()) if assignment.varies else 0
    decisions = read_overrides(overrides, assignment.points(), variants) if overrides else Overrides()
    class_list = read_roster(roster) if roster else None
    sources = _find(submissions, out, roster, overrides)
    with _few_collections():
        if out is None:
            return GradingRun(grade_sources(assignment, sources, class_list, decisions, workers, progress))
        with (
            staged(out) as folder,
            worker_pool(_PageWorker, (assignment, decisions, folder), workers, len(sources)) as pool,
        ):
            results = grade_in_pool(pool, StudentGrader(assignment, decisions), sources, class_list, progress)
            results = replace(results, students=tuple(map(_with_page, results.students)))
            (folder / FEEDBACK_FOLDER).mkdir()
            pages = pool(_PageWorker.write_page, _by_variant(results.students))
            # Meanwhile, this process writes what is about the whole class.
            used = overrides if decisions else None
            run = _write(GradingRun(results, overrides_used=used), earlier, decisions, out, folder)
            if faults := list(filter(None, with_progress(pages, "Writing pages", len(results.students), progress))):
                run = _write(run._replace(results=_without_pages(results, faults)), earlier, decisions, out, folder)
            return run


class _PageWorker(ClassWorker):
    """The processes that marked a class have its variants solved, so they write its feedback pages too."""

    def __init__(self, assignment: Assignment, overrides: Overrides, folder: Path) -> None:
        super().__init__(assignment, overrides)
        self._folder, self._pages = folder, FeedbackPages(assignment, assignment.feedback)

    def write_page(self, student: StudentResult) -> ReviewItem | None:
        try:
            page = self._pages.page(student)
        except Exception as error:  # One page must not stop the class.
            message = f"Their mark stands, but their feedback page failed ({type(error).__name__}: {error})."
            return ReviewItem("".join(student.files[:1]), f"{message} {REPORT_IT}", "internal", student.id)
        _write_text(self._folder / student.page, [page])
        return None


def _with_page(student: StudentResult) -> StudentResult:
    return replace(student, page=f"{FEEDBACK_FOLDER}/{safe_file_name(student.id)}.html")


def _without_pages(results: Results, faults: Sequence[ReviewItem]) -> Results:
    failed = {fault.student for fault in faults}
    students = tuple(replace(each, page="") if each.id in failed else each for each in results.students)
    return replace(results, students=students, review=(*results.review, *faults))


def _by_variant(students: Iterable[StudentResult]) -> list[list[StudentResult]]:
    groups = defaultdict(list)
    for student in students:
        groups[student.variant].append(student)
    return list(groups.values())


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


def _write(run: GradingRun, earlier: Results | None, overrides: Overrides, out: Path, folder: Path) -> GradingRun:
    # Imported here, so that workers, which load this module's neighbours, never load pandas.
    from grader.reporting.pages.class_page import class_page
    from grader.reporting.statistics import class_statistics
    from grader.reporting.statistics.mark_changes import changed_marks
    from grader.reporting.workbooks.gradebook import gradebook

    results, statistics = run.results, class_statistics(run.results)
    changes = changed_marks(earlier, results) if earlier else []
    _write_text(folder / RESULTS_NAME, results_json(results))
    (folder / GRADEBOOK_NAME).write_bytes(gradebook(results, statistics))
    offered = offer_overrides_sheet(results, out, folder, overrides.rows)
    sheet = offered or overrides.source or SHEET_NAME
    _write_text(folder / INDEX_NAME, [class_page(results, statistics, TITLES, changes, sheet)])
    doubts = [doubt.message(TITLES) for doubt in statistics.key_doubts]
    return run._replace(changes=changes, key_doubts=doubts, overrides_offered=offered)


def _write_text(path: Path, pieces: Iterable[str]) -> None:
    # "replace": a file name in a foreign encoding may hold lone surrogates, which UTF-8 cannot.
    with path.open("w", encoding="utf-8", errors="replace", newline="\n") as file:
        file.writelines(pieces)


@contextmanager
def _few_collections() -> Iterator[None]:
    """A class is millions of tuples without cycles, which the collector would walk again and again."""
    thresholds = gc.get_threshold()
    gc.set_threshold(1_000_000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
