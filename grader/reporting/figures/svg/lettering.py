"""Text in a figure: its runs of upright and italic letters, the room that it needs, and its markup."""

import re
import unicodedata
from functools import lru_cache
from html import escape
from typing import NamedTuple

from grader.core.safe_text import printable
from grader.notation import symbol_parts

FONT = 'font-family="Arial,Helvetica,Liberation Sans,sans-serif" font-size="14" text-anchor="middle"'
_ITALIC = 'font-family="Times New Roman,Times,Liberation Serif,serif" font-style="italic" font-size="17"'
POWERS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LONGEST_ID = 18
_DROP = 3
# In ems, rounded up from the widths of Arial, so that no font has to be at hand when the figure is laid out.
_WIDTHS = {
    letter: width
    for width, letters in (
        (0.29, " !',./:;I[\\]fijlt|"),
        (0.41, '"()*-`r{}°²³⁴·'),
        (0.57, "#$0123456789?J_Labcdeghknopqsuvxyz"),
        (0.62, "+<=>^~FTZ−×√"),
        (0.74, "&ABCDEHKNPRSUVXYwΔαβγδεζηθικλμνξοπρστυφχψω"),
        (0.85, "GMOQm"),
    )
    for letter in letters
}


class Run(NamedTuple):
    letters: str
    style: str = ""  # or "italic", or "subscript"


Text = tuple[Run, ...]


def plain(letters: str) -> Text:
    return (Run(letters),) if letters else ()


def printed(text: str) -> str:
    """A number with a true minus sign, and a power of ten written out."""
    powers = re.sub(r"(?<=\d)e(-?\d+)", lambda power: "×10" + power[1].translate(POWERS), text)
    return powers.replace("-", "−")


def symbol(name: str) -> Text:
    base, subscript = symbol_parts(name)
    change = plain("Δ") if base.startswith("Δ") else ()
    below = (Run(subscript, "subscript"),) if subscript else ()
    return (*change, Run(base.removeprefix("Δ"), "italic"), *below)


def equation(name: Text, value: Text) -> Text:
    """A value that is itself the symbol stands alone."""
    return value if value[: len(name)] == name or value[0].style else name + plain(" = ") + value


def identifier(name: str) -> Text:
    return plain(printable(name, _LONGEST_ID))


def joined(separator: str, texts: list[Text]) -> Text:
    return tuple(run for i, text in enumerate(texts) for run in (*plain(separator if i else ""), *text))


def escaped(words: str) -> str:
    return escape(printable(words, 300))


@lru_cache(maxsize=4096)
def size(text: Text) -> complex:
    """Width and height, at the figure's own font size."""
    points = {"": 14, "italic": 17, "subscript": 11}
    width = sum(points[run.style] * _width(letter) for run in text for letter in run.letters)
    slanted = sum(run.style == "italic" for run in text)
    return complex(width + 2 * slanted, 20 if slanted else 16)


def _width(letter: str) -> float:
    return _WIDTHS.get(
        unicodedata.normalize("NFD", letter)[0], 1.05 if ord(letter) < 0x2600 or letter.isalpha() else 1.4
    )


def markup(text: Text) -> str:
    pieces, lowered = [], False
    for letters, style in text:
        attributes = {"": [], "italic": [_ITALIC], "subscript": ['font-size="11"']}[style]
        if lowered != (style == "subscript"):
            lowered = not lowered
            attributes.append(f'dy="{_DROP if lowered else -_DROP}"')
        pieces.append(f"<tspan {' '.join(attributes)}>{escaped(letters)}</tspan>" if attributes else escaped(letters))
    return "".join(pieces)
