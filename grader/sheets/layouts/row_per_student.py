"""Read a table with a row per student and a column per question, as online forms export it."""

import re
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, pairwise

from grader.core.dates import sort_keys
from grader.core.identity import exact_id, is_one_person, is_rounded_id
from grader.core.patterns import regex
from grader.sheets.cell_kinds import has_letter, is_blank, is_number, is_prose, is_unit, quoted
from grader.sheets.labels.columns import NONE
from grader.sheets.labels.headings import QUALIFYING_ROLES, Role, best_columns, heading, headings_of, role_of
from grader.sheets.labels.question_index import Match, QuestionIndex, Target, ambiguous, settle_by_order
from grader.sheets.labels.student_details import detail_columns, details_above, details_in, is_summary
from grader.sheets.layouts.sheet_script import Layout, SheetScript
from grader.sheets.table import Row, Table
from grader.sheets.values.answer_cells import JOINED, entry_at
from grader.sheets.values.qualifiers import qualified, with_default
from grader.sheets.values.split_cells import filled_length, join_brackets, may_be_one_number

WIDE_HEADER_ROWS = 30
_MOST_COLUMNS = 2000
_MOST_SUMMARIES = 8
_UNIT_OF = regex(r"(.*[^\s_.:(\[-])[\s_.:(\[-]+units?[)\]]?|units?(?: of| for)?[\s_.:-]+(.+)", re.IGNORECASE)
_FORMS_OWN = regex(r"\[(?:score|feedback)\]$|^(?:points|feedback) - |^quiz feedback$", re.IGNORECASE)
_MOVED = "The row has more cells than the header, so a comma in an answer may have moved this one. Check the row."


@dataclass
class _Header:
    row: Row
    questions: dict[int, Match] = field(default_factory=dict)
    unit_columns: dict[Target, int] = field(default_factory=dict)
    beside: dict[int, dict[int, Role | None]] = field(default_factory=dict)  # the columns that qualify each question's
    unplaced: dict[int, str] = field(default_factory=dict)  # the reason, by column


def read_row_per_student(table: Table, ids: QuestionIndex) -> Layout | None:
    """None if the sheet has no such header."""
    index = next((i for i, row in enumerate(table.rows[:WIDE_HEADER_ROWS]) if _is_header(row, ids)), None)
    if index is None:
        return None
    above, rows = table.rows[:index], table.rows[index + 1 :]
    header = _read_header(table, table.rows[index], above[-1] if above else None, ids)
    headings = {c: found for c, found in headings_of(header.row).items() if c not in header.questions}
    rows = _after_subheadings(rows, header, ids)
    columns = detail_columns(headings, rows)
    if not columns:
        if len(rows) > 1 or any(has_letter(cell) and ids.questions(cell).targets for row in rows for cell in row.cells):
            return None  # one student's values, each by its label
        header.unplaced.clear()  # those columns are left to the other layouts
        script = SheetScript(details_above(table, index))
        for row in rows:
            _read_row(table, row, header, script)
        used = (*header.questions, *header.unit_columns.values(), *chain.from_iterable(header.beside.values()))
        rest = table.without({(row.number, column) for row in table.rows[index:] for column in used})
        return Layout([script], bool(script.details), rest)
    for _ in range(_MOST_SUMMARIES):
        rows = rows[:-1] if len(rows) > 1 and is_summary(table, rows[-1], columns) else rows
    scripts = []
    for row in rows:
        script = SheetScript(apart=True)
        script.details = details_in(table, _read_row(table, row, header, script), columns)
        if script.entries and not script.details:
            script.notice(table.where(row.number, min(columns.values())), "This row has no student id or name.")
        scripts.append(script)
    clock = best_columns(headings).get(Role.TIME, -1)
    return Layout(_latest(table, rows, scripts, clock), True, replace(table, rows=above))


