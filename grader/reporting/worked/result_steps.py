"""The stiffness method from the solved system on: displacements, each element's results, reactions and a check."""

from collections.abc import Iterator

import numpy as np

from grader.bank import QUANTITIES, Stage, unit_text
from grader.bank.quantities import Quantity
from grader.bank.quantities.axial_members import TENSION
from grader.core.phrases import capitalised
from grader.mechanics import AXES, FREEDOMS, Array, MechanismError
from grader.notation import FORCE, LENGTH, NUMBER, Dimension, Unit, parse_unit
from grader.reporting.question_wording import FREEDOM_LETTERS
from grader.reporting.result_units import asked_unit, freedom_unit
from grader.reporting.typesetting.blocks import Block, Cell, Symbol, number_texts
from grader.reporting.worked.case_working import MOST_TABLE_ROWS, Column, Step, Working, by_node, column, table
from grader.reporting.worked.textbook import formulas_of

_RESULTS = [stage for stage in Stage if stage > Stage.DISPLACEMENT]
_MOST_COLUMNS = 6
_MOST_END_FORCES = 12
_REACTIONS = {"rx": Symbol("M", "x"), "rz": Symbol("M", "z"), "T": Symbol("Q")}


def counts(working: Working) -> list[Block]:
    """The count that gives the degree of indeterminacy. For a mesh or a conductor it says nothing, and is left out."""
    solution = working.solution
    if "T" in working.freedoms or solution.areas.any():
        return []
    forces = np.count_nonzero(solution.rigidity.diagonal())
    noun = "elements" if forces == len(working.elements) else "independent element forces"
    terms = f"{forces} − {len(solution.free_dofs)} + {solution.mechanisms}"
    return [f"Degree of indeterminacy: {noun} − unknowns + free motions = {terms} = {solution.indeterminacy}."]


def free_motions(working: Working) -> Step:
    solution, count, nodes = working.solution, working.solution.mechanisms, working.model.nodes
    error = MechanismError(solution.moving_nodes, of_heat="T" in working.freedoms)
    why = str(error)
    if "T" in working.freedoms:
        return Step("Temperatures", [f"{capitalised(why)}. So the matrix has no inverse, and the working stops here."])
    if not working.model.supports:
        why = f"there are no supports: {error.motion}"
    motions = "is 1 free motion" if count == 1 else f"are {count} independent free motions"
    so = "balance cannot hold every load" if working.structure.statics else "the matrix has no inverse"
    blocks = [f"{capitalised(why)}. There {motions}, so {so} and the working stops here.", *counts(working)]
    if count == 1:
        sizes = [
            working.unit(FREEDOMS[solution.numbering.label(row)[1]].dimension).factor for row in range(solution.size)
        ]
        motion = solution.free_motions[:, 0] / sizes
        motion = (motion / motion[np.abs(motion).round(9).argmax()]).round(9)
        columns: list[Column] = [
            (Symbol(FREEDOM_LETTERS[name]), number_texts(np.array(by_node(working, motion, name, nodes))))
            for name in working.freedoms
        ]
        blocks += ["The free motion, at any scale:", *table("Node", nodes, columns)]
    return Step("What can move", blocks)


def displacements(working: Working) -> Step:
    """The displacements in the working's units, and also in those asked."""
    solution, nodes = working.solution, working.model.nodes
    usual = [(name, working.unit(FREEDOMS[name].dimension)) for name in working.freedoms]
    units = [(name, unit if unit.text else parse_unit("rad")) for name, unit in usual]
    units += [(name, freedom_unit(working.key, name)) for name in working.freedoms]
    columns = [
        column(
            Symbol(FREEDOM_LETTERS[name]), by_node(working, solution.displacements, name, nodes), unit, absolute=True
        )
        for (name, _), unit in {(name, unit_text(unit)): unit for name, unit in units}.items()
    ]
    is_heat = "T" in working.freedoms
    words = "Solve the system for the unknowns." if is_heat else "No motion is free, so the system has one solution."
    said = [words] * bool(len(solution.free_dofs))
    return Step("Temperatures" if is_heat else "Displacements", [*said, *table("Node", nodes, columns)])


def element_results(working: Working) -> Step:
    solution, names = working.solution, list(working.model.elements)
    stretch = "(ΔL − e₀)" if solution.free_deformation.any() else "ΔL"
    words = (formulas_of(element).results.format(stretch=stretch) for element in working.elements)
    blocks: list[Block] = list(dict.fromkeys(filter(None, words)))
    bending = [i for i, element in enumerate(working.elements) if element.bends]
    for i in bending if len(bending) <= _MOST_END_FORCES else ():
        blocks.append(working.grid(Symbol("f′", names[i]), QUANTITIES["local_end_forces", 1], i))
    blocks += _along_elements(working)
    found: dict[Quantity, dict[int, float]] = {}
    for i in range(min(len(names), MOST_TABLE_ROWS + 1)):
        for quantity in working.quantities(i, "number", _RESULTS):
            found.setdefault(quantity, {})[i] = quantity.compute(solution, i)
    columns = [_column(working, q, [found[q].get(i, np.nan) for i in range(len(names))]) for q in found]
    state = QUANTITIES["state", 1]
    states = ["" if state.fault(solution, i) else state.compute(solution, i) for i in range(len(names))]
    columns += [("State", states)] * any(states)
    for first in range(0, len(columns), _MOST_COLUMNS):
        blocks += table("Element", names, columns[first : first + _MOST_COLUMNS])
    return Step("Element results", blocks)


