"""What a conductor meets: held temperatures, heat put in at nodes, sources, and fluids that cool it."""

import math
from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from grader.bank import Value
from grader.core.phrases import plural
from grader.reporting.figures.drawing import Drawing, about
from grader.reporting.figures.parts.member_shapes import remark
from grader.reporting.figures.parts.plates import outward
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.labels import COMPASS, Kind, Label, Spot, beside
from grader.reporting.figures.svg.lettering import Text, plain
from grader.reporting.figures.svg.page_geometry import DOWN, LEFT, RIGHT, UP, Line, arrow, placed, unit
from grader.reporting.figures.svg.svg_canvas import part

_PLUME, _ARROW = 26, 40


class _Surface(NamedTuple):
    start: complex
    end: complex
    out: complex

    @property
    def middle(self) -> complex:
        return (self.start + self.end) / 2


def draw_heat(drawing: Drawing) -> None:
    structure = drawing.structure
    said: set[tuple[str, Text]] = set()
    for name, (start, end) in drawing.view.spans.items():
        spec, girth = structure.elements[name], drawing.girth[name]
        if "source" in spec.values and drawing.givens.of(spec.values["source"]):
            rows = range(-int((girth - 4) / 9), int((girth - 4) / 9) + 1)
            way = unit(end - start)
            lines: list[Line] = [[start + (5 + i % 2 * 4.5) * way + 9j * i, end - 3 * way + 9j * i] for i in rows]
            drawing.canvas.stroke(pens.SOURCE, lines, part("source", name))
            remark(drawing, name, drawing.givens.named(spec.values["source"], "source"), pens.ORANGE)
        if "h" in spec.values:
            _convection(drawing, spec.nodes, spec.values, _Surface(start + girth * UP, end + girth * UP, UP), said)
    cooled = (spec for spec in structure.boundaries if "h" in spec.values)
    for spec in sorted(cooled, key=lambda spec: min(drawing.view.points[node].imag for node in spec.nodes)):
        start, end = (drawing.view.points[spec.nodes[i]] for i in (0, -1))
        is_edge = len(spec.nodes) == 2
        surface = _Surface(start, end, outward(drawing, spec.nodes)) if is_edge else _face(drawing, spec.nodes[0])
        _convection(drawing, spec.nodes, spec.values, surface, said)
    for node, load in structure.loads.items():
        if "T" in load:
            _heat_input(drawing, node, load["T"])
    _held_temperatures(drawing, {n: s.prescribed["T"] for n, s in structure.supports.items() if "T" in s.prescribed})


def _face(drawing: Drawing, node: str) -> _Surface:
    """The end face at a node. Between two elements, and in a plane, it is a point that looks where there is room."""
    point = drawing.view.points[node]
    if not drawing.on_a_line:
        return _Surface(point, point, drawing.open_way(node, COMPASS[::2], 180))
    girth = max((g for name, g in drawing.girth.items() if node in drawing.model.elements[name].nodes), default=0)
    out = drawing.open_way(node, (LEFT, RIGHT, UP), 180) if len(drawing.spokes[node]) < 2 else UP
    if out == UP:
        return _Surface(point + girth * UP, point + girth * UP, UP)
    return _Surface(point + girth * UP, point + girth * DOWN, out)


def _convection(
    drawing: Drawing,
    nodes: tuple[str, ...],
    values: Mapping[str, Value],
    surface: _Surface,
    said: set[tuple[str, Text]],
) -> None:
    """Plumes that leave the surface. A fluid that runs on from a neighbour is named once."""
    if not drawing.givens.of(values["h"]):
        return
    start, end, out = surface
    count = max(round(abs(end - start) / 28), 1)
    plume = [complex(x, 2.6 * math.sin(x * math.tau / (_PLUME - 6))) for x in range(0, _PLUME - 5, 2)]
    feet = [start + (end - start) * (i + 0.5) / count + 4 * out for i in range(count)]
    lines = [line for foot in feet for line in placed([plume], foot, out)]
    drawing.canvas.stroke(pens.FLUID, lines, part("convection", " ".join(nodes)))
    heads = [arrow(foot, foot + _PLUME * out, 6)[1] for foot in feet]
    drawing.canvas.stroke(pens.FLUID._replace(fill=pens.BLUE), heads)
    drawing.canvas.cover(start + _PLUME / 2 * out, end + _PLUME / 2 * out, 3)
    h, ambient = (drawing.givens.named(values[key], key) for key in ("h", "ambient"))
    here = {(node, h + ambient) for node in nodes}
    if said.isdisjoint(here):
        spots = [spot for gap in (9, 16) for spot in beside(start, end, out, _PLUME + gap) if spot.direction == out]
        if abs(out.imag) < 0.1:  # Above the plumes, where it widens the figure less.
            top = min(start, end, key=lambda point: point.imag)
            spots[:0] = [Spot(top + out * by, UP, 5 if drawing.on_a_line else 30) for by in (0, 25, 45, 75)]
        footnote = about(plural("At node", len(nodes)), "–".join(nodes), h + plain(", ") + ambient)
        drawing.labels.append(Label(Kind.LOAD, h, spots, pens.BLUE, footnote=footnote, second_line=ambient))
    said |= here


