"""What a feedback page adds: each member's state, and the deformed shape or a free motion. Never a number."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from grader.bank import QUANTITIES, UNSOLVABLE
from grader.mechanics import ABSENT, AXES, Array
from grader.reporting.figures.drawing import Drawing
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.page_geometry import Line, arrow

_LARGEST_SHIFT = 24


class Outcome(NamedTuple):
    states: dict[str, str]  # by member: tension, compression or zero
    motion: Array | None = None
    motion_name: str = ""


def outcome_of(drawing: Drawing) -> Outcome:
    """The states and the motion to show. A model that is not held, not loaded or not solvable has none."""
    model, solution = drawing.model, drawing.solution
    held = model.supports or any(len(element.nodes) == 1 for element in model.elements.values())
    if not held or not model.elements or not solution.numbering.rows_of(*AXES).any():
        return Outcome({})
    try:
        if not solution.stable:
            return Outcome(
                {}, solution.free_motions[:, 0], "free motion" if solution.mechanisms == 1 else "a free motion"
            )
        forces, displacements = solution.forces, solution.displacements
    except UNSOLVABLE:
        return Outcome({})
    if not np.isfinite(displacements).all() or not (forces.any() or displacements.any()):
        return Outcome({})
    states = {
        name: QUANTITIES["state", 1].compute(solution, i)
        for i, (name, element) in enumerate(model.elements.items())
        if "force" in element.results and not element.bends
    }
    # Beams and plates have diagrams of their own, and a statics problem has no stiffness to deform by.
    deforms = displacements.any() and not (drawing.bends or drawing.view.plates or drawing.structure.statics)
    return Outcome(states, displacements, "deformed (exaggerated)") if deforms else Outcome(states)


def draw_motion(drawing: Drawing, motion: Array) -> None:
    view, canvas = drawing.view, drawing.canvas
    rows = drawing.solution.numbering.table[:, : len(view.basis)]
    shifts = np.where(rows == ABSENT, 0.0, motion[rows]) @ np.array(view.basis)
    reach = _LARGEST_SHIFT if view.crowded else min(_LARGEST_SHIFT, 0.18 * view.usual_length)
    shifts *= reach / (np.abs(shifts).max() or 1.0)
    points = view.points
    if drawing.on_a_line:  # Along its own line the shape would be hidden, so it gets a row under the model.
        drop = canvas.bounds.bottom + 20 - view.box.top
        points = {node: point + drop * 1j for node, point in points.items()}
    moved = {node: point + shift for (node, point), shift in zip(points.items(), shifts.tolist(), strict=True)}
    outlines = (e.nodes + e.nodes[:1] * (name in view.plates) for name, e in drawing.model.elements.items())
    pairs = {frozenset(pair): pair for nodes in outlines for pair in pairwise(nodes)}.values()
    still = {node for node, point in points.items() if abs(moved[node] - point) < 1 and not drawing.on_a_line}
    lines: list[Line] = [[moved[first], moved[last]] for first, last in pairs if not {first, last} <= still]
    if lines:
        canvas.stroke(pens.MOVED._replace(width=0.7) if view.crowded else pens.MOVED, lines, ' data-motion=""')
    for node, point in () if view.crowded else points.items():
        if drawing.on_a_line:
            canvas.stroke(pens.THIN, [[point - 13j, point + 5j]])
            if abs(moved[node] - point) > 5:
                canvas.stroke(pens.MOVED_JOINT._replace(fill=pens.GREEN), arrow(point - 9j, moved[node] - 9j, 4))
        if drawing.on_a_line or abs(moved[node] - point) > 3:
            canvas.circle(pens.MOVED_JOINT, moved[node], 2.6)
