"""The nodes: their circles, their numbers, and their coordinates where no dimension lines give them."""

from collections.abc import Iterator

from grader.mechanics import AXES
from grader.reporting.figures.drawing import Drawing
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.labels import COMPASS, Kind, Label, Spot
from grader.reporting.figures.svg.lettering import Text, identifier, joined, plain
from grader.reporting.figures.svg.page_geometry import DOWN, UP, Box, clearance, distance, dot, unit
from grader.reporting.figures.svg.svg_canvas import part

RING_RADIUS = 9.5  # of the mark on a joint, which labels keep clear of
_HINGE, _UNDER_SUPPORT = 4.6, 29
_MOST_BESIDE_NODES, _MOST_LISTED = 6, 40


def draw_joints(drawing: Drawing, with_coordinates: bool) -> None:
    view, model = drawing.view, drawing.model
    listed = with_coordinates and len(model.nodes) <= _MOST_LISTED and not view.crowded
    in_plates = {node for name, element in model.elements.items() if name in view.plates for node in element.nodes}
    pinned = {node for node in model.nodes if set(drawing.freedoms(node)) <= set(AXES)} - in_plates
    _draw_hinged_ends(drawing)
    for node, point in view.points.items():
        if view.usual_length > 12 and (node in pinned or view.crowded):
            radius = 2 if view.crowded else _HINGE if drawing.bends else 3.8
            drawing.canvas.circle(pens.JOINT, point, radius, part("node", node))
        elif view.usual_length > 12:
            drawing.canvas.circle(pens.NODE, point, 3.8 if drawing.bends else 2.8, part("node", node))
        if not view.crowded or node in model.supports or node in model.loads:
            drawing.canvas.reserve(Box.around([point], RING_RADIUS), rounded=True)
            target = None if view.crowded else point
            drawing.labels.append(Label(Kind.NODE, identifier(node), _spots(drawing, node), target=target))
    if listed:
        _give_coordinates(drawing)


def _draw_hinged_ends(drawing: Drawing) -> None:
    """Where a member is pinned to a node that others hold rigidly, the hinge stands a little way along it."""
    for name, (start, end) in drawing.view.spans.items():
        element = drawing.model.elements[name]
        if drawing.looks[name] == "coil":
            continue
        for node, at, other in ((element.nodes[0], start, end), (element.nodes[-1], end, start)):
            released = (element.nodes.index(node), "rz") in element.released()
            if "rz" in drawing.freedoms(node) and (released or not element.bends):
                drawing.canvas.circle(pens.JOINT, at + (2 * _HINGE + 1) * unit(other - at), _HINGE, part("hinge", node))


def _give_coordinates(drawing: Drawing) -> None:
    givens, nodes = drawing.givens, drawing.structure.nodes
    points = {node: [givens.of(value) for value in point] for node, point in nodes.items()}
    in_numbers = not any(product for point in points.values() for terms in point for product in terms)
    if in_numbers:
        drawing.footnotes.append(plain(f"Coordinates ({givens.length_unit.text})"))
    for node, point in points.items():
        parts = [givens.written(terms, givens.length_unit, with_unit=not in_numbers) for terms in point]
        text: Text = plain("(") + joined(", ", parts) + plain(")")
        spots = _spots(drawing, node, (13, 20, 28, 34)) if len(nodes) <= _MOST_BESIDE_NODES else ()
        drawing.labels.append(Label(Kind.REMARK, text, spots, pens.GREY, footnote=identifier(node) + plain(" ") + text))


def _spots(drawing: Drawing, node: str, gaps: tuple[float, ...] = (12.5, 16, 20, 26)) -> Iterator[Spot]:
    """Spots in the widest openings between what meets at the node. They are lazy, so they see all that is drawn."""
    point = drawing.view.points[node]
    if drawing.on_a_line:
        girths = (girth for name, girth in drawing.girth.items() if distance(point, *drawing.view.spans[name]) < 1)
        nearest = max(max(girths, default=0) + 4, gaps[0])
        for way in (DOWN, UP):
            yield from (Spot(point + aside, way, nearest + more) for more in (0, 5) for aside in (0, 10, -10))
    elif drawing.model.dimensions == 1:  # under the node, or else under its support
        yield from (Spot(point, DOWN, gap) for gap in (gaps[0], _UNDER_SUPPORT))
    outward = (point - drawing.view.box.centre) / 30 + UP if drawing.model.dimensions > 1 else 20 * DOWN
    ways = sorted(COMPASS, key=lambda way: -min(clearance(way, drawing.spokes[node]), 80) - dot(way, outward))
    yield from (Spot(point, way, gap) for gap in gaps for way in ways)
