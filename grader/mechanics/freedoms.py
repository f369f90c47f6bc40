"""The ways in which a node can move, and the row that each has in the global matrices."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from grader.notation import FORCE, LENGTH, NUMBER, TEMPERATURE, Dimension

Array = NDArray[Any]
AXES = ("x", "y", "z")
ABSENT = -1  # the row of a freedom that a node does not have


class Freedom(NamedTuple):
    dimension: Dimension
    load: Dimension  # of what drives it
    balance: str  # completes "joint 2 is out of balance ..."


# In the order in which a node lists them.
FREEDOMS = {
    "x": Freedom(LENGTH, FORCE, "in x"),
    "y": Freedom(LENGTH, FORCE, "in y"),
    "z": Freedom(LENGTH, FORCE, "in z"),
    "rx": Freedom(NUMBER, FORCE * LENGTH, "in torque"),
    "rz": Freedom(NUMBER, FORCE * LENGTH, "in moment"),
    "T": Freedom(TEMPERATURE, FORCE * LENGTH / Dimension(time=1), "in heat flow"),
}
_NAMES = tuple(FREEDOMS)
_COLUMNS = {name: column for column, name in enumerate(_NAMES)}


def columns_of(names: Iterable[str]) -> list[int]:
    return [_COLUMNS[name] for name in names]


class Numbering:
    """Rows go node by node. `present` has a row for each node, and a column for each of FREEDOMS."""

    def __init__(self, nodes: Sequence[str], present: Array) -> None:
        self.nodes = nodes
        self.node_index = dict(zip(nodes, range(len(nodes)), strict=True))
        self.row_nodes, self._row_columns = np.nonzero(present)
        self.size = len(self.row_nodes)
        self.table = np.full(present.shape, ABSENT)
        self.table[present] = np.arange(self.size)
        self.freedoms = tuple(_NAMES[i] for i in sorted(set(self._row_columns.tolist())))  # those that any node has

    def row(self, node: str, freedom: str) -> int:
        return self.table.item(self.node_index[node], _COLUMNS[freedom])

    def freedoms_at(self, node: str) -> tuple[str, ...]:
        rows = self.table[self.node_index[node]].tolist()
        return tuple(name for name, row in zip(_NAMES, rows, strict=True) if row != ABSENT)

    def label(self, row: int) -> tuple[str, str]:
        """The node and the freedom of a row."""
        return self.nodes[self.row_nodes[row]], _NAMES[self._row_columns[row]]

    def rows_of(self, *freedoms: str) -> Array:
        """Whether each row is one of these freedoms."""
        return np.array([name in freedoms for name in _NAMES])[self._row_columns]
