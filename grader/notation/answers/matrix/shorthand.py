"""Matrices as people draw and abbreviate them, in the plain spelling `[1 -1; -1 1]`."""

import re
from collections.abc import Callable

from grader.core.patterns import regex
from grader.notation.brackets import closing
from grader.notation.unreadable import MAX_NESTING, NotationError, too_deep

_TALL_BRACKETS = str.maketrans("⎡⎢⎣⎛⎜⎝⎧⎨⎩⌈⌊⎤⎥⎦⎞⎟⎠⎫⎬⎭⌉⌋│", "[" * 11 + "]" * 11 + "|")
_WORD_MATRIX = regex(r"[■█⒨ⓢⓈ](?=\()")
_MAPLE_COLUMNS = regex(r"<\s*(<[^<>]*>(?:\s*\|\s*<[^<>]*>)+)\s*>")
_ROW_LABEL = regex(r"(?i)\brow ?\d{1,2} ?[:=]")
_DIAGONAL = regex(r"\bdiag ?\(\[?([^()\[\];]{1,300})\]?\)")

_NUMERAL = r"[-+]?[\d.]++(?:[eE][-+]?\d++)?+"
_NUMERALS = rf"(?P<body>{_NUMERAL}(?:[\s,;]++{_NUMERAL})++)"
_FACTOR_LAST = regex(rf"{_NUMERALS}\s*+(?P<factor>(?P<times>\(?[*/xX]|times\b)[^,;\n]+|(?<=\s)[^-+\d,;][^,;\n]*)")
_FACTOR_FIRST = regex(rf"(?P<factor>[^,;\n ]{{1,80}}) ?(?P<times>[*xX]) +{_NUMERALS}")


def plain_matrix(text: str) -> str:
    text = re.sub(r"(?m)^\[\s*\]\n", "", text.translate(_TALL_BRACKETS))
    if len(_WORD_MATRIX.findall(text)) > MAX_NESTING:
        raise too_deep()
    while found := _WORD_MATRIX.search(text):
        end = closing(text, found.end())
        body = text[found.end() + 1 : end]
        # Word builds a large matrix of small ones, and only a row or a column of them keeps its order.
        if _WORD_MATRIX.search(body) and "&" in body and "@" in body:
            raise NotationError("This matrix is built of smaller ones. Type it as one, as in [1 -1; -1 1].")
        body = re.sub(r"[■█]\(([^()]*)\)", r"\1", body)
        text = f"{text[: found.start()]}[{body.replace('@', ';')}]{text[end + 1 :]}"
    text = _MAPLE_COLUMNS.sub(lambda columns: f"<{columns[1].replace('|', ',')}>'", text)
    text = _DIAGONAL.sub(_spelt_out, _ROW_LABEL.sub("", text)).strip()
    text = re.sub(r"(?<=\d) ?[xX] ?(?=10\^)", "*", re.sub(r",? and ", ", ", text))
    for _ in range(2):
        text = re.sub(r"<([^<>]*)>", lambda row: f"[{row[1].replace('|', ',')}]", text)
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
