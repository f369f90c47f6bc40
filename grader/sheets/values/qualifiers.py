"""Join to an answer the sign, factor, unit and T/C label that stand in cells of their own.

A cell that may change the answer but cannot be used with certainty becomes the entry's `doubt`.
"""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from grader.core.patterns import regex
from grader.sheets.cell_kinds import (
    has_sense,
    is_blank,
    is_number,
    is_unit,
    qualifier,
    quoted,
    starts_with_number,
    stated_units,
)
from grader.sheets.labels.headings import Role
from grader.sheets.submission import Cell, Entry
from grader.sheets.table import as_text

_MINUS_SIGNS = ("-", "−", "–")
_NOTHING = regex(r"(?i)[-−–—+01/]|n/?a|none|zero.*|z|zfm?")
_POWER_OF_TEN = regex(r"1(?:0{3,}|(?:\.0+)?[eE][-+]?\d+)|0\.0*1")
_CERTAIN = (None, Role.UNIT, Role.SENSE, Role.SIGN, Role.FACTOR)

# A cell near an answer, and the role of its heading. None stands for no heading.
Neighbour = tuple[Cell, Role | None]


def qualified(entry: Entry, before: Iterable[Neighbour], after: Iterable[Neighbour]) -> Entry:
    """The entry with what its neighbours say of it. `after` runs away from the value."""
    neighbours = [(*each, True) for each in before] + [(*each, False) for each in _own(list(after))]
    if not neighbours:
        return entry
    value = text = as_text(entry.cell)
    units, senses, doubts = [], [], []
    for cell, role, is_before in neighbours:
        if not (word := as_text(cell).strip()):
            continue
        if word in _MINUS_SIGNS and (role is Role.SIGN or (is_before and role is None)):
            text = "-" + text.lstrip("".join(_MINUS_SIGNS))
        elif role is Role.OTHER:
            doubts += [word] * bool(qualifier(word))
        elif found := qualifier(f"×{word}" if role is Role.FACTOR and starts_with_number(word) else word):
            text += f" {found.factor}" * bool(found.factor)
            units += [found.unit] * bool(found.unit)
            senses += [found.sense] * bool(found.sense)
            doubts += [word] * (role not in _CERTAIN)
        elif role is Role.UNIT:
            units.append(word)
        elif not _NOTHING.fullmatch(word) and _may_qualify(word, role, is_before):
            doubts.append(word)
    if not qualifier(value):  # a state is not given a sense again
        text = " ".join([text, *dict.fromkeys(senses)])
    has_own_unit = any(map(is_unit, value.split()[1:]))
    doubts += [unit for unit in units if unit != units[0] or (has_own_unit and unit not in value)]
    entry = entry._replace(cell=entry.cell if text == value else text, unit=units[0] if units else entry.unit)
    return in_doubt(entry, doubts[0]) if doubts else entry


def in_doubt(entry: Entry, text: str) -> Entry:
    message = f"{quoted(text)} may change this answer. Put the value with its sign and unit in one cell."
    return entry._replace(doubt=entry.doubt or message)


def with_default(unit: str, default: str) -> str:
    """A unit cell that holds only a T/C label leaves the unit to the heading."""
    found = qualifier(unit) if default else None
    return f"{default} {unit}" if found and found.sense == unit else unit or default


def _own(after: list[Neighbour]) -> Iterator[Neighbour]:
    """The answer's own neighbours. Working starts at the first cell that has no heading and qualifies nothing."""
    is_working, gap = False, 0
    for (cell, role), (following, its_role) in pairwise([*after, ("", None)]):
        is_label = its_role is None and is_number(following)  # as the c of "c | 0.6"
        if role is not None:
            yield cell, role
        elif is_blank(cell):
            gap += 1
        elif not is_working and not is_label:
            yield cell, (None, Role.UNKNOWN, Role.OTHER)[min(gap, 2)]  # the further off, the less it is trusted
        is_working |= role is None and not is_blank(cell) and (is_label or not qualifier(cell))


def _may_qualify(text: str, role: Role | None, is_before: bool) -> bool:
    """Words in front of a value describe the question, as "left reaction" does."""
    if role in (Role.SENSE, Role.SIGN, Role.FACTOR):
        return True
    return not is_before and (has_sense(text) or bool(stated_units(text) or _POWER_OF_TEN.fullmatch(text)))
