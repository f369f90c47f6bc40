"""What a student's answer is read with, and what reading it gives."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from grader.notation import units
from grader.notation.ambiguity import Decisions, every_way
from grader.notation.expressions.tree import Node
from grader.notation.units import Unit
from grader.notation.unreadable import MAX_CELL_LENGTH, MAX_READINGS, quote

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Context:
    """What the question and the file say about how to read a cell."""

    unit: Unit  # the question's
    unit_cell: str = ""  # the row's unit column, which beats the question's unit and loses to one in the cell
    decimal: str = ""  # the file's decimal mark, where it is settled
    role: str = ""  # which labels give a sign (see typed/sign_labels.py); or "magnitude", or "temperature"
    us_units: bool = False
    entry_units: tuple[Unit, ...] = ()  # of a matrix whose entries differ in unit, row by row

    @property
    def is_us(self) -> bool:
        return self.us_units or any(map(units.is_us, (self.unit, *self.entry_units)))

    def zero_of(self, unit: Unit) -> float:
        """The value of 0 in this unit. Only the "temperature" role is absolute; other temperatures are changes."""
        return units.temperature_zero(unit) if self.role == "temperature" else 0.0


class Reading(NamedTuple):
    """One way to read a number or a matrix."""

    value: Any  # in SI or °C: a float, or an array for a matrix; inf for "unbounded", in either direction
    figures: int  # significant figures typed; 17 for arithmetic
    shown: str  # in the question's unit
    note: str = ""  # for the student, where the reading was one of several or needed an assumption
    conflict: bool = False  # the sign contradicts a label; `value` then has the sign that was typed
    doubt: str = ""  # what was not understood: the reading counts if it is right, and otherwise this is the error


class Formula(NamedTuple):
    """One way to read a formula, or a matrix of formulas."""

    tree: Node
    shown: str
    note: str = ""
    conflict: bool = False
    doubt: str = ""


class Reader:
    """One pass over an answer. It settles each doubt the same way throughout, and collects what it assumed."""

    def __init__(self, context: Context, decisions: Decisions) -> None:
        self.context = context
        self.decisions = decisions
        self.notes: list[str] = []
        self.doubt = ""
        self._decided: dict[str, int] = {}

    def guess(self, note: str, fix: str) -> None:
        """Go on past text that was not understood, so that it cannot cost a right answer its marks."""
        self.notes.append(note)
        self.doubt = f"{note} {fix}"

    def decide(self, doubt: str, options: int = 2) -> int:
        if doubt not in self._decided:
            self._decided[doubt] = self.decisions.among(options)
        return self._decided[doubt]

    @property
    def note(self) -> str:
        return " ".join(dict.fromkeys(self.notes))


class EntryDecisions(Decisions):
    """Decisions for a matrix's entries: whoever writes `1/2L` in one entry means the same by it in the next."""

    def __init__(self, reader: Reader) -> None:
        super().__init__()
        self.reader = reader

    def among(self, count: int) -> int:
        return min(self.reader.decide("entries", 3), count - 1) if count > 1 else 0


def every_reading(read: Callable[[Reader], T], context: Context, length: int) -> Iterator[T]:
    """What `read` gives for each way to settle the doubts. A long text gets fewer tries, so that it stays quick."""
    tries = max(2, min(MAX_READINGS, MAX_CELL_LENGTH // max(length, 1)))
    return every_way(lambda decisions: read(Reader(context, decisions)), tries)


def one_of_several(typed: str, shown: str, note: str) -> str:
    return f"{quote(typed)} can be read in more than one way, and was read as {shown}. {note}".strip()


def distinct(readings: Iterator[Reading], typed: str) -> tuple[Reading, ...]:
    """Each value once. Where several are left, each says how it was read."""
    by_value: dict[str, Reading] = {}
    for reading in readings:
        by_value.setdefault(reading.shown, reading)
    if len(by_value) == 1:
        return tuple(by_value.values())
    return tuple(found._replace(note=one_of_several(typed, shown, found.note)) for shown, found in by_value.items())
