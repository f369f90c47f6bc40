"""An answer that is one number."""

import math
import re
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from grader.core.patterns import regex
from grader.core.phrases import CARDINALS
from grader.notation import units
from grader.notation.answers.arithmetic import default_unit, in_si, read_arithmetic
from grader.notation.answers.repeats import is_same, stated_once
from grader.notation.expressions.plain_text import format_number
from grader.notation.readings import Context, Reader, Reading, distinct, every_reading
from grader.notation.typed.cell_text import Cell
from grader.notation.typed.digits import ARITHMETIC, MAY_BE_GROUPED, PLAIN_NUMERAL, figures_of, with_leading_minus
from grader.notation.typed.statements import is_unbounded, plain_cell, read_statement
from grader.notation.units import Unit
from grader.notation.unreadable import NotationError

UNBOUNDED = Reading(math.inf, ARITHMETIC, "unbounded")
ZERO_WORDS = r"zero(?:[- ]force(?: member)?)?|none|nil|null|nought|nothing|zfm|no (?:force|stress|displacement)"

_AROUND_NUMERAL = regex(
    r"((?:[^\W\d]\w{0,9} ?= ?)?[-+−–]? ?)([0-9]{1,20}(?:[.,][0-9]{1,20})?(?:[eE][-+]?[0-9]{1,3})?)"
    r"((?![eE])(?: ?[x×*] ?10(?:\^-?[0-9]+|⁻?[⁰¹²³⁴-⁹]+))?"
    r"(?:[A-Za-zµ](?:\^?[23]|[²³.])|[A-Za-zµμ°%()/ ←-↓]){0,40})"
)
_SHOWN_FIGURES = 6
_ZERO = regex(rf"(?i)^(?:{ZERO_WORDS}|no(?= mechanism)|o$)(?!\w)")
_IN_WORDS = regex(rf"(?i)^(?:{'|'.join(CARDINALS)})\b")
_COUNTED = regex(
    r"(?i)(?<=\d)(?:st|nd|rd|th)? ?[(\[]?(?:(?:independent|free|rigid[- ]body|redundant) )*"
    r"(?:mechanisms?|modes?|motions?|dofs?|redundants?|members?|bars?|degrees?(?: of \w+)?|strain|ε"
    r"|(?:unit|dimension)less|no units?|(?<=[(\[])-)[)\]]?$"
)
_NAME_BEFORE = regex(r"^(?:(?!sqrt|root|sin|cos|tan|log|[xXeE]\d)[^\W\d]{1,6}\d{1,2}|[FPRuvwσδ])[xyz]? +(?=[-+]?[\d.])")
_UNIT_FIRST = regex(r"([^\W\d]+) ([-+]?[\d.,]+)")
_OR = regex(r"(?i)(.*?[^\s(])(?:,? (?:or|i\.e\.,?) (.+)| ?\((?:or|i\.e\.,?) (.+)\))")


def read_number(cell: Cell, context: Context) -> tuple[Reading, ...]:
    """The ways to read a number with its unit and label, likeliest first. There are several only where it is unclear.

    Raises WrongDimension for a unit of another kind, and NotationError for what cannot be read.
    """
    if not isinstance(cell, str):
        if not math.isfinite(float(cell) * context.unit.factor):
            raise NotationError("The cell holds no number of a usable size. Type the value in it.")
        typed = repr(float(cell)).removesuffix(".0")
    elif not PLAIN_NUMERAL.fullmatch(cell) or (context.decimal == "," and "." in cell):
        return _by_pattern(cell, context) or _read_text(cell, context)
    else:
        typed = cell
    unit = context.unit
    if context.unit_cell and context.unit_cell != unit.text:
        return _by_pattern(typed, context, is_exact=True) or _read_text(typed, replace(context, decimal="."))
    value = float(typed) * unit.factor + context.zero_of(unit)
    return (Reading(value, figures_of(typed), with_unit(shown_number(float(typed) + 0.0), unit)),)


