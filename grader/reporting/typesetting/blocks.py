"""The tables and matrices that given data and worked solutions are made of."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from grader.mechanics import Array
from grader.notation import Node, format_number

_LARGEST_MULTIPLE = 50


class Symbol(NamedTuple):
    """A letter with a subscript, and the unit of a column that it heads."""

    letter: str
    subscript: str = ""
    unit: str = ""

    def __str__(self) -> str:
        joint = "" if not self.subscript or self.subscript[0].isdigit() or self.subscript in "xyz" else "_"
        return f"{self.letter}{joint}{self.subscript}" + (f" ({self.unit})" if self.unit else "")


Cell = str | Symbol | Node


@dataclass(frozen=True, slots=True)
class Table:
    header: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]

    def without_empty_columns(self) -> "Table":
        kept = [i for i in range(len(self.header)) if any(row[i] != "" for row in self.rows)]
        return Table([self.header[i] for i in kept], [[row[i] for i in kept] for row in self.rows])


@dataclass(frozen=True, slots=True)
class Grid:
    """A matrix or an upright vector: name = factor × [entries] unit, with the degree of freedom of each row."""

    name: Symbol | None
    factor: str
    entries: Sequence[Sequence[str]]
    unit: str
    labels: Sequence[Symbol] = ()


@dataclass(frozen=True, slots=True)
class Sentence:
    """Words with symbols among them."""

    parts: Sequence[str | Symbol]


Block = str | Sentence | Table | Grid


def factored(values: Array) -> tuple[str, list[list[str]]]:
    """A common factor and what is left of each entry: small whole numbers if it can be, else easy decimals."""
    sizes = np.abs(values[values != 0])
    factor = 1.0
    if sizes.size > 1:
        multiples = sizes / sizes.min()
        if (
            values.ndim == 2
            and multiples.max() <= _LARGEST_MULTIPLE
            and np.allclose(multiples, multiples.round(), 1e-9)
        ):
            factor = sizes.min()
        elif not 1e-2 <= sizes.max() < 1e5:
            factor = 10 ** np.floor(np.log10(sizes.max()) + 1e-9)
    return divided(values, factor)


def divided(values: Array, factor: float) -> tuple[str, list[list[str]]]:
    rows = (values / factor).reshape(len(values), -1)
    return format_number(factor) if format_number(factor) != "1" else "", [number_texts(row) for row in rows]


def number_texts(values: Array) -> list[str]:
    return ["" if np.isnan(value) else format_number(float(f"{value:.12g}")) for value in values]
