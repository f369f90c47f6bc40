"""What a sheet's titles and footnotes say of the answers near them: their problem, their quantity and their unit."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from typing import NamedTuple

from grader.sheets.cell_kinds import has_letter, has_sense, is_blank, is_unit, same_dimension, stated_units
from grader.sheets.file_limits import MAX_FREE_COLUMNS
from grader.sheets.labels.headings import Role, key_words, role_of
from grader.sheets.labels.question_index import QuestionIndex, Target
from grader.sheets.labels.spellings import split_unit
from grader.sheets.table import Position, Row, Table, as_text

_MOST_TITLES, _MOST_WITH_UNITS = 500, 50
_ABOUT_EVERYTHING = frozenset(("all", "unit", "answer", "result", "value", "final", "given", "are", "is", "note"))


class Title(NamedTuple):
    row: int
    column: int
    text: str


class Titles:
    """A title is text with no filled cell on either side of it."""

    def __init__(self, table: Table, ids: QuestionIndex) -> None:
        self._ids = ids
        self._sheet_problems = ids.problems(table.name) if table.name else ()
        self._titles = list(islice(chain.from_iterable(map(_titles_in, table.rows)), _MOST_TITLES))
        self._problems = [title for title in self._titles if self._names_problem(title.text)]
        self._with_units = [title for title in self._titles if stated_units(title.text)][:_MOST_WITH_UNITS]
        self._with_signs = {title for title in self._titles if title not in self._problems and _gives_sign(title.text)}

    @property
    def may_qualify(self) -> bool:
        return bool(self._with_units or self._with_signs)

    def sign(self, position: Position) -> str:
        """The title just above, if it may give a sign or a factor, as "Members in compression" does."""
        title = _nearest(self._titles, position)
        return title.text if title and title in self._with_signs else ""

    def _names_problem(self, text: str) -> bool:
        return bool(self._ids.problems(split_unit(text)[0])) and not self._ids.questions(text).targets

    def text(self, position: Position) -> str:
        title = _nearest(self._titles, position)
        return title.text if title else ""

    def problems(self, position: Position) -> tuple[str, ...]:
        title = _nearest(self._problems, position)
        return self._ids.problems(split_unit(title.text)[0]) if title else self._sheet_problems

    def unit(self, target: Target, position: Position) -> tuple[Title, str, bool] | None:
        """The title that states a unit of the question's kind, that unit, and whether it surely means this question."""
        own = self._ids.words_of(target) | _ABOUT_EVERYTHING
        found: dict[Title, tuple[str, bool]] = {}
        for title in self._with_units:
            stated = stated_units(title.text)
            if fitting := [unit for unit in stated if same_dimension(unit, target.unit)]:
                words = {
                    word for word in key_words(split_unit(title.text)[0]) if not is_unit(word) and not word.isdigit()
                }
                is_general = "all" in words or "unit" in words or title in self._problems
                is_sure = len(set(fitting)) == 1 and (words <= own or is_general or len(stated) > 1)
                if is_sure or title.row <= position[0]:
                    found[title] = fitting[0], is_sure
        sure = [title for title, (_, is_sure) in found.items() if is_sure]
        chosen = _nearest(sure, position) or _nearest(list(found), position) or next(iter(sure), None)
        return (chosen, *found[chosen]) if chosen else None


def _gives_sign(text: str) -> bool:
    """Longer text is an instruction or a remark."""
    has_factor = bool(re.search(r"[×x*] ?10", text)) and not stated_units(text)
    return len(text.split()) <= 4 and (has_sense(text) or has_factor)


def _titles_in(row: Row) -> Iterator[Title]:
    filled = [(column, cell) for column, cell in enumerate(row.cells[:MAX_FREE_COLUMNS]) if not is_blank(cell)]
    for place, (column, cell) in enumerate(filled):
        if not has_letter(cell) or not is_blank(row.at(column - 1)):
            continue
        if is_blank(row.at(column + 1)):
            yield Title(row.number, column, as_text(cell)[:300].strip())
        elif role_of(cell) in (Role.UNIT, Role.PROBLEM) and not role_of(row.at(column + 1)):  # "Units | N | mm"
            rest = ", ".join(as_text(other) for _, other in filled[place + 1 : place + 5])
            yield Title(row.number, column, f"Units: {rest}" if role_of(cell) is Role.UNIT else rest)


def _nearest(titles: list[Title], position: Position) -> Title | None:
    """The last one above and not to the right. Failing that, one that is centred above."""
    above = [title for title in titles if title.row <= position[0]]
    return max(above, key=lambda title: (title.column <= position[1], title.row, title.column), default=None)
