"""Bars, springs and triangles, with what is special about each."""

import math
from collections.abc import Mapping

from grader.mechanics import Bar
from grader.reporting.figures.drawing import Drawing, about
from grader.reporting.figures.hidden_lines import visible_pieces
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.canvas import part
from grader.reporting.figures.svg.geometry import Box, Line, placed, unit
from grader.reporting.figures.svg.labels import COMPASS, Kind, Label, Spot, beside
from grader.reporting.figures.svg.lettering import Text, identifier, plain, symbol

_THINNEST, _THICKEST, _EVEN = 6, 19, 12  # half the depth of a bar in a model on one line
_COIL = 6.5


def draw_members(drawing: Drawing, states: Mapping[str, str]) -> None:
    areas = [element.mean_area for element in drawing.model.elements.values() if isinstance(element, Bar)]
    thinnest, thickest = min(areas, default=0), max(areas, default=0)
    for name, element in drawing.model.elements.items():
        start, end = drawing.view.spans[name]
        length, way = abs(end - start), unit(end - start)
        lines: list[Line]
        if not isinstance(element, Bar):
            shape, girth, lines = "wire", _COIL + 1, placed([_coil(length)], start, way)
        elif drawing.on_a_line:
            girth = max(_THICKEST * (element.mean_area / thickest) ** 0.6, _THINNEST) if thinnest < thickest else _EVEN
            outline = [girth * 1j, length + girth * 1j, length - girth * 1j, -girth * 1j, girth * 1j]
            shape, lines = "block", placed([outline], start, way)
            drawing.canvas.reserve(Box.around((start - girth * 1j, end + girth * 1j)))
        else:
            shape, girth, lines = "wire" if drawing.view.crowded else "rod", 2.5, visible_pieces(drawing, name)
        drawing.girth[name] = girth
        for i, pen in enumerate(pens.MEMBER[shape][states.get(name, "")]):
            drawing.canvas.stroke(pen, lines, "" if i else part("member", name))
        for node, at, outward in zip(element.nodes[::-1], (end, start), (-way, way), strict=False):
            point = drawing.view.points[node]
            drawing.spokes[node].append(outward if at == point else unit(at - point))
            if at != point:
                drawing.canvas.stroke(pens.LINK, [[point, at]])
        _annotate(drawing, name)


def draw_triangles(drawing: Drawing) -> None:
    for name, corners in drawing.model.triangles.items():
        points = [drawing.view.points[corner] for corner in corners]
        centre = sum(points) / 3
        drawing.canvas.stroke(pens.PLATE, [[*points, points[0]]], part("triangle", name))
        for corner, point in zip(corners, points, strict=True):
            drawing.spokes[corner] += [unit(other - point) for other in (*points, centre) if other != point]
        spots = [Spot(centre, way, gap) for gap in (-9.5, 4, 12) for way in COMPASS[::2]]
        drawing.labels.append(Label(Kind.MEMBER, identifier(name), spots))


def remark(drawing: Drawing, member: str, text: Text, colour: str = pens.INK) -> None:
    """Writes something beside a member, or failing that under the figure."""
    start, end = drawing.view.spans[member]
    # On a line, the side under a bar belongs to the nodes' numbers, and the side over a spring to its own.
    over = drawing.on_a_line and isinstance(drawing.model.elements[member], Bar)
    side, girth = drawing.outer_side(member) * (1 if over else -1), drawing.girth[member]
    spots = [spot for gap in (6, 12, 27) for spot in beside(start, end, side, girth + gap)]
    spots = [] if drawing.view.crowded else spots if drawing.on_a_line else spots[: len(spots) * 2 // 3]
    target = None if drawing.view.crowded else start + 0.6 * (end - start)
    drawing.labels.append(Label(Kind.REMARK, text, spots, colour, target, about("Element", member, text)))


def _annotate(drawing: Drawing, name: str) -> None:
    start, end = drawing.view.spans[name]
    side, girth = drawing.outer_side(name), drawing.girth[name]
    spec, givens = drawing.structure.elements[name], drawing.givens
    if "k" in spec.values:
        remark(drawing, name, givens.text(spec.values["k"]))
    if "dT" in spec.values and givens.of(spec.values["dT"]):
        inside = drawing.on_a_line and "k" not in spec.values
        offset = 0 if inside else -side * (girth + 4)
        drawing.canvas.stroke(pens.HEAT, placed([_wave(abs(end - start))], start + offset, unit(end - start)))
        text, change = givens.text(spec.values["dT"]), symbol("dT")
        remark(drawing, name, text if text[0] == change[0] else change + plain(" = ") + text, pens.ORANGE)
    if "misfit" in spec.values:
        sign, text = givens.signed(givens.of(spec.values["misfit"]), spec.values["misfit"].unit)
        if sign:
            remark(drawing, name, text + plain(" too long" if sign > 0 else " too short"), pens.ORANGE)


def _coil(length: float) -> Line:
    coiled = min(0.62 * length, 44)
    bends = 2 * max(round(coiled / 11), 2)
    lead = (length - coiled) / 2
    zigzag = (complex(lead + coiled * (i + 0.5) / bends, _COIL * (-1) ** i) for i in range(bends))
    return [0, lead, *zigzag, length - lead, length]


def _wave(length: float) -> Line:
    reach = min(0.35 * length, 42)
    return [complex(length / 2 + x, 2.2 * math.sin(x * math.tau / 12)) for x in range(-int(reach), int(reach) + 1, 2)]
