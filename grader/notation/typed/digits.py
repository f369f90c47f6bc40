"""How digits are written: decimal marks, grouping and powers of ten."""

import re
from collections.abc import Iterable

from grader.core.patterns import regex
from grader.notation.readings import Reader
from grader.notation.typed.cell_text import Cell
from grader.notation.unreadable import NotationError, quote

ARITHMETIC = 17  # the figures of a value that was not rounded by typing it
PLAIN_NUMERAL = regex(r"[-+]?(?:[0-9]{1,30}(?:\.[0-9]{0,30})?|\.[0-9]{1,30})(?:[eE][-+]?[0-9]{1,2})?")
MAY_BE_GROUPED = regex(r"[1-9]\d{0,2}[.,]\d{3}(?!\d)")

_SPACED_GROUPS = regex(r"(?<![\w.,^])(?<!\^-)[1-9]\d{0,2}(?:[ '_]\d{3})+(?![\d^])")
_SPACED_DECIMALS = regex(r"(?<=\d[.,])\d{3}(?: \d{3})*(?: \d{1,3})(?![\d.,^/])")
_MARKED = regex(r"(?<![\w.,])\d*(?:[.,]\d+)+")
_GROUPED = regex(r"[1-9]\d{0,2}(?:([.,])\d{3})(?:\1\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3}")
_POWER_FOLLOWS = regex(r" ?(?:[eE][-+]?\d|[*xX] ?10\^)")
_LOOSE_EXPONENT = regex(r"(?<=[\d.)]) ?\*? ?(?:[eEеЕᴇ]|EE|[dD](?=[-+]\d)) ?\^? ?(?:\(([-+]?) ?(\d+)\)|([-+]?) ?(\d+))")
_MAY_BE_POWER_OF_TEN = {
    "exp key": regex(r"(?<=\d) ?exp(?=\([-+]?\d+\))"),
    "ten and e": regex(r"(?<=\d)\*10[eE]\^?(?=[-+(]?\d)"),  # 2.5*10e-4
    "ten left out": regex(r"(?<=[\d.]\d)(?<!10)\^(?=-\d|0\d)"),  # as a calculator shows 2.5⁻⁰⁴
}
_TEN_WITHOUT_SIGN = regex(r"(?<=\d)(?: +|\.)(?=10\^)")
_FLAT_NEGATIVE_POWER = regex(r"(?<=\d\*10) ?(?=-\d{1,2}(?![\d.]))")
_FLAT_POWER = regex(r"(?<=\d\*10)(?=[1-9]\d?(?![\d.^]))")
_POWER_BELOW = regex(r"(?<=/) ?([\d.]+\*10\^(?:-?\d+|\(-?\d+\)))")
_MIXED_NUMBER = regex(r"(?<![\w.^/])(\d{1,3})([ -])([1-9]\d?)/(\d{1,2})(?![\d.])")

_LEDGER_NEGATIVE = regex(r"\((\d[\d.,' ]*)\)( ?[^\W\d][\w/^]*|)|(\d[\d.,' ]*(?<=\d))-()")

_ONE_NUMERAL = regex(r"(?:[^=]{0,20}=)?[^\w\[{(]{0,4}(\d[\d.,]{0,40}\d)(?![\d.,]*[\s;]*[-−]?\d)([^,;]{0,40})")
_CLEAR_MAJORITY = 3


def decimal_mark(cells: Iterable[Cell], separator: str) -> str:
    """The decimal mark of a file, from its answers and else its separator: `.`, `,` or nothing where unsettled."""
    votes = {".": 0, ",": 0, "": 0}
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell) and (found := _ONE_NUMERAL.fullmatch(cell)):
            votes[_evidence(found[1], found[2])] += 1
    points, commas = votes["."], votes[","]
    if points or commas:
        return "." if points > _CLEAR_MAJORITY * commas else "," if commas > _CLEAR_MAJORITY * points else ""
    return "," if separator == ";" else ""  # a comma in a comma-separated file was quoted, and may be either


def _evidence(numeral: str, rest: str) -> str:
    points, commas = numeral.count("."), numeral.count(",")
    if points and commas:
        mark = "." if numeral.rfind(".") > numeral.rfind(",") else ","
        return mark if _GROUPED.fullmatch(numeral.rpartition(mark)[0]) else ""
    if not points and not commas:
        return ""
    if _GROUPED.fullmatch(numeral):
        return "" if points + commas == 1 else "," if points else "."
    if points + commas > 1:
        return ""
    may_name_members = commas and len(numeral) < 6 and numeral[0] != "0" and not rest.strip()
    return "." if points else "" if may_name_members else ","


