"""From displacements to forces, stresses and reactions, with a student's own values put in along the way.

These stages are linear, so each is kept as its departure from a solved analysis. Column 0 is the departure itself.
Every other column is what one rounding does to it, which gives both the slack and the answers that a value rests on.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from grader.marking import members
from grader.marking.members import STEPS, areas
from grader.mechanics import Array, Solution

Sources = frozenset[str]  # question ids
NO_SOURCES: Sources = frozenset()


class Entered(NamedTuple):
    """One of the student's values."""

    results: str
    position: int
    value: float
    rounding: float
    source: str


class Chain:
    """`shifts` are the roundings of the analysis's own displacements, a column each, and `sources` their causes."""

    def __init__(
        self,
        base: Solution,
        shifts: Array,
        sources: Sequence[Sources],
        entered: Sequence[Entered] = (),
        *,
        rebalance: bool = False,
        reactions_by_matrix: bool = False,
    ) -> None:
        self.base = base
        self.sources = [NO_SOURCES, *sources, *(frozenset([each.source]) for each in entered)]
        self.predicted: dict[str, Array] = {}  # each stage from the ones before it
        self.carried: dict[str, Array] = {}  # and with the student's values of that stage put in
        self._entered: dict[str, list[tuple[int, Entered]]] = {}
        for column, each in enumerate(entered, 1 + len(sources)):
            self._entered.setdefault(each.results, []).append((column, each))

        B = base.compatibility
        u = np.zeros((base.size, len(self.sources)))
        u[:, 1 : 1 + len(sources)] = shifts
        u = self._enter("displacements", u)
        if rebalance:
            self._rebalance(u)
        length, area = np.where(base.lengths > 0, base.lengths, np.nan)[:, None], areas(base)[:, None]
        stretch = self._enter_pair("deformations", B @ u, "strains", length)
        forces = self._enter_pair("forces", base.rigidity.diagonal()[:, None] * stretch, "stresses", area)
        reactions = base.stiffness @ u if reactions_by_matrix else B.T @ forces
        self._enter("reactions", reactions * base.held[:, None])

    def analysis(self, column: int = 0) -> Solution:
        """The analysis with the student's values in it, and with one rounding made."""
        steps = {}
        for name in STEPS:
            values = getattr(self.base, name) + self.carried[name][:, 0]
            steps[name] = values + self.carried[name][:, column] if column else values
        return self.base.replacing(**steps)

    def _enter(self, results: str, departure: Array) -> Array:
        self.predicted[results] = departure
        self.carried[results] = departure = departure.copy()
        for column, each in self._entered.get(results, ()):
            row = departure[each.position]
            row[:] = 0.0
            row[0] = each.value - members.results(self.base, results)[each.position]
            row[column] = each.rounding
        return departure

    def _enter_pair(self, results: str, departure: Array, per_size: str, size: Array) -> Array:
        """A stress stands in for the force, and a strain for the elongation, where only that was given."""
        departure = self._enter(results, departure)
        specific = self._enter(per_size, departure / size)
        given = {each.position for _, each in self._entered.get(results, ())}
        for _, each in self._entered.get(per_size, ()):
            if each.position not in given:
                departure[each.position] = specific[each.position] * size[each.position]
        return departure

    def _rebalance(self, u: Array) -> None:
        """Find the displacements that were not asked from those that were, as back-substitution would."""
        given = np.unique([each.position for _, each in self._entered.get("displacements", ())]).astype(np.intp)
        hidden = np.setdiff1d(self.base.free_dofs, given)
        K = self.base.stiffness
        u[hidden] -= np.linalg.solve(K[np.ix_(hidden, hidden)], K[np.ix_(hidden, given)] @ u[given])
