"""Read values that follow their question's id, anywhere on a sheet: on its right, under it, or as in "u2 = 0.5"."""

import math
import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import count, product, takewhile

from grader.core.patterns import regex
from grader.sheets.cell_kinds import has_letter, is_number, is_prose, is_unit, qualifier
from grader.sheets.file_limits import MAX_FREE_COLUMNS
from grader.sheets.labels.columns import NONE, Columns
from grader.sheets.labels.headings import role_of, subject_kind
from grader.sheets.labels.question_index import Match, QuestionIndex, Target, within
from grader.sheets.labels.spellings import unit_in
from grader.sheets.labels.student_details import DETAIL_ROLES
from grader.sheets.layouts.free_form import SheetFindings
from grader.sheets.submission import Cell
from grader.sheets.table import Position, Row, Table, as_text
from grader.sheets.values.answer_cells import mend
from grader.sheets.values.grids import read_grid
from grader.sheets.values.qualifiers import Neighbour, qualified
from grader.sheets.values.split_cells import join

_RIGHT, _DOWN = (0, 1), (1, 0)
_LONGEST_RUN = 12
_TALLEST_GRID = 60
_STATEMENT = regex(r"([^:=]{1,80}?)\s*[:=≈]\s*(\S.*)|(\S{1,20})\s+([-+−–]?\.?\d.*)", re.DOTALL)
_NEXT_STATEMENT = regex(r"[,;\n]\s*(?=([^\s,;:=][^,;:=\n]{0,30})[:=])")
_SEVERAL = regex(r"[\[{;]|\d[\s,]+[-+−]?\d")
_STUDENT_ID = regex(r"[A-Za-z]{0,3}\d{4,}")
_GUESSED = "This was taken for the answer because of where it stands. Put it on the answer sheet, beside its question."


def read_labelled_values(table: Table, ids: QuestionIndex) -> SheetFindings:
    findings = SheetFindings(table, ids)
    reader = _Reader(findings)
    for position, cell in list(findings.cells.items()):
        if position in findings.cells and has_letter(cell) and not reader.read_statements(position):
            reader.read_label(position)
    return findings


