"""Lays a figure out once, and adds each page's marks to it."""

from dataclasses import dataclass

from grader.bank import Key
from grader.core.phrases import counted
from grader.reporting.figures.drawing import Drawing
from grader.reporting.figures.parts.angle_marks import draw_given_angles
from grader.reporting.figures.parts.axes import draw_axes, draw_axes_at_origin, draw_floor
from grader.reporting.figures.parts.dimension_lines import draw_chains, plan_chains
from grader.reporting.figures.parts.distributed_loads import draw_distributed_loads
from grader.reporting.figures.parts.heat_symbols import draw_heat
from grader.reporting.figures.parts.joints import RING_RADIUS, draw_joints
from grader.reporting.figures.parts.member_numbers import number_members
from grader.reporting.figures.parts.member_shapes import draw_members
from grader.reporting.figures.parts.notes import draw_footnotes, draw_legend
from grader.reporting.figures.parts.outcome import Outcome, draw_motion, outcome_of
from grader.reporting.figures.parts.plates import draw_plates
from grader.reporting.figures.parts.point_loads import draw_nodal_loads, draw_point_loads
from grader.reporting.figures.parts.support_symbols import draw_supports
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.labels import place
from grader.reporting.figures.svg.svg_canvas import circle_element, part, path_data

_HALO, _RING = pens.HALO.attributes, pens.RING.attributes


@dataclass(frozen=True, slots=True)
class _Layout:
    background: str  # from the opening tag to all that lies under a halo
    foreground: str
    halos: dict[str, str]
    rings: dict[str, str]


def draw(
    key: Key, case: str = "", *, results: bool = False, members: tuple[str, ...] = (), nodes: tuple[str, ...] = ()
) -> str:
    """One case of a problem as a self-contained <svg> element.

    Only with `results` does it show anything solved: each member's state, and the deformed shape or a free motion.
    `members` get a halo and `nodes` a ring; ids that the case does not have are ignored.
    """
    layout = key.keep(_lay_out, case, results)
    halos, rings = _marks(layout.halos, members, _HALO), _marks(layout.rings, nodes, _RING)
    return f"{layout.background}{halos}{layout.foreground}{rings}</svg>"


def _marks(shapes: dict[str, str], names: tuple[str, ...], attributes: str) -> str:
    found = "".join([shapes.get(name, "") for name in dict.fromkeys(names)])
    return f"<g {attributes}>{found}</g>" if found else ""


def _lay_out(key: Key, case: str, results: bool) -> _Layout:
    drawing = Drawing(key, case)
    outcome = outcome_of(drawing) if results else Outcome({})
    _compose(drawing, outcome)
    canvas, view = drawing.canvas, drawing.view
    halos = {}
    for name, span in view.spans.items():
        width = 7 if view.crowded else 2 * drawing.girth[name] + 11
        halos[name] = f'<path d="{path_data([span])}" stroke-width="{width:.0f}"{part("halo", name)}/>'
    for name, corners in view.plates.items():
        outline = path_data([[*corners, corners[0]]])
        halos[name] = f'<path d="{outline}" stroke-width="{7 if view.crowded else 13}"{part("halo", name)}/>'
    rings = {node: circle_element(point, RING_RADIUS, part("ring", node)) for node, point in view.points.items()}
    background = canvas.opening_tag(_description(drawing, outcome)) + canvas.markup(range(pens.PLATE.layer, 1))
    foreground = canvas.markup(range(1, pens.RING.layer)) + canvas.text_markup(edged=outcome.motion is not None)
    return _Layout(background, foreground, halos, rings)


def _compose(drawing: Drawing, outcome: Outcome) -> None:
    """Draws the lines first, then the labels that must avoid them, then what stands outside both."""
    model = drawing.model
    draw_plates(drawing)
    draw_members(drawing, outcome.states)
    number_members(drawing)
    draw_distributed_loads(drawing)
    draw_supports(drawing)
    draw_heat(drawing)
    chains = plan_chains(drawing, draw_given_angles(drawing))
    draw_point_loads(drawing)
    draw_nodal_loads(drawing)
    if model.dimensions == 3:
        draw_floor(drawing)
    has_axes = bool(model.triangles) and draw_axes_at_origin(drawing)
    draw_joints(drawing, with_coordinates=chains is None)

    for label in sorted(drawing.labels, key=lambda label: label.kind):
        if not place(drawing.canvas, label) and label.footnote:
            drawing.footnotes.append(label.footnote)

    draw_chains(drawing, chains or [])
    if outcome.motion is not None:  # Late, so that every label stands where it does in the handout.
        draw_motion(drawing, outcome.motion)
    if not has_axes:
        draw_axes(drawing)
    draw_footnotes(drawing)
    draw_legend(drawing, outcome)


def _description(drawing: Drawing, outcome: Outcome) -> str:
    model = drawing.model
    counts = {"node": model.nodes, "element": model.elements, "triangle": model.triangles, "support": model.supports}
    contents = [counted(len(these), noun) for noun, these in counts.items() if these]
    contents += ["the state of each member"] * bool(outcome.states) + [outcome.motion_name] * bool(outcome.motion_name)
    return f"{', '.join(filter(None, (drawing.key.problem.title, drawing.structure.title)))}: {', '.join(contents)}"
