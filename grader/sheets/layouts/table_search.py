"""Find where the tables of members or nodes stand on a sheet: their headers, columns and rows.

A table that runs across is found by the same code, from the sheet turned on its side.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, takewhile
from typing import NamedTuple, cast

from grader.core.patterns import regex
from grader.sheets.cell_kinds import is_number, qualifier
from grader.sheets.labels.headings import Role, role_of, subject_kind, without_kind
from grader.sheets.labels.spellings import split_unit, unit_in
from grader.sheets.layouts.free_form import SheetFindings
from grader.sheets.submission import Cell
from grader.sheets.table import Position, as_text

_WIDEST_GAP = 3
_SAMPLE_NAMES = 20
_ENDS = regex(r"(?:from|start|near|i)\W+(?:to|end|far|j)", re.IGNORECASE)
_NAME = regex(r"(?!0)(?:[A-Z\d]{1,3}|[a-z]{1,2})(?: ?[-–] ?\w{1,3})?")
_NOTHING = " -–—_=:[]()"  # a rule under the header, or the lack of a unit

Line = dict[int, Cell]  # the filled cells of a row, or of a column of a turned sheet


class KeyColumn(NamedTuple):
    """The column that names the members or nodes."""

    column: int
    kind: str = ""  # "node" or "element", where its heading says so
    by_ends: bool = False  # whether a member is named by this column and the next


class TableColumn(NamedTuple):
    place: int
    heading: str  # without its unit
    title: str  # what stands over the heading
    unit: str
    role: Role | None


class MemberTable(NamedTuple):
    header: Line
    header_lines: range
    key: KeyColumn
    columns: list[TableColumn]
    rows: list[tuple[int, Cell]]  # each line's number, and the name of its member or node


class TableSearch:
    def __init__(self, findings: SheetFindings, is_turned: bool) -> None:
        self.findings, self.ids, self.is_turned = findings, findings.ids, is_turned
        lines: dict[int, Line] = defaultdict(dict)
        for position, cell in findings.cells.items():
            line, place = self.position(*position)
            lines[line][place] = cell
        self.lines = dict(sorted(lines.items()))

    def position(self, line: int, place: int) -> Position:
        return (place, line) if self.is_turned else (line, place)

    def tables(self) -> Iterator[MemberTable]:
        """The tables, from top to bottom. A cell that an earlier table has taken heads no later one."""
        for number, line in self.lines.items():
            header = {c: cell for c, cell in line.items() if self.position(number, c) in self.findings.cells}
            keys = self._keys(number, header)
            for key, columns in self._blocks(number, header, keys).items() if keys else ():
                rows = list(self._body(number, key, columns))
                filled = {place for row, _ in rows for place in self.lines[row]}
                columns = [column for column in columns if column.place in filled or column.role]
                top = range(number, number + 1 + bool(self._subheadings(number, [key])))
                yield MemberTable(line, top, key, columns, rows)

    def _keys(self, number: int, header: Line) -> list[KeyColumn]:
        keys = [KeyColumn(column, kind) for column, cell in header.items() if (kind := subject_kind(cell))]
        for column, cell in header.items():
            pair = " ".join(without_kind(as_text(each)) for each in (cell, header.get(column + 1, "")))
            if _ENDS.fullmatch(pair) and not any(key.kind == "element" and key.column < column for key in keys):
                keys.append(KeyColumn(column, "element", by_ends=True))
        if keys or not any(map(self.ids.heads_table, header.values())):
            return sorted(keys)
        for start in (column for column in header if column - 1 not in header):
            is_corner = role_of(header[start]) in (None, Role.QUESTION)
            candidates = (start - 1, start) if is_corner else ()
            keys += [KeyColumn(column) for column in candidates if self._names_subjects(number, column)][:1]
        return keys

    def _names_subjects(self, number: int, column: int) -> bool:
        first = number + 1 + (column not in self.lines.get(number + 1, {}))
        below = (self.lines.get(line, {}).get(column, "") for line in range(first, first + _SAMPLE_NAMES))
        names = list(takewhile(_is_name, below))
        is_list = len(set(names)) == len(names) > 1 or any(without_kind(as_text(n)) != as_text(n) for n in names)
        return is_list and any(map(self.ids.about, names))

    def _blocks(self, number: int, header: Line, keys: list[KeyColumn]) -> dict[KeyColumn, list[TableColumn]]:
        """Give each column to the nearest key on its left that is of the kind which its heading needs."""
        blocks: dict[KeyColumn, list[TableColumn]] = defaultdict(list)
        headed = header.keys() | self._subheadings(number, keys).keys()
        has_quantity = False
        for column in self._columns(number, header, keys):
            nearest = sorted(keys, key=lambda key: (key.column > column.place, abs(key.column - column.place)))
            kinds = {target.kind for target in self.ids.tabulated(column.heading, column.title)}
            key = next((key for key in nearest if key.kind in kinds), nearest[0])
            is_joined = headed.issuperset(range(min(key.column, column.place) + 1, max(key.column, column.place)))
            is_after = key.column < column.place
            if kinds:
                belongs = is_joined or (is_after and key.kind in ("", *kinds) and column.place in header)
            else:  # a question's id, or a second header, starts another layout
                is_id = self.ids.questions(column.heading.partition("=")[0]).targets and not qualifier(column.heading)
                is_header = column.role is Role.QUESTION and has_quantity
                belongs = is_joined and not is_id and not is_header and (is_after or column.role is not None)
            has_quantity |= bool(kinds)
            if belongs:
                blocks[key].append(column)
        return blocks

    def _subheadings(self, number: int, keys: list[KeyColumn]) -> Line:
        """The header's second line, which holds units, or x and y under one heading."""
        line = {c: cell for c, cell in self.lines.get(number + 1, {}).items() if as_text(cell).strip(_NOTHING)}
        has_name = any(key.column in line and role_of(line[key.column]) is not Role.UNIT for key in keys)
        return {} if has_name or any(map(is_number, line.values())) else line

    def _columns(self, number: int, header: Line, keys: list[KeyColumn]) -> Iterator[TableColumn]:
        lower, own = self._subheadings(number, keys), {key.column for key in keys}
        for key in keys:
            if not key.kind and key.column in header and key.column + 1 not in header:  # a title over "1 | -16"
                header = header | {key.column + 1: header[key.column]}
        upper = ""
        for place in sorted((header.keys() | lower.keys()) - own):
            upper, under = as_text(header.get(place, upper)).strip(), as_text(lower.get(place, "")).strip()
            title = self.findings.titles.text(self.position(number, place))
            if qualifier(under) and not self.ids.heads_table(under):
                text, unit = upper, under.strip("()[]")
            else:
                text, title, unit = (under, upper, unit_in(upper)) if under else (upper, title, "")
            heading, own_unit = split_unit(text)
            yield TableColumn(place, heading, split_unit(title)[0], own_unit or unit, role_of(text))

    def _body(self, header: int, key: KeyColumn, columns: list[TableColumn]) -> Iterator[tuple[int, Cell]]:
        """The lines of a table, each with the name of its member or node."""
        may_repeat = any(column.role is Role.QUESTION for column in columns)
        last, name = header, cast(Cell, "")
        for number in count(header + 1):
            if number > last + _WIDEST_GAP:
                return
            line = self.lines.get(number, {})
            values = [line[column.place] for column in columns if column.place in line]
            name = line.get(key.column, name if may_repeat and values else "")
            if key.by_ends and name != "":
                name = f"{as_text(name)}-{as_text(line.get(key.column + 1, ''))}"
            has_numbers = any(map(is_number, values))
            if number == header + 1 and (self._subheadings(header, [key]) or not as_text(name).strip(_NOTHING)):
                last = number
                continue
            if subject_kind(name) or role_of(name) or (not has_numbers and name == "" and values):
                return
            is_unasked = has_numbers and number == last + 1 and _is_name(name) and not self.ids.questions(name).targets
            if self.ids.about(name) or is_unasked:
                last = number
                yield number, name
            elif self.ids.problems(name) or _is_name(name):
                last = number
            elif name != "" and (number > last + 1 or not has_numbers or self.ids.questions(name).targets):
                return


def _is_name(cell: Cell) -> bool:
    return bool(_NAME.fullmatch(without_kind(as_text(cell))))