def _along_elements(working: Working) -> list[Block]:
    """What varies along an element: at its ends, at its middle and at its point loads."""
    solution, names = working.solution, list(working.model.elements)
    rows: list[tuple[str, float, dict[Quantity, float]]] = []
    for i, element in enumerate(working.elements[:MOST_TABLE_ROWS]):
        length = float(solution.lengths[i])
        loads = {load.at for load in getattr(element, "point", ())}
        places = sorted({0.0, length, *loads, *([] if any(np.isclose(x, length / 2) for x in loads) else [length / 2])})
        quantities = working.quantities(i, "number", _RESULTS[:-1], arguments=2)
        values = {quantity: [quantity.compute(solution, i, x) for x in places] for quantity in quantities}
        if any(np.ptp(each) > 1e-9 * np.abs(each).max() for each in values.values()):
            # A frame member's strain and stress would only repeat its force.
            kept = [q for q in values if not element.bends or q.sign != TENSION or q.dimension == FORCE]
            rows += [(names[i], x, {q: values[q][n] for q in kept}) for n, x in enumerate(places)]
    columns = [column(Symbol("x"), (x for _, x, _ in rows), working.unit(LENGTH))]
    for quantity in dict.fromkeys(quantity for *_, found in rows for quantity in found):
        columns.append(_column(working, quantity, [found.get(quantity, np.nan) for *_, found in rows]))
    jumps = any(getattr(element, "point", ()) for element in working.elements)
    words = "Here x is measured from each element's first node." + " At a point load, values are on that side." * jumps
    return [words, *table("Element", (name for name, *_ in rows), columns)] if rows else []


def _column(working: Working, quantity: Quantity, values: list[float]) -> Column:
    assert isinstance(quantity.dimension, Dimension)
    is_angle = quantity.dimension == NUMBER and quantity.sign.role == "rz"
    unit = freedom_unit(working.key, "rz") if is_angle else asked_unit(working.key, quantity.dimension)
    words = quantity.headings[0] if quantity.headings else quantity.name.replace("_", " ")
    return column(Symbol(*quantity.symbol) if quantity.symbol else capitalised(words), values, unit)


def reactions(working: Working) -> Step:
    solution, supports = working.solution, working.model.supports
    held = np.where(solution.held, solution.reactions, np.nan)
    for node in (node for node, support in supports.items() if support.roller is not None):
        rows = [solution.numbering.row(node, axis) for axis in "xy"]
        held[rows] = solution.reactions[rows]
    columns = [
        column(
            _REACTIONS.get(name, Symbol("R", name)), by_node(working, held, name, supports), _load_unit(working, name)
        )
        for name in working.freedoms
    ]
    if "T" in working.freedoms:
        words = "Q = K·T − F at each held node: the heat that flows into the body there."
        return Step("Heat at the held nodes", [words, *table("Node", supports, columns)])
    words = "R = K·u − F at each held degree of freedom: what the support does to the structure."
    return Step("Reactions", [words, *table("Node", supports, columns)])


def equilibrium(working: Working) -> Step:
    solution, is_heat = working.solution, "T" in working.freedoms
    groups = {"Put in" if is_heat else "Loads": solution.applied_loads}
    groups["At held nodes" if is_heat else "Reactions"] = solution.reactions
    # The forces of the other elements cancel within the model.
    outward = np.array([len(e.nodes) == 1 or bool(getattr(e, "h", 0)) for e in solution.mesh.elements])
    if outward.any():
        forces = solution.forces * outward[solution.mesh.owners()]
        groups["From the fluid" if is_heat else "Ground springs"] = -(solution.compatibility.T @ forces)
    vectors, largest = np.array(list(groups.values())), abs(solution.compatibility).T @ np.abs(solution.forces)
    names, rows = [], []
    for name, unit, weights in balances(working):
        sums = np.append(vectors @ weights, vectors.sum(axis=0) @ weights)
        noise = 1e-9 * (np.abs(vectors).sum(axis=0) + largest).max() * np.abs(weights).max()
        names.append(f"{name} ({unit_text(unit)})")
        rows.append(number_texts(np.where(np.abs(sums) <= noise, 0.0, sums) / unit.factor))
    columns: list[tuple[Cell, list[str]]] = [(h, [row[n] for row in rows]) for n, h in enumerate([*groups, "Sum"])]
    return Step(
        "Heat balance" if is_heat else "Equilibrium check", [*table("Balance", names, columns), *counts(working)]
    )


def balances(working: Working) -> Iterator[tuple[str, Unit, Array]]:
    """Each sum that must vanish over the whole model, with the weight in it of the load on each freedom."""
    numbering, dimensions = working.solution.numbering, working.model.dimensions
    for name in (name for name in working.freedoms if name != "rz"):
        words = f"Forces in {name}" if name in AXES else "Torques" if name == "rx" else "Heat"
        yield words, _load_unit(working, name), 1.0 * numbering.rows_of(name)
    if "y" in working.freedoms and dimensions < 3:
        points = working.solution.mesh.points[numbering.row_nodes]
        x, y = points[:, 0], points[:, 1] if dimensions == 2 else 0.0
        weights = numbering.rows_of("rz") + x * numbering.rows_of("y") - y * numbering.rows_of("x")
        yield "Moments about the origin", _load_unit(working, "rz"), weights


def _load_unit(working: Working, freedom: str) -> Unit:
    return asked_unit(working.key, FREEDOMS[freedom].load)
