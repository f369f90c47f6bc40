"""What a cell's text looks like. This only places cells in a layout; their values are read elsewhere."""

import re

from grader import notation
from grader.sheets.submission import Cell

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_MONTH_NUMBERS = {name: number for number, name in enumerate(_MONTHS, 1)} | {"mrz": 3, "mai": 5, "okt": 10, "dez": 12}
_MONTH = f"({'|'.join(_MONTH_NUMBERS)})[a-z]{{0,6}}"
_YEAR = r"(?:19|20)\d\d"
_DAY_AND_MONTH = re.compile(rf"(\d\d?)(?:[-/]|\. ?){_MONTH}(?:[-/ ]\d{{2,4}})?", re.IGNORECASE)
_MONTH_AND_NUMBER = re.compile(rf"{_MONTH}[- ](\d\d?)", re.IGNORECASE)
_YEAR_FIRST = re.compile(rf"{_YEAR}([-/.])(?P<a>\d\d?)\1(?P<b>\d\d?)(?:[ T][\d:]+)?")
_YEAR_LAST = re.compile(rf"(?P<a>\d\d?)([-/.])(?P<b>\d\d?)\2{_YEAR}(?: [\d:]+)?")
_CHINESE_DATE = re.compile(r"(?P<a>\d\d?)月(?P<b>\d\d?)日")
_MAYBE_DATE = re.compile(r"\d\d?(?:[-/.] ?[A-Za-z]{3}|[-/.]\d\d?[-/.]|月)|\d{4}[-/.]\d\d?[-/.]|[A-Za-z]{3,9}[- ]\d")
_NUMBER_START = re.compile(r"\s*[-+−–]?\s*[.,]?\d")


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip().strip("\u200b\ufeff")


def is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and notation.is_unit(cell)


def starts_with_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_NUMBER_START.match(cell))


def is_prose(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(re.search(r"[^\W\d]{2}\s+[^\W\d]{2}", cell[:200]))


def date_numbers(text: str) -> tuple[int, int] | None:
    """The two numbers, in no certain order, of a date as spreadsheets write one: 2-Jan, 1/2/2026, 2026-01-02."""
    if not _MAYBE_DATE.match(text):
        return None
    text = text.strip()
    if match := _DAY_AND_MONTH.fullmatch(text):
        return int(match[1]), _MONTH_NUMBERS[match[2].casefold()]
    if match := _MONTH_AND_NUMBER.fullmatch(text):
        return int(match[2]), _MONTH_NUMBERS[match[1].casefold()]
    if match := _YEAR_FIRST.fullmatch(text) or _YEAR_LAST.fullmatch(text) or _CHINESE_DATE.fullmatch(text):
        return int(match["a"]), int(match["b"])
    return None


def quoted(text: str) -> str:
    """For a message: one short line."""
    text = " ".join(text[:200].split())
    return f'"{text}"' if len(text) <= 50 else f'"{text[:47]}..."'
