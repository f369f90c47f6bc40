"""The members, each in the shape of its family, with what is special about each."""

import cmath
import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from grader.mechanics import Bar, Beam, Conductor, Element, RotationalSpring, Shaft, Spring
from grader.reporting.figures.drawing import Drawing, about
from grader.reporting.figures.hidden_lines import visible_pieces
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.labels import Kind, Label, beside
from grader.reporting.figures.svg.lettering import Text, plain
from grader.reporting.figures.svg.page_geometry import Box, Line, placed, unit
from grader.reporting.figures.svg.svg_canvas import part

_THINNEST, _THICKEST, _EVEN, _WALL = 6, 19, 12, 48  # half the depth of a member in a model on one line
_COIL, _SPIRAL = 6.5, 16


class Shape(NamedTuple):
    look: str  # one of pens.MEMBER
    girth: float  # how far it reaches to either side of its axis
    lines: list[Line]


def _plain(drawing: Drawing, name: str, section: Callable[[Any], Sequence[float]] = lambda _: (1, 1)) -> Shape:
    """A rod, or on a line a block that is deeper where its section is larger."""
    if not drawing.on_a_line:
        return Shape("wire" if drawing.view.crowded else "rod", 2.5, visible_pieces(drawing, name))
    element = drawing.model.elements[name]
    alike = (other for other in drawing.model.elements.values() if _family(other) is _family(element))
    sizes = [size for other in alike for size in section(other)]
    if min(sizes) == max(sizes):
        return _block(drawing, name, _EVEN, _EVEN)
    return _block(drawing, name, *(max(_THICKEST * (size / max(sizes)) ** 0.6, _THINNEST) for size in section(element)))


def _block(drawing: Drawing, name: str, first: float, last: float) -> Shape:
    (start, end), girth = drawing.view.spans[name], max(first, last)
    drawing.canvas.reserve(Box.around((start - girth * 1j, end + girth * 1j)))
    corners = [start + first * 1j, end + last * 1j, end - last * 1j, start - first * 1j]
    return Shape("block", girth, [[*corners, corners[0]]])


def _bar(drawing: Drawing, name: str) -> Shape:
    return _plain(drawing, name, lambda bar: bar.A)


def _beam(drawing: Drawing, name: str) -> Shape:
    return Shape("wire" if drawing.view.crowded else "beam", 3, [drawing.view.spans[name]])


def _shaft(drawing: Drawing, name: str) -> Shape:
    drawing.canvas.stroke(pens.CENTRE_LINE, [drawing.view.spans[name]])
    return _plain(drawing, name, lambda shaft: [math.sqrt(shaft.J)] * 2)


def _conductor(drawing: Drawing, name: str) -> Shape:
    """Layers of one area, whose sides lose nothing, are a wall. Anything else is a rod or a fin."""
    conductors = [element for element in drawing.model.elements.values() if isinstance(element, Conductor)]
    in_one_lane = len({start.imag for start, _ in drawing.view.spans.values()}) == 1
    if in_one_lane and all(each.A == conductors[0].A and not each.h for each in conductors):
        shape, materials = _block(drawing, name, _WALL, _WALL), list(dict.fromkeys(e.conductivity for e in conductors))
        material = materials.index(conductors[list(drawing.model.elements).index(name)].conductivity)
        drawing.canvas.stroke(pens.LAYERS[material % len(pens.LAYERS)], shape.lines)
        return shape
    return _plain(drawing, name, lambda conductor: [conductor.A] * 2)


def _spring(drawing: Drawing, name: str) -> Shape:
    start, end = drawing.view.spans[name]
    length = abs(end - start)
    coiled = min(0.62 * length, 44)
    bends = 2 * max(round(coiled / 11), 2)
    lead = (length - coiled) / 2
    zigzag = (complex(lead + coiled * (i + 0.5) / bends, _COIL * (-1) ** i) for i in range(bends))
    return Shape("coil", _COIL + 1, placed([[0, lead, *zigzag, length - lead, length]], start, unit(end - start)))


