"""An answer that is a matrix or a vector of numbers."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from grader.notation import units
from grader.notation.answers.arithmetic import TypedValue, check_kind, default_unit, in_si, read_arithmetic
from grader.notation.answers.matrix.arrangement import (
    Arrangement,
    Grid,
    Vocabulary,
    arrange,
    fits,
    length_of,
    read_entries,
)
from grader.notation.answers.number import size_in, with_unit
from grader.notation.answers.repeats import stated_once
from grader.notation.characters import clean
from grader.notation.expressions.author_parser import parse_unit
from grader.notation.readings import Context, EntryDecisions, Reader, Reading, distinct, every_reading
from grader.notation.typed.cell_text import Cell, is_blank
from grader.notation.typed.digits import figures_of, with_leading_minus
from grader.notation.typed.sign_labels import no_symbols
from grader.notation.typed.statements import plain_cell, without_name
from grader.notation.units import Unit
from grader.notation.units.dimensions import NUMBER
from grader.notation.unreadable import MAX_CELL_LENGTH, NotationError, WrongDimension, quote

_NUMBERS_ASKED = "A matrix of numbers is asked for: put in the values of the symbols."


def read_matrix(cell: Cell, context: Context, shape: tuple[int, ...], grid: Grid = ()) -> tuple[Reading, ...]:
    """The ways to read a matrix from one cell, or from a grid of cells with its common factor in `cell`.

    A vector has the expected shape whether it is typed as a row or a column. A wrong shape comes back as typed.
    """
    readings = _readings(cell, context, tuple(shape), tuple(map(tuple, grid)))
    return tuple(reading._replace(value=reading.value.copy()) for reading in readings)


@lru_cache(maxsize=1024)
def _readings(cell: Cell, context: Context, shape: tuple[int, ...], grid: Grid) -> tuple[Reading, ...]:
    readings = every_reading(lambda reader: _read(cell, grid, shape, reader), context, length_of(cell, grid))
    return distinct(readings, "The grid" if grid else str(cell))


def _read(cell: Cell, grid: Grid, shape: tuple[int, ...], reader: Reader) -> Reading:
    context = reader.context
    cell, system = _without_system(cell)
    arrangement = arrange(cell, grid, shape, reader, Vocabulary(_is_unit, no_symbols))
    factor = _factor(arrangement, reader)
    rows = read_entries(arrangement.rows, lambda entry: _entry(entry, reader, in_grid=bool(grid)))
    entries = [entry for row in rows for entry in row]
    asked = context.entry_units or (context.unit,) * len(entries)
    if len(asked) != len(entries):  # a wrong shape, whose entries have no units to be held against
        # Where those are all of one size, as kN and kN·m are, the entries can still be converted.
        shared_size = len({unit.factor for unit in asked}) == 1
        typed = asked = (replace(units.ONE, factor=asked[0].factor) if shared_size else units.ONE,) * len(entries)
    elif context.entry_units or system:
        typed = _mixed_units(entries, factor.unit, system, asked, reader)
    else:
        # In `1500, 3000, 1500 lb` the one unit is that of all.
        shared = entries[-1].unit if not any(entry.unit for entry in entries[:-1]) else None
        shared = None if shared and arrangement.is_named and reader.decide("own unit") else shared
        typed = tuple(_unit(entry.unit or shared, factor.unit, context) for entry in entries)
    settings = {unit: replace(context, unit=unit) for unit in set(asked)}
    values = [
        in_si(entry.size * factor.size, unit, settings[wanted])
        for entry, unit, wanted in zip(entries, typed, asked, strict=True)
    ]
    value: np.ndarray = np.array(values).reshape(len(rows), -1)
    if fits(rows, shape):
        value = value.reshape(shape)
    elif len(shape) == 1 and 1 in value.shape:
        value = value.ravel()
    figures = max(factor.figures, *(entry.figures for entry in entries))
    return Reading(value, figures, _shown(value, asked, context), reader.note, doubt=reader.doubt)


def _shown(value: np.ndarray, asked: Sequence[Unit], context: Context) -> str:
    sizes = [size_in(unit, size, context) for size, unit in zip(value.ravel().tolist(), asked, strict=True)]
    entries = list(map(with_unit, sizes, asked)) if context.entry_units else sizes
    width = value.shape[-1]
    rows = "; ".join(", ".join(entries[start : start + width]) for start in range(0, len(entries), width))
    return f"[{rows}]" if context.entry_units else with_unit(f"[{rows}]", context.unit)


def _without_system(cell: Cell) -> tuple[Cell, list[Unit]]:
    if not isinstance(cell, str) or not any(map(str.isalpha, cell.replace("e", ""))):
        return cell, []
    rest, names = units.split_listed(plain_cell(cell, MAX_CELL_LENGTH))
    return rest if names else cell, [parse_unit(units.plain_units(name)) for name in names]


def _mixed_units(
    entries: list[TypedValue], common: Unit | None, system: list[Unit], asked: Sequence[Unit], reader: Reader
) -> tuple[Unit, ...]:
    """Each entry's own unit; or else that of the system named for all of them; or else the one asked for."""
    own = [entry.unit for entry in entries]
    if own[-1] and not any(own[:-1]) and own[-1].dimension != asked[-1].dimension and not common:
        common, own[-1] = own[-1], None
    named = [*system, common] if common else system or _column_system(reader.context)
    made = {wanted: units.in_system(wanted, named) for wanted in set(asked)}
    if named and not any(made.values()):
        check_kind(named[0], replace(reader.context, unit=asked[0]))

    def unit_of(unit: Unit | None, wanted: Unit) -> Unit:
        if unit:
            return units.multiply(unit, common) if common and unit.dimension != wanted.dimension else unit
        # A consistent system has its angles in radians, but the student may have kept the unit asked for.
        is_open_angle = named and not made[wanted] and wanted.dimension == NUMBER and wanted.factor != 1
        return units.ONE if is_open_angle and not reader.decide("radians") else made[wanted] or wanted

    return tuple(map(unit_of, own, asked))


