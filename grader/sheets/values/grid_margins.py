"""Take off what is written round a matrix: its freedoms' numbers or names, brackets, a factor and a unit."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise, takewhile
from typing import NamedTuple, cast

from grader.core.patterns import regex
from grader.sheets.cell_kinds import has_letter, is_blank, is_number, is_prose, is_unit, qualifier
from grader.sheets.labels.columns import NONE, Columns
from grader.sheets.table import Position, Row, as_text

_FREEDOM = regex(
    r"\(?(?:(?i:dof|node) ?)?(?:(?P<before>[^\W\d_]{0,5}?)[ _]?(?P<node>\d{1,3}|[A-Z](?![a-w]))_?(?P<after>[xyz]?))\)?"
)
_AXES = {"x": 0, "u": 0, "y": 1, "v": 1, "z": 2, "w": 2}
_ROTATION = regex(r"θ|φ|ϕ|theta|phi|r(?:ot|z)|m", re.IGNORECASE)
_PUNCTUATION = regex(r"[\[\]{}|=×x*]|[^\W\d]\w{0,3} ?=|(?i:dofs?)")
_TRAILING_FACTOR = regex(r"(.*\d)(?: ?[*×]| x)")
_OTHER_ORDER = (
    "The freedoms written round this matrix may not be in the order asked. Write it in that order, without them."
)

_Lines = dict[int, dict[int, str]]  # the text of each filled cell, by row and column


class Margins(NamedTuple):
    rows: tuple[Row, ...]  # from the question's own on, without the margins; empty if there are none
    factor: str
    unit: str
    order: tuple[int, ...]  # in which to take the rows and columns; empty if they stand as asked
    doubt: str
    last_row: int  # that has a margin


def take_margins(rows: Sequence[Row], columns: Columns, shape: tuple[int, int], nodes: tuple[str, ...]) -> Margins:
    """`rows` start with the question's own, and may go on past its grid."""
    rows = [rows[0], *(row for _, row in takewhile(lambda pair: pair[1].number - pair[0].number < 3, pairwise(rows)))]
    own = [rows[0], *takewhile(lambda row: is_blank(row.at(columns.question)), rows[1:])]
    rows = own if len(own) >= shape[0] else rows  # else the freedoms' names may stand where questions' ids do
    skipped = {columns.problem, *columns.details.values()}
    lines = {
        row.number: {
            column: as_text(row.cells[column]).strip()
            for column in range(max(columns.question + (row is rows[0]), 0), min(len(row.cells), columns.end))
            if column not in skipped and not is_blank(row.cells[column])
        }
        for row in rows
    }
    taken, factors, unit = _take_qualifiers(lines, own, columns, max(shape))
    height, width = shape
    lines = {number: line for number, line in lines.items() if max(line, default=NONE) >= columns.answer}
    edges = _edges(lines, height, width, columns) or (_edges(lines, 1, height, columns) if width == 1 else [])
    names = [[lines[number][column] for number, column in edge] for edge in edges]
    orders = {_order(edge, nodes) for edge in names}
    order = next(iter(orders)) if len(orders) == 1 else ()
    order = () if order == tuple(sorted(order)) else order
    # One line of numbers along a matrix may be a row of entries too many.
    is_sure = not order and len(orders) < 2 and (len(names) != 1 or 1 in shape or has_letter(names[0][0]))
    gone = {*taken, *chain.from_iterable(edges)}
    kept = tuple(row.without(gone) for row in rows) if gone else ()
    last_row = max((number for number, _ in gone), default=0)
    return Margins(kept, "*".join(factors), unit, order, "" if is_sure else _OTHER_ORDER, last_row)


def _take_qualifiers(
    lines: _Lines, own: Sequence[Row], columns: Columns, size: int
) -> tuple[list[Position], list[str], str]:
    """Removes brackets, factors and the unit from the lines. Returns where they stood, the factors and the unit."""
    taken: list[Position] = []
    factors: list[str] = []
    unit = ""
    for row in own:
        line = lines[row.number]
        for column, text in [item for item in line.items() if item[0] >= columns.answer]:
            found = qualifier(text) if text[0] in "×x*·" or (column - 1 not in line and column > min(line)) else None
            if found and not found.sense:
                factors, unit = factors + [found.factor[1:]] * bool(found.factor), found.unit or unit
            elif factor := _TRAILING_FACTOR.fullmatch(text):
                factors.append(factor[1])
            elif not _PUNCTUATION.fullmatch(text) or (text == "x" and len(line) <= size):
                continue
            taken.append((row.number, column))
            del line[column]
    return taken, factors, unit


