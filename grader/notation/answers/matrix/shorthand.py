"""Matrices as programs print them and people abbreviate them, in the plain spelling `[1 -1; -1 1]`."""

import re
from collections.abc import Callable

from grader.notation.patterns import regex

_TALL_BRACKETS = str.maketrans("⎡⎢⎣⎛⎜⎝⎧⎨⎩⌈⌊⎤⎥⎦⎞⎟⎠⎫⎬⎭⌉⌋│", "[" * 11 + "]" * 11 + "|")
_CONSTRUCTOR = regex(r"(?i)\b(?:\w+\.)?(?:array|matrix|mat|vector)\s?(?=[(\[])")
_WORD_EQUATION = regex(r"[\[(]?■\(([^■]*)\)[\])]")
_ROW_LABEL = regex(r"(?i)\brow ?\d{1,2} ?[:=]")
_DIAGONAL = regex(r"\b(?:np\.)?diag ?\(\[?([^()\[\];]{1,300})\]?\)")

_NUMERAL = r"[-+]?[\d.]++(?:[eE][-+]?\d++)?+"
_NUMERALS = rf"(?P<body>{_NUMERAL}(?:[\s,;]++{_NUMERAL})++)"
_FACTOR_LAST = regex(rf"{_NUMERALS}\s*+(?P<factor>(?P<times>\(?[*/xX]|times\b)[^,;\n]+|(?<=\s)[^-+\d,;][^,;\n]*)")
_FACTOR_FIRST = regex(rf"(?P<factor>[^,;\n ]{{1,80}}) ?(?P<times>[*xX]) +{_NUMERALS}")


def plain_matrix(text: str) -> str:
    text = _CONSTRUCTOR.sub("", text.translate(_TALL_BRACKETS))
    text = _WORD_EQUATION.sub(lambda matrix: f"[{matrix[1].replace('@', ';')}]", text)
    text = _DIAGONAL.sub(_spelt_out, _ROW_LABEL.sub("", text)).strip()
    text = re.sub(r"(?<=\d) ?[xX] ?(?=10\^)", "*", re.sub(r",? and ", ", ", text))
    text = re.sub(r"<([^<>]*)>", r"[\1]", text)
    if "[" not in text:
        text = re.sub(r"\|([^|\n]*[^|\s] +[^|\s][^|\n]*)\|", r"[\1]", text)
    return text.replace("|", ";") if text.count("|") % 2 or " | " in text else text


def _spelt_out(diagonal: re.Match[str]) -> str:
    entries = diagonal[1].split("," if "," in diagonal[1] else None)
    places = range(len(entries))
    return "[" + "; ".join(", ".join(entries[i] if i == j else "0" for j in places) for i in places) + "]"


def loose_factor(text: str, count: int, is_unit: Callable[[str], bool]) -> tuple[str, str, str] | None:
    """The factor before, the entries and the factor after, in `1 -1; -1 1 *1e7`.

    Without brackets the factor may also belong to its neighbour alone, so this is one of two readings.
    """
    found = _FACTOR_LAST.fullmatch(text) or _FACTOR_FIRST.fullmatch(text)
    if not found or len(re.split(r"[\s,;]+", found["body"])) != count:
        return None
    if found.start("body"):
        return found["factor"], found["body"], ""
    is_own = found["times"] == "/" and text[found.end("body")] == "/"  # 1, 1/2
    return None if is_own or (not found["times"] and is_unit(found["factor"])) else ("", found["body"], found["factor"])
