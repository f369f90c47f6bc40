"""A student's cell as a value of the kind that its question asks for. Nothing here knows the key."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from grader.bank import Form
from grader.notation import (
    Cell,
    Context,
    Formula,
    NotationError,
    Reading,
    Unit,
    WrongDimension,
    decimal_mark,
    is_blank,
    read_choice,
    read_formula,
    read_matrix,
    read_number,
    read_set,
    read_state,
    read_truth,
)
from grader.sheets import Entry, Submission

_LONGEST_SHOWN = 5000


# An entry, with the decimal mark that the rest of its file uses. A plain pair, since every cell of a class has one.
Typed = tuple[Entry, str]


class Read(NamedTuple):
    given: str
    readings: Sequence[Reading | Formula] = ()  # likeliest first; none for free text
    error: str = ""
    wrong_dimension: bool = False


def by_question(submissions: Sequence[Submission]) -> dict[tuple[str, str], list[Typed]]:
    """One student's filled entries, from all their files."""
    found: dict[tuple[str, str], list[Typed]] = {}
    for submission in submissions:
        cells: list[Cell] = [entry.cell for entry in submission.entries if isinstance(entry.cell, str)]
        cells += [cell for entry in submission.entries if entry.grid for row in entry.grid for cell in row]
        decimal = decimal_mark(cells, submission.separator)
        for entry in submission.entries:
            if not isinstance(entry.cell, str) or entry.grid or entry.fault or not is_blank(entry.cell):
                found.setdefault(entry[:2], []).append((entry, decimal))
    return found


def read(form: Form, typed: Typed, unit: Unit | None = None) -> Read:
    """`unit` reads it as a quantity of another kind than was asked."""
    entry, decimal = typed
    given = given_text(entry)
    if form.kind == "text":
        return Read(given)
    try:
        if entry.fault:
            raise NotationError(entry.fault)
        return Read(given, _readings(form, entry, _context(form, unit, entry.unit, decimal)))
    except WrongDimension as error:
        return Read(given, error=str(error), wrong_dimension=True)
    except NotationError as error:
        named = entry.where and entry.where.rpartition("!")[2] not in str(error)
        return Read(given, error=f"{entry.where}: {error}" if named else str(error))


def given_text(entry: Entry) -> str:
    text = _cell_text(entry.cell)
    if entry.grid:
        text = f"{text} [{'; '.join(', '.join(map(_cell_text, row)) for row in entry.grid)}]".strip()
    return text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…"


def shape_fault(form: Form, shape: tuple[int, ...]) -> str:
    def words(shape: tuple[int, ...]) -> str:
        return f"{shape[0]} × {shape[1]}" if len(shape) == 2 else f"a vector of {int(np.prod(shape))}"

    return f"The shape is wrong: this is {words(shape)}, and the answer is {words(form.shape)}."


def _cell_text(cell: Cell) -> str:
    # -0.0 equals 0.0, so the two share a remembered result, and must show alike.
    return cell if isinstance(cell, str) else f"{cell + 0.0:.15g}"


@lru_cache(maxsize=4096)
def _context(form: Form, unit: Unit | None, unit_cell: str, decimal: str) -> Context:
    return Context(unit or form.unit, unit_cell, decimal, form.role, form.us_units, () if unit else form.entry_units)


def _readings(form: Form, entry: Entry, context: Context) -> Sequence[Reading | Formula]:
    cell = entry.cell
    if form.symbols:
        return read_formula(cell, form.symbols, context, form.shape, entry.grid)
    if form.shape:
        return read_matrix(cell, context, form.shape, entry.grid)
    match form.kind:
        case "number":
            return read_number(cell, context)
        case "state":
            state = read_state(cell)
            return (Reading(state, 0, state),)
        case "truth":
            truth = read_truth(cell, form.role == "stability")
            words = ("not stable", "stable") if form.role == "stability" else ("no", "yes")
            return (Reading(truth, 0, words[truth]),)
        case "set":
            named = read_set(cell, form.ids, form.options)
            return (Reading(named, 0, ", ".join(name for name in form.ids if name in named) or "none"),)
    choice = read_choice(cell, form.options)
    return (Reading(choice, 0, choice),)