def _is_header(row: Row, ids: QuestionIndex) -> bool:
    cells = [cell for cell in row.cells[:_MOST_COLUMNS] if not is_blank(cell)]
    named = [match.targets for cell in cells if (match := ids.questions(cell)).targets]
    for label, cell in pairwise(cells if named else ()):  # as in "F1 | -16 | u2 | -0.8"
        if has_letter(label) and is_number(cell) and not is_prose(cell) and not ids.questions(cell).targets:
            return False
    if len(set(named)) > 1 or (named and len(named) == len(cells) > 1):
        return True
    return bool(named) and bool(detail_columns(headings_of(row), ()))


def _read_header(table: Table, row: Row, above: Row | None, ids: QuestionIndex) -> _Header:
    header = _Header(row)
    sheet_problem = ids.problems(table.name) if table.name else ()
    problem: tuple[str, ...] = ()
    unknown = []
    for column, cell in enumerate((*row.cells[:_MOST_COLUMNS], "")):
        if above and not is_blank(above.at(column)):  # problems in the row above, filled once or merged
            problem = ids.problems(above.at(column))
        label = table.text(row, column).strip()[:500]
        last = next(reversed(header.questions), NONE)
        role = role_of(label.rpartition(" ")[2] if ids.questions(label.rpartition(" ")[0]).targets else label)
        qualifies = not label or (
            role in QUALIFYING_ROLES and role is not Role.UNIT and not ids.questions(label).targets
        )
        after_last = last + 1 + len(header.beside.get(last, ())) + (column - 1 in header.unit_columns.values())
        if qualifies and column == after_last:
            header.beside.setdefault(last, {})[column] = role
            continue
        if not label or _FORMS_OWN.search(label):
            continue
        scope = problem or sheet_problem
        of = _UNIT_OF.fullmatch(label)
        if of and len(owners := _match(of[1] or of[2], scope, ids).targets) == 1:
            header.unit_columns[owners[0]] = column
        elif (found := heading(cell)) and found.role is Role.UNIT and column - 1 in header.questions:
            header.unit_columns[header.questions[column - 1].targets[0]] = column
        elif (match := _match(cell, scope, ids)).targets and not (found and label != match.targets[0].question):
            header.questions[column] = match
        elif not found and not ids.is_statement(cell):
            unknown.append(column)
    _set_aside(table, header, unknown, ids)
    return header


def _match(label: str | float, scope: tuple[str, ...], ids: QuestionIndex) -> Match:
    return match if scope and (match := ids.questions(label, scope)).targets else ids.questions(label)


def _set_aside(table: Table, header: _Header, unknown: list[int], ids: QuestionIndex) -> None:
    """Settle which question each column is, and word the reason for those that are none."""
    settled = settle_by_order([match.targets for match in header.questions.values()])
    for (column, match), targets in zip(list(header.questions.items()), settled, strict=True):
        header.questions[column] = Match(targets, match.unit)
        if len(targets) > 1:
            del header.questions[column]
            header.unplaced[column] = ambiguous(table.text(header.row, column), targets)
    is_complete = len({match.targets for match in header.questions.values()}) == len(ids.targets)
    for column in unknown[:100]:
        label = table.text(header.row, column)
        if not is_complete or len(label.split()) == 1:  # else it is the form's own, such as "How long did it take?"
            header.unplaced[column] = ids.unknown_question(label, None)


def _after_subheadings(rows: tuple[Row, ...], header: _Header, ids: QuestionIndex) -> tuple[Row, ...]:
    """Skip the rows of prompts or units that may follow the header, and keep the units."""
    if len(rows) == 2 and (label := heading(rows[1].cells[0])) and label.role is Role.UNIT:
        rows = rows[::-1]  # the handout's columns turned into rows: question, answer, unit
    for index, row in enumerate(rows[:3]):
        cells = {column: cell for column in header.questions if not is_blank(cell := row.at(column))}
        roles = {found.role for found in headings_of(row).values()}
        units = {column: str(cell).strip() for column, cell in cells.items() if is_unit(cell)}
        if units and (Role.UNIT in roles or (len(cells) > 1 and _has_only_units(row))):
            header.questions |= {column: Match(header.questions[column].targets, units[column]) for column in units}
            continue
        has_prompts = cells and all(_repeats(cell, header.questions[column], ids) for column, cell in cells.items())
        if not has_prompts and Role.STUDENT_ID not in roles:
            return rows[index:]
    return rows[3:]


