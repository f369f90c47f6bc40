"""What a worked solution is made of, and how one case's numbers are set in tables and matrices."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from grader.bank import QUANTITIES, Key, Stage, unit_text
from grader.bank.quantities import Quantity
from grader.mechanics import FREEDOMS, Array, Element
from grader.notation import Dimension, Unit
from grader.reporting.question_wording import dof_symbols
from grader.reporting.result_units import working_units, zero_of
from grader.reporting.typesetting.blocks import Block, Cell, Grid, Symbol, Table, divided, factored, number_texts

MOST_MATRIX_ROWS = 12
MOST_TABLE_ROWS = 100

Column = tuple[Cell, list[str]]


@dataclass(frozen=True, slots=True)
class Step:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True, slots=True)
class Part:
    """The working of one case. The title is empty where there is only one."""

    title: str
    steps: Sequence[Step]


class Working:
    """One case, as the steps need it."""

    def __init__(self, key: Key, case: str) -> None:
        self.key, self.structure = key, key.problem.structures[case]
        self.model, self.solution = key.instance.model(case), key.instance.solution(case)
        self.unit = working_units(key).unit
        self.elements: list[Element] = list(self.model.elements.values())

    @cached_property
    def freedoms(self) -> list[str]:
        """The freedoms that any node has, in their usual order."""
        numbering = self.solution.numbering
        return [name for name in FREEDOMS if numbering.rows_of(name).any()]

    def quantities(self, i: int, kind: str, stages: Sequence[Stage], arguments: int = 1) -> Iterator[Quantity]:
        """All that can be asked of element i at these stages. With two arguments, at a distance along it."""
        for quantity in QUANTITIES.values():
            fits = quantity.arguments == ("element", "length")[:arguments] and quantity.stage in stages
            if fits and quantity.kind == kind and not quantity.fault(self.solution, i):
                yield quantity

    def grid(self, name: Symbol, quantity: Quantity, *arguments: Any, factor: float = 0.0) -> Grid:
        """A matrix or a vector, each entry in its own unit. `factor` is one to take out, in the working units."""
        values = quantity.compute(self.solution, *arguments)
        dimension = quantity.dimension
        dimensions = [dimension] if isinstance(dimension, Dimension) else dimension(self.solution, *arguments).flat
        units = list(map(self.unit, dimensions))
        shown = values / np.resize([unit.factor for unit in units], values.shape)
        rows = quantity.rows(self.solution, *arguments) if quantity.rows else ()
        labels = dof_symbols(self.model, rows, reduced=quantity.stage == Stage.REDUCED)
        if name.letter.endswith("′"):
            labels = [label._replace(letter=label.letter + "′" * (label.letter != "θ")) for label in labels]
        words = ", ".join(dict.fromkeys(map(unit_text, units)))
        if len(set(units)) > 1 and np.abs(shown).max() < 1e6:  # No one factor suits entries of different kinds.
            factor = factor or 1.0
        return Grid(name, *(divided(shown, factor) if factor else factored(shown)), words, labels)


def column(name: Symbol | str, values: Iterable[float], unit: Unit, absolute: bool = False) -> Column:
    """A value that is not a number leaves its cell empty. `absolute` is for temperatures."""
    numbers = np.array(list(values), dtype=float)
    if absolute and zero_of(unit):
        numbers = (numbers - zero_of(unit)).round(9)
    words = unit_text(unit)
    heading = name._replace(unit=words) if isinstance(name, Symbol) else f"{name} ({words})" if words else name
    return heading, number_texts(numbers / unit.factor)


def table(heading: str, names: Iterable[str], columns: Sequence[Column]) -> list[Block]:
    """A table without the rows and the columns that are empty."""
    rows = [row for row in zip(names, *(values for _, values in columns), strict=True) if any(row[1:])]
    shown = Table([heading, *(title for title, _ in columns)], rows[:MOST_TABLE_ROWS]).without_empty_columns()
    more = [f"… and {len(rows) - MOST_TABLE_ROWS} more."] * (len(rows) > MOST_TABLE_ROWS)
    return [shown, *more] if rows else []


def by_node(working: Working, vector: Array, freedom: str, nodes: Iterable[str]) -> list[float]:
    numbering = working.solution.numbering
    return [vector[numbering.row(n, freedom)] if freedom in numbering.freedoms_at(n) else np.nan for n in nodes]
