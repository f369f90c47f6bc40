"""A file to its submissions: read each sheet in the layouts that fit it, and put the sheets together by student."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

from grader.core.handout_format import CARRIED_MARK, CARRIED_SHEET, CHUNK_EDGE
from grader.core.identity import is_rounded_id
from grader.core.patterns import regex
from grader.core.phrases import capitalised
from grader.sheets.cell_kinds import Qualifier, has_letter, is_number, is_unit, leading_number, qualifier, quoted
from grader.sheets.file_limits import MAX_FREE_ROWS, UnreadableFile
from grader.sheets.formats.detect import read_tables
from grader.sheets.formats.text_formulas import TextFormulas
from grader.sheets.labels.headings import Role, role_of
from grader.sheets.labels.question_index import QuestionIndex, Target, index_of, within
from grader.sheets.labels.student_details import DETAIL_ROLES, Details, details_above
from grader.sheets.labels.titles import Titles
from grader.sheets.layouts.by_student import by_student
from grader.sheets.layouts.free_form import SheetFindings
from grader.sheets.layouts.labelled_values import read_labelled_values
from grader.sheets.layouts.member_tables import read_member_tables
from grader.sheets.layouts.one_column import split_lines
from grader.sheets.layouts.row_per_answer import read_row_per_answer
from grader.sheets.layouts.row_per_student import WIDE_HEADER_ROWS, read_row_per_student
from grader.sheets.layouts.sheet_script import MAX_NOTICES, SheetScript
from grader.sheets.submission import Entry, Outline, Submission
from grader.sheets.table import Position, Table, as_text, column_letters, position_of
from grader.sheets.values.qualifiers import in_doubt

_COVER_ROWS = 30
_SCRATCH_NAME = regex(
    r"(?<![a-z])(?:scratch\w*|work(?:ings?)?|rough|drafts?|calc(?:s|ulations?)?|notes?|old|backup|temp|tmp|example)"
    r"(?![a-z])",
    re.IGNORECASE,
)
_NO_TABLE = (
    'No table of answers was found{}. It needs a header row with "question" and "answer" (and "problem", where there '
    "are several), or a column for each question."
)
_FROM_WORKING = "This was taken from the working, as the table of answers has none. Put the answer in the table."


class _Rank(IntEnum):
    """How far a part of a sheet is meant as the student's answers. Only the best that has any counts in full."""

    ANSWERS = 0  # headed as such
    RESULTS = 1  # in any other layout
    WORKING = 2  # on the side, or on a scratch sheet
    HIDDEN = 3


class _Section(NamedTuple):
    """What one layout found on one sheet."""

    table: Table
    rank: _Rank
    scripts: list[SheetScript]
    is_draft: bool  # on a hidden or scratch sheet
    is_headed: bool


class _Sheet(NamedTuple):
    sections: list[_Section]
    unread: dict[Position, tuple[Target, ...]]  # with the questions that each cell may answer
    rest: SheetFindings  # its `cells` are those that no layout has accounted for


def read_submissions(data: bytes, name: str, outline: Outline) -> list[Submission]:
    return submissions_in(read_tables(data, name), outline)


def submissions_in(tables: Sequence[Table], outline: Outline) -> list[Submission]:
    """Each student's answers in a file. Raises UnreadableFile, also where it holds no table of answers."""
    ids = index_of(outline)
    tables = [table for table in tables if table.rows and not _is_carrier(table)]
    if not tables:
        raise UnreadableFile("The file is empty: no cell has anything in it.", "Ask for the file with the answers.")
    sheets = [_read_sheet(table, ids) for table in tables]
    sections = [section for sheet in sheets for section in sheet.sections]
    if not sections:
        limit = f" in the first {MAX_FREE_ROWS:,} filled rows ({WIDE_HEADER_ROWS} for a row per student), the limit"
        what = _NO_TABLE.format(limit * any(len(table.rows) > WIDE_HEADER_ROWS for table in tables))
        raise UnreadableFile(what, "Ask for the answers on the answer sheet that was handed out.")
    answered = [section for section in sections if any(script.entries for script in section.scripts)]
    best = min(section.rank for section in answered or sections)
    students = _students(sections, answered, best)
    if len(students) == 1 and not (students[0].student_id and students[0].name):
        students[0].details = _cover_details([sheet.rest.table for sheet in sheets], students[0].details)
    for sheet in sheets:
        if (sheet.unread or sheet.rest.cells) and not sheet.rest.table.hidden:
            _mention_unread(sheet, students, is_free_form=best is not _Rank.ANSWERS or not answered)
    formulas = TextFormulas(tables)
    return [_submission(student, sections[0].table.separator, formulas) for student in students]


