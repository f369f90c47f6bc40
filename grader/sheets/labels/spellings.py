"""Look a label up under ever looser spellings, and take its unit off."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import Generic, TypeVar

from grader.core.patterns import regex
from grader.sheets.cell_kinds import date_numbers, has_sense, is_unit, qualifier, stated_units
from grader.sheets.submission import Cell

LONGEST_LABEL = 500
_GREEK = {
    ord(letter): unicodedata.name(letter).rpartition(" ")[2].lower().replace("lamda", "lambda")
    for letter in "αβγδεθλνπρστφω"
}
FULL_WIDTH = str.maketrans("（）［］【】：", "()[][]:")
_NOISE = regex(r"(?<!\d)\.|\.(?!\d)|[^\w.'′]|_")
_NUMERIC = regex(r"\d{1,9}(?:[.,]\d{1,9})?", re.ASCII)
_NUMBER_PAIR = regex(r"(\d\d?)[-/.](\d\d?)", re.ASCII)
ASIDE = regex(r"[(\[]\s*(?:in\s+(?=\w))?([^()\[\]]*(?:\([^()]*\))?)[)\]][\s:=*?.]*$")
_UNIT_AFTER = regex(r"(?:\s+in\s+|\s*,\s*|\s*/\s*|[\s_]+)(?=\S+$)")
_NOT_A_UNIT = regex(r"[\d.]*\s*(?:pts?|points?|marks?)|t/c.*|y(?:es)?/no?|si|text|[a-j]|[\d.]*", re.IGNORECASE)

T = TypeVar("T")


def _tight(text: str) -> str:
    """The text without spacing, punctuation or subscripting. Between bare numbers a mark is kept: 1-2 is not 12."""
    text = unicodedata.normalize("NFKC", text)
    if not any(map(str.isalpha, text)):
        return ".".join(re.findall(r"\d+", text))
    return _NOISE.sub("", text)


def loose(text: str) -> str:
    return _NOISE.sub("", unicodedata.normalize("NFKD", _tight(text).casefold().translate(_GREEK)))


def as_number(text: str) -> float | None:
    return float(text.replace(",", ".")) if _NUMERIC.fullmatch(text) else None


class SpellingIndex(Generic[T]):
    """Things by their id, under ever looser spellings, and then by their caption."""

    def __init__(self, named: Iterable[tuple[str, str, T]]) -> None:
        self._by_key: dict[Hashable, list[T]] = defaultdict(list)
        for name, caption, thing in named:
            pair = _NUMBER_PAIR.fullmatch(name)
            for key in (
                ("exact", name),
                ("tight", _tight(name)),
                ("loose", loose(name)),
                ("value", as_number(name)),
                ("date", pair and frozenset(map(int, pair.groups()))),
                ("caption", loose(caption)),
                ("bare caption", loose(ASIDE.sub("", caption))),
            ):
                if key[1] not in ("", None):
                    self._by_key[key].append(thing)

    def find(self, label: Cell, wanted: Callable[[T], bool] | None = None) -> tuple[T, ...]:
        for key in self._keys(label):
            if found := tuple(filter(wanted, self._by_key.get(key, ()))):
                return found
        return ()

    @staticmethod
    def _keys(label: Cell) -> Iterable[Hashable]:
        if not isinstance(label, str):  # the number 3.1 may have been typed as 3.10
            yield "value", label
            return
        yield "exact", label
        if numbers := date_numbers(label):
            yield "date", frozenset(numbers)
        yield "tight", _tight(label)
        yield "loose", (plain := loose(label))
        yield "value", as_number(label)
        yield "caption", plain
        yield "bare caption", plain


def unit_in(label: str) -> str:
    """The unit that a heading such as "Answer (kN)" plainly names."""
    unit = split_unit(label[:LONGEST_LABEL].strip())[1]
    return unit if qualifier(unit) else ""


def split_unit(label: str) -> tuple[str, str]:
    """Take "(mm)", "[mm]" or "in mm" off the end. Other asides, such as "(2 points)", go too but give no unit."""
    label = label.translate(FULL_WIDTH)
    if aside := ASIDE.search(label):
        bare, inside = label[: aside.start()].rstrip(), aside[1].strip()
        # A short word that we do not know may still be a unit, and to drop it would change the answer.
        if qualifier(inside) or (len(inside) <= 8 and " " not in inside and not _NOT_A_UNIT.fullmatch(inside)):
            earlier, unit = split_unit(bare) if has_sense(inside) else (bare, "")
            return (earlier, f"{unit} ({inside})") if is_unit(unit) else (bare, inside)
        earlier, unit = split_unit(bare)
        return (earlier, unit) if is_unit(unit) else (bare, next(iter(stated_units(aside[0])), ""))
    if (gap := _UNIT_AFTER.search(label)) and is_unit(label[gap.end() :]):
        return label[: gap.start()], label[gap.end() :]
    return label, ""
