"""Read tables of members or nodes, such as "Member | Force (kN) | T/C", through what each question asks.

A cell answers the question that has its column's heading and its row's member or node.
"""

from collections.abc import Iterator, Sequence
from itertools import chain, count, takewhile

from grader.core.patterns import regex
from grader.sheets.cell_kinds import has_sense, is_number, is_unit, qualifier, same_dimension
from grader.sheets.file_limits import MAX_FREE_ROWS
from grader.sheets.labels.headings import BARE_ID, QUALIFYING_ROLES, Role, heading, without_kind
from grader.sheets.labels.question_index import QuestionIndex, Target, within
from grader.sheets.labels.spellings import split_unit, unit_in
from grader.sheets.labels.student_details import detail_columns
from grader.sheets.layouts.free_form import SheetFindings
from grader.sheets.layouts.table_search import Line, MemberTable, TableColumn, TableSearch
from grader.sheets.submission import Cell, Entry
from grader.sheets.table import Position, Row, Table, as_text
from grader.sheets.values.qualifiers import Neighbour, qualified

_ALGEBRA = regex(r"[*^]|/ ?\(")
_SENSE_HEADING = "T/C"


def read_member_tables(table: Table, ids: QuestionIndex) -> SheetFindings | None:
    if not _has_heading(table.rows[:MAX_FREE_ROWS], ids):
        return None
    findings = SheetFindings(table, ids)
    for is_turned in (False, True):
        search = TableSearch(findings, is_turned)
        for found in search.tables():
            _Reader(search, found).read()
    return findings


def _has_heading(rows: Sequence[Row], ids: QuestionIndex) -> bool:
    """A quick look, which spares most sheets the search. Algebra in a question's own row is its answer."""
    words = set(chain.from_iterable([row.cells for row in rows]))
    labels = (cell for cell in words if isinstance(cell, str) and cell.lstrip("[")[:1] not in "-0123456789")
    found = set(filter(ids.heads_table, labels))
    return bool(found) and any(
        not (_ALGEBRA.search(as_text(cell)) and any(ids.questions(other).targets for other in row.cells))
        for row in rows
        for cell in found.intersection(row.cells)
    )


