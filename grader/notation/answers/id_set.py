"""Answers that name some members, nodes or rows."""

import re
from collections.abc import Mapping, Sequence

from grader.core.patterns import regex
from grader.core.phrases import CARDINALS, first_few
from grader.notation.typed.cell_text import Cell, text_of
from grader.notation.typed.latex import from_latex
from grader.notation.typed.words import REASON
from grader.notation.unreadable import NotationError, quote

_KIND = (
    r"(?:members?|mem|elements?|elem|el|bars?|rods?|springs?|nodes?|joints?|rows?|columns?|col|dofs?|numbers?|no|nr)"
)
_FILLER = regex(rf"{_KIND}|and|the|only|just|both|also|is|are|it|its|s|of|in|plus|ones?(?=$)|answer|und|et|y|e|en|ve|и")
_PREDICATE = regex(
    r"(?:\b(?:is|are|has|have|carr(?:y|ies)) )?(?:\b(?:an?|the|all) )?\b(?:(?:zero|no)[- ](?:force|load)s?|zfms?)\b"
    r"|\b(?:is|are) (?:all )?(?:zeros?|0|unloaded)\b|\bof (?:the matrix|k)\b|= ?0(?: ?k?N)?$",
    re.IGNORECASE,
)
_NONE = regex(
    r"\W*+(?:(?:there (?:is|are) )?(?:none|nil|nothing|neither|zero|0|no|not any|empty set|ø)"
    rf"(?: of them| {_KIND})?)?\W*"
)
_ALL = regex(rf"(?:all|every|each)(?: of them|(?: of)?(?: the)? {_KIND})?(?:,? (?:except(?: for)?|but) (.+))?\.?")
_PIECE = regex(r"\w+(?:[-.]\w+)*'*|[^\s,;.:&+#{}()\[\]\"'=]")
_SEPARATE = regex("([①-⑳])|[和与及と]")  # these need no space to keep two ids apart
_PAIR = regex(r"\((\w+), ?(\w+)\)")
_RANGE = regex(r"(\w+) ?(?:\.\.+|\b(?:to|through|thru)\b) ?(\w+)", re.IGNORECASE)
_DECORATED = regex(rf"(?:{_KIND}|[befmnpr])[-_.]?(.+)|(\d+)(?:st|nd|rd|th|\.0)")
_ORDINALS = "first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth"
_IN_WORDS = {word: str(n) for words in (_ORDINALS.split(), CARDINALS) for n, word in enumerate(words, start=1)}
_MOST_LISTED = 20


def read_set(cell: Cell, ids: Sequence[str], aliases: Mapping[str, str]) -> frozenset[str]:
    """The ids that the cell names. `aliases` maps other spellings, such as a member's ends `1-2`, to ids."""
    typed = text_of(_SEPARATE.sub(r" \1 ", cell) if isinstance(cell, str) else cell)
    typed = from_latex(typed).removeprefix("ans =").strip()
    names = _Names(ids, aliases)
    if whole := names.find(typed):
        return frozenset([whole])
    if not isinstance(cell, str) and "." in typed and names.find(typed.split(".")[1] + "0"):
        first, second = typed.split(".")
        if names.find(second):
            raise NotationError(
                f"The spreadsheet made the number {typed} of this, which may be {first} and {second}, or {first} and "
                f"{second}0. Write 'and' between them."
            )
        typed += "0"
    reason = REASON.search(typed.lower())
    text = _PREDICATE.sub(" ", typed[: reason.start()] if reason else typed).strip()
    if _NONE.fullmatch(text.lower()) and re.search(r"[\w{\[∅]", text):
        return frozenset()
    if everything := _ALL.fullmatch(text.lower()):
        return frozenset(ids) - (names.listed(text[everything.start(1) :]) if everything[1] else frozenset())
    return names.listed(text)


class _Names:
    def __init__(self, ids: Sequence[str], aliases: Mapping[str, str]) -> None:
        self.ids = list(ids)
        self.exact = {**aliases, **{name: name for name in ids}}
        self.any_case: dict[str, str | None] = {}
        for spelling, name in self.exact.items():
            self.any_case[spelling.lower()] = name if self.any_case.get(spelling.lower(), name) == name else None
        self.has_ends = any("-" in spelling for spelling in self.exact)

    def find(self, word: str) -> str | None:
        return self.exact.get(word) or self.any_case.get(word.lower())

    def listed(self, text: str) -> frozenset[str]:
        found: set[str] = set()
        for spelling in sorted((name for name in self.exact if re.search(r"[^\w.-]", name)), key=len, reverse=True):
            text, count = re.subn(rf"(?i)(?<!\w){re.escape(spelling)}(?!\w)", " ", text)
            found.update([self.exact[spelling]] if count else [])
        text = re.sub(r"\s*(?:->|→|-)\s*", "-", text)
        if len(_PAIR.findall(text)) > 1:
            text = _PAIR.sub(r" \1-\2 ", text)
        text = re.sub(r"(?<=\w)\s*\(([^()]*)\)", self._unless_remark, text)
        text = _RANGE.sub(r"\1-to-\2", text)
        for piece in _PIECE.findall(text):
            found.update(self._named(piece))
        if not found:
            raise self._unknown(text)
        return frozenset(found)

    def _unless_remark(self, bracket: re.Match[str]) -> str:
        """`row 5 (u3)` names one row. Brackets that name an id, or offer another answer, are not a remark."""
        names_one = any(self.find(piece) or piece.lower() == "or" for piece in _PIECE.findall(bracket[1]))
        return bracket[0] if names_one or bracket[1].strip().isdecimal() else " "

    def _named(self, piece: str) -> list[str]:
        word = piece.lower()
        if name := self.find(piece) or self.find(_IN_WORDS.get(word, word)):
            return [name]
        if _FILLER.fullmatch(word):
            return []
        if (bare := _DECORATED.fullmatch(word)) and (name := self.find(bare[1] or bare[2])):
            return [name]
        if "." in piece:  # a decimal comma made a point, or a point typed for a comma
            return [name for part in piece.split(".") for name in self._named(part)]
        first, _, last = word.replace("-to-", "-").partition("-")
        if "-to-" in word and self.find(f"{first}-{last}"):
            raise NotationError(f"'{first} to {last}' may be one member or several. List them with commas.")
        start, end = self.find(first), self.find(last)
        if start and end and ("-to-" in word or not self.has_ends) and self.ids.index(start) < self.ids.index(end):
            return self.ids[self.ids.index(start) : self.ids.index(end) + 1]
        raise self._unknown(piece)

    def _unknown(self, text: str) -> NotationError:
        listed = first_few(self.ids, _MOST_LISTED)
        return NotationError(f"{quote(text)} is not one of {listed}. List those that apply, or write none.")
