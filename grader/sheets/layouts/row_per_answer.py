"""Read a table with a row per answer: the layout of the handout."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from grader.core.patterns import regex
from grader.sheets.cell_kinds import date_numbers, has_letter, is_blank, is_number, is_unit, qualifier, quoted
from grader.sheets.file_limits import MAX_FREE_ROWS
from grader.sheets.labels.columns import NONE, Columns, header_columns
from grader.sheets.labels.headings import Role
from grader.sheets.labels.question_index import Match, QuestionIndex, Target, ambiguous, settle_by_order
from grader.sheets.labels.student_details import details_in, is_summary, labelled_details
from grader.sheets.layouts.by_student import StudentRows
from grader.sheets.layouts.sheet_script import Layout, SheetScript
from grader.sheets.submission import Cell, Entry
from grader.sheets.table import Position, Row, Table, column_letters
from grader.sheets.values import answer_cells
from grader.sheets.values.grids import read_grid
from grader.sheets.values.qualifiers import qualified, with_default
from grader.sheets.values.split_cells import filled_length

_SAMPLE_ROWS = 40
_MOST_LOOSE_ROWS = 20_000
_NO_MATCH = Match()
_PLAIN_ANSWER = regex(r"[-+−]?[0-9]+(?:[.,][0-9]+|)(?:[eE][-+]?[0-9]+|)(?: [A-Za-z/]+|)|[A-Za-z]+")
_PLAIN_MATRIX = regex(r"\[[-+0-9.e,; ]+\]")
_DITTO_MARKS = frozenset(('"', "''", "”", "“", "〃", '-"-', "ditto", "same"))
_RULE = regex(r"\s*:?[-=_]{3,}:?\s*")
_RUN_ON = regex(r"([^;,\t]{1,80})[;,\t]\s*\S")  # a row typed with another separator
_GAVE_UP = f"Reading stopped here, after {_MOST_LOOSE_ROWS:,} rows that name no question. Look for answers below."
_SWALLOWED = "The cell opens a quotation mark that has taken in the rows below it. Close or remove the mark."


@dataclass
class _Block:
    """One table, while its rows are read from top to bottom."""

    columns: Columns
    address: str  # of the answer column, less a row's number
    problem: Cell = ""  # the last one named in the problem column
    titled: tuple[str, ...] = ()  # the problem that a title row or the sheet's name has named since
    last_row: int = 0  # the last that belongs to the table so far, with its grids
    grid_end: int = 0  # the column after the last answer's cells

    def positions(self, row: Row) -> Iterator[Position]:
        known = [c for c, role in self.columns.roles.items() if role is not Role.UNKNOWN]
        end = max(*known, self.columns.question, self.grid_end - 1 if row.number <= self.last_row else 0) + 1
        return ((row.number, column) for column in range(min(*known, self.columns.question), end))


def read_row_per_answer(table: Table, ids: QuestionIndex) -> Layout | None:
    """None if the sheet has no such header."""
    for index, row in enumerate(table.rows[:MAX_FREE_ROWS]):
        if found := header_columns(row, table.rows[index + 1 : index + _SAMPLE_ROWS], ids):
            reader = _Reader(table, ids, {index: found})
            return Layout(reader.read(), reader.is_plain, replace(table, rows=tuple(reader.rest)))
    return None


class _Reader:
    def __init__(self, table: Table, ids: QuestionIndex, headers: dict[int, list[Columns]]) -> None:
        """`headers` are those already found, by their row's index."""
        self.table, self.ids, self._headers = table, ids, headers
        self.blocks: list[_Block] = []
        self.students = StudentRows(table)
        self.is_plain = False
        self.rest: list[Row] = []  # without the cells that were read or reported
        self.title = ids.problems(table.name) if table.name else ()
        self._marked_rows = {number for number, _ in (*table.faults, *table.notes)}
        self._loose_rows = 0
        self._named: list[tuple[SheetScript, tuple[Target, ...]]] = []
        self._in_doubt: list[tuple[int, Columns, int, Row, str]] = []

    def read(self) -> list[SheetScript]:
        rows, index = self.table.rows, -1
        while (index := self._next_to_place(index + 1)) < len(rows):
            row = rows[index]
            self.blocks = [block for block in self.blocks if not self._ends(block, index)]
            unplaced = [
                block for block in self.blocks if row.number > block.last_row and not self._place(block, index, row)
            ]
            if len(unplaced) == len(self.blocks):
                self._loose_rows += 1
                if self._loose_rows > _MOST_LOOSE_ROWS + 10 * len(self._named):
                    scripts = self._scripts()
                    scripts[-1].notices.insert(0, f"{self.table.where(row.number, 0)}: {_GAVE_UP}")
                    return scripts
                if self._is_structure(index, row):
                    unplaced = [block for block in self.blocks if block.last_row < row.number]
                    self._keep_rest(row, unplaced)
                    continue
            for block in unplaced:
                if self._heads_a_student(block.columns, index):
                    self.students.of_row(row, block.columns.details)
            self._keep_rest(row, [block for block in unplaced if not self._report(block, row)])
        return self._scripts()

    def _next_to_place(self, start: int) -> int:
        return self._place_plain(self.blocks[0], start) if len(self.blocks) == 1 else start

    def _ends(self, block: _Block, index: int) -> bool:
        """Whether the row is a line of question ids, such as "F1 | F2", with their values under them."""
        row, *below = self.table.rows[index : index + 2]
        answer = row.at(block.columns.answer)
        is_label = has_letter(answer) and not _PLAIN_ANSWER.fullmatch(str(answer)) and not is_number(answer)
        if not is_label or not below or row.number <= block.last_row:
            return False
        under = below[0].at(block.columns.question)
        return is_number(under) and not self.ids.questions(under).targets and bool(self.ids.questions(answer).targets)

    def _keep_rest(self, row: Row, unread: list[_Block]) -> None:
        if len(self.rest) < MAX_FREE_ROWS:
            row = row.without({each for block in self.blocks if block not in unread for each in block.positions(row)})
            self.rest += [row] * bool(filled_length(row.cells))

    def _scripts(self) -> list[SheetScript]:
        self._settle_doubts()
        return self.students.scripts()

    def _place_plain(self, block: _Block, start: int) -> int:
        """A short cut through `_place` for the rows from `start` on that need no mending and leave no doubt.

        Nearly all rows are such. Returns the index of the first that is not.
        """
        table, ids, columns = self.table, self.ids, block.columns
        place, right, lengths = columns.answer, columns.answer + 1, range(columns.reach, columns.width + 1)
        script = None
        for index in range(start, len(table.rows)):
            number, cells = row = table.rows[index]
            if number <= block.last_row or number in self._marked_rows or len(cells) not in lengths:
                return index
            answer, beside = cells[place], cells[right] if len(cells) > right else ""
            is_matrix = isinstance(answer, str) and not _PLAIN_ANSWER.fullmatch(answer)
            if is_matrix and not self._is_whole_matrix(str(answer), index, columns):
                return index
            if beside != "" and not (right in columns.roles and isinstance(beside, str) and beside[0].isalpha()):
                return index
            if columns.beside and any(row.at(column) != "" for column in columns.beside):
                return index
            if (problem := cells[columns.problem] if columns.problem != NONE else "") == "":
                targets, unit = self._match(block, row)
            else:
                targets, unit = ids.questions(cells[columns.question], ids.problems(problem))
            if len(targets) != 1 or bool((target := targets[0]).shape) != is_matrix:
                return index
            if problem != "":
                block.problem, block.titled = problem, ()
            if script is None or columns.details:
                script = self.students.of_row(row, columns.details)
            block.last_row = number
            self._named.append((script, targets))
            own_unit = table.text(row, columns.unit).strip()
            unit = with_default(own_unit, unit) if (unit := unit or columns.default_unit) else own_unit
            script.entries.append(Entry(target.problem, target.question, answer, unit, f"{block.address}{number}"))
        return len(table.rows)

    def _is_whole_matrix(self, answer: str, index: int, columns: Columns) -> bool:
        """Whether it is numbers in brackets, with the next question straight below."""
        below = self.table.rows[index + 1 : index + 2]
        return bool(_PLAIN_MATRIX.fullmatch(answer)) and not any(is_blank(row.at(columns.question)) for row in below)

    def _match(self, block: _Block, row: Row) -> Match:
        ids, question = self.ids, row.at(block.columns.question)
        if question == "":
            return _NO_MATCH
        if (problem := _problem_in(row, block.columns)) != "":
            return ids.questions(question, ids.problems(problem))
        inherited = block.titled or ids.problems(block.problem)
        if inherited and (match := ids.questions(question, inherited)).targets:
            return match
        # Rows under a problem that is not ours are not ours, whatever their ids.
        return ids.questions(question) if inherited or block.problem == "" else _NO_MATCH

    def _place(self, block: _Block, index: int, row: Row) -> bool:
        """Read the row if it names a question."""
        table, columns = self.table, block.columns
        mended = answer_cells.mend(table, row, columns) if len(row.cells) > columns.answer + 1 else row
        if columns.question > columns.answer:
            mended = answer_cells.mend_number(table, mended, columns)
        targets, unit = self._match(block, mended)
        if not targets:
            return False
        if not targets[0].shape and columns.question < columns.answer:
            mended = answer_cells.mend_number(table, mended, columns)
        if (problem := _problem_in(mended, columns)) != "":
            block.problem, block.titled = problem, ()
        script = self.students.of_row(mended, columns.details)
        block.last_row, block.grid_end = row.number, columns.answer + max(targets[0].shape, default=0) + 1
        self._named.append((script, targets))
        if len(targets) == 1:
            block.last_row = self._add(script, columns, index, mended, targets[0], unit)
        else:
            self._in_doubt.append((len(self._named) - 1, columns, index, mended, unit))
            block.last_row = self._add(SheetScript(), columns, index, mended, targets[0], unit)
        return True

    def _add(self, script: SheetScript, columns: Columns, index: int, row: Row, target: Target, unit: str) -> int:
        """Add the row's answer, if it has one. Returns the number of the last row that it takes."""
        table, last_row, entry = self.table, row.number, None
        if target.shape:
            entry, last_row = read_grid(table, index, row, columns, target, unit or columns.default_unit)
        elif not is_blank(row.at(columns.answer)):
            entry = answer_cells.read_single(table, row, columns, target, unit or columns.default_unit)
        if entry and table.separator and self._holds_rows(entry.cell, columns):
            entry = entry._replace(fault=_SWALLOWED)
        if entry:
            script.entries.append(entry if row is table.rows[index] else entry._replace(note=answer_cells.JOINED))
        elif (column := answer_cells.misplaced(row, columns)) is not None:
            message = (
                f"{quoted(table.text(row, column))} was not read as the answer to {target.question}, "
                f"which belongs in column {column_letters(columns.answer)}."
            )
            script.notice(table.where(row.number, column), message)
        return last_row

    def _holds_rows(self, cell: Cell, columns: Columns) -> bool:
        lines = (line.split(self.table.separator) for line in str(cell).split("\n", _SAMPLE_ROWS)[1:])
        labels = [cells[columns.question].strip() for cells in lines if len(cells) >= columns.reach]
        named = {self.ids.questions(label).targets for label in labels if label[:1].isalnum()} - {()}
        # A question that has a row of its own was not swallowed: its id is only a symbol in this answer.
        with_rows = (self.ids.questions(row.at(columns.question)).targets for row in self.table.rows[:MAX_FREE_ROWS])
        return bool(named and named.difference(with_rows))

    def _is_structure(self, index: int, row: Row) -> bool:
        """Take in a header, an id or a name, or a problem's title."""
        below = self.table.rows[index + 1 : index + _SAMPLE_ROWS]
        if found := self._headers.get(index) or header_columns(row, below, self.ids):
            titles = (self._problems_named(row.at(columns.question)) or self.title for columns in found)
            self.blocks = [
                _Block(columns, self.table.column_address(columns.answer), "", title, row.number)
                for columns, title in zip(found, titles, strict=True)
            ]
            self.is_plain |= any(columns.is_plain for columns in found)
            self._take_id_beside(row, below, found[-1])
            return True
        if (details := labelled_details(self.table, row, below[0] if below else None)) is not None:
            self.students.label(details)
            return True
        column, first = next(((c, cell) for c, cell in enumerate(row.cells) if not is_blank(cell)), (NONE, ""))
        if any(not is_blank(row.at(block.columns.answer)) for block in self.blocks if block.columns.answer != column):
            return False
        if named := self._problems_named(first):
            self.title = named
            for block in self.blocks:
                block.titled = named
        return bool(named)

    def _take_id_beside(self, header: Row, below: tuple[Row, ...], columns: Columns) -> None:
        """A "Student ID" in the header's row with nothing under it is a label, and the id stands on its right."""
        column = columns.details.get(Role.STUDENT_ID, NONE)
        if column > columns.answer and all(is_blank(row.at(column)) for row in below):
            details = labelled_details(self.table, header, None) or {}
            if re.search(r"\d{3}", details.get(Role.STUDENT_ID, "")):
                self.students.label(details)

    def _heads_a_student(self, columns: Columns, index: int) -> bool:
        """Whether the row holds only an id or a name, for the answers below it."""
        row, *below = self.table.rows[index : index + 2]
        if not below or not is_blank(row.at(columns.answer)) or is_blank(below[0].at(columns.question)):
            return False
        own, theirs = (details_in(self.table, each, columns.details) for each in (row, below[0]))
        return bool(own) and not theirs

    def _problems_named(self, cell: Cell) -> tuple[str, ...]:
        return self.ids.problems(cell) if has_letter(cell) else ()

    def _report(self, block: _Block, row: Row) -> bool:
        """Say why a row that names no question of ours was not read, if it has an answer. Returns whether it has."""
        table, columns, ids = self.table, block.columns, self.ids
        problem, question = _problem_in(row, columns), table.text(row, columns.question)
        follows_on = row.number == block.last_row + 1
        if not is_blank(problem) and (ids.problems(problem) or not is_blank(question) or _is_short(problem)):
            block.problem, block.titled = problem, ()
        if (run_on := _RUN_ON.match(question)) and ids.questions(run_on[1]).targets:
            message = f"{quoted(question)} has its id and its answer in one cell, and was not marked. Put them apart."
            self.students.of_row(row, columns.details).notice(table.where(row.number, columns.question), message)
            return True
        if ids.is_statement(question):
            return False
        if is_blank(question) and is_summary(table, row, columns.details):
            return False
        if is_blank(row.at(columns.answer)) or _RULE.fullmatch(table.text(row, columns.answer)):
            return False
        if (
            is_blank(question)
            and is_blank(problem)
            and (not follows_on or (is_unit(row.at(columns.answer)) and not self._named))
        ):
            return False  # working away from the table, or a unit under the header
        script = self.students.of_row(row, columns.details)
        above = table.where(row.number - 1, columns.answer)
        if (
            is_blank(question)
            and qualifier(row.at(columns.answer))
            and [e.where for e in script.entries[-1:]] == [above]
        ):
            script.entries[-1] = qualified(script.entries[-1], (), [(row.at(columns.answer), None)])
            return True
        problems = block.titled or ids.problems(block.problem)
        unread = f"Its answer, {quoted(table.text(row, columns.answer))} in row {row.number}, was not marked."
        if is_blank(question):
            message = f"{quoted(table.text(row, columns.answer))} has no question id in its row, so it was not marked."
            script.notice(table.where(row.number, columns.answer), message)
        elif block.problem != "" and not problems:
            label = table.text(row, columns.problem) or str(block.problem)
            if label not in script.strange_problems:
                script.strange_problems.add(label)
                unread += " Nor is any other answer under that name."
                script.notice(
                    table.where(row.number, columns.problem), lambda: f"{ids.unknown_problem(label)} {unread}"
                )
        else:
            where = table.where(row.number, columns.question)
            script.notice(where, lambda: f"{ids.unknown_question(question, problems or None)} {unread}")
        return True

    def _settle_doubts(self) -> None:
        """Place the rows whose label fits several questions, if a spreadsheet made it so and their order tells."""
        if not self._in_doubt:
            return
        places: dict[int, list[int]] = {}
        for place, (script, _) in enumerate(self._named):
            places.setdefault(id(script), []).append(place)
        settled: dict[int, tuple[Target, ...]] = {}
        for own in places.values():
            settled |= dict(zip(own, settle_by_order([self._named[place][1] for place in own]), strict=True))
        for place, columns, index, row, unit in self._in_doubt:
            script, targets = self._named[place]
            if len(settled[place]) == 1 and any(_is_mangled(row.at(c)) for c in (columns.problem, columns.question)):
                self._add(script, columns, index, row, settled[place][0], unit)
                continue
            self._add(trial := SheetScript(), columns, index, row, targets[0], unit)
            if trial.entries:
                message = ambiguous(self.table.text(row, columns.question), targets) + " Its answer was not marked."
                script.notice(self.table.where(row.number, columns.question), message)


def _problem_in(row: Row, columns: Columns) -> Cell:
    """The row's problem cell. It is empty where the row leaves its problem to those above."""
    cell = row.at(columns.problem)
    return "" if is_blank(cell) or cell in _DITTO_MARKS else cell


def _is_mangled(cell: Cell) -> bool:
    return not isinstance(cell, str) or date_numbers(cell) is not None


def _is_short(cell: Cell) -> bool:
    return len(str(cell).split()) <= 2
