"""The separators that students put between a matrix's rows and entries."""

import re
from collections.abc import Callable, Iterator

from grader.core.patterns import regex
from grader.notation.brackets import split_entries, split_outside, split_rows
from grader.notation.typed.cell_text import Cell
from grader.notation.typed.digits import without_spaced_groups

_COMMA_IN_NUMBER = regex(r"(?<=\d),(?=\d)")
_HIDDEN_COMMA = "\x01"


def ways_to_split(body: str, shape: tuple[int, ...], is_unit: Callable[[str], bool]) -> Iterator[list[list[Cell]]]:
    """The ways to cut the text into entries, likeliest first."""
    if max(shape) == 1 and not re.search(r"[;\n]|, |\d +[\d.]|\w +-\w", body):
        yield [[body.strip()]]
    hidden = _COMMA_IN_NUMBER.sub(_HIDDEN_COMMA, body)
    has_other_separator = re.search(r", |[\d)] +[-+]?[\d.(]", body)
    for text in dict.fromkeys((hidden, body) if has_other_separator else (body, hidden)):
        lines = split_rows(text)
        yield _with_commas(
            [split_entries(line, is_unit) if ";" not in line else split_outside(line, ";") for line in lines]
        )
        if "  " in text:
            yield _with_commas([split_outside(line, "  ") for line in lines])
        if "- " in text:
            yield _with_commas([split_entries(line.replace("- ", "-"), is_unit) for line in lines])
        if " / " in text and len(lines) == 1:
            yield _with_commas([split_entries(line, is_unit) for line in split_outside(text, " / ")])
        if (ungrouped := without_spaced_groups(text)) != text:
            yield _with_commas([split_entries(line, is_unit) for line in split_rows(ungrouped)])
        if "\n" in text:
            yield _with_commas([split_outside(line.strip("; "), ";") for line in split_outside(text.strip(), "\n")])
            yield _with_commas(
                [split_entries(line.replace("\n", " "), is_unit) for line in split_outside(text, ";") if line]
            )
        if "," in text and len(lines) == 1:
            yield _with_commas([split_entries(line, is_unit) for line in split_outside(text, ",") if line])


def _with_commas(rows: list[list[str]]) -> list[list[Cell]]:
    return [[entry.replace(_HIDDEN_COMMA, ",") for entry in row] for row in rows]
