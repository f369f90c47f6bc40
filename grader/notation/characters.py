"""Reduce look-alike, invisible and typeset characters to one plain spelling."""

import re
import unicodedata
from contextlib import suppress

from grader.core.patterns import regex

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻¯ᐨ‾˗ᵀᵗ⊤", "0123456789+-----TTT")
_SUPERSCRIPT = regex(r"\^?((?:[⁺⁻¯ᐨ‾˗] ?)?[⁰¹²³⁴-⁹]+|[ᵀᵗ⊤])")
_SUBSCRIPT = regex("_?([₀-₉ₐ-ₜᵢ-ᵥ]+)")
_FRACTION = regex(r"(?:([0-9]{1,9}) ?)?([¼-¾⅐-⅞])")
_LOOK_ALIKES = {
    "-": "‐‑‒–—―⁃−➖﹘﹣－ー˗─⸺֊",
    "+": "➕",
    "*": "×✕✖⨯∗⋅·∙•⁎・",
    "α": "∝",
    "/": "÷⁄∕➗",
    "^": "ˆ",
    "°": "º˚∘ᵒ◦",
    "'": "‘’′ʼ´`",
    '"': "“”″„",
    ".": "。٫",
    ",": "、،‚",
    "[": "【⟦",
    "]": "】⟧",
    "<": "⟨〈",
    ">": "⟩〉",
    "Δ": "∆△",
    "<=": "≤",
    ">=": "≥",
    "!=": "≠",
    "\n": "\r\v\f\x85\u2028\u2029",
    " ": "\u1680\u2800\u3164",
    "": "\ufe0e\ufe0f\u034f٬",
}
_PLAIN = {ord(odd): plain for plain, odds in _LOOK_ALIKES.items() for odd in odds}
# As a product, 0·25 or 15·0 would make no sense.
_RAISED_POINT = regex(r"(?<![\w.,])(0(?=·\d)|\d+(?=·0(?![.,])))·")
_CYRILLIC_TIMES = regex(r"(?<=\d) ?[хХ] ?(?=\d)")
_CONTROLS = regex(r"[\x00-\x08\x0e-\x1f\x7f]|_x000[AD]_")


def clean(text: str) -> str:
    """The text with plain signs, digits and spaces, `^` for raised and `_` for lowered characters."""
    if not text.isascii():
        with suppress(UnicodeError):  # Excel opens UTF-8 as Windows-1252, and saves µm as Âµm
            text = text.encode("cp1252").decode("utf-8") if re.search("[ÂÃÎÏâ]", text) else text
        text = _CYRILLIC_TIMES.sub("*", _RAISED_POINT.sub(r"\1.", text))
        text = "".join(letter for letter in text if unicodedata.category(letter) not in ("Cf", "Cs"))
        text = _SUPERSCRIPT.sub(lambda raised: "^" + raised[1].translate(_RAISED).replace(" ", ""), text)
        text = _SUBSCRIPT.sub(r"_\1", text)
        text = _FRACTION.sub(lambda mixed: f"({mixed[1]}+{mixed[2]})" if mixed[1] else f"({mixed[2]})", text)
        text = unicodedata.normalize("NFKC", text.translate(_PLAIN))
        text = re.sub(r"(?![0-9])\d", lambda digit: str(int(digit[0])), text)
    return _CONTROLS.sub("", text.translate(_PLAIN)).replace("**", "^").strip()
