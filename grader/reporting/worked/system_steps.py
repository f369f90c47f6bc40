"""The stiffness method up to the system that is solved: elements, their matrices and loads, assembly and supports."""

from collections.abc import Collection, Iterator

import numpy as np

from grader.bank import QUANTITIES, Stage, quantity_text, unit_text
from grader.mechanics import AXES, FREEDOMS, Polygon
from grader.mechanics.elements.axial import Axial
from grader.notation import AREA, FORCE, LENGTH, MOMENT, STIFFNESS, TEMPERATURE, parse_unit
from grader.reporting.question_wording import FREEDOM_LETTERS
from grader.reporting.result_units import zero_of
from grader.reporting.typesetting.blocks import Block, Cell, Symbol, Table, number_texts
from grader.reporting.worked.case_working import MOST_MATRIX_ROWS, MOST_TABLE_ROWS, Column, Step, Working, column, table
from grader.reporting.worked.textbook import Term, formulas_of

_MOST_ELEMENT_MATRICES = 12
_PATTERNS = ("[1 −1; −1 1]", "b·bᵀ, with b = (−C, −S, C, S)", "b·bᵀ, with b = (−Cx, −Cy, −Cz, Cx, Cy, Cz)")


def shape_functions(working: Working) -> Step:
    rows, length = [], working.unit(LENGTH)
    for name, corners in working.model.triangles.items():
        for corner in corners:
            points = ((0.0, 0.0), (length.factor, 0.0), (0.0, length.factor))
            at_origin, *along = (QUANTITIES["shape", 4].compute(working.solution, name, corner, *p) for p in points)
            rows.append([name, corner, *number_texts(np.round([at_origin, *(n - at_origin for n in along)], 12))])
    header: list[Cell] = ["Triangle", "Node", "Constant", "Times x", "Times y"]
    words = "Each shape function is linear in x and y, 1 at its own node and 0 at the other two."
    return Step("Shape functions", [f"{words} Here x and y are in {length.text}.", Table(header, rows)])


def element_table(working: Working) -> Step:
    solution, elements, unit = working.solution, working.elements, working.unit
    count, dimensions = len(elements), working.model.dimensions
    is_plane = np.array([isinstance(element, Polygon) for element in elements])
    has_length = np.array([element.type_name != "spring" for element in elements]) & ~is_plane
    ends = [", ".join(e.nodes) if len(e.nodes) > 2 else " to ".join(("ground", *e.nodes)[-2:]) for e in elements]
    columns: list[Column] = [("Nodes", ends)]
    columns.append(column(Symbol("L"), np.where(has_length, solution.lengths[:count], np.nan), unit(LENGTH)))
    columns.append(column(Symbol("A"), np.where(is_plane, solution.areas[:count], np.nan), unit(AREA)))
    directions = np.where(has_length[:, None], solution.directions[:count], np.nan)
    for i, element in enumerate(elements):
        if isinstance(element, Axial) and "x" in element.freedoms(dimensions):
            directions[i] = element.axis(solution.geometry(i))[:dimensions]
    cosines = [Symbol("C"), Symbol("S")] if dimensions == 2 else [Symbol("C", axis) for axis in AXES[:dimensions]]
    if dimensions > 1 or (directions < 0).any():
        columns += zip(cosines, map(number_texts, directions.T), strict=True)
    if not working.structure.statics:
        columns += _term_columns(working)
    words = "Direction cosines run from each element's first node to its last."
    said = [words] * (dimensions > 1 and not is_plane.all())
    return Step("Elements", [*said, *table("Element", working.model.elements, columns)])


def _term_columns(working: Working) -> Iterator[Column]:
    solution, count = working.solution, len(working.elements)
    values: dict[Term, dict[int, float]] = {}
    for i, element in enumerate(working.elements):
        formulas = formulas_of(element)
        for term in filter(None, (*formulas.terms, formulas.factor)):
            values.setdefault(term, {})[i] = term.of(element, solution.lengths[i]) or np.nan
    for term, found in values.items():
        yield column(Symbol(term.name), (found.get(i, np.nan) for i in range(count)), working.unit(term.dimension))
    for name, cause in (("α·ΔT·L", "thermal"), ("misfit", "misfit")):
        if (free := solution.free_deformation_by_cause.get(cause)) is not None:
            each = (
                free[solution.mesh.modes(i).start] if isinstance(e, Axial) else np.nan
                for i, e in enumerate(working.elements)
            )
            yield column(Symbol(name) if cause == "thermal" else name, each, working.unit(LENGTH))


def element_matrices(working: Working, repeated: Collection[str]) -> Step:
    """`repeated` are the elements that an earlier case has shown."""
    solution, names = working.solution, list(working.model.elements)
    blocks: list[Block] = list(dict.fromkeys(filter(None, _formulas(working))))
    if repeated:
        blocks.append("The elements that are not shown here are as in the first case.")
    names += [f"{'edge' if len(e.nodes) > 1 else 'face'} {'–'.join(e.nodes)}" for e in working.model.boundaries]
    if len(working.elements) - len(repeated) > _MOST_ELEMENT_MATRICES:
        return Step("Element matrices", [*blocks, "There are too many elements to show each one."])
    loaded = False
    for i, name in ((i, name) for i, name in enumerate(names) if name not in repeated):
        term = formulas_of(element := solution.element(i)).factor
        factor = term.of(element, solution.lengths[i]) / working.unit(term.dimension).factor if term else 0.0
        if i < len(working.elements):
            blocks += _on_the_way(working, i, name, factor)
        if solution.stiffness_of(i).any():
            blocks.append(working.grid(Symbol("k", name), QUANTITIES["stiffness", 1], i, factor=factor))
        if QUANTITIES["load_vector", 1].compute(solution, i).any():
            blocks.append(working.grid(Symbol("f", name), QUANTITIES["load_vector", 1], i))
            loaded = True
    return Step("Element matrices and load vectors" if loaded else "Element matrices", blocks)