def _spiral(drawing: Drawing, name: str) -> Shape:
    """It winds round its node. On a line the node lies in a shaft, so there it stands halfway to the ground."""
    ground, node = drawing.view.spans[name]
    centre, way = (ground + node) / 2 if drawing.on_a_line else node, unit(ground - node)
    turns = (centre + way * cmath.rect(_SPIRAL * i / 60, 2.5 * math.tau * (i / 60 - 1)) for i in range(61))
    return Shape("coil", _SPIRAL, [[node, *turns, ground]])


# A kind of element is drawn as its nearest ancestor here.
_FAMILIES: dict[type, Callable[[Drawing, str], Shape]] = {
    Element: _plain,
    Bar: _bar,
    Beam: _beam,
    Shaft: _shaft,
    Conductor: _conductor,
    Spring: _spring,
    RotationalSpring: _spiral,
}


def _family(element: Element) -> Callable[[Drawing, str], Shape]:
    return next(_FAMILIES[kind] for kind in type(element).__mro__ if kind in _FAMILIES)


def draw_members(drawing: Drawing, states: Mapping[str, str]) -> None:
    for name, (start, end) in drawing.view.spans.items():
        element, way = drawing.model.elements[name], unit(end - start)
        drawing.looks[name], drawing.girth[name], lines = _family(element)(drawing, name)
        for i, pen in enumerate(pens.MEMBER[drawing.looks[name]][states.get(name, "")]):
            drawing.canvas.stroke(pen, lines, "" if i else part("member", name))
        ends = [(element.nodes[-1], end, -way), (element.nodes[0], start, way)]
        for node, at, outward in ends[: len(element.nodes)]:
            point = drawing.view.points[node]
            drawing.spokes[node].append(outward if at == point else unit(at - point))
            if at != point:
                drawing.canvas.stroke(pens.LINK, [[point, at]])
        for node in element.nodes[1:-1]:
            drawing.spokes[node] += [way, -way]
        _annotate(drawing, name)


def remark(drawing: Drawing, member: str, text: Text, colour: str = pens.INK) -> None:
    """Writes something beside a member, or failing that under the figure."""
    start, end = drawing.view.spans[member]
    # On a line, the side under a bar belongs to the nodes' numbers, and the side over a spring to its own.
    side = drawing.outer_side(member) * (1 if drawing.looks[member] == "block" else -1)
    gaps = (6, 12, 27) if drawing.on_a_line else (6, 12)
    spots = [spot for gap in gaps for spot in beside(start, end, side, drawing.girth[member] + gap)]
    target = None if drawing.view.crowded else start + 0.6 * (end - start)
    footnote = about("Element", member, text)
    drawing.labels.append(Label(Kind.REMARK, text, [] if drawing.view.crowded else spots, colour, target, footnote))


def _annotate(drawing: Drawing, name: str) -> None:
    values, givens = drawing.structure.elements[name].values, drawing.givens
    if "k" in values:
        per_radian = isinstance(drawing.model.elements[name], RotationalSpring) and not givens.is_lettered(values["k"])
        unsaid = per_radian and "rad" not in values["k"].unit.text
        remark(drawing, name, givens.text(values["k"], "k") + plain("/rad" if unsaid else ""))
    element = drawing.model.elements[name]
    if drawing.looks[name] == "rod" and isinstance(element, Bar) and element.A[0] != element.A[1]:
        remark(drawing, name, plain("tapered"), pens.GREY)
    if "dT" in values and (sign := givens.sized(values["dT"], "dT")[0]):
        start, end = drawing.view.spans[name]
        first, last, girth = 0.2 * abs(end - start), 0.8 * abs(end - start), (drawing.girth[name] + 4.5) * 1j
        jacket = [first + girth, last + girth, last - girth, first - girth, first + girth]
        lines = placed([jacket], start, unit(end - start))
        drawing.canvas.stroke(pens.WARM if sign > 0 else pens.COOL, lines, part("jacket", name))
        drawing.girth[name] = girth.imag
        remark(drawing, name, givens.named(values["dT"], "dT"), pens.ORANGE if sign > 0 else pens.BLUE)
    if "misfit" in values:
        sign, text = givens.sized(values["misfit"], "e")
        if sign:
            remark(drawing, name, text + plain(" too long" if sign > 0 else " too short"), pens.ORANGE)
