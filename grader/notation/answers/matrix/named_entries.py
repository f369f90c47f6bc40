"""A matrix that is given entry by entry: `f1 = 583, f2 = 667`, `583 lb at node 1, ...`, or `(1,1) 4` as if sparse."""

import re

from grader.core.patterns import regex
from grader.notation.answers.matrix.symmetry import completed
from grader.notation.brackets import groups, split_outside
from grader.notation.readings import Reader
from grader.notation.typed.cell_text import Cell
from grader.notation.typed.sign_labels import IsSymbols
from grader.notation.typed.statements import read_statement, without_name
from grader.notation.unreadable import NotationError

_BETWEEN = r"(?:[;\n]|(?<!\d),|,(?!\d))+ ?(?:and )?| and |(?<=[\w.)]) +(?=[^\W\d]\w{0,5}\d\w? ?=)"
_INDEXED = regex(r"(?:[^\W\d]+_?)?(?:\((\d{1,2}), ?(\d{1,2})\)|(?<=[^\W\d])(\d)_?(\d))\s*(?:->|[=:]|\s)\s*(.+)")
_INDEX = regex(r"^([^\d=:]*)(\d+)\D{0,2} ?(?:[=:]|->)|\b((?:node|joint|dof) )(\d+)\W*$")


def named_entries(text: str, shape: tuple[int, ...], reader: Reader, is_symbols: IsSymbols) -> list[list[Cell]]:
    """The rows, or none where the entries are not named."""
    pieces = _statements(text)
    indexed = [found for piece in pieces if (found := _INDEXED.fullmatch(piece))]
    if len(shape) == 2 and len(indexed) == len(pieces) > 1:
        return _by_row_and_column(indexed, shape, reader)
    if len(indexed) == len(pieces) > 1 and all(found[1] for found in indexed):
        return _by_row_and_column(indexed, (shape[0], 1) if indexed[-1][1] > "1" else (1, shape[0]), reader)
    is_vector = len(shape) == 1 or 1 in shape
    if not is_vector or len(pieces) != max(shape) or len(pieces) < 2 or not all(map(_is_named, pieces)):
        return []
    pieces = _in_order(pieces, reader)
    entries = [read_statement(piece, reader, is_symbols) for piece in pieces]
    return [[f"-{value}" if sign < 0 and value[0] != "-" else value for value, sign in entries]]


def _statements(text: str) -> list[str]:
    body = re.sub(r"(?<=[=:])\s+", " ", text)
    if "\n" in body and _INDEXED.match(unnamed := re.sub(r"^\w+ ?= ", "", body)):
        body = unnamed
    for _ in range(2):  # Mathematica wraps a solution in two pairs of braces
        body = body[1:-1].strip() if groups(body) == [(0, len(body) - 1)] else body
    return [piece for piece in split_outside(body, _BETWEEN) if piece]


def _in_order(pieces: list[str], reader: Reader) -> list[str]:
    """Sorts the entries by the numbers in their names, where those count one thing, as in f2, f1."""
    places = [_INDEX.search(piece) for piece in pieces]
    stems = {found and (found[1] or found[3]) for found in places}
    numbers = [int(found[2] or found[4]) for found in places if found]
    # An element's own vector may rightly run from node 3 to node 1.
    if len(stems) == 1 and numbers != sorted(numbers) and not reader.decide("order"):
        pieces = [piece for _, piece in sorted(zip(numbers, pieces, strict=True))]
    elif len(stems) > 1 or numbers != sorted(set(numbers)) or not numbers:
        reader.guess("The entries were taken in the order typed, whatever their names.", "Keep the order asked for.")
    return pieces


def _is_named(piece: str) -> bool:
    return bool(re.search(r"[=:→]|->| (?:at|on|for|is) |\((?:at |node )", piece))


def _by_row_and_column(indexed: list[re.Match[str]], shape: tuple[int, ...], reader: Reader) -> list[list[Cell]]:
    entries = {(int(found[1] or found[3]), int(found[2] or found[4])): without_name(found[5]) for found in indexed}
    if len(entries) < len(indexed):
        raise NotationError("An entry of the matrix is given twice. Give each one once.")
    first = min(1, *map(min, entries))  # Python counts from 0
    height, width = (max(size, *(place[axis] + 1 - first for place in entries)) for axis, size in enumerate(shape))
    rows: list[list[Cell]] = [[entries.get((i + first, j + first), "") for j in range(width)] for i in range(height)]
    return completed(rows, False, reader.notes, gaps_are_zero=True)
