"""A truss with no stiffness, worked by statics: the reactions from the whole, then the forces joint by joint."""

from collections.abc import Iterator

import numpy as np

from grader.bank import QUANTITIES, unit_text
from grader.mechanics import AXES, Array
from grader.notation import FORCE, LENGTH, format_number
from grader.reporting.result_units import asked_unit
from grader.reporting.typesetting.blocks import Block, Sentence, Symbol
from grader.reporting.worked.case_working import MOST_TABLE_ROWS, Step, Working, column, table
from grader.reporting.worked.result_steps import balances

_ZERO = 1e-12


class Joints:
    """Each freedom has one equation: what the unknowns do there, and its load, add up to nothing."""

    def __init__(self, working: Working) -> None:
        self.working, solution = working, working.solution
        self.unit = asked_unit(working.key, FORCE)
        reactions = dict(self._reactions())
        B = solution.compatibility if solution.dense else solution.compatibility.toarray()
        self.names = [*(Symbol("N", name) for name in working.model.elements), *reactions]
        self.effects = np.column_stack([-B.T, *reactions.values()])
        self.loads = solution.applied_loads / self.unit.factor
        self.values = np.append(solution.forces, [solution.reactions @ way for way in reactions.values()])
        self.values /= self.unit.factor
        self.known = np.zeros(len(self.names), dtype=bool)

    def _reactions(self) -> Iterator[tuple[Symbol, Array]]:
        """Each reaction, with the direction in which it acts: along an axis, or across a roller's slope."""
        solution = self.working.solution
        for node, support in self.working.model.supports.items():
            ways = {axis: {axis: 1.0} for axis in support.prescribed}
            if support.roller is not None:
                ways = {"": {"x": -np.sin(support.roller), "y": np.cos(support.roller)}}
            for name, components in ways.items():
                way = np.zeros(solution.size)
                way[[solution.numbering.row(node, axis) for axis in components]] = list(components.values())
                yield Symbol("R", node + name), way

    def steps(self) -> Iterator[Step]:
        model, solution = self.working.model, self.working.solution
        if len(model.nodes) <= MOST_TABLE_ROWS:
            length = self.working.unit(LENGTH).factor
            sums = [(name, by if unit.dimension == FORCE else by / length) for name, unit, by in balances(self.working)]
            if whole := self._solved(sums):
                yield Step("Reactions", ["Balance the whole truss, with anticlockwise moments positive.", *whole])
            yield Step("Joints", list(self._joints()))
        if solution.indeterminacy:
            return
        state, names = QUANTITIES["state", 1], model.elements
        states = [state.compute(solution, i) for i in range(len(names))]
        yield Step(
            "Member forces", table("Element", names, [column("Force", solution.forces, self.unit), ("State", states)])
        )

    def _joints(self) -> Iterator[Block]:
        model, solution = self.working.model, self.working.solution
        yield (
            "Take each member's force N as a tension, which pulls its joint along it. Go from joint to joint, always "
            f"to one that has no more unknowns than equations. Forces are in {unit_text(self.unit)}."
        )
        rows = np.eye(solution.size)
        waiting = {
            node: [
                (f"Joint {node}, in {axis}", rows[solution.numbering.row(node, axis)])
                for axis in AXES[: model.dimensions]
            ]
            for node in model.nodes
        }
        while found := next(((node, lines) for node in waiting if (lines := self._solved(waiting[node]))), None):
            del waiting[found[0]]
            yield from found[1]
        if solution.indeterminacy:
            yield "The truss is statically indeterminate, so the other forces depend on the members' stiffness."
        elif not self.known.all():
            yield "No joint that is left can be solved alone, so solve their equations together."
            yield from self._solved([equation for equations in waiting.values() for equation in equations])

    def _solved(self, sums: list[tuple[str, Array]]) -> list[Block]:
        """The equations and what they give, if they settle every unknown in them. Each sum weights the freedoms."""
        weights = np.array([each for _, each in sums])
        rows = weights @ self.effects
        rows[np.abs(rows) <= _ZERO * (np.abs(weights) @ np.abs(self.effects)) + _ZERO] = 0.0
        unknown = np.flatnonzero(rows.any(axis=0) & ~self.known)
        if not 0 < len(unknown) <= len(sums) or np.linalg.matrix_rank(rows[:, unknown]) < len(unknown):
            return []
        telling = ((name, row, by) for (name, by), row in zip(sums, rows, strict=True) if row[unknown].any())
        lines: list[Block] = [Sentence([f"{name}:", *self._terms(row, by), " = 0"]) for name, row, by in telling]
        self.known[unknown] = True
        found: list[str | Symbol] = []
        for n in unknown:
            found += [", " if found else "So ", self.names[n], f" = {_number(self.values[n])} {unit_text(self.unit)}"]
        return [*lines, Sentence([*found, "."])]

    def _terms(self, row: Array, weights: Array) -> Iterator[str | Symbol]:
        """The unknowns, and then the forces and the loads that are known."""
        acting = np.flatnonzero(row)
        terms: list[tuple[float, float | Symbol]] = [(row[n], self.names[n]) for n in acting if not self.known[n]]
        terms += [(row[n], self.values[n]) for n in acting if self.known[n]]
        terms += [(weights[n], self.loads[n]) for n in np.flatnonzero(weights * self.loads)]
        for n, (by, what) in enumerate(terms):
            is_negative = (by if isinstance(what, Symbol) else by * what) < 0
            yield (" − " if n else " −") if is_negative else " + " if n else " "
            yield "" if _number(abs(by)) == "1" else _number(abs(by)) + ("·" if isinstance(what, Symbol) else " × ")
            yield what if isinstance(what, Symbol) else _number(abs(what))


def _number(value: float) -> str:
    return format_number(float(f"{value:.12g}") + 0.0)