def _heat_input(drawing: Drawing, node: str, value: Value) -> None:
    sign, text = drawing.givens.sized(value, "Q")
    if not sign:
        return
    face = _face(drawing, node)
    cooled = any(spec.nodes == (node,) for spec in drawing.structure.boundaries)
    out = DOWN if cooled else face.out
    near = (face.end + 14 * face.out if cooled else face.middle) + 5 * out
    far = near + _ARROW * out
    drawing.canvas.stroke(pens.LOAD, arrow(*((far, near) if sign > 0 else (near, far)), 10), part("load", node))
    drawing.spokes[node].append(out)
    spots = [Spot(far, way, 6) for way in (UP, out, *COMPASS)]
    footnote = about("Node", node, text + plain(" in" if sign > 0 else " out"))
    drawing.labels.append(Label(Kind.LOAD, text, spots, pens.RED, far, footnote))


def _held_temperatures(drawing: Drawing, held: Mapping[str, Value]) -> None:
    """A heavy line on a face, or along a side whose two ends are at one temperature, which is then written once."""
    points, canvas = drawing.view.points, drawing.canvas
    texts = {node: drawing.givens.named(value, "T") for node, value in held.items()}
    outlines = (e.nodes + e.nodes[:1] for name, e in drawing.model.elements.items() if name in drawing.view.plates)
    sides = Counter(tuple(sorted(pair)) for nodes in outlines for pair in pairwise(nodes))
    runs = {node: [node] for node in held}
    for (first, last), count in sides.items():
        if count == 1 and first in held and texts[first] == texts.get(last):
            canvas.stroke(pens.HELD_TEMPERATURE, [[points[first], points[last]]])
            joined = list(dict.fromkeys(runs[first] + runs[last]))
            runs |= dict.fromkeys(joined, joined)
    for node in held:
        face, point = _face(drawing, node), points[node]
        if drawing.on_a_line:
            ends = [face.start, 2 * point - face.start]
            canvas.stroke(pens.HELD_TEMPERATURE, [ends], part("held", node))
        else:
            canvas.circle(pens.HELD_NODE, point, 3.5 if drawing.view.crowded else 6.5, part("held", node))
        if node != runs[node][0]:
            continue
        anchors = [face] if len(runs[node]) == 1 else _sides_among(drawing, runs[node], sides)
        spots = [Spot(each.middle, each.out, gap) for gap in (8, 14, 26) for each in anchors]
        spots += [Spot(face.start, way, gap) for gap in (12, 24) for way in COMPASS]
        footnote = about("Node", ", ".join(runs[node]), texts[node])
        drawing.labels.append(Label(Kind.LOAD, texts[node], spots, pens.ORANGE, point, footnote))


def _sides_among(drawing: Drawing, nodes: list[str], sides: Counter[tuple[str, ...]]) -> list[_Surface]:
    """The outer sides between these nodes, the most central first."""
    points = drawing.view.points
    pairs = (pair for pair, count in sides.items() if count == 1 and set(pair) <= set(nodes))
    found = [_Surface(points[pair[0]], points[pair[1]], outward(drawing, pair)) for pair in pairs]
    centre = sum(points[node] for node in nodes) / len(nodes)
    return sorted(found, key=lambda side: abs(side.middle - centre))