def _has_only_units(row: Row) -> bool:
    return all(is_unit(cell) or str(cell).strip(" ()[]") in ("", "-", "–") for cell in row.cells)


def _repeats(cell: str | float, match: Match, ids: QuestionIndex) -> bool:
    if not isinstance(cell, str) or len(cell) < 10:
        return False
    return cell.startswith('{"ImportId"') or match.targets[0] in ids.questions(cell).targets


def _read_row(table: Table, row: Row, header: _Header, script: SheetScript) -> Row:
    """Add the row's answers to `script`. Returns the row as it was read, with any cut matrix joined."""
    width, typed = len(header.row.cells), row
    moved_from = _MOST_COLUMNS
    if table.separator and len(row.cells) > width:
        row = Row(row.number, join_brackets(row.cells, table.separator))
        cuts = (c for c in header.questions if table.separator == "," and _is_cut(row, c))
        if len(row.cells) > width:
            moved_from = next(cuts, 0 if filled_length(row.cells) > width else moved_from)
    for column, (targets, unit) in header.questions.items():
        if not is_blank(row.at(column)):
            unit = with_default(table.text(row, header.unit_columns.get(targets[0], NONE)).strip(), unit)
            entry = entry_at(table, row, column, targets[0], unit)
            if column in header.beside:
                entry = qualified(entry, (), [(row.at(c), role) for c, role in header.beside[column].items()])
            if column >= moved_from:
                entry = entry._replace(fault=_MOVED)
            elif len(row.cells) < len(typed.cells) and row.cells[column] not in typed.cells:
                entry = entry._replace(note=JOINED)
            script.entries.append(entry)
    for column, reason in header.unplaced.items():
        if not is_blank(row.at(column)):
            script.notice(table.where(header.row.number, column), partial(_unread, table, row, column, reason))
    return row


def _is_cut(row: Row, column: int) -> bool:
    return may_be_one_number(row.at(column), row.at(column + 1))


def _unread(table: Table, row: Row, column: int, reason: str) -> str:
    return f"{reason} Its answer, {quoted(table.text(row, column))} in row {row.number}, was not marked."


def _latest(table: Table, rows: tuple[Row, ...], scripts: list[SheetScript], clock: int) -> list[SheetScript]:
    """Of one student's rows, keep the last that was sent. Names alone do not show that two rows are one student's."""
    groups: dict[object, list[int]] = {}
    for index, script in enumerate(scripts):
        if script.details or script.entries:
            is_known = script.student_id and not is_rounded_id(script.student_id)
            groups.setdefault(exact_id(script.student_id) if is_known else index, []).append(index)
    has_repeats = any(len(group) > 1 for group in groups.values())
    keys = sort_keys([table.text(row, clock) for row in rows]) if has_repeats else ()
    kept = []
    for group in groups.values():
        numbers = ", ".join(str(rows[index].number) for index in group[:20])
        if len(group) > 1 and not is_one_person([scripts[index].name for index in group]):
            for index in group:
                message = f"Rows {numbers} give the same id under different names. Correct the id that is wrong."
                scripts[index].notice(table.where(rows[index].number, 0), message)
            kept += group
            continue
        last = max(group, key=lambda index: (keys[index], index)) if len(group) > 1 else group[0]
        if len(group) > 1:
            message = f"This student has several rows ({numbers}). The latest, row {rows[last].number}, counts."
            scripts[last].notice(table.where(rows[last].number, 0), message)
        kept.append(last)
    return [scripts[index] for index in kept] or [SheetScript()]
