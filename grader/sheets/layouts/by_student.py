"""Say whose each row is, and join what the sheets of a file hold for one student."""

from dataclasses import dataclass
from itertools import groupby, pairwise

from grader.core.identity import exact_id, is_one_person, is_rounded_id, squashed
from grader.core.patterns import regex
from grader.sheets.cell_kinds import quoted
from grader.sheets.labels.headings import Role
from grader.sheets.labels.student_details import Details, details_in
from grader.sheets.layouts.sheet_script import MAX_NOTICES, SheetScript
from grader.sheets.table import Row, Table

_NUMBERED = regex(r"(.*?)([0-9]+)")


@dataclass
class _Run:
    """Neighbouring rows that have the same in their id and name columns, which may be nothing."""

    script: SheetScript
    labelled: Details  # what stands above the table
    row: int
    length: int = 0


class StudentRows:
    """Follows the ids and names down a sheet, whether they stand in columns or above each table."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._labelled: Details = {}
        self._runs: list[_Run] = []
        self._cells: object = None

    def label(self, details: Details) -> None:
        """Take in an id or a name that stands outside the table. A different one, or none, starts another student."""
        if not details or any(self._labelled.get(role, value) != value for role, value in details.items()):
            in_use = bool(self._runs) and self._runs[-1].labelled is self._labelled
            if not in_use:  # of two above one table, the first counts
                self._labelled.update(details | self._labelled)
                return
            self._labelled, self._cells = {}, None
        self._labelled.update(details)

    def of_row(self, row: Row, columns: dict[Role, int]) -> SheetScript:
        cells = [row.at(column) for column in columns.values()] if columns else []
        if cells != self._cells:
            self._cells = cells
            self._runs.append(_Run(SheetScript(details_in(self._table, row, columns)), self._labelled, row.number))
        self._runs[-1].length += 1
        return self._runs[-1].script

    def scripts(self) -> list[SheetScript]:
        """One for each run of rows. Those of one student are joined later, with those from other sheets."""
        runs = self._runs
        if not runs:
            return [SheetScript(self._labelled)]
        own = [run.script.details for run in runs]
        is_one_student = len({tuple(details.items()) for details in own if details}) == 1
        for index, run in enumerate(runs):
            before, after = own[index - 1] if index else {}, own[index + 1] if index + 1 < len(runs) else {}
            details = own[index]
            if not details and is_one_student:
                details = next(filter(None, (before, after)), {})
            elif before and _continues(details, before) and (runs[index - 1].length == 1 or before == after):
                details = before  # filled in once, or merged
            elif not details and (before or after) and not run.labelled:
                where = self._table.where(run.row, 0)
                run.script.notice(where, "From this row on, the answers have no student id or name. Fill those in.")
            run.script.details = run.labelled | details if _agree(run.labelled, details) else details
        return [run.script for run in runs]


def _continues(details: Details, before: Details) -> bool:
    return details.items() <= before.items()


def _agree(labelled: Details, details: Details) -> bool:
    """Whether what stands above the table is about the student of these rows, so that one completes the other."""
    shared = labelled.keys() & details.keys()
    return not details or (bool(shared) and all(labelled[role] == details[role] for role in shared))


def by_student(scripts: list[SheetScript]) -> list[SheetScript]:
    """Join the scripts that have one id. One without an id joins by its name, or the only student that there is."""
    _undo_counting(scripts)
    ids_by_name: dict[str, set[str]] = {}
    for script in scripts:
        if script.student_id and script.name:
            ids_by_name.setdefault(squashed(script.name), set()).add(exact_id(script.student_id))

    def key(script: SheetScript) -> object:
        student_id, name = exact_id(script.student_id), squashed(script.name)
        if student_id:
            return (student_id, name) if script.apart or is_rounded_id(script.student_id) else student_id
        if script.apart:
            return id(script)
        return next(iter(ids_by_name[name])) if len(ids_by_name.get(name, ())) == 1 else ("", name)

    keys = [key(script) for script in scripts]
    known = set(keys) - {("", "")}
    students: dict[object, SheetScript] = {}
    for script, own in zip(scripts, keys, strict=True):
        student = students.setdefault(next(iter(known)) if len(known) == 1 else own, SheetScript())
        if student.name != script.name and not is_one_person([student.name, script.name]):
            names = f"{quoted(student.name)} and {quoted(script.name)}"
            message = f"One id stands under different names, {names}. Correct the id that is wrong."
            student.notices += [message] * (message not in student.notices[-MAX_NOTICES:])
        student.details = script.details | student.details
        student.entries += script.entries
        student.notices += script.notices
        student.unlisted += script.unlisted
    kept = [student for student in students.values() if student.details or student.entries or student.notices]
    return kept or [SheetScript()]


def _undo_counting(scripts: list[SheetScript]) -> None:
    """An id that is dragged down its column counts up, and would hand each answer to another classmate."""
    for name, group in groupby(scripts, lambda script: "" if script.apart else script.name):
        run = list(group)
        if not name or len(run) < 3 or any(len(script.entries) > 1 for script in run):
            continue
        if all(_follows(before.student_id, after.student_id) for before, after in pairwise(run)):
            first, last = run[0].student_id, run[-1].student_id
            run[0].notices.append(f"The student id counts up from {first} to {last}. The first was used; check it.")
            for script in run:
                script.details = run[0].details


def _follows(before: str, after: str) -> bool:
    first, second = _NUMBERED.fullmatch(before), _NUMBERED.fullmatch(after)
    return bool(first and second and first[1] == second[1] and int(first[2]) + 1 == int(second[2]))
