"""The answers found on a part of a sheet that has no header of questions and answers, and the cells left unread."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import islice

from grader.sheets.cell_kinds import is_blank
from grader.sheets.file_limits import MAX_FREE_CELLS, MAX_FREE_COLUMNS, MAX_FREE_ROWS
from grader.sheets.labels.headings import Role
from grader.sheets.labels.question_index import QuestionIndex, Target
from grader.sheets.labels.student_details import labelled_details
from grader.sheets.labels.titles import Titles
from grader.sheets.layouts.by_student import StudentRows
from grader.sheets.layouts.sheet_script import SheetScript
from grader.sheets.submission import Entry
from grader.sheets.table import Position, Table
from grader.sheets.values.answer_cells import entry_at


class SheetFindings:
    def __init__(self, table: Table, ids: QuestionIndex) -> None:
        self.table, self.ids = table, ids
        self.rows = {row.number: row for row in table.rows[:MAX_FREE_ROWS]}
        filled = (
            ((number, column), cell)
            for number, row in self.rows.items()
            for column, cell in enumerate(row.cells[:MAX_FREE_COLUMNS])
            if not is_blank(cell)
        )
        self.cells = dict(islice(filled, MAX_FREE_CELLS))  # those that are not yet accounted for
        self.titles = Titles(table, ids)
        self.detail_columns: dict[Role, int] = {}
        self.unread: dict[Position, tuple[Target, ...]] = {}  # with the questions that each may answer
        self._taken: set[Position] = set()
        self._entries: dict[int, list[Entry]] = defaultdict(list)  # by row

    def entry(self, position: Position, target: Target, unit: str) -> Entry:
        return entry_at(self.table, self.rows[position[0]], position[1], target, unit)

    def add(self, position: Position, entry: Entry) -> None:
        self._entries[position[0]].append(entry)

    def take(self, positions: Iterable[Position]) -> None:
        for position in positions:
            self.cells.pop(position, None)
            self._taken.add(position)

    def leave(self, position: Position, targets: tuple[Target, ...]) -> None:
        self.unread[position] = targets

    def rest(self) -> Table:
        return self.table.without(self._taken)

    def scripts(self) -> list[SheetScript]:
        """The answers, under the ids and names that stand above them."""
        if not self._entries:
            return []
        students, rest = StudentRows(self.table), {row.number: row for row in self.rest().rows}
        for number, row in self.rows.items():
            if number in rest and (details := labelled_details(self.table, rest[number], rest.get(number + 1))):
                students.label(details)
            if number in self._entries:
                students.of_row(row, self.detail_columns).entries += self._entries[number]
        return students.scripts()
