"""An answer that is a matrix or a vector of numbers."""

import re
from functools import lru_cache

import numpy as np

from grader.notation import units
from grader.notation.answers.arithmetic import TypedValue, default_unit, in_si, read_arithmetic
from grader.notation.answers.matrix.arrangement import (
    Arrangement,
    Grid,
    Vocabulary,
    arrange,
    fits,
    length_of,
    read_entries,
)
from grader.notation.answers.number import shown_number, with_unit
from grader.notation.readings import Context, EntryDecisions, Reader, Reading, distinct, every_reading
from grader.notation.typed.cell_text import Cell
from grader.notation.typed.digits import figures_of, with_leading_minus
from grader.notation.typed.sign_labels import no_symbols
from grader.notation.units import Unit
from grader.notation.unreadable import NotationError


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
    arrangement = arrange(cell, grid, shape, reader, Vocabulary(_is_unit, no_symbols))
    factor = _factor(arrangement, reader)
    rows = read_entries(arrangement.rows, lambda entry: _entry(entry, reader, in_grid=bool(grid)))
    entries = [entry for row in rows for entry in row]
    # In `1500, 3000, 1500 lb` the one unit is that of all.
    shared = entries[-1].unit if not any(entry.unit for entry in entries[:-1]) else None
    values = [
        in_si(entry.size * factor.size, _unit(entry.unit or shared, factor.unit, context), context) for entry in entries
    ]
    value: np.ndarray = np.array(values).reshape(len(rows), -1)
    if fits(rows, shape):
        value = value.reshape(shape)
    elif len(shape) == 1 and 1 in value.shape:
        value = value.ravel()
    lines = (
        ", ".join(shown_number(size / context.unit.factor) for size in row) for row in np.atleast_2d(value).tolist()
    )
    figures = max(factor.figures, *(entry.figures for entry in entries))
    return Reading(value, figures, with_unit(f"[{'; '.join(lines)}]", context.unit), reader.note)


def _is_unit(piece: str) -> bool:
    word = re.match(r"""[(\[]?([^\W\d]+|[°%"])""", piece)
    return bool(
        word and (units.meanings(word[1]) or word[1] in ("x", "X", "per") or re.fullmatch(r"[eE][-+]?\d+", piece))
    )


def _factor(arrangement: Arrangement, reader: Reader) -> TypedValue:
    if not arrangement.factor:
        return TypedValue(1.0, None, 1)
    has_number = re.search(r"\d", arrangement.factor[:2])
    try:
        return read_arithmetic(("" if has_number else "1*") + arrangement.factor, reader, reader.decisions)
    except NotationError as error:
        raise type(error)(f"Outside the matrix's entries: {error}") from None


def _entry(cell: Cell, reader: Reader, in_grid: bool) -> TypedValue:
    if isinstance(cell, str):
        return read_arithmetic(with_leading_minus(cell, reader) if in_grid else cell, reader, EntryDecisions(reader))
    return TypedValue(cell, None, figures_of(repr(float(cell)).removesuffix(".0")))


def _unit(own: Unit | None, common: Unit | None, context: Context) -> Unit:
    if own and common and own != common:
        return units.multiply(own, common)
    return own or common or default_unit(context)