class _Reader:
    def __init__(self, findings: SheetFindings) -> None:
        self.findings, self.cells, self.ids = findings, findings.cells, findings.ids
        self._labels: set[Position] = set()  # those read so far
        self._named: dict[int, tuple[str, ...]] = {}  # the last problem named on the left of each column of labels

    def _match(self, label: Cell, position: Position) -> Match:
        if (
            not has_letter(label)
            or role_of(label) in DETAIL_ROLES
            or (is_number(label) and " " in as_text(label).strip())
        ):
            return Match()
        targets, unit = self.ids.questions(label)
        left = self.cells.get((position[0], position[1] - 1), "")
        if targets and (named := self.ids.problems(left)):
            self._named[position[1]] = named
        problems = self._named.get(position[1]) or self.findings.titles.problems((position[0], position[1] + 1))
        return Match(within(targets, problems), unit) if targets else Match()

    def _statement(self, text: str, position: Position) -> tuple[Match, str]:
        """The question and the value in "u2 = 0.5 mm". In "u2: displacement of node 2" there is no value."""
        found = _STATEMENT.fullmatch(text.strip()[:5000])
        if not found or ("=" not in text and is_prose(text.partition(":")[2]) and self.ids.questions(text).targets):
            return Match(), ""
        label, value = found[1] or found[3], found[2] or found[4]
        is_label_alone = not found[1] and is_number(value) and self.ids.questions(text).targets and value.isdigit()
        return (Match(), "") if is_label_alone or is_unit(value) else (self._match(label, position), value)

    def read_statements(self, position: Position) -> bool:
        findings, text = self.findings, as_text(self.cells[position])
        if not self._statement(text, position)[0].targets:
            return False
        separator, run = findings.table.separator, self._run(position, _RIGHT, ())
        if separator in (",", ";"):  # the line was typed, and its commas belong to its values
            pieces = list(takewhile(self.cells.__contains__, ((position[0], c) for c in count(position[1]))))
            while len(pieces) > 1 and qualifier(self.cells[pieces[-1]]):
                pieces.pop()
            text, run = join([self.cells[piece] for piece in pieces], separator), self._run(pieces[-1], _RIGHT, ())
            findings.take(pieces)
        cuts = [cut for cut in _NEXT_STATEMENT.finditer(text) if self.ids.questions(cut[1]).targets]
        for start, end in zip([0, *(c.end() for c in cuts)], [*(c.start() for c in cuts), None], strict=True):
            (targets, unit), value = self._statement(text[start:end], position)
            if len(targets) == 1:
                entry = findings.entry(position, targets[0], unit)._replace(cell=value.rstrip(" ,;"))
                findings.add(position, qualified(entry, (), self._neighbours(run) if end is None else ()))
            else:
                findings.leave(position, targets)
        findings.take([position])
        return True

    def read_label(self, position: Position) -> None:
        targets, unit = self._match(self.cells[position], position)
        if not targets:
            return
        right, down = (self._run(position, step, targets) for step in (_RIGHT, _DOWN))
        if len(targets) > 1 or _STUDENT_ID.fullmatch(as_text(self.cells.get((position[0], position[1] - 1), ""))):
            for each in (right or down)[:1]:  # it is not known which question this is, or whose
                self.findings.leave(each, targets)
        elif math.prod(targets[0].shape) > 1:
            self._read_grid(position, targets[0], unit, right, down)
        else:
            self._read_value(position, targets[0], unit, down if self._heads_column(position, right, down) else right)
        self._labels.add(position)

    def _run(self, start: Position, step: Position, targets: tuple[Target, ...]) -> list[Position]:
        """The filled cells from `start` on, up to another question's label or a gap of two."""
        run: list[Position] = []
        gap = 0
        for distance in range(1, _LONGEST_RUN):
            position = start[0] + distance * step[0], start[1] + distance * step[1]
            cell = self.cells.get(position, "")
            gap = gap + 1 if cell == "" else 0
            if gap > (1 if step == _RIGHT else 0) or self._is_label(position, targets):
                break
            if step == _DOWN and self._is_label((position[0], position[1] - 1)):
                break
            if cell != "" and as_text(cell).strip() not in ("=", ":", "≈"):
                run.append(position)
        return run

    def _is_label(self, position: Position, but: tuple[Target, ...] = ()) -> bool:
        cell = self.cells.get(position, "")
        if not has_letter(cell) or is_number(cell) or qualifier(cell):
            return False
        found = self.ids.questions(cell).targets or self.ids.questions(as_text(cell).partition("=")[0]).targets
        return bool(found) and set(found).isdisjoint(but)

    def _numbers(self, run: list[Position]) -> list[Position]:
        """The values in a run, up to the first words that follow one."""
        numbers: list[Position] = []
        for position in run:
            cell = self.cells[position]
            if (is_number(cell) or position in self.findings.table.faults) and not (numbers and qualifier(cell)):
                numbers.append(position)
            elif numbers and not qualifier(cell):
                break
        return numbers

    def _heads_column(self, label: Position, right: list[Position], down: list[Position]) -> bool:
        """Whether the value stands under its label, and not on its right."""
        beside = label[0], label[1] + 1
        if not down or (beside in right and self._numbers(right)):
            return False
        in_row_of_labels = self._is_label(beside) or (label[0], label[1] - 1) in self._labels
        return is_number(self.cells[down[0]]) or (not right and in_row_of_labels)

    def _neighbours(self, run: list[Position]) -> list[Neighbour]:
        """The cells of a run, with the gaps between them."""
        span = product(*(range(first, last + 1) for first, last in zip(run[0], run[-1], strict=True))) if run else ()
        return [(self.cells.get((row, column), ""), None) for row, column in span]

    def _read_value(self, label: Position, target: Target, unit: str, run: list[Position]) -> None:
        findings, numbers = self.findings, self._numbers(run)
        words = [p for p in run if not is_unit(self.cells[p]) and not self.ids.questions(self.cells[p]).targets]
        beside = label[0], label[1] + 1
        if not run and not target.unit and not target.kind and self._is_label(beside):
            findings.leave(beside, (target,))  # a list of members, one of which is also a question's id
        if len(numbers) > 1:
            findings.leave(numbers[0], (target,))
        if len(numbers) > 1 or not (numbers or words):
            return
        position = numbers[0] if numbers else words[0]
        before, after = run[: run.index(position)], run[run.index(position) + 1 :]
        entry = qualified(findings.entry(position, target, unit), self._neighbours(before), self._neighbours(after))
        skips_words = any(each in words and not qualifier(self.cells[each]) for each in before)
        in_other_table = position[0] > label[0] and any(map(subject_kind, findings.rows[label[0]].cells))
        is_guess = skips_words or in_other_table or (not numbers and (bool(target.unit) or len(words) > 1))
        findings.add(position, entry._replace(doubt=entry.doubt or _GUESSED) if is_guess else entry)
        findings.take([label, *before, position, *takewhile(lambda each: qualifier(self.cells[each]), after)])

    def _read_grid(
        self, label: Position, target: Target, unit: str, right: list[Position], down: list[Position]
    ) -> None:
        findings, (number, column) = self.findings, label
        is_under = all(qualifier(self.cells[each]) for each in right) and bool(down) and not self._is_label(down[0])
        row = findings.rows[number]
        below: Iterable[Row] = filter(None, map(findings.rows.get, range(number + 1, number + _TALLEST_GRID)))
        if is_under:
            below = takewhile(lambda row: not self._is_label((row.number, column)), below)
            unit = next((unit_in(f"({self.cells[each]})") for each in right), unit)
        table = replace(findings.table, rows=(row, *below))
        end = next((c for c in range(column + 1, len(row.cells)) if self._is_label((number, c)) and c > column + 2), 0)
        columns = Columns(NONE if is_under else column, column + (not is_under), end=end or MAX_FREE_COLUMNS)
        own = Row(number, ()) if is_under else mend(table, row, columns)
        entry, last_row = read_grid(table, 0, own, columns, target, unit)
        is_full = entry and len(entry.grid) * len(entry.grid and entry.grid[0]) == math.prod(target.shape)
        if entry and (
            any(map(is_number, entry.grid[0])) or is_full if entry.grid else _SEVERAL.search(str(entry.cell))
        ):
            findings.add(label, entry._replace(doubt=entry.doubt or _GUESSED) if is_under else entry)
            reach = min(columns.end, columns.answer + max(target.shape) + 1)
            findings.take(product(range(number, last_row + 1), range(column, reach)))
        elif entry:
            findings.leave((right or down or [label])[0], (target,))