def _by_pattern(text: str, context: Context, is_exact: bool = False) -> tuple[Reading, ...]:
    """A class types `... kN (C)` thousands of times. What stands around the numeral is read only once."""
    parts = _AROUND_NUMERAL.fullmatch(text)
    if not parts:
        return ()
    before, numeral, after = parts.groups()
    if not is_exact and MAY_BE_GROUPED.match(numeral) and ("," in numeral) != (context.decimal == ","):
        return ()
    if not (one := _unit_reading(before, after, context)):
        return ()
    numeral = numeral.replace(",", ".")
    value = float(numeral) * one.value + 0.0
    if not value or not math.isfinite(value):
        return ()
    figures = ARITHMETIC if one.figures == ARITHMETIC else figures_of(numeral)
    return (one._replace(value=value, figures=figures, shown=_shown(value, context)),)


@lru_cache(maxsize=4096)
def _unit_reading(before: str, after: str, context: Context) -> Reading | None:
    """What a numeral of 1 is worth in this setting, if there is one reading and it is in proportion to the numeral."""
    try:
        (two,), (four,) = (_read_text(before + probe + after, context) for probe in ("2.0", "4.0"))
    except ValueError:  # unreadable, or more than one reading
        return None
    return two._replace(value=two.value / 2) if four.value == 2 * two.value else None


def shown_number(size: float) -> str:
    quick = f"{size:.6g}"
    return quick if "e" not in quick else format_number(size, _SHOWN_FIGURES)


def size_in(unit: Unit, value: float, context: Context) -> str:
    """The numeral of a value in this unit."""
    zero = context.zero_of(unit)
    return shown_number((round(value - zero, 10) if zero else value) / unit.factor)


def _shown(value: float, context: Context) -> str:
    return with_unit(size_in(context.unit, value, context), context.unit)


def with_unit(shown: str, unit: Unit) -> str:
    text = unit.text.replace("*", "·")
    return f"{shown} {text}" if text and unit != units.DEGREE else shown + text


@lru_cache(maxsize=8192)
def _read_text(cell: str, context: Context) -> tuple[Reading, ...]:
    text = plain_cell(cell)
    if is_unbounded(text):
        return (UNBOUNDED,)
    if both := _OR.fullmatch(text):  # `-15 kN or 15 kN (C)` is one answer given twice
        with suppress(NotationError):
            others = _readings(both[2] or both[3], context)
            agreed = [
                one for one in _readings(both[1], context) if any(is_same(one.value, b.value, context) for b in others)
            ]
            if agreed:
                return tuple(agreed)
    return _readings(text, context)


def _readings(text: str, context: Context) -> tuple[Reading, ...]:
    return distinct(every_reading(lambda reader: _read(text, reader), context, len(text)), text)


def _read(text: str, reader: Reader) -> Reading:
    context = reader.context
    if context.role == "temperature":  # the sign belongs to the numeral, not to the value in °C
        text = re.sub(r"(?i)\b(?:minus|negative) (?=[\d.])", "-", text)
    typed, sign = read_statement(_in_digits(text), reader)
    is_count = not context.unit.text and typed.strip("()").isdecimal()
    if typed == text and not (sign or is_count or context.role == "magnitude"):
        typed = with_leading_minus(typed, reader)
    typed = _unit_last(_NAME_BEFORE.sub("", _in_digits(typed)), context)
    if not context.unit.text:
        typed = _COUNTED.sub("", typed)
    size, unit, figures = read_arithmetic(stated_once(typed, reader, any_sign=bool(sign)), reader, reader.decisions)
    value = in_si(size, unit or default_unit(context), context)
    says_plus = typed.startswith("+") and context.role == "member"
    conflict = (value < 0 < sign) or (sign < 0 < value and says_plus)
    if sign < 0 < value and not conflict:
        value = -value
    return Reading(value, figures, _shown(value, context), reader.note, conflict, reader.doubt)


def _in_digits(text: str) -> str:
    return _IN_WORDS.sub(lambda word: str(CARDINALS.index(word[0].lower()) + 1), _ZERO.sub("0", text))


def _unit_last(text: str, context: Context) -> str:
    """`kN -15` is -15 kN, and `degree 2` is a count."""
    found = _UNIT_FIRST.fullmatch(text)
    if found and any(meaning[0].dimension == context.unit.dimension for meaning in units.meanings(found[1])):
        return f"{found[2]} {found[1]}"
    return text