def _edges(lines: _Lines, height: int, width: int, columns: Columns) -> list[list[Position]]:
    """The cells that name freedoms, along the top or the bottom, and down the sides."""
    full = {
        number: [column for column, text in line.items() if column >= columns.answer and not _is_aside(text)]
        for number, line in lines.items()
    }
    numbers = [number for number, places in full.items() if len(places) >= width]
    for start in range(min(2, len(numbers))):  # the first line may be a factor
        edges: list[list[Position]] = []
        body = numbers[start : start + height + 1]
        if width > 1 and len(body) > height:
            edges, body = _across(lines, full, body, width, columns)
        body = body[:height]
        if len(body) < height or (not edges and any(columns.question in lines[number] for number in body)):
            continue
        edges += _down_the_sides(lines, full, body, width, columns) if height > 1 else []
        spelt = {tuple(lines[number][column] for number, column in edge) for edge in edges}
        if len(spelt) > 1 and not any(has_letter(names[0]) for names in spelt) and height == width:
            return []  # numbers that differ along the top and the side are entries
        if edges:
            return edges
    return []


def _across(
    lines: _Lines, full: dict[int, list[int]], body: list[int], width: int, columns: Columns
) -> tuple[list[list[Position]], list[int]]:
    """The names along the top or the bottom, if there are any, and the rows that are left."""
    for across, rest in ((body[0], body[1:]), (body[-1], body[:-1])):
        edge = [(across, column) for column in full[across][-width:]]
        names = [lines[number][column] for number, column in edge]
        asked = [lines[number].get(columns.question) for number in rest if columns.question in lines[number]]
        if (
            _are_freedoms(names)
            and asked in ([], names)
            and (across < rest[0] or columns.question not in lines[across])
        ):
            return [edge], rest
    return [], body


def _down_the_sides(
    lines: _Lines, full: dict[int, list[int]], body: list[int], width: int, columns: Columns
) -> Iterator[list[Position]]:
    """Among the entries' own columns, only as many count as the rows are too wide."""
    shared = sorted(set.intersection(*(set(lines[number]) for number in body)))
    spare = max(len(full[number]) for number in body) - width
    sides = [c for c in shared if _are_freedoms([lines[number][c] for number in body])]
    sides.sort(key=lambda column: not has_letter(lines[body[0]][column]))
    for column in sides:
        is_outer = all(column in (full[number][0], full[number][-1]) for number in body)
        if column < columns.answer or (spare > 0 and is_outer):
            spare -= column >= columns.answer
            yield [(number, column) for number in body]


def _is_aside(text: str) -> bool:
    return is_unit(text) or (is_prose(text) and not is_number(text))


def _are_freedoms(names: list[str]) -> bool:
    is_alike = len(set(map(has_letter, names))) == 1
    return is_alike and len(set(names)) == len(names) and "0" not in names and all(map(_FREEDOM.fullmatch, names))


def _order(names: list[str], nodes: tuple[str, ...]) -> tuple[int, ...]:
    """For each row that is asked, the one that the student wrote it in. `nodes` are those of the asked rows.

    Both are ranked node by node, and at each node by x, y, z and then the rotation. So it does not matter whether
    the freedoms are named, or numbered through the whole structure.
    """

    def rank(name: str) -> tuple[int, str, int]:
        found = cast(re.Match[str], _FREEDOM.fullmatch(name))
        axis = 3 if _ROTATION.match(found["before"]) else _AXES.get(found["after"] or found["before"][-1:].lower(), 0)
        return len(found["node"]), found["node"], axis

    places = range(len(names))
    ranks = list(map(rank, names))
    written = sorted(places, key=ranks.__getitem__)
    is_local = min(ranks)[1] == "1" and written == list(places) and {node for _, node, _ in ranks} != set(nodes)
    if is_local or len(nodes) != len(names):
        return tuple(written)
    asked = sorted(places, key=lambda place: (len(nodes[place]), nodes[place]))
    return tuple(written[asked.index(place)] for place in places)
