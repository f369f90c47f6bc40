"""Writes what students are given."""

from pathlib import Path

from grader.bank import Assignment
from grader.core.phrases import listed
from grader.core.records import Person
from grader.core.safe_text import printable, safe_file_name
from grader.errors import GraderError
from grader.lms import read_roster
from grader.reporting.pages.handout_page import handout_page
from grader.reporting.workbooks.answer_sheet import write_answer_csv, write_answer_workbook
from grader.reporting.workbooks.sheet_rows import sheet_rows
from grader.workflows.carried import SUFFIX, pack
from grader.workflows.output_folder import staged


def write_handout(assignment: Assignment, out: Path, roster: Path | None = None) -> int:
    """With a roster, a folder for each student. Returns the number of students."""
    rows = read_roster(roster).rows if roster else ()
    if assignment.varies and (unnumbered := [row.person for row in rows if not row.numbered]):
        names = printable(listed(person.name or person.id for person in unnumbered))
        raise GraderError(
            f"{roster}: each student's numbers come from their institutional id, and the roster has none for {names}. "
            "Export it with the id column, or hand out one copy for the class by leaving out --roster."
        )
    for problem in assignment.problems:
        for variant in assignment.variant_numbers():
            assignment.key(problem, variant)  # Nobody is handed numbers that have no answer.
    carried = pack(assignment)
    with staged(out) as folder:
        for row in rows:
            _write(assignment, carried, folder / safe_file_name(row.person.id), row.person)
        if not roster:
            _write(assignment, carried, folder, None)
    return len(rows)


def _write(assignment: Assignment, carried: str, folder: Path, person: Person | None) -> None:
    folder.mkdir(exist_ok=True)
    rows = sheet_rows(assignment, assignment.variant_of(person.id) if person else None)
    who = (person.id, person.name) if person else ("", "")
    (folder / "problems.html").write_text(handout_page(assignment, person), encoding="utf-8")
    write_answer_workbook(folder / "answers.xlsx", assignment.title, rows, carried, *who)
    write_answer_csv(folder / "answers.csv", assignment.title, rows, *who)
    (folder / f"self-check{SUFFIX}").write_text(carried + "\n", encoding="ascii")
