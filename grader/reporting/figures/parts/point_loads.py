"""What acts at a point: forces, couples and torques on nodes and within spans, and prescribed displacements."""

import cmath
import math
from collections.abc import Iterator, Mapping

from grader.bank import Value
from grader.mechanics import AXES, Array
from grader.reporting.figures.drawing import Drawing, about
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.labels import COMPASS, Kind, Label, Spot
from grader.reporting.figures.svg.lettering import Text, identifier, plain
from grader.reporting.figures.svg.occupancy import box_cells
from grader.reporting.figures.svg.page_geometry import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    Box,
    arrow,
    clearance,
    curved_arrow,
    dot,
    unit,
)
from grader.reporting.figures.svg.pens import Pen
from grader.reporting.figures.svg.svg_canvas import part

_FORCE_ARROW, _SHIFT_ARROW = 46, 30
_ABOVE_BAND = 28  # how far a force stands out of a distributed load
_COUPLE = 21


def draw_nodal_loads(drawing: Drawing) -> None:
    for node, load in drawing.structure.loads.items():
        _components(drawing, node, load, "load", pens.LOAD, _FORCE_ARROW)
    for node, support in drawing.structure.supports.items():
        _components(drawing, node, support.prescribed, "displacement", pens.SETTLEMENT, _SHIFT_ARROW)


def direction_of(drawing: Drawing, element: str) -> Array:
    return drawing.solution.directions[drawing.solution.element_index[element]]


def point_loads(drawing: Drawing) -> Iterator[tuple[str, Mapping[str, Value], complex]]:
    """Each load within a span, after its element, and with its place on the page."""
    for i, (name, spec) in enumerate(drawing.structure.elements.items()):
        for load in spec.values.get("point", ()):
            start, end = drawing.view.spans[name]
            share = load["at"].at(drawing.key.instance.values) / drawing.solution.lengths[i]
            yield name, load, start + float(share) * (end - start)


def draw_point_loads(drawing: Drawing) -> None:
    for name, load, point in point_loads(drawing):
        start, end = drawing.view.spans[name]
        along = unit(end - start)
        side = loaded_side(drawing, name, along * UP)
        place: Text = ()
        if abs(direction_of(drawing, name)).max() < 1:  # No chain of dimensions runs along an inclined member.
            first = identifier(drawing.model.elements[name].nodes[0])
            place = drawing.givens.text(load["at"], "a") + plain(" from ") + first
        for key in (key for key in load if key != "at"):
            sign, text = drawing.givens.sized(load[key], "M" if key == "rz" else "P")
            if not sign:
                continue
            if key == "rz":
                spots = _couple(drawing, pens.LOAD, point, side, sign, part("point", name))
            else:
                near = point + side * (drawing.girth[name] + 1) if key == "y" else point - side * 11
                length = max(_FORCE_ARROW, _band_depth(drawing, [name], side) + _ABOVE_BAND)
                far, way = near + (side * length if key == "y" else sign * along * _SHIFT_ARROW), sign * along * UP
                pushes = key == "y" and dot(way, side) < 0
                drawing.canvas.stroke(
                    pens.LOAD, arrow(*((far, near) if pushes else (near, far)), 10), part("point", name)
                )
                drawing.canvas.stroke(pens.LOAD._replace(width=0.9), [[point, near]])
                spots = _beside_arrow(near, far, side if key == "y" else -side)
            footnote = about("Element", name, text + plain(" at ") + drawing.givens.text(load["at"], "a"))
            drawing.labels.append(Label(Kind.LOAD, text, spots, pens.RED, spots[0].anchor, footnote, second_line=place))
            place = ()


def loaded_side(drawing: Drawing, member: str, line: complex) -> complex:
    """Of the two ways along a load's line, the one towards which it is drawn: upward, or else outward."""
    is_on_the_right = sum(drawing.view.spans[member]).real / 2 > drawing.view.box.centre.real + 1
    return line if dot(line, UP if abs(line.imag) > 0.3 else RIGHT if is_on_the_right else LEFT) > 0 else -line


def _loaded_members(drawing: Drawing, node: str) -> list[str]:
    return [name for name in drawing.bands if node in drawing.model.elements[name].nodes]


def _band_depth(drawing: Drawing, members: list[str], side: complex) -> float:
    return max((dot(band, side) for name in members for band in drawing.bands.get(name, ())), default=0)