def _students(sections: list[_Section], answered: list[_Section], best: _Rank) -> list[SheetScript]:
    """The students in the sections of the best rank. Lesser sections only fill gaps in their answers."""
    students = by_student([script for section in sections if section.rank <= best for script in section.scripts])
    for section in sorted(answered, key=lambda section: section.rank):
        if section.rank > best:
            _add_lesser(section, students)
        elif section.table.hidden:
            students[0].notices.append(f"The answers were read from the hidden sheet {quoted(section.table.name)}.")
    return students


def _read_sheet(table: Table, ids: QuestionIndex, may_split: bool = True) -> _Sheet:
    """Each layout reads what the one before it has left."""
    tabulated = read_member_tables(table, ids)
    in_tables = tabulated.scripts() if tabulated else []
    rest = tabulated.rest() if tabulated else table
    headed = read_row_per_answer(rest, ids) or read_row_per_student(rest, ids)
    if may_split and not headed and not in_tables and (split := split_lines(table)):
        sheet = _read_sheet(split, ids, may_split=False)
        if sheet.sections:
            return sheet
    labelled = read_labelled_values(headed.rest if headed else rest, ids)
    name = table.name
    is_scratch = bool(_SCRATCH_NAME.search(name)) and not ids.problems(name) and "answer" not in name.lower()
    free = _Rank.WORKING if is_scratch else _Rank.RESULTS
    has_others = in_tables or (headed and any(script.entries for script in headed.scripts))
    found = [(_Rank.WORKING if has_others else free, labelled.scripts(), False), (free, in_tables, False)]
    if headed:
        found.append((_Rank.ANSWERS if headed.is_plain and not is_scratch else _Rank.RESULTS, headed.scripts, True))
    sections = [
        _Section(table, _Rank.HIDDEN if table.hidden else rank, scripts, is_scratch or table.hidden, is_headed)
        for rank, scripts, is_headed in reversed(found)
        if scripts
    ]
    if labelled.titles.may_qualify:
        for script in (script for section in sections for script in section.scripts):
            script.entries = [_under_titles(entry, labelled.titles, ids) for entry in script.entries]
    return _Sheet(sections, labelled.unread | (tabulated.unread if tabulated else {}), labelled)


def _under_titles(entry: Entry, titles: Titles, ids: QuestionIndex) -> Entry:
    """Apply a title such as "Forces (N)". One that may be about something else only casts doubt."""
    target = ids.target(entry.problem, entry.question)
    if target.unit and (sign := titles.sign(position_of(entry.where))):
        entry = in_doubt(entry, sign)
    own = qualifier(entry.unit) or Qualifier("", entry.unit, "")
    stated = titles.unit(target, position_of(entry.where)) if own.unit in ("", target.unit) else None
    if not stated or stated[1] == target.unit or any(map(is_unit, as_text(entry.cell).split()[1:])):
        return entry
    title, unit, is_sure = stated
    if is_sure and not own.unit and not own.factor:
        return entry._replace(unit=f"{unit} {own.sense}".strip())
    return in_doubt(entry, title.text)


def _mention_unread(sheet: _Sheet, students: list[SheetScript], is_free_form: bool) -> None:
    """Name the unread cells that may hold a missing answer."""
    rest, answered = sheet.rest, {entry[:2] for student in students for entry in student.entries}
    missing = tuple(target for target in rest.ids.targets if target[:2] not in answered)
    unread = _suspects(sheet, missing, {problem for problem, _ in answered}, is_free_form)
    cells = sorted(position for position, targets in unread.items() if not set(targets).isdisjoint(missing))
    if cells:
        suspected = {target for position in cells for target in unread[position]}
        students[0].notices.append(
            f"{capitalised(_called(rest.table))} may hold answers to "
            f"{_listed([target.question for target in missing if target in suspected])} in cells that were not read: "
            f"{_listed([f'{column_letters(column)}{number}' for number, column in cells])}. "
            'Put them under a header row with "problem", "question" and "answer".'
        )


