"""Marks and feedback on their way back to the LMS, as files."""

import io
import os
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

from grader.core.records import Results, StudentResult
from grader.core.safe_text import safe_file_name
from grader.errors import GraderError
from grader.lms import NoFeedback, feedback_zip, grade_sheet, read_roster
from grader.lms.export.feedback_zip import ZIP_COMMENT
from grader.lms.platforms.platform import PageOf
from grader.reporting.results_file import read_results


def export_files(
    results: Results | Path,
    lms: str,
    out: Path,
    roster: Path | None = None,
    column: str | None = None,
    feedback: Path | None = None,
) -> Iterator[tuple[Path, list[str]]]:
    """Write the grade sheet, then any feedback zip, which takes its pages from beside results.json.

    Yields each file once it is written, with its warnings: the sheet can be uploaded even if the zip fails.
    """
    results_json = results if isinstance(results, Path) else None
    _check_target(out, {"the results": results_json, "the roster": roster})
    graded = read_results(results) if isinstance(results, Path) else results
    class_list = read_roster(roster) if roster else None
    data, warnings = grade_sheet(graded, lms, class_list, column)
    _write(out, data)
    if lms != "gradescope" and out.suffix.lower() != ".csv":
        warnings = [*warnings, f"{out.name} holds CSV text. Give it the ending .csv, or it may be refused."]
    yield out, list(warnings)
    if feedback and results_json:
        _check_target(feedback, {"the results": results_json, "the roster": roster, "the grade sheet": out})
        data, warnings = feedback_zip(graded, lms, partial(_page, results_json.parent), class_list)
        _write(feedback, data)
        yield feedback, list(warnings)


def pages_zip(results: Results, page: PageOf) -> bytes:
    """Each student's page under their id, for where no LMS takes them."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for student in results.students:
            archive.writestr(f"{safe_file_name(student.id)}.html", page(student))
    return data.getvalue()


def _page(folder: Path, student: StudentResult) -> bytes:
    page = folder / student.page
    if not page.is_file() or not page.resolve().is_relative_to(folder.resolve()):
        raise NoFeedback(f"their feedback page is missing from {folder}; grade again")
    return page.read_bytes()


def _check_target(out: Path, kept: dict[str, Path | None]) -> None:
    for what, path in kept.items():
        if path and out.exists() and path.exists() and out.samefile(path):
            raise GraderError(f"{out} holds {what}, which must stay. Choose another name.")
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(out) as existing:  # A workbook is a zip too.
        if existing.comment != ZIP_COMMENT:
            raise GraderError(f"{out} is a workbook or a zip that no export wrote, so it stays. Choose another name.")


def _write(out: Path, data: bytes) -> None:
    """The old file stays whole until the new one is."""
    partial = out.parent / f".{out.name}.{os.getpid()}.part"
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(data)
            partial.replace(out)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise GraderError(
            f"{out}: it cannot be written ({error.strerror}). Close it if it is open, or give --out another file."
        ) from error