def _components(drawing: Drawing, node: str, values: Mapping[str, Value], kind: str, pen: Pen, length: float) -> None:
    view, point = drawing.view, drawing.view.points[node]
    length *= 0.6 if view.crowded else 1
    for freedom, value in values.items():
        sign, text = drawing.givens.sized(value, {"rz": "M", "rx": "T"}.get(freedom, "P"))
        if not sign or freedom == "T":
            continue
        if freedom == "rz":
            bands = [band for name in _loaded_members(drawing, node) for band in drawing.bands[name]]
            # Between two members it has to cross a band. At an end it need not.
            taken = drawing.spokes[node] + bands * (sum(node in e.nodes for e in drawing.model.elements.values()) < 2)
            middle = max((UP, *COMPASS), key=lambda way: min(round(clearance(way, taken)), 88))
            spots = _couple(drawing, pen, point, middle, sign, part(kind, node))
            drawing.spokes[node] += [middle * cmath.rect(1, turn) for turn in (0.3, -0.3, 1.2, -1.2)]
            sense = " anticlockwise" if sign > 0 else " clockwise"
        else:
            way = sign * view.axis(AXES.index(freedom[-1]))
            tail, tip, aside = _force_place(drawing, node, way, length)
            lines = arrow(tail, tip, 7 if view.crowded else 10)
            if freedom == "rx":  # A torque is a vector with two heads.
                lines.append(arrow(tail, tip - 9 * way, 10)[1])
            drawing.canvas.stroke(pen, lines, part(kind, node))
            if aside:
                drawing.canvas.stroke(pen._replace(width=0.9), [[point, point + aside]])
            near, far = sorted((tail, tip), key=lambda end: abs(end - point))
            drawing.spokes[node].append(unit(aside or far - point))
            spots = _beside_arrow(near, far, aside or UP + 0.5)
            sense = f" {'about' if freedom == 'rx' else 'in'} {'+' if sign > 0 else '−'}{freedom[-1]}"
        target = None if view.crowded else spots[0].anchor
        drawing.labels.append(
            Label(Kind.LOAD, text, spots, pen.colour, target, about("Node", node, text + plain(sense)))
        )


def _couple(drawing: Drawing, pen: Pen, centre: complex, middle: complex, sign: int, attributes: str) -> list[Spot]:
    """Draws it, anticlockwise for a positive sign, and returns the spots for its label."""
    line, head = curved_arrow(centre, _COUPLE, middle, -sign * 0.75 * math.pi)
    drawing.canvas.stroke(pen._replace(fill="none"), [line], attributes)
    drawing.canvas.stroke(pen, [head])
    ways = [middle * cmath.rect(1, turn) for turn in (0, 0.6, -0.6, 1.2, -1.2)]
    return [Spot(centre + _COUPLE * way, way, gap) for gap in (5, 12, 20) for way in ways]


def _beside_arrow(near: complex, far: complex, towards: complex) -> list[Spot]:
    way = unit(far - near)
    side = way * (UP if dot(way * UP, towards) > 0 else DOWN)
    past = [Spot(far, way, 4)]
    along = [Spot(far + (near - far) * share, s, 7) for s in (side, -side) for share in (0.35, 0.1, -0.15)]
    return past + along if abs(way.imag) > 0.1 else along[:3] + past + along[3:]


def _force_place(drawing: Drawing, node: str, way: complex, length: float) -> tuple[complex, complex, complex]:
    """The tail and the tip, and their offset from the node. On a beam it stands above, through any distributed load."""
    point = drawing.view.points[node]
    if drawing.bends and abs(way.imag) > 0.9 and clearance(UP, drawing.spokes[node]) > 40:
        members = _loaded_members(drawing, node)
        near, far = point + 6 * UP, point + UP * (6 + max(length, _band_depth(drawing, members, UP) + _ABOVE_BAND))
        return (far, near, 0) if dot(way, DOWN) > 0 else (near, far, 0)
    tail, aside = _arrow_place(drawing, node, way, length)
    return tail, tail + length * way, aside


def _arrow_place(drawing: Drawing, node: str, way: complex, length: float) -> tuple[complex, complex]:
    """The tail of an arrow that pulls or pushes the node where least is in its way, and its offset from the node."""
    point, spokes = drawing.view.points[node], drawing.spokes[node]

    def obstacles(tail: complex) -> int:
        samples = (tail + way * length * i / 8 for i in range(9))
        boxes = (Box.at(sample, 6 + 6j + 6j * drawing.on_a_line) for sample in samples if abs(sample - point) > 16)
        return sum(not drawing.canvas.taken.is_free(box_cells(box)) for box in boxes)

    options: list[tuple[float, complex, complex]] = []
    for outward, tail in ((way, point + 5 * way), (-way, point - (length + 6) * way)):
        free = clearance(outward, spokes)
        options.append((max(0, 100 - free) / 100 + 9 * (free < 14), tail, 0))
    if node in drawing.model.supports and not drawing.on_a_line:
        options += [(1.5, point + 30 * way, 0), (1.6, point - (length + 30) * way, 0)]
    up = way * (UP if dot(way * UP, UP + 0.5) > 0 else DOWN)
    for distance in (22, 30, 38, 48, 58) if drawing.on_a_line else (11, 20):
        options += [(2 + distance / 40 + (side != up), point + side * distance, side * distance) for side in (up, -up)]
    best = math.inf, point, 0j
    for cost, tail, aside in sorted(options, key=lambda option: option[0]):
        if cost < best[0]:
            best = min(best, (cost + obstacles(tail), tail, aside), key=lambda option: option[0])
    return best[1:]
