"""Cut the text of a matrix into rows and entries, at the places that no bracket encloses."""

import re
from collections.abc import Callable

from grader.core.patterns import regex
from grader.notation.unreadable import NotationError, empty_matrix

CLOSERS = {"(": ")", "[": "]", "{": "}"}
_BRACKET = regex(r"[()\[\]{}]")
_BARE_FUNCTION = regex(r"(?:sin|cos|tan|sec|csc|cot|sqrt|√)(?:\^\d)?$")


def closing(text: str, start: int) -> int:
    """Where the bracket that opens at `start` is closed."""
    depth = 0
    for bracket in _BRACKET.finditer(text, start):
        depth += 1 if bracket[0] in CLOSERS else -1
        if not depth:
            return bracket.start()
    raise NotationError(f"A '{text[start]}' is never closed. Add its '{CLOSERS[text[start]]}'.")


def groups(text: str) -> list[tuple[int, int]]:
    """Where each outermost pair of brackets opens and closes."""
    spans: list[tuple[int, int]] = []
    while bracket := _BRACKET.search(text, spans[-1][1] + 1 if spans else 0):
        if bracket[0] not in CLOSERS:
            raise NotationError(f"A '{bracket[0]}' closes nothing. Remove it, or add the bracket that opens it.")
        spans.append((bracket.start(), closing(text, bracket.start())))
    return spans


def split_outside(text: str, separator: str) -> list[str]:
    """Split at a pattern, except inside brackets. The pieces are stripped, and may be empty."""
    masked = list(text)
    for start, end in groups(text):
        masked[start + 1 : end] = "_" * (end - start - 1)
    cuts = [0, *(at for match in re.finditer(separator, "".join(masked)) for at in match.span()), len(text)]
    return [text[start:end].strip() for start, end in zip(cuts[::2], cuts[1::2], strict=True)]


def split_rows(body: str) -> list[str]:
    """The rows of what stands inside a matrix's brackets: `[1, 2], [3, 4]`, or `1 2; 3 4`, or one to a line."""
    spans = groups(body)
    between = "".join(
        body[end + 1 : start] for (_, end), (start, _) in zip([(0, -1), *spans], [*spans, (len(body), 0)], strict=True)
    )
    inner = [body[start + 1 : end] for start, end in spans]
    if spans and not between.strip(",; \t\n"):
        square = all(body[start] != "(" for start, _ in spans)
        if square or any(len(split_entries(row)) > 1 for row in inner):
            return [row.strip() for row in inner]
    return [row for row in split_outside(body, r"[;\n]") if row]


def split_entries(row: str, belongs_before: Callable[[str], bool] = lambda piece: False) -> list[str]:
    """The entries of a row: between commas if it has any, else between spaces that no operator bridges.

    `1 -1` is two entries and `1 - 1` is one. `belongs_before` tells a piece, such as a unit, that cannot start one.
    """
    pieces = split_outside(row.strip(", "), "[,&]")
    if len(pieces) > 1:
        return pieces
    entries: list[str] = []
    for piece in filter(None, split_outside(pieces[0], r"\s+")):
        unfinished = entries and (entries[-1][-1] in "+-*/^=≈" or _BARE_FUNCTION.search(entries[-1][-8:]))
        if unfinished or (entries and (piece in ("+", "-") or piece[0] in "*/^=≈" or belongs_before(piece))):
            entries[-1] += " " + piece
        else:
            entries.append(piece)
    return entries


def check_rectangular(lengths: list[int]) -> None:
    if not lengths or not lengths[0]:
        raise empty_matrix()
    for number, length in enumerate(lengths, start=1):
        if length != lengths[0]:
            raise NotationError(
                f"Row {number} of the matrix has {length} {'entry' if length == 1 else 'entries'} and row 1 has "
                f"{lengths[0]}. Put commas between entries and semicolons between rows."
            )