def _formulas(working: Working) -> Iterator[Block]:
    solution, mesh, unit = working.solution, working.solution.mesh, working.unit
    for element in mesh.elements:
        formulas = formulas_of(element)
        yield formulas.matrix.format(pattern=_PATTERNS[working.model.dimensions - 1])
        yield formulas.pattern or ""
    for element in working.elements:
        if len(element.nodes) == 1 and isinstance(element, Axial):
            yield "A spring to the ground has only the part that belongs to its one node."
        if np.ptp(getattr(element, "A", 0)):
            yield "Where the area tapers, EA has the mean area. A three-node bar has a further part from the taper."
        if element.released():
            yield (
                "At a hinge the end moment is zero, so that rotation drops out of the element's matrix and loads. "
                "With one hinge the matrix has 3EI/L³, 3EI/L² and 3EI/L, and with two it has no bending terms."
            )
    for by_cause, part in (
        (solution.free_deformation_by_cause, mesh.modes),
        (solution.element_load_by_cause, mesh.ends),
    ):
        for cause, values in by_cause.items():
            acted_on = (element for i, element in enumerate(mesh.elements) if values[part(i)].any())
            yield from (formulas_of(element).loads.get(cause, "") for element in acted_on)
    if "T" in working.freedoms:
        yield f"Temperatures are in {unit_text(unit(TEMPERATURE))} throughout."
    if any(element.bends for element in working.elements):
        stiffness, force, moment = (unit_text(unit(each)) for each in (STIFFNESS, FORCE, MOMENT))
        yield (
            f"Units: a stiffness is in {stiffness} between two displacements, in {force} between a displacement and a "
            f"rotation, and in {moment} between two rotations. A load is in {force}, or in {moment} on a rotation."
        )


def _on_the_way(working: Working, i: int, name: str, factor: float) -> Iterator[Block]:
    """The matrices that an element's stiffness is made from, such as B and D. Local ones only where it is turned."""
    quantities = list(working.quantities(i, "matrix", (Stage.GEOMETRY, Stage.RIGIDITY)))
    if (turning := QUANTITIES["transformation", 1]) in quantities:
        T = turning.compute(working.solution, i)
        if np.array_equal(T, np.eye(len(T))):
            return
    for quantity in quantities:
        heading = Symbol(quantity.symbol[0] if quantity.symbol else quantity.name, name)
        yield working.grid(heading, quantity, i, factor=factor if quantity.stage == Stage.RIGIDITY else 0.0)


def assembly(working: Working) -> Step:
    load = (
        "all the heat that is put in, but none at held nodes"
        if "T" in working.freedoms
        else "every load, and no reaction"
    )
    words = f"Add each element's entries at its own degrees of freedom. F holds {load}."
    return Step("Assembly", [words, *_system(working, "", "", working.solution.size)])


def supports(working: Working) -> Step:
    solution, model, held = working.solution, working.model, []
    for node, support in model.supports.items():
        if support.roller is not None:
            slope = quantity_text(support.roller, parse_unit("deg"))
            held.append(f"node {node} moves only by {Symbol('u′', node)} along its slope of {slope}")
        for freedom in (name for name in solution.numbering.freedoms_at(node) if name in support.prescribed):
            value, unit = support.prescribed[freedom], working.unit(FREEDOMS[freedom].dimension)
            size = quantity_text(value, unit, zero_of(unit)) if value or freedom == "T" else "0"
            held.append(f"{Symbol(FREEDOM_LETTERS[freedom], node)} = {size}")
    title, known = ("Held temperatures", "temperature") if "T" in working.freedoms else ("Supports", "displacement")
    lead = "These are held" if "T" in working.freedoms else "The supports set"
    blocks: list[Block] = [f"{lead}: {', '.join(held)}."] if len(held) <= MOST_TABLE_ROWS else []
    if not len(solution.free_dofs):
        return Step(title, [*blocks, f"Every {known} is known, so there is no system to solve."])
    words = "Keep the rows and columns of the unknowns."
    if any(support.roller is not None for support in model.supports.values()):
        words = f"Turn the two rows and columns of each inclined roller to lie along and across its slope. {words}"
    if solution.prescribed.any() or model.temperature_zero:
        words += f" Move the known {known}s, times their columns of K, to the side of the loads."
    system = _system(working, "r", "reduced_", len(solution.free_dofs))
    return Step(f"{title} and the reduced system", [*blocks, words, *system])


def _system(working: Working, subscript: str, prefix: str, size: int) -> list[Block]:
    if size > MOST_MATRIX_ROWS or not working.solution.dense:
        return [f"The matrix has {size} rows, too many to show."]
    K, F = (QUANTITIES[prefix + name, 0] for name in ("stiffness", "load_vector"))
    loads = working.grid(Symbol("F", subscript), F) if F.compute(working.solution).any() else "The loads are all zero."
    return [working.grid(Symbol("K", subscript), K), loads]
