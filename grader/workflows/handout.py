"""What students are given."""

from pathlib import Path

from grader.bank import Assignment
from grader.core.handout_format import WORKBOOK_NAME
from grader.core.phrases import listed
from grader.core.records import Person
from grader.core.safe_text import printable, safe_file_name
from grader.errors import GraderError
from grader.lms import read_roster
from grader.reporting.pages.handout_page import handout_page
from grader.reporting.workbooks.answer_sheet import sheet_as_csv, sheet_as_workbook
from grader.reporting.workbooks.sheet_rows import SheetRow, sheet_rows
from grader.workflows.self_check.self_check_data import SUFFIX, pack
from grader.workflows.staging import staged

_NOBODY = Person("")


def answer_workbook(assignment: Assignment, person: Person | None = None, *, with_model: bool = True) -> bytes:
    """The blank answer sheet. Without the model, `grader check` can only say how its cells are read."""
    who = person or _NOBODY
    return sheet_as_workbook(assignment.title, _rows(assignment, who), pack(assignment, with_model), who.id, who.name)


def answer_csv(assignment: Assignment, person: Person | None = None) -> bytes:
    who = person or _NOBODY
    return sheet_as_csv(assignment.title, _rows(assignment, who), who.id, who.name)


def write_handout(assignment: Assignment, out: Path, roster: Path | None = None) -> int:
    """Writes the handout, with a folder for each student of a roster. Returns the number of students."""
    rows = read_roster(roster).rows if roster else ()
    if assignment.varies and (unnumbered := [row.person for row in rows if not row.numbered]):
        names = printable(listed(person.name or person.id for person in unnumbered))
        raise GraderError(
            f"{roster}: each student's numbers come from their institutional id, and the roster has none for {names}. "
            "Export it with the id column, or hand out one copy for the class by leaving out --roster."
        )
    for variant in assignment.variant_numbers():
        assignment.keys_of(variant)  # Nobody is handed numbers that have no answer.
    with staged(out) as folder:
        for row in rows:
            _write(assignment, folder / safe_file_name(row.person.id), row.person)
        if not roster:
            _write(assignment, folder, None)
    return len(rows)


def _rows(assignment: Assignment, person: Person) -> list[SheetRow]:
    return sheet_rows(assignment, assignment.variant_of(person.id))


def _write(assignment: Assignment, folder: Path, person: Person | None) -> None:
    folder.mkdir(exist_ok=True)
    (folder / "problems.html").write_text(handout_page(assignment, person), encoding="utf-8")
    (folder / WORKBOOK_NAME).write_bytes(answer_workbook(assignment, person))
    (folder / "answers.csv").write_bytes(answer_csv(assignment, person))
    (folder / f"self-check{SUFFIX}").write_text(pack(assignment) + "\n", encoding="ascii")
