"""A cell as a student left it: blank, a spreadsheet's error, or text to read."""

import re
from functools import lru_cache

from grader.core.patterns import regex
from grader.notation.characters import clean
from grader.notation.typed.programs import from_program
from grader.notation.unreadable import MAX_VALUE_LENGTH, NotationError, check_length, quote

Cell = str | float  # a float is a workbook's number

_BLANK = regex(
    r"""[-\s?._/*"'()\[\]]*(?:(?:n\s?[/.]?\s?a|tb[ad]|todo|idk|blank|empty|skip(?:ped)?|unanswered|unsure|x{2,}
    |no\ (?:answer|idea|clue)|not\ (?:answered|attempted|applicable|done|sure)
    |(?:i\ )?(?:don'?t|do\ not)\ know)[-\s?._!"')\]]*)?""",
    re.VERBOSE | re.IGNORECASE,
)
_LONGEST_BLANK = 200
_SPREADSHEET_ERROR = regex(r"#[A-ZÀ-Ý¡¿][A-ZÀ-Ý/0_]+[!?]?|Err:\d{3}|#{3,}")
_BOLD = regex(r"\^([^^]+(?:\^[^^]+)*)\^")  # **bold**, once it is cleaned
# Mathematica's, which would be cleaned to feet
_PRECISION_MARK = regex(r"(?<=[\d.])`[\d.]*(?=\*\^|[,}])|(?<=\.)`|(?<=\d{6})`[\d.]*")
_QUOTED = regex(r"""(["'`])([^"']*)\1|'([^']*)""")


def is_blank(cell: Cell) -> bool:
    """Whether the cell gives no answer: it is empty, or says `n/a`, `-`, `?` or the like. `none` is an answer."""
    if not isinstance(cell, str) or cell[:1].isdecimal() or cell == "[]":  # the empty set, as programs print it
        return False
    text = cell.strip()
    return len(text) <= _LONGEST_BLANK and _says_nothing(text)


@lru_cache(maxsize=1024)
def _says_nothing(text: str) -> bool:
    return bool(_BLANK.fullmatch(clean(text)))


def text_of(cell: Cell, limit: int = MAX_VALUE_LENGTH) -> str:
    """The cell in plain characters, without a spreadsheet's quotes or what a program printed round it."""
    if not isinstance(cell, str):
        return repr(float(cell) + 0.0).removesuffix(".0")
    check_length(cell.strip(), limit)
    text = clean(_PRECISION_MARK.sub("", cell))
    check_length(text, limit)
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise NotationError(f"The cell shows the spreadsheet error {quote(text)}. Mend its formula, or type the value.")
    if bold := _BOLD.fullmatch(text):
        text = bold[1].strip()
    if quoted := _QUOTED.fullmatch(text.removeprefix("=")):
        text = (quoted[2] or quoted[3] or "").strip()
    if not (text := from_program(text)):
        raise NotationError("The cell is empty. Type an answer in it.")
    return text