def figures_of(numeral: str) -> int:
    """Significant figures. The zeros that end a whole number are not counted."""
    digits = numeral.lower().partition("e")[0]
    count = len((digits.replace(".", "") if "." in digits else digits.rstrip("0")).lstrip("+-0"))
    return ARITHMETIC if count > ARITHMETIC else count or 1


def with_leading_minus(text: str, reader: Reader) -> str:
    """A spreadsheet's accounting formats save -15 as `(15.00)` or `15-`, and it reads those back as -15."""
    found = _LEDGER_NEGATIVE.fullmatch(text)
    if not found:
        return text
    reader.notes.append(f"{quote(text)} was read as a negative number, as a spreadsheet reads it.")
    return f"-{found[1] or found[3]}{found[2] or ''}"


def plain_numerals(text: str, reader: Reader) -> str:
    """The text with each numeral ungrouped and with a decimal point."""
    text = _TEN_WITHOUT_SIGN.sub("*", text)
    text = _SPACED_DECIMALS.sub(lambda groups: groups[0].replace(" ", ""), without_spaced_groups(text))
    return _MARKED.sub(lambda numeral: _with_point(numeral, reader), text)


def without_spaced_groups(text: str) -> str:
    return _SPACED_GROUPS.sub(lambda groups: re.sub(r"\D", "", groups[0]), text)


def _with_point(found: re.Match[str], reader: Reader) -> str:
    numeral = found[0]
    whole, mark, decimals = numeral.rpartition("." if numeral.rfind(".") > numeral.rfind(",") else ",")
    is_single = not whole or whole.isdecimal()
    if _GROUPED.fullmatch(numeral) and (not is_single or _groups_thousands(mark, found, reader)):
        return re.sub(r"\D", "", numeral)
    if is_single or (mark not in whole and _GROUPED.fullmatch(whole)):
        return re.sub(r"\D", "", whole) + "." + decimals
    raise NotationError(f"{quote(numeral)} is not one number. Give one value, with at most one decimal mark.")


def _groups_thousands(mark: str, found: re.Match[str], reader: Reader) -> bool:
    """Whether the one mark in `1,234` or `1.234` groups digits."""
    decimal = reader.context.decimal
    has_power = bool(_POWER_FOLLOWS.match(found.string, found.end()))
    if mark == ".":
        # Those who write decimal commas also paste decimal points from a calculator.
        return decimal == "," and not has_power and not reader.decide("point")
    if decimal == "," or (decimal and not has_power):
        return decimal == "."
    return bool(reader.decide("comma")) == has_power


def plain_powers(text: str, reader: Reader) -> str:
    """Arithmetic with its powers of ten mended: `2.1 e11`, `2x10-4` and `1 1/2` as the grammar wants them."""
    text = re.sub(r"(?<=[\d.)]) ?[xX*] ?(?=[-+]?[\d.(√]|sqrt)", "*", text)
    for doubt, pattern in _MAY_BE_POWER_OF_TEN.items():
        if pattern.search(text) and reader.decide(doubt):
            text = pattern.sub("e", text)
    text = _LOOSE_EXPONENT.sub(_exponent, text)
    text = _FLAT_NEGATIVE_POWER.sub("^", text)
    if _FLAT_POWER.search(text) and reader.decide("flat power"):
        text = _FLAT_POWER.sub("^", text)
    if _POWER_BELOW.search(text) and reader.decide("power below"):
        text = _POWER_BELOW.sub(r"(\1)", text)
    return _MIXED_NUMBER.sub(lambda found: _mixed(found, reader), text)


def _mixed(found: re.Match[str], reader: Reader) -> str:
    """`1-1/2` is one and a half on a drawing in inches."""
    whole, joint, above, below = found.groups()
    if int(above) >= int(below) or (joint == "-" and (not reader.context.is_us or reader.decide("hyphen"))):
        return found[0]
    return f"({whole}+{above}/{below})"


def _exponent(found: re.Match[str]) -> str:
    power = "".join(part for part in found.groups() if part)
    return ("*1e" if found.string[found.start() - 1] == ")" else "e") + power
