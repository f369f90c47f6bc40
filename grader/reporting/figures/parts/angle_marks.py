"""Angles and lengths of the members whose nodes the author placed with sines and cosines."""

import cmath
import math
from collections.abc import Mapping

from grader.bank import Instance
from grader.notation import Node, Unit, evaluate, walk
from grader.reporting.figures.drawing import Drawing, about
from grader.reporting.figures.given_labels import DEGREES
from grader.reporting.figures.parts.member_shapes import remark
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.labels import Kind, Label, Spot
from grader.reporting.figures.svg.lettering import Text, plain
from grader.reporting.figures.svg.page_geometry import arc, clearance, unit

_MOST_MEMBERS = 12  # with more, arcs are clutter and dimension lines do better


def draw_angle(
    drawing: Drawing, vertex: complex, start: complex, sweep: float, text: Text, footnote: Text, radius: float
) -> None:
    """An arc from a guide line, clockwise on the page for a positive sweep."""
    drawing.canvas.stroke(pens.THIN, [[vertex, vertex + (radius + 10) * start], arc(vertex, radius, start, sweep)])
    ways = [start * cmath.rect(1, sweep * share) for share in (0.5, 0.35, 0.65)]
    spots = [Spot(vertex, way, radius + gap) for gap in (2, 6, 12, 20, 30) for way in ways]
    drawing.labels.append(Label(Kind.ANGLE, text, spots, target=vertex + radius * ways[0], footnote=footnote))


def draw_given_angles(drawing: Drawing) -> set[tuple[str, int]]:
    """Returns the coordinates, by node and axis, that need no dimension line now."""
    nodes, givens = drawing.structure.nodes, drawing.givens
    if drawing.model.dimensions != 2 or len(drawing.model.elements) > _MOST_MEMBERS:
        return set()
    angles = {node: [givens.angles(value.tree) for value in point] for node, point in nodes.items()}
    if not any(x or y for x, y in angles.values()):
        return set()
    values = _nudged(drawing)
    points = {node: complex(x.at(values), y.at(values)) for node, (x, y) in nodes.items()}
    settled: set[tuple[str, int]] = set()
    placed_from: dict[str, set[str]] = {node: set() for node in nodes}
    for name, element in drawing.model.elements.items():
        for vertex, tip in (element.nodes, element.nodes[::-1]) if len(element.nodes) == 2 else ():
            own = [a for axis in angles[tip] for a in axis if a not in angles[vertex][0] + angles[vertex][1]]
            span = points[tip] - points[vertex]
            if tip in placed_from[vertex] or not any(_mark(drawing, vertex, tip, a, span, values) for a in own):
                continue
            placed_from[tip] |= {vertex, *placed_from[vertex]}
            if length := _given_length(drawing, tip, abs(span), values):
                remark(drawing, name, length, pens.GREY)
                settled |= {(tip, 0), (tip, 1)}
            elif not all(angles[tip]):
                settled.add((tip, 0 if angles[tip][0] else 1))
    return settled


def _nudged(drawing: Drawing) -> Mapping[str, float]:
    """The parameters with each angle a little off, since at 45° an angle from x would pass for one from y."""
    instance = drawing.key.instance
    angles = [name for name, parameter in instance.problem.parameters.items() if parameter.angle and not parameter.uses]
    nudged = {name: instance.values[name] * (1 - 0.001 * i) for i, name in enumerate(angles, 1)}
    return Instance(instance.problem, {**instance.overrides, **nudged}).values


def _mark(drawing: Drawing, vertex: str, tip: str, angle: Node, span: complex, values: Mapping[str, float]) -> bool:
    """Draws the angle, if it is the one between the member and an axis."""
    sign, text = drawing.givens.signed(drawing.givens.terms(angle), DEGREES)
    size = sign * evaluate(angle, values)
    if not span or not 0 < size < math.tau or abs(math.sin(2 * evaluate(angle, drawing.key.instance.values))) < 1e-9:
        return False
    for axis, sense in ((axis, sense) for axis in (1, -1, 1j, -1j) for sense in (1, -1)):
        if cmath.isclose(axis * cmath.rect(1, sense * size), span / abs(span), abs_tol=1e-9):
            at, start = drawing.view.points[vertex], complex(axis).conjugate()
            sweep = -sense * ((-sense * cmath.phase(unit(drawing.view.points[tip] - at) / start)) % math.tau)
            # Arcs that start from the same line are nested.
            shared = clearance(start * cmath.rect(1, 0.01 * sense), drawing.spokes[vertex]) < 0.1
            radius = (24 if size > 2 else 32 if size > 0.7 else 44) + 26 * shared
            draw_angle(drawing, at, start, sweep, text, about("Node", vertex, plain("angle ") + text), radius)
            drawing.spokes[vertex] += [start * cmath.rect(1, 0.01 * sense), start * cmath.rect(1, sweep / 2)]
            return True
    return False


def _given_length(drawing: Drawing, node: str, length: float, values: Mapping[str, float]) -> Text:
    """The member's length, where the node's coordinates spell it out."""
    givens = drawing.givens
    for value in drawing.structure.nodes[node]:
        for tree in walk(value.tree) if givens.angles(value.tree) else ():
            spelt = not isinstance(tree, Unit) and not givens.angles(tree)
            if spelt and math.isclose(abs(evaluate(tree, values)) * value.scale, length, rel_tol=1e-9):
                return givens.signed(givens.terms(tree, value.scale), givens.length_unit)[1]
    return ()
