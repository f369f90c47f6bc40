"""The steps of a hand solution, with the solver's numbers in them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from grader.bank import QUANTITIES, UNSOLVABLE, Key, quantity_text
from grader.mechanics import AXES, Array, MechanismError, Model, Solution
from grader.mechanics.elements.axial import Axial
from grader.notation import (
    FORCE,
    LENGTH,
    STIFFNESS,
    STRESS,
    Dimension,
    Unit,
    parse_unit,
    pretty_symbol,
)
from grader.reporting.question_wording import capitalised, dof_symbols
from grader.reporting.typesetting.blocks import Block, Cell, Grid, Symbol, Table, divided, factored, number_texts
from grader.reporting.worked.further_answers import asked_unit, further_answers

_MOST_ELEMENT_MATRICES = 12
_MOST_MATRIX_ROWS = 12
_MOST_TABLE_ROWS = 100

_Column = tuple[Cell, list[str]]


@dataclass(frozen=True, slots=True)
class Step:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True, slots=True)
class Part:
    """The working of one case. The title is empty where there is only one."""

    title: str
    steps: Sequence[Step]


def worked_parts(key: Key) -> list[Part]:
    """One part for each case that is asked about, then what is computed from their results."""
    problem = key.problem
    asked = {
        case for q in problem.questions if q.ask for case in [reference.case for reference in q.references] or [q.case]
    }
    cases = [case for case in problem.structures if case in asked] or [""]
    parts: list[Part] = []
    worked: list[Model] = []
    for case in cases:
        title = problem.structures[case].title or ("the model as given" if len(cases) > 1 else "")
        parts.append(Part(capitalised(title), list(_Working(key, case, worked[:1]).steps())))
        worked.append(key.instance.model(case))
    if not (further := further_answers(key)):
        return parts
    if parts[0].title:
        return [*parts, Part("Further answers", [Step("From the results above", further)])]
    return [Part("", [*parts[0].steps, Step("Further answers", further)])]


def sample_note(key: Key) -> str:
    """For a problem with formulas, which values the working uses."""
    names = dict.fromkeys(name for question in key.problem.questions for name in question.form.symbols)
    values = ", ".join(f"{pretty_symbol(name)} = {key.parameter_text(name)}" for name in names)
    return (
        f"The numbers below are for sample values: {values}. A right formula gives the same numbers." if names else ""
    )


class _Members:
    """Bars and springs as arrays, a row each."""

    def __init__(self, solution: Solution) -> None:
        elements, none = solution.mesh.elements, np.zeros(solution.mesh.mode_count)
        self.length, self.stiffness = solution.lengths, solution.rigidity.diagonal()
        self.area = np.array([np.mean(getattr(element, "A", np.nan)) for element in elements])
        self.direction = np.array(
            [e.axis(solution.geometry(i)) for i, e in enumerate(elements) if isinstance(e, Axial)]
        )
        self.thermal, self.misfit = (solution.free_deformations.get(cause, none) for cause in ("thermal", "misfit"))
        self.free_stretch, self.q = solution.free_deformation, solution.element_load
        self.grounded = np.array([len(element.nodes) == 1 for element in elements])


class _Working:
    def __init__(self, key: Key, case: str, earlier: Sequence[Model]) -> None:
        self.key, self.case, self.model = key, case, key.instance.model(case)
        self.repeated = {name for model in earlier for name in self.model.elements if _alike(name, model, self.model)}
        self.unit = key.problem.units.unit
        self.axes = AXES[: self.model.dimensions]

    def steps(self) -> Iterator[Step]:
        if self.model.triangles:
            yield self._triangles()
        if not self.model.elements:
            return
        self.analysis = analysis = self.key.instance.solution(self.case)
        self.members = _Members(analysis)
        if len(self.repeated) < len(self.model.elements):
            yield from (self._member_table(), self._element_matrices())
        yield self._assembly()
        if self.model.supports:
            yield self._supports()
        try:
            if not analysis.stable:
                yield self._free_motions()
                return
            if not (analysis.displacements.any() or analysis.forces.any() or analysis.reactions.any()):
                yield Step("Stability", ["No motion is free, and nothing loads the structure.", self._counts()])
                return
            yield from (self._displacements(), self._member_results())
        except UNSOLVABLE:
            yield Step("Displacements", ["The stiffnesses are too far apart for the system to be solved in numbers."])
            return
        if self.model.supports:
            yield self._reactions()
        yield self._equilibrium()

    def _triangles(self) -> Step:
        rows, length = [], self.unit(LENGTH)
        analysis = self.key.instance.solution(self.case)
        for name, corners in self.model.triangles.items():
            for corner in corners:
                points = ((0.0, 0.0), (length.factor, 0.0), (0.0, length.factor))
                at_origin, *along = (QUANTITIES["shape", 4].compute(analysis, name, corner, x, y) for x, y in points)
                rows.append([name, corner, *number_texts(np.round([at_origin, *(n - at_origin for n in along)], 12))])
        header: list[Cell] = ["Triangle", "Node", "Constant", "Times x", "Times y"]
        words = "Each shape function is linear in x and y, 1 at its own node and 0 at the other two."
        return Step("Shape functions", [f"{words} Here x and y are in {length.text}.", Table(header, rows)])

    def _member_table(self) -> Step:
        members, elements = self.members, self.model.elements.values()
        bars = ~np.isnan(members.area)
        ends = [" to ".join(("ground", *element.nodes)[-2:]) for element in elements]
        columns = [("Nodes", ends), self._column("L", np.where(bars, members.length, np.nan), LENGTH)]
        cosines = [Symbol("C"), Symbol("S")] if len(self.axes) == 2 else [Symbol("C", axis) for axis in self.axes]
        if len(self.axes) > 1 or (members.direction < 0).any():
            columns += zip(cosines, map(number_texts, members.direction.T), strict=True)
        columns.append(self._column("EA", members.stiffness * np.where(bars, members.length, np.nan), FORCE))
        columns.append(self._column("EA/L" if bars.all() else "k", members.stiffness, STIFFNESS))
        for letter, stretch in (("α·ΔT·L", members.thermal), ("misfit", members.misfit)):
            if stretch.any():
                columns.append(self._column(letter, stretch, LENGTH))
        words = "Direction cosines run from each element's first node to its second."
        return Step("Members", [*[words] * (len(self.axes) > 1), *_table("Element", self.model.elements, columns)])

    def _element_matrices(self) -> Step:
        analysis, members = self.analysis, self.members
        pattern = ("[1 −1; −1 1]", "b·bᵀ, with b = (−C, −S, C, S)", "b·bᵀ, with b = (−Cx, −Cy, −Cz, Cx, Cy, Cz)")
        blocks: list[Block] = [f"Each matrix is the element's axial stiffness times {pattern[len(self.axes) - 1]}."]
        if members.grounded.any():
            blocks.append("A spring to the ground has only the part that belongs to its one node.")
        if members.free_stretch.any():
            blocks.append(
                "An element that would stretch freely by e₀, from heat or misfit, pushes its two nodes apart with its "
                "axial stiffness times e₀."
            )
        if members.q.any():
            blocks.append("A load from q₁ to q₂ per length puts L(2q₁ + q₂)/6 and L(q₁ + 2q₂)/6 on the two nodes.")
        if self.repeated:
            blocks.append("The elements that are not shown here are as in the first case.")
        if len(self.model.elements) - len(self.repeated) > _MOST_ELEMENT_MATRICES:
            return Step("Element matrices", [*blocks, "There are too many elements to show each one."])
        unit = self.unit(STIFFNESS)
        for i, name in enumerate(self.model.elements):
            if name in self.repeated:
                continue
            labels = self._labels(analysis.mesh.dofs(i))
            entries = divided(analysis.stiffness_of(i) / unit.factor, members.stiffness[i] / unit.factor)
            blocks.append(Grid(Symbol("k", name), *entries, unit.text, labels))
            if (load := analysis.load_vector_of(i)).any():
                blocks.append(self._grid(Symbol("f", name), load, FORCE, labels))
        loaded = members.free_stretch.any() or members.q.any()
        return Step("Element matrices and load vectors" if loaded else "Element matrices", blocks)

    def _assembly(self) -> Step:
        analysis = self.analysis
        words = "Add each element's entries at its own degrees of freedom. F holds every load, and no reaction."
        labels = self._labels(range(analysis.size))
        return Step("Assembly", [words, *self._system("", analysis.stiffness, analysis.load_vector, labels)])

    def _supports(self) -> Step:
        analysis, held = self.analysis, []
        for node, support in self.model.supports.items():
            if support.roller is not None:
                slope = quantity_text(support.roller, parse_unit("deg"))
                held.append(f"node {node} moves only by {Symbol('u′', node)} along its slope of {slope}")
            for axis, value in support.prescribed.items():
                size = quantity_text(value, self.unit(LENGTH)) if value else "0"
                held.append(f"{Symbol('uvw'[AXES.index(axis)], node)} = {size}")
        blocks: list[Block] = [f"The supports set: {', '.join(held)}."] if len(held) <= _MOST_TABLE_ROWS else []
        if not len(analysis.free_dofs):
            return Step("Supports", [*blocks, "Every displacement is known, so there is no system to solve."])
        words = "Keep the rows and columns of the unknowns."
        if any(support.roller is not None for support in self.model.supports.values()):
            words = f"Turn the two rows and columns of each inclined roller to lie along and across its slope. {words}"
        if analysis.prescribed.any():
            words += " Move the known displacements, times their columns of K, to the side of the loads."
        labels = self._labels(analysis.free_dofs, reduced=True)
        system = self._system("r", analysis.reduced_stiffness, analysis.reduced_load_vector, labels)
        return Step("Supports and the reduced system", [*blocks, words, *system])

    def _system(self, subscript: str, K: Array, F: Array, labels: list[Symbol]) -> list[Block]:
        if len(labels) > _MOST_MATRIX_ROWS or not self.analysis.dense:
            return [f"The matrix has {len(labels)} rows, too many to show."]
        loads = self._grid(Symbol("F", subscript), F, FORCE, labels) if F.any() else "The loads are all zero."
        return [self._grid(Symbol("K", subscript), K, STIFFNESS, labels), loads]

    def _counts(self) -> str:
        analysis = self.analysis
        terms = f"{len(self.model.elements)} − {len(analysis.free_dofs)} + {analysis.mechanisms}"
        return f"Degree of indeterminacy: elements − unknowns + free motions = {terms} = {analysis.indeterminacy}."

    def _free_motions(self) -> Step:
        analysis, count = self.analysis, self.analysis.mechanisms
        why = str(MechanismError(analysis.moving_nodes))
        if not self.model.supports:
            why = f"there are no supports:{why.partition(':')[2]}"
        motions = "is 1 free motion" if count == 1 else f"are {count} independent free motions"
        words = f"{why[0].upper()}{why[1:]}. There {motions}, so the matrix has no inverse and the working stops here."
        blocks: list[Block] = [words, self._counts()]
        if count == 1:
            motion = analysis.free_motions[:, 0]
            motion = (motion / motion[np.abs(motion).round(9).argmax()]).round(9).reshape(-1, len(self.axes))
            columns: list[_Column] = [(Symbol("uvw"[axis]), number_texts(part)) for axis, part in enumerate(motion.T)]
            blocks += ["The free motion, at any scale:", *_table("Node", self.model.nodes, columns)]
        return Step("What can move", blocks)

    def _displacements(self) -> Step:
        by_axis = self.analysis.displacements.reshape(-1, len(self.axes)).T
        columns = [
            self._column("uvw"[axis], values, LENGTH, unit)
            for unit in dict.fromkeys([self.unit(LENGTH), asked_unit(self.key, LENGTH)])
            for axis, values in enumerate(by_axis)
        ]
        words = ["No motion is free, so the system has one solution."] if len(self.analysis.free_dofs) else []
        return Step("Displacements", [*words, *_table("Node", self.model.nodes, columns)])

    def _member_results(self) -> Step:
        analysis = self.analysis
        columns = [
            self._column("ΔL", analysis.deformations, LENGTH, asked_unit(self.key, LENGTH)),
            (
                "Strain",
                number_texts(analysis.deformations / np.where(np.isnan(self.members.area), np.nan, analysis.lengths)),
            ),
            self._column("Force", analysis.forces, FORCE, asked_unit(self.key, FORCE)),
            self._column("Stress", analysis.forces / self.members.area, STRESS, asked_unit(self.key, STRESS)),
            (
                "State",
                ["tension" if force > 0 else "compression" if force < 0 else "zero" for force in analysis.forces],
            ),
        ]
        stretch = "(ΔL − e₀)" if self.members.free_stretch.any() else "ΔL"
        words = (
            "ΔL is the displacement of the second node less that of the first, along the element. The force is the "
            f"axial stiffness times {stretch}, and the stress is the force over the area. Tension is positive."
        )
        return Step("Member results", [words, *_table("Element", self.model.elements, columns)])

    def _reactions(self) -> Step:
        analysis, supports, unit = self.analysis, self.model.supports, asked_unit(self.key, FORCE)
        columns: list[_Column] = []
        for letter in self.axes:
            values = [
                analysis.reactions[analysis.numbering.row(node, letter)]
                if letter in s.prescribed or s.roller is not None
                else np.nan
                for node, s in supports.items()
            ]
            columns.append((Symbol("R", letter, unit.text), number_texts(np.array(values) / unit.factor)))
        words = "R = K·u − F at each held degree of freedom: the force of the support on the structure."
        return Step("Reactions", [words, *_table("Node", supports, columns)])

    def _equilibrium(self) -> Step:
        analysis, force, length = self.analysis, asked_unit(self.key, FORCE), self.unit(LENGTH)
        groups = {"Loads": analysis.applied_loads, "Reactions": analysis.reactions}
        if self.members.grounded.any():
            groups["Ground springs"] = -(analysis.compatibility.T @ (analysis.forces * self.members.grounded))
        terms = np.array(list(groups.values())).reshape(len(groups), -1, len(self.axes)) / force.factor
        names = [f"Forces in {axis} ({force.text})" for axis in self.axes]
        noise = [1e-9 * max(np.abs(terms).max(), np.abs(analysis.forces).max() / force.factor)] * len(names)
        if len(self.axes) == 2:
            points = np.array(list(self.model.nodes.values())) / length.factor
            terms = np.dstack([terms, points[:, 0] * terms[:, :, 1] - points[:, 1] * terms[:, :, 0]])
            names.append(f"Moments about the origin ({force.text}·{length.text})")
            noise.append(noise[0] * np.abs(points).max())
        sums = [*terms.sum(axis=1), terms.sum(axis=(0, 1))]
        columns: list[_Column] = [
            (title, number_texts(np.where(np.abs(values) <= noise, 0.0, values)))
            for title, values in zip([*groups, "Sum"], sums, strict=True)
        ]
        return Step("Equilibrium check", [*_table("Balance", names, columns), self._counts()])

    def _labels(self, rows: Iterable[int], reduced: bool = False) -> list[Symbol]:
        return dof_symbols(self.model, map(self.analysis.numbering.label, rows), reduced)

    def _column(self, name: str, values: Array, dimension: Dimension, unit: Unit | None = None) -> _Column:
        unit = unit or self.unit(dimension)
        is_word = len(name) > 4 and name.isalpha()
        return f"{name} ({unit.text})" if is_word else Symbol(name, "", unit.text), number_texts(values / unit.factor)

    def _grid(self, name: Symbol, values: Array, dimension: Dimension, labels: list[Symbol]) -> Grid:
        unit = self.unit(dimension)
        return Grid(name, *factored(values / unit.factor), unit.text, labels)


def _alike(element: str, first: Model, second: Model) -> bool:
    own = second.elements[element]
    return first.elements.get(element) == own and all(first.nodes[node] == second.nodes[node] for node in own.nodes)


def _table(heading: str, names: Iterable[str], columns: Sequence[_Column]) -> list[Block]:
    rows = list(zip(names, *(values for _, values in columns), strict=True))
    table = Table([heading, *(title for title, _ in columns)], rows[:_MOST_TABLE_ROWS]).without_empty_columns()
    return [table, f"… and {len(rows) - _MOST_TABLE_ROWS} more."] if len(rows) > _MOST_TABLE_ROWS else [table]