def _column_system(context: Context) -> list[Unit]:
    text = context.unit_cell
    if text == context.unit.text or is_blank(text) or text.lower() in ("mixed", "various"):
        return []
    if units.is_unit(text):
        return [parse_unit(units.plain_units(clean(text)).strip("[]"))]
    rest, system = _without_system(text)
    if rest:
        raise NotationError(f"The unit column says {quote(text)}. Write a force and a length there, as in kN, m.")
    return system


def _is_unit(piece: str) -> bool:
    word = re.match(r"""[(\[]?([^\W\d]+|[°%"])""", piece)
    return bool(
        word and (units.meanings(word[1]) or word[1] in ("x", "X", "per") or re.fullmatch(r"[eE][-+]?\d+", piece))
    )


def _factor(arrangement: Arrangement, reader: Reader) -> TypedValue:
    if not arrangement.factor:
        return TypedValue(1.0, None, 1)
    # In front of a matrix, k is a stiffness and no kip, and GJ is no energy.
    if re.match(r"[^\W\d]", before := arrangement.before.lstrip("-(")) and not re.search(
        r"\d|pi|π|N|lb|kip", before.split("^")[0]
    ):
        raise NotationError(f"{quote(arrangement.before)} is not a number. {_NUMBERS_ASKED}")
    has_number = re.search(r"\d", arrangement.factor[:2])
    try:
        return read_arithmetic(("" if has_number else "1*") + arrangement.factor, reader, reader.decisions)
    except NotationError as error:
        has_symbols = re.search(r"[A-Z]", arrangement.factor) and not isinstance(error, WrongDimension)
        raise type(error)(
            f"Outside the matrix's entries: {error} {_NUMBERS_ASKED if has_symbols else ''}".strip()
        ) from None


def _entry(cell: Cell, reader: Reader, in_grid: bool) -> TypedValue:
    if isinstance(cell, str):
        text = without_name(cell) if re.search("[=≈]", cell) else with_leading_minus(cell, reader) if in_grid else cell
        return read_arithmetic(stated_once(text, reader), reader, EntryDecisions(reader))
    return TypedValue(cell, None, figures_of(repr(float(cell)).removesuffix(".0")))


def _unit(own: Unit | None, common: Unit | None, context: Context) -> Unit:
    if own and common and own != common:
        return units.multiply(own, common)
    return own or common or default_unit(context)
