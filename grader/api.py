"""The public functions. Each imports what it needs when it is called, so that the command line starts at once."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from grader.core.records import Results, StudentResult

if TYPE_CHECKING:
    from grader.bank import Assignment

File = str | PathLike[str]


def load(assignment: "File | Assignment") -> "Assignment":
    """Read an assignment file, a problem file, or the id of either in the bank.

    The result can stand for the file in the other functions. Its `id` and `title` are public, and the rest is not.
    """
    from grader.bank import Assignment, load_assignment

    return assignment if isinstance(assignment, Assignment) else load_assignment(Path(assignment))


def solve(assignment: "File | Assignment", student: str | None = None) -> list[dict[str, Any]]:
    """The key: the `problem`, `question`, `value` and `unit` of each question, at one student's numbers if given."""
    from grader.workflows.show_key import key_rows

    return key_rows(load(assignment), None if student is None else str(student))


def grade(
    assignment: "File | Assignment",
    submissions: File | Iterable[File],
    out: File | None = None,
    *,
    roster: File | None = None,
    overrides: File | None = None,
    workers: int = 1,
) -> Results:
    """Mark files, folders or zips. With `out`, also write the reports there.

    With more than one worker, a script must call this under `if __name__ == "__main__":`.
    """
    from grader.workflows.reports_folder import grade_paths

    paths = [Path(submissions)] if isinstance(submissions, str | PathLike) else list(map(Path, submissions))
    return grade_paths(load(assignment), paths, _path(out), _path(roster), _path(overrides), workers).results


def check(file: File, assignment: "File | Assignment | None" = None, *, student: str | None = None) -> StudentResult:
    """A student's self-check, showing as much as the assignment's `self_check` allows."""
    from grader.workflows.self_check.check_file import check_file

    return check_file(Path(file), None if assignment is None else load(assignment), str(student or "")).student


def export(
    results: File | Results, lms: str, out: File, *, roster: File | None = None, column: str | None = None
) -> list[str]:
    """Write a grade sheet from results or their results.json, and return the warnings."""
    from grader.workflows.export_files import export_files

    graded = results if isinstance(results, Results) else Path(results)
    ((_, warnings),) = export_files(graded, lms, Path(out), _path(roster), column)
    return warnings


def _path(file: File | None) -> Path | None:
    return None if file is None else Path(file)