class _Reader:
    def __init__(self, search: TableSearch, table: MemberTable) -> None:
        self.search, self.table, self.findings, self.ids = search, table, search.findings, search.ids
        listed = self.ids.tabulated
        plainly = {target for column in table.columns for target in listed(column.heading)}
        # Beside u and v, x and y are coordinates, whatever the title.
        self.columns = [c for c in table.columns if listed(c.heading) or plainly.isdisjoint(listed(c.heading, c.title))]
        self._used = {column.place for column in self.columns if column.role or listed(column.heading, column.title)}

    def read(self) -> None:
        table, search = self.table, self.search
        if self._has_question_ids() or not sum(self._read_line(number, name) for number, name in table.rows):
            return
        places = {table.key.column, table.key.column + table.key.by_ends, *self._used}
        lines = (*table.header_lines, *(number for number, _ in table.rows))
        self.findings.take(search.position(line, place) for line in lines for place in places)
        headings = {c.place: found for c in self.columns if (found := heading(c.heading)) and found != BARE_ID}
        if not search.is_turned and Role.STUDENT_ID in (details := detail_columns(headings, ())):
            self.findings.detail_columns = details

    def _has_question_ids(self) -> bool:
        """Whether this is a row per answer after all, with a column for the member."""
        places = [column.place for column in self.columns if column.role is Role.QUESTION]
        labels = (self.search.lines[number].get(place, "") for number, _ in self.table.rows for place in places)
        return any(self.ids.questions(label).targets and not self.ids.tabulated(as_text(label)) for label in labels)

    def _read_line(self, number: int, name: Cell) -> bool:
        """Returns whether any of its cells fits a question."""
        line, findings = self.search.lines[number], self.findings
        by_role = {column.role: line.get(column.place, "") for column in self.columns}
        about = tuple(target for target in self.ids.about(name) if self.table.key.kind in ("", target.kind))
        found: list[tuple[Position, Entry]] = []
        fits = False
        for column in (column for column in self.columns if column.place in line):
            position, cell = self.search.position(number, column.place), line[column.place]
            named = _named(column, by_role)
            problems = self.ids.problems(by_role.get(Role.PROBLEM, "")) or findings.titles.problems(position)
            targets = within(self._asked(named, name, about, cell), problems)
            fits |= bool(targets)
            if len(targets) == 1:
                neighbours = _neighbours(self.table.header, line, column, self.columns) if targets[0].unit else []
                found.append((position, qualified(findings.entry(position, targets[0], named.unit), (), neighbours)))
                self._used.add(column.place)
            elif targets or (column.role in (None, Role.ANSWER) and not qualifier(cell)):
                findings.leave(position, targets or about or self.ids.tabulated(column.heading, column.title))
        for position, entry in (*found, *self._states(found, about)):
            findings.add(position, entry)
        return fits

    def _states(
        self, found: list[tuple[Position, Entry]], about: tuple[Target, ...]
    ) -> Iterator[tuple[Position, Entry]]:
        """A cell such as "16 (C)" also answers whether the member is in tension, unless a column of its own does."""
        given = {entry[:2] for _, entry in found}
        for target in self.ids.tabulated(_SENSE_HEADING):
            labelled = [each for each in found if each[1].problem == target.problem and has_sense(each[1].cell)]
            if labelled and target in about and target[:2] not in given:
                position, entry = labelled[0]
                yield position, entry._replace(question=target.question, unit="")

    def _asked(self, column: TableColumn, name: Cell, about: tuple[Target, ...], cell: Cell) -> tuple[Target, ...]:
        """The questions that a cell may answer."""
        ids = self.ids
        if column.role is Role.SENSE:
            return tuple(target for target in ids.tabulated(_SENSE_HEADING) if target in about)
        listed = ids.tabulated(column.heading, column.title)
        if not listed and is_number(cell) and (column.role is Role.ANSWER or qualifier(column.heading)):
            listed = ids.tabulated(column.title) or tuple(target for target in about if target.unit)
        targets = tuple(target for target in listed if target in about)
        if not listed:  # a question that is more than one plain quantity may still be called u2
            spelt = ids.questions(f"{column.heading} {without_kind(as_text(name))}").targets
            targets = tuple(target for target in spelt if not target.kind and not target.shape)
        unit = column.unit or column.heading
        if is_unit(unit) and (len(targets) > 1 or (len(column.heading) == 1 and column.unit)):  # E (GPa) is not e
            return tuple(target for target in targets if same_dimension(unit, target.unit))
        return targets


def _named(column: TableColumn, by_role: dict[Role | None, Cell]) -> TableColumn:
    """The column as one line sees it, where that line names the quantity or its direction."""
    quantity = as_text(by_role.get(Role.QUESTION, ""))
    if (axis := by_role.get(Role.SENSE) or quantity) in ("x", "y", "z"):
        return column._replace(heading=f"{column.heading} {axis}")
    if quantity and column.role is Role.ANSWER:
        return column._replace(heading=split_unit(quantity)[0], unit=unit_in(quantity) or column.unit, role=None)
    return column


def _neighbours(header: Line, line: Line, column: TableColumn, columns: list[TableColumn]) -> list[Neighbour]:
    """The columns that follow a value to qualify it, and the table's T/C column wherever that stands."""
    own = list(takewhile(lambda other: other.role in QUALIFYING_ROLES, columns[columns.index(column) + 1 :]))
    senses = [other for other in columns if other.role in (Role.SENSE, Role.SIGN)]
    found: list[Neighbour] = [(line.get(c.place, ""), c.role) for c in (*own, *senses * (len(senses) == 1))]
    if has_sense(column.heading) and len(column.heading) > 1 and is_number(line[column.place]):  # "Compression (kN)"
        found.append((column.heading, None))
    for other in columns:  # a tick under "Compression?"
        if other.role is None and has_sense(other.heading.rstrip("?")) and not is_number(line.get(other.place, 0.0)):
            found.append((other.heading.rstrip("?"), Role.OTHER))
    headed = {other.place: other for other in columns}
    for place in takewhile(lambda place: place in headed or place not in header, count(column.place + 1)):
        if is_number(cell := line.get(place, "")) or not (qualifier(cell) or has_sense(cell)):
            break
        if place not in headed or headed[place].role is None:
            found.append((line[place], Role.UNKNOWN if place in headed else None))
    return found