def _suspects(
    sheet: _Sheet, missing: tuple[Target, ...], begun: set[str], is_free_form: bool
) -> dict[Position, tuple[Target, ...]]:
    """The questions that each unread cell may answer. `begun` are the problems that have some answer."""
    rest, unread = sheet.rest, defaultdict(tuple, sheet.unread)
    details = {number for (number, _), cell in rest.cells.items() if role_of(cell) in DETAIL_ROLES}
    numeric = tuple(target for target in missing if target.unit)
    for (number, column), cell in rest.cells.items() if missing else ():
        is_labelled = any(has_letter(rest.cells.get(near, "")) for near in ((number, column - 1), (number - 1, column)))
        is_value = is_number(cell) or "=" in as_text(cell)
        if number in details or not (is_value or (number, column - 1) in rest.cells):
            continue
        problems = rest.titles.problems((number, column))
        if is_free_form or (problems and begun.isdisjoint(problems)):
            unread[number, column] += within(rest.ids.targets, problems)
        elif sheet.sections and is_value and (is_labelled or has_letter(cell)):
            # Beside a table of answers, most cells are working, so only a labelled value counts.
            unread[number, column] += numeric
    return unread


def _called(table: Table) -> str:
    return f"the {'hidden ' * table.hidden}sheet {quoted(table.name)}" if table.name else "the file"


def _listed(names: list[str]) -> str:
    return ", ".join(dict.fromkeys(names[:5])) + ", ..." * (len(names) > 5)


def _cover_details(tables: list[Table], details: Details) -> Details:
    """Complete the details from a cover sheet, where "Name" may also head a list of anything else."""
    for table in tables:
        found = {} if table.hidden else details_above(table, _COVER_ROWS)
        if Role.STUDENT_ID in found and details.get(Role.STUDENT_ID, found[Role.STUDENT_ID]) == found[Role.STUDENT_ID]:
            return found | details
    return details


def _add_lesser(section: _Section, students: list[SheetScript]) -> None:
    """Fill the gaps in the answers, and mention other values. A draft counts only if it repeats no question."""
    by_id, called = {student.student_id: student for student in students}, _called(section.table)
    for script in by_student(section.scripts):
        student = by_id.get(script.student_id, students[0])
        is_theirs = script.student_id == student.student_id != "" or (
            len(students) == 1 and "" in (script.student_id, student.student_id)
        )
        given = {entry[:2]: entry for entry in student.entries}
        new = [entry for entry in script.entries if entry[:2] not in given]
        other = [entry for entry in script.entries if entry[:2] in given and not _agree(entry, given[entry[:2]])]
        if not is_theirs or (section.is_draft and len(new) < len(script.entries)):
            other += new
        elif new:
            is_working = section.rank is _Rank.WORKING and not section.is_headed
            student.entries += [e._replace(doubt=e.doubt or _FROM_WORKING) if is_working else e for e in new]
            student.details = script.details | student.details
            student.notices += script.notices
            if section.is_draft:
                student.notices.append(f"Some answers were found only in {called}, and were read from there.")
        if other:
            questions = _listed([entry.question for entry in other])
            student.notices.append(f"{capitalised(called)} has other values for {questions}. They were not marked.")


def _agree(working: Entry, answer: Entry) -> bool:
    """Working often has more figures than the answer, or another prefix to its unit."""
    if working.grid == answer.grid and as_text(working.cell) == as_text(answer.cell):
        return True
    first, second = (leading_number(entry.cell) for entry in (working, answer))
    if working.grid or not first or not second or first * second < 0:
        return first == second == 0
    thousands = math.log10(abs(first)) / 3 - math.log10(abs(second)) / 3
    return abs(thousands - round(thousands)) < math.log10(1.01) / 3


def _submission(student: SheetScript, separator: str, formulas: TextFormulas) -> Submission:
    notices = student.notices[:MAX_NOTICES]
    if more := student.unlisted + len(student.notices) - len(notices):
        notices.append(f"{more:,} more rows were not read either.")
    if is_rounded_id(student.student_id):
        notices.append(f"A spreadsheet has rounded the student id to {student.student_id}. Type it again, as text.")
        student = replace(student, details=student.details | {Role.STUDENT_ID: ""})
    return Submission(student.student_id, student.name, formulas.work_out(student.entries), tuple(notices), separator)


def _is_carrier(table: Table) -> bool:
    return table.name == CARRIED_SHEET or (bool(table.rows) and CARRIED_MARK in table.rows[0].cells)


def carried_in(tables: Sequence[Table]) -> str | None:
    """What the handout put into this workbook for the self-check. A student can edit it, so it proves nothing."""
    for table in filter(_is_carrier, tables):
        cells = (cell for row in table.rows for cell in row.cells if isinstance(cell, str))
        chunks = [cell[1:-1] for cell in cells if cell.startswith(CHUNK_EDGE) and cell.endswith(CHUNK_EDGE)]
        if chunks:
            return "".join(chunks)
    return None
