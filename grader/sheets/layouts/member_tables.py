"""Read tables of members or nodes, such as "Member | Force (kN) | T/C", through what each question asks.

A cell answers the question that has its column's heading and its row's member or node. The same code reads a table
that runs across, from the sheet turned on its side.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import chain, count, takewhile
from typing import NamedTuple, cast

from grader.sheets.cell_text import has_sense, is_number, is_unit, qualifier, same_dimension
from grader.sheets.labels.headings import BARE_ID, QUALIFYING_ROLES, Role, heading, role_of, subject_kind, without_kind
from grader.sheets.labels.question_index import QuestionIndex, Target, split_unit, unit_in, within
from grader.sheets.labels.student_details import detail_columns
from grader.sheets.layouts.findings import Findings
from grader.sheets.refusals import MAX_FREE_ROWS
from grader.sheets.submission import Cell, Entry
from grader.sheets.table import Position, Table, as_text
from grader.sheets.values.qualifiers import Neighbour, qualified

_WIDEST_GAP = 3
_SAMPLE_NAMES = 20
_ENDS = re.compile(r"(?:from|start|near|i)\W+(?:to|end|far|j)", re.IGNORECASE)
_NAME = re.compile(r"(?!0)(?:[A-Z\d]{1,3}|[a-z]{1,2})(?: ?[-–] ?\w{1,3})?")
_NOTHING = " -–—_=:[]()"  # a rule under the header, or the lack of a unit
_SENSE_HEADING = "T/C"

_Line = dict[int, Cell]  # the filled cells of a row, or of a column of a turned sheet


class _Key(NamedTuple):
    """The column that names the members or nodes."""

    column: int
    kind: str = ""  # "node" or "element", where its heading says so
    by_ends: bool = False  # whether a member is named by this column and the next


class _Column(NamedTuple):
    place: int
    heading: str  # without its unit
    title: str  # what stands over the heading
    unit: str
    role: Role | None


def read_member_tables(table: Table, ids: QuestionIndex) -> Findings | None:
    words = set(chain.from_iterable([row.cells for row in table.rows[:MAX_FREE_ROWS]]))
    if not any(ids.heads_table(cell) for cell in words if isinstance(cell, str) and cell[:1] not in "-0123456789"):
        return None
    findings = Findings(table, ids)
    for is_turned in (False, True):
        _Reader(findings, is_turned).read()
    return findings


class _Reader:
    def __init__(self, findings: Findings, is_turned: bool) -> None:
        self.findings, self.ids, self._is_turned = findings, findings.ids, is_turned
        lines: dict[int, _Line] = defaultdict(dict)
        for position, cell in findings.cells.items():
            line, place = self._position(*position)
            lines[line][place] = cell
        self.lines = dict(sorted(lines.items()))
        self._used: set[int] = set()  # the columns of the present table that have given an answer

    def _position(self, line: int, place: int) -> Position:
        return (place, line) if self._is_turned else (line, place)

    def read(self) -> None:
        for number, header in self.lines.items():
            header = {c: cell for c, cell in header.items() if self._position(number, c) in self.findings.cells}
            if keys := self._keys(number, header):
                for key, columns in self._blocks(number, header, keys).items():
                    self._read_block(number, key, columns)

    def _keys(self, number: int, header: _Line) -> list[_Key]:
        keys = [_Key(column, kind) for column, cell in header.items() if (kind := subject_kind(cell))]
        for column, cell in header.items():
            pair = " ".join(without_kind(as_text(each)) for each in (cell, header.get(column + 1, "")))
            if _ENDS.fullmatch(pair) and not any(key.kind == "element" and key.column < column for key in keys):
                keys.append(_Key(column, "element", by_ends=True))
        if keys or not any(map(self.ids.heads_table, header.values())):
            return sorted(keys)
        for start in (column for column in header if column - 1 not in header):
            is_corner = role_of(header[start]) in (None, Role.QUESTION)
            candidates = (start - 1, start) if is_corner else ()
            keys += [_Key(column) for column in candidates if self._names_subjects(number, column)][:1]
        return keys

    def _names_subjects(self, number: int, column: int) -> bool:
        first = number + 1 + (column not in self.lines.get(number + 1, {}))
        below = (self.lines.get(line, {}).get(column, "") for line in range(first, first + _SAMPLE_NAMES))
        names = list(takewhile(_is_name, below))
        is_list = len(set(names)) == len(names) > 1 or any(without_kind(as_text(n)) != as_text(n) for n in names)
        return is_list and any(map(self.ids.about, names))

    def _blocks(self, number: int, header: _Line, keys: list[_Key]) -> dict[_Key, list[_Column]]:
        """Give each column to the nearest key on its left that is of the kind which its heading needs."""
        blocks: dict[_Key, list[_Column]] = defaultdict(list)
        has_quantity, lower = False, self._subheadings(number, keys)
        for column in self._columns(number, header, keys):
            nearest = sorted(keys, key=lambda key: (key.column > column.place, abs(key.column - column.place)))
            kinds = {target.kind for target in self.ids.tabulated(column.heading, column.title)}
            key = next((key for key in nearest if key.kind in kinds), nearest[0])
            between = range(min(key.column, column.place) + 1, max(key.column, column.place))
            is_label = self.ids.questions(column.heading.partition("=")[0]).targets or (
                column.role is Role.QUESTION and has_quantity
            )
            has_quantity |= bool(kinds)
            if not kinds and (
                (is_label and not qualifier(column.heading)) or (column.place < key.column and not column.role)
            ):
                continue  # another layout starts here
            gaps = sum(place not in header and place not in lower for place in between)
            if not gaps or (
                key.column < column.place and kinds and key.kind in ("", *kinds) and column.place in header
            ):
                blocks[key].append(column)
        return blocks

    def _subheadings(self, number: int, keys: list[_Key]) -> _Line:
        """The header's second line, which holds units, or x and y under one heading."""
        line = {c: cell for c, cell in self.lines.get(number + 1, {}).items() if as_text(cell).strip(_NOTHING)}
        has_name = any(key.column in line and role_of(line[key.column]) is not Role.UNIT for key in keys)
        return {} if has_name or any(map(is_number, line.values())) else line

    def _columns(self, number: int, header: _Line, keys: list[_Key]) -> Iterator[_Column]:
        lower, own = self._subheadings(number, keys), {key.column for key in keys}
        for key in keys:
            if not key.kind and key.column in header and key.column + 1 not in header:  # a title over "1 | -16"
                header = header | {key.column + 1: header[key.column]}
        upper = ""
        for place in sorted((header.keys() | lower.keys()) - own):
            upper, under = as_text(header.get(place, upper)).strip(), as_text(lower.get(place, "")).strip()
            title = self.findings.titles.text(self._position(number, place))
            if qualifier(under) and not self.ids.heads_table(under):
                text, unit = upper, under.strip("()[]")
            else:
                text, title, unit = (under, upper, unit_in(upper)) if under else (upper, title, "")
            heading, own_unit = split_unit(text)
            yield _Column(place, heading, split_unit(title)[0], own_unit or unit, role_of(text))

    def _body(self, header: int, key: _Key, columns: list[_Column]) -> Iterator[tuple[int, Cell]]:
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

    def _read_block(self, header: int, key: _Key, columns: list[_Column]) -> None:
        findings, body = self.findings, list(self._body(header, key, columns))
        columns = [
            column for column in columns if any(column.place in self.lines[number] for number, _ in body) or column.role
        ]
        plainly = {target for column in columns for target in self.ids.tabulated(column.heading)}
        columns = [  # beside u and v, x and y are coordinates whatever the title
            c
            for c in columns
            if self.ids.tabulated(c.heading) or plainly.isdisjoint(self.ids.tabulated(c.heading, c.title))
        ]
        labels = [self.lines[n].get(c.place, "") for n, _ in body for c in columns if c.role is Role.QUESTION]
        if any(self.ids.questions(label).targets and not self.ids.tabulated(as_text(label)) for label in labels):
            return  # a row per answer, with a column for the member
        self._used.clear()
        answered = [self._read_line(header, number, name, key, columns) for number, name in body]
        if any(answered):
            known = (
                c.place for c in columns if c.role or self.ids.tabulated(c.heading, c.title) or c.place in self._used
            )
            places = {key.column, key.column + key.by_ends, *known}
            top = range(header, header + 1 + bool(self._subheadings(header, [key])))
            findings.take(self._position(line, place) for line in (*top, *dict(body)) for place in places)
            headings = {c.place: found for c in columns if (found := heading(c.heading)) and found != BARE_ID}
            if not self._is_turned and Role.STUDENT_ID in (details := detail_columns(headings, ())):
                findings.detail_columns = details

    def _read_line(self, header: int, number: int, name: Cell, key: _Key, columns: list[_Column]) -> bool:
        line, findings = self.lines[number], self.findings
        by_role = {column.role: line.get(column.place, "") for column in columns}
        about = tuple(target for target in self.ids.about(name) if key.kind in ("", target.kind))
        entries: dict[Target, tuple[Position, Entry]] = {}
        fits_several = False
        for column in (column for column in columns if column.place in line):
            position = self._position(number, column.place)
            quantity = as_text(by_role.get(Role.QUESTION, "")) if column.role is Role.ANSWER else ""
            named = column._replace(heading=split_unit(quantity)[0], role=None) if quantity else column
            if (axis := by_role.get(Role.SENSE) or by_role.get(Role.QUESTION)) in ("x", "y", "z"):
                named = column._replace(heading=f"{column.heading} {axis}")
            problems = self.ids.problems(by_role.get(Role.PROBLEM, "")) or findings.titles.problems(position)
            targets = within(self._asked(named, name, about, line[column.place]), problems)
            if len(targets) == 1:
                entry = findings.entry(position, targets[0], unit_in(quantity) or column.unit)
                entry = (
                    qualified(entry, (), _neighbours(self.lines[header], line, column, columns))
                    if targets[0].unit
                    else entry
                )
                if targets[0] in entries:  # both are kept, and the marker sees whether they agree
                    findings.add(*entries[targets[0]])
                entries[targets[0]] = position, entry
                self._used.add(column.place)
            elif targets or (column.role in (None, Role.ANSWER) and not qualifier(line[column.place])):
                fits_several |= bool(targets)
                findings.leave(position, targets or about or self.ids.tabulated(column.heading, column.title))
        for target in set(self.ids.tabulated(_SENSE_HEADING)).intersection(about) - entries.keys():
            labelled = (each for each in entries.values() if each[1].problem == target.problem)
            if found := next((each for each in labelled if has_sense(each[1].cell)), None):  # "16 (C)" answers both
                entries[target] = found[0], found[1]._replace(question=target.question, unit="")
        for position, entry in entries.values():
            findings.add(position, entry)
        return bool(entries) or fits_several

    def _asked(self, column: _Column, name: Cell, about: tuple[Target, ...], cell: Cell) -> tuple[Target, ...]:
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


def _neighbours(header: _Line, line: _Line, column: _Column, columns: list[_Column]) -> list[Neighbour]:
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


def _is_name(cell: Cell) -> bool:
    return bool(_NAME.fullmatch(without_kind(as_text(cell))))
