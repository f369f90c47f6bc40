"""What a cell's text looks like. This only places cells in a layout; their values are read elsewhere."""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from grader import notation
from grader.core.patterns import regex
from grader.sheets.submission import Cell

_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()  # noqa: SIM905
_MONTH_NUMBERS = {name: number for number, name in enumerate(_MONTHS, 1)} | {"mrz": 3, "mai": 5, "okt": 10, "dez": 12}
_MONTH = f"({'|'.join(_MONTH_NUMBERS)})[a-z]{{0,6}}"
_YEAR = r"(?:19|20)\d\d"
_DAY_AND_MONTH = regex(rf"(\d\d?)(?:[-/]|\. ?){_MONTH}(?:[-/ ]\d{{2,4}})?", re.IGNORECASE)
_MONTH_AND_NUMBER = regex(rf"{_MONTH}[- ](\d\d?)", re.IGNORECASE)
_YEAR_FIRST = regex(rf"{_YEAR}([-/.])(?P<a>\d\d?)\1(?P<b>\d\d?)(?:[ T][\d:]+)?")
_YEAR_LAST = regex(rf"(?P<a>\d\d?)([-/.])(?P<b>\d\d?)\2{_YEAR}(?: [\d:]+)?")
_CHINESE_DATE = regex(r"(?P<a>\d\d?)月(?P<b>\d\d?)日")
_MAYBE_DATE = regex(r"\d\d?(?:[-/.] ?[A-Za-z]{3}|[-/.]\d\d?[-/.]|月)|\d{4}[-/.]\d\d?[-/.]|[A-Za-z]{3,9}[- ]\d")
_LEADING_NUMBER = regex(r"\s*[-+]?\d{1,20}(?:\.\d{1,20})?(?:[eE][-+]?\d\d?)?")
_FACTOR = regex(
    r"(?:[×x*·] ?)?(?:10 ?(?:\^|\*\*) ?[({]?(?P<power>[-+]?\d\d?)[)}]?|10(?P<raised>⁻?[⁰¹²³⁴-⁹]{1,2}))"
    r"|(?:[×x*·] ?(?:1(?:\.0+)?)?)?e(?P<exponent>[-+]?\d\d?)(?<!^e\d)|[×x*·] ?10(?P<lowered>-\d\d?)"
    r"|[×x*·] ?(?P<plain>10+|0\.0*1)(?![\d.,])",
    re.IGNORECASE,
)
_STATED_UNIT = regex(r"(?:[(\[,;:=]|\b(?:in|and)\b|\s(?=[×x] ?10))\s*((?:(?!\b(?:in|and)\s)[^()\[\],;:=])+)")
_LABEL_WITH_UNIT = regex(r"\s*\w+ ?[(\[]")  # as "F2 (kN)" or "N (kN)"
_LONGEST_QUALIFIER = 60
_NUMBER_START = regex(r"\s*[-+−–—－＋]?\s*[.,]?\d")


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip().strip("\u200b\ufeff")


@lru_cache(maxsize=4096)
def is_unit(cell: Cell) -> bool:
    return isinstance(cell, str) and notation.is_unit(cell) and not _LABEL_WITH_UNIT.match(cell)


def starts_with_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_NUMBER_START.match(cell))


def is_number(cell: Cell) -> bool:
    """Whether this starts as a value does, and is no numbered title."""
    if not isinstance(cell, str):
        return True
    return starts_with_number(cell.lstrip("=≈~(")) and not re.match(r"\s*\d+[.)] +[^\W\d]{4}", cell)


def leading_number(cell: Cell) -> float | None:
    if not isinstance(cell, str):
        return cell
    found = _LEADING_NUMBER.match(cell.replace("−", "-").replace(",", "."))
    return float(found[0]) if found else None


def has_letter(cell: Cell) -> bool:
    return isinstance(cell, str) and any(map(str.isalpha, cell[:50]))


def has_sense(cell: Cell) -> bool:
    """Whether a word or an arrow in it gives a sign, as "compression" and "downward" do."""
    return isinstance(cell, str) and notation.without_sign_labels(cell[:300]) is not None


class Qualifier(NamedTuple):
    factor: str  # as "×10^-3"
    unit: str
    sense: str  # as typed


@lru_cache(maxsize=4096)
def qualifier(cell: Cell) -> Qualifier | None:
    """The parts of a cell that holds nothing but a factor, a unit and a sense, such as "x10^-4 m" or "kN (C)"."""
    if not isinstance(cell, str) or not 0 < len(text := cell.strip()) <= _LONGEST_QUALIFIER:
        return None
    factor = ""
    if found := _FACTOR.match(inner := text.strip("()[]").replace("−", "-").replace("–", "-")):
        digits = unicodedata.normalize("NFKC", found[found.lastgroup or 0]).replace("−", "-")
        factor = f"×10^{round(math.log10(float(digits))) if found['plain'] else int(digits)}"
        text = inner[found.end() :].strip()
    unit = text.removeprefix("in ").strip("()[]") if text.count("(") < 2 and text[:1] in "([" else text
    unit = unit.removeprefix("in ")
    if not text or is_unit(unit):
        return Qualifier(factor, unit, "")
    rest = notation.without_sign_labels(text)
    if rest is None or (rest and not is_unit(rest)):
        return None
    return Qualifier(factor, rest, text.replace(rest, "", 1).strip(" ,;"))


@lru_cache(maxsize=1024)
def stated_units(text: str) -> tuple[str, ...]:
    """The units that words state, as in "Forces (N)" or "all in kN and mm". The unit of a number is not one."""
    pieces = (piece.strip(" .") for piece in _STATED_UNIT.findall(text[:300]))
    found = map(qualifier, filter(_may_hold_unit, pieces))
    return tuple(f"{each.factor[1:]} {each.unit}".strip() for each in found if each and each.unit)


def _may_hold_unit(text: str) -> bool:
    """Several plain words do not, unless one of them is a unit."""
    words = text.replace(".", " ").split()
    return len(words) < 2 or not all(map(str.isalpha, words)) or any(map(is_unit, (text, *words)))


@lru_cache(maxsize=1024)
def same_dimension(first: str, second: str) -> bool:
    """Whether two units, each perhaps after a factor, measure the same thing."""
    try:
        one, other = (notation.parse_unit(found.unit if (found := qualifier(u)) else u) for u in (first, second))
    except notation.NotationError:
        return False
    return bool(second) and one.dimension == other.dimension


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
    """Someone's text in quotes, as one short line for a message."""
    text = " ".join(text[:200].split())
    return f'"{text}"' if len(text) <= 50 else f'"{text[:47]}..."'
