"""An author's text, with its $maths$, as HTML and as plain Unicode."""

import re
from collections.abc import Callable
from functools import lru_cache
from html import escape

from markupsafe import Markup

from grader.bank.givens.placeholders import MATHS
from grader.core.safe_text import cell_text
from grader.notation import to_mathml
from grader.reporting.typesetting.blocks import Cell, Symbol
from grader.reporting.typesetting.maths import latex_html, latex_text

_ITEM = re.compile(r"\s*(?:([-*•])|(\d{1,2})[.)])\s+")
_SCIENTIFIC = re.compile(r"(?<![\w.])(\d+(?:\.\d+)?)e\+?(-?)0*(\d+)(?!\w|\.\d)")
_MINUS = re.compile(r"(?<![^\s(\[=])-(?=\.?\d)")
_POWER = re.compile(r"(?<=[\w)])\^(-?\d+(?:\.\d+)?)")


def paragraphs_html(text: str) -> Markup:
    """Blank lines part paragraphs, and lines that start with `-`, `*` or `1.` make a list."""
    blocks: list[tuple[str, list[str]]] = []  # each a tag and its items
    fresh = True
    for line in MATHS.sub(lambda maths: maths[0].replace("\n", " "), text).splitlines():
        item = _ITEM.match(line)
        tag = "p" if not item else "ul" if item[1] else "ol"
        # Wrapped prose may start a line with a number and a full stop, so only 1 opens a list in mid-paragraph.
        if item and (tag == "ul" or fresh or item[2] == "1" or blocks[-1][0] == "ol"):
            if not blocks or blocks[-1][0] != tag:
                blocks.append((tag, []))
            number = f' value="{item[2]}"' if item[2] else ""
            blocks[-1][1].append(f"<li{number}>{inline_html(line[item.end() :])}")
        elif line.strip() and fresh:
            blocks.append(("p", [inline_html(line.strip())]))
        elif line.strip():
            blocks[-1][1].append(inline_html(line.strip()))
        fresh = not line.strip()
    return Markup("".join(f"<{tag}>{' '.join(items)}</{tag}>" for tag, items in blocks))


@lru_cache(maxsize=4096)
def inline_html(text: str) -> Markup:
    return Markup(_converted(text, quantity_html, latex_html))


@lru_cache(maxsize=4096)
def plain_text(text: str) -> str:
    """One line for a spreadsheet cell: `$\\alpha_1^2$` is α₁²."""
    return " ".join(_converted(text, str, lambda latex, _: latex_text(latex)).split())


def cell_html(cell: Cell) -> Markup:
    """An entry of a table: a number with its unit, a symbol, or a formula."""
    if isinstance(cell, str):
        return Markup(quantity_html(cell))
    if not isinstance(cell, Symbol):
        return Markup(to_mathml(cell).replace(' xmlns="http://www.w3.org/1998/Math/MathML"', ""))
    letter, subscript, unit = map(quantity_html, cell)
    return Markup(f"<var>{letter}</var>{subscript and f'<sub>{subscript}</sub>'}{unit and f' ({unit})'}")


def quantity_html(text: str) -> str:
    """Escaped text in which numbers and units are set properly: true minus signs, powers of ten and exponents."""

    def scientific(number: re.Match[str]) -> str:
        return f"{number[1]}×10<sup>{'−' if number[2] else ''}{number[3]}</sup>"

    html = _SCIENTIFIC.sub(scientific, _MINUS.sub("−", escape(cell_text(text))))
    return _POWER.sub(lambda power: f"<sup>{power[1].replace('-', '−')}</sup>", html)


def _converted(text: str, prose: Callable[[str], str], maths: Callable[[str, bool], str]) -> str:
    parts, position = [], 0
    for found in MATHS.finditer(text):
        parts += [
            prose(text[position : found.start()].replace("\\$", "$")),
            maths(found[1] or found[2], bool(found[1])),
        ]
        position = found.end()
    return "".join([*parts, prose(text[position:].replace("\\$", "$"))])
