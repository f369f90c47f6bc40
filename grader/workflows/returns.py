"""Marks and feedback on their way back to the LMS."""

from pathlib import Path

from grader.core.records import Results
from grader.errors import GraderError
from grader.lms import export_grades, write_feedback_zip
from grader.reporting.results_file import read_results


def export_sheet(results: Results | Path, lms: str, out: Path, roster: Path | None, column: str | None) -> list[str]:
    """Returns the warnings."""
    if isinstance(results, Path) and results.resolve() == out.resolve():
        raise GraderError(f"{out} holds the results, so the grade sheet cannot go there. Give it another name.")
    return export_grades(read_results(results) if isinstance(results, Path) else results, lms, out, roster, column)


def zip_feedback(results_json: Path, lms: str, out: Path, roster: Path | None) -> list[str]:
    """Returns the warnings."""
    return write_feedback_zip(read_results(results_json), results_json.parent, lms, out, roster)
