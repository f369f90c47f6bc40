"""A system of units that a student names for a whole matrix: `kN/m`, `(N, mm)` or `mm and rad`."""

import math
import re
from collections.abc import Sequence

from grader.core.patterns import regex
from grader.notation.units.catalogue import is_unit, spellings
from grader.notation.units.compound import Unit
from grader.notation.units.dimensions import FORCE, LENGTH, Dimension

_UNIT = r"[^\W\d][\w^*/-]{0,12}(?: (?!and |units)[^\W\d]\w{0,3}\b)?|°"
_AND = r" ?[,;&] ?(?:and )?| and "
_LISTED = regex(
    rf"(?i)(?:^|(?<=[\s\])}}]))[(\[]?(?:(?:units?:?|in) (?!and))*(?P<units>(?:{_UNIT})(?:(?:{_AND})(?:{_UNIT})){{1,5}})"
    r"(?: units)?[)\]]?$"
)


def split_listed(text: str) -> tuple[str, list[str]]:
    """The text without the list of units at its end, and that list."""
    found = _LISTED.search(text, max(0, len(text) - 100))
    names = re.split(_AND, found["units"]) if found else []
    if not found or not all(map(is_unit, names)):
        return text, []
    return text[: found.start()].rstrip(" ,;\n"), names


def in_system(wanted: Unit, named: Sequence[Unit]) -> Unit | None:
    """The unit of `wanted`'s kind that the named units make. What they leave open is as in `wanted`."""
    dimension = wanted.dimension
    if same_kind := [unit for unit in named if unit.dimension == dimension]:
        return same_kind[0]
    given, own = _bases(named), _bases([wanted])
    powers = {FORCE: dimension.force, LENGTH: dimension.length}
    needed = {base for base, power in powers.items() if power}
    if dimension.temperature or dimension.time or needed.isdisjoint(given) or needed - {*given, *own}:
        return None
    factor = math.prod((own | given)[base] ** powers[base] for base in needed)
    return Unit("", factor, dimension)


def _bases(named: Sequence[Unit]) -> dict[Dimension, float]:
    """The size of the first unit of each kind that the units are made of. A unit with no text is in SI."""
    words = [word for unit in named for word in re.findall(r"[^\W\d]+", unit.text or "N m")]
    return {part.dimension: part.factor for word in reversed(words) if (part := spellings().get(word))}
