"""A value that is given twice, as in `1/2 (0.5)`, `15 kN / 15000 N` and `5√2, 7.07`."""

import itertools
import math

from grader.core.patterns import regex
from grader.notation.ambiguity import Decisions
from grader.notation.answers.arithmetic import default_unit, in_si, read_arithmetic
from grader.notation.readings import Context, Reader
from grader.notation.typed.digits import PLAIN_NUMERAL
from grader.notation.unreadable import NotationError, more_than_one, quote

_GAP = regex(r"(?: ?[(\[](?:[=≈] ?)?|(?<=[^\W\d]) */ ?|[,;|] |\s+)(?=[-+]?[\d.√]|sqrt)")
_MAY_BE_TWO = regex(r"[^-+*/^(\seE](?<!10)\s+[-+][\d.]|[\d)] \([-+]?[\d./√]+\)$|[^-+*/^(\s]\n")
_MOST_GAPS = 6
_SAME_WITHIN = 0.01
_ROUNDED_WITHIN = 0.05  # two figures


def is_same(first: float, second: float, context: Context, within: float = _SAME_WITHIN) -> bool:
    """273 K and 0 °C are the same temperature."""
    return math.isclose(first, second, rel_tol=within, abs_tol=0.5 if context.role == "temperature" else 0)


def stated_once(text: str, reader: Reader, any_sign: bool = False) -> str:
    """The first of two values that agree, unless it is the rougher. Two that differ may still be arithmetic."""
    if PLAIN_NUMERAL.fullmatch(text):
        return text
    context = reader.context
    for gap in itertools.islice(_GAP.finditer(text), _MOST_GAPS):
        halves = text[: gap.start()], text[gap.end() :]
        if gap[0].strip()[:1] in ("(", "["):
            halves = halves[0], halves[1][:-1] if text[-1] in ")]" else ""
        try:
            typed = [read_arithmetic(half, Reader(context, Decisions()), Decisions()) for half in halves]
            first, second = (in_si(size, unit or default_unit(context), context) for size, unit, _ in typed)
        except NotationError:
            continue
        named = [value.unit and value.unit.text for value in typed]
        second = math.copysign(second, first) if any_sign else second
        if is_same(first, second, context, _ROUNDED_WITHIN):
            if all(named) or (halves[0] != halves[1] and not reader.decide("stated twice")):
                return halves[typed[1].figures > typed[0].figures and not is_same(first, second, context)]
        elif all(named) and named != ["ft", "in"]:
            raise more_than_one(text)
    if _MAY_BE_TWO.search(text):
        reader.guess(f"{quote(text)} was read as arithmetic.", "Give one value.")
    return text
