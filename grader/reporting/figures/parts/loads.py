"""Arrows: nodal loads, prescribed displacements and distributed axial loads."""

import math
from collections.abc import Mapping

from grader.bank import Value
from grader.mechanics import AXES
from grader.reporting.figures.drawing import Drawing, about
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.canvas import part
from grader.reporting.figures.svg.geometry import DOWN, UP, Box, Line, arrow, clearance, dot, unit
from grader.reporting.figures.svg.labels import Kind, Label, Spot, beside
from grader.reporting.figures.svg.lettering import plain
from grader.reporting.figures.svg.occupancy import box_cells
from grader.reporting.figures.svg.pens import Pen

_FORCE_ARROW, _SHIFT_ARROW = 46, 30
_LOW_BAND, _HIGH_BAND = 11, 27


def draw_nodal_arrows(drawing: Drawing) -> None:
    for node, load in drawing.structure.loads.items():
        _components(drawing, node, load, "load", pens.LOAD, _FORCE_ARROW)
    for node, support in drawing.structure.supports.items():
        _components(drawing, node, support.prescribed, "displacement", pens.SETTLEMENT, _SHIFT_ARROW)


def _components(drawing: Drawing, node: str, values: Mapping[str, Value], kind: str, pen: Pen, length: float) -> None:
    view = drawing.view
    length *= 0.6 if view.crowded else 1
    for axis, value in values.items():
        sign, text = drawing.givens.signed(drawing.givens.of(value), value.unit)
        if not sign:
            continue
        way, point = sign * view.axis(AXES.index(axis)), view.points[node]
        tail, aside = _arrow_place(drawing, node, way, length)
        tip = tail + length * way
        drawing.canvas.stroke(pen, arrow(tail, tip, 7 if view.crowded else 10), part(kind, node))
        if aside:
            drawing.canvas.stroke(pen._replace(width=0.9), [[point, point + aside]])
        near, far = sorted((tail, tip), key=lambda end: abs(end - point))
        drawing.spokes[node].append(unit(aside or far - point))
        side = way * (UP if dot(way * UP, aside or UP + 0.5) > 0 else DOWN)
        past = [Spot(far, unit(far - near), 4)]
        along = [Spot(far + (near - far) * share, s, 7) for s in (side, -side) for share in (0.35, 0.1, -0.15)]
        spots = past + along if abs(way.imag) > 0.1 else along[:3] + past + along[3:]
        footnote = about("Node", node, text + plain(f" in {'+' if sign > 0 else '−'}{axis}"))
        target = None if view.crowded else (near + far) / 2
        drawing.labels.append(Label(Kind.LOAD, text, spots, pen.colour, target, footnote))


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


def draw_distributed_loads(drawing: Drawing) -> None:
    """A band beside each member, as deep as the load is large, with arrows that show which way it acts."""
    loaded = {name: spec.values["q"] for name, spec in drawing.structure.elements.items() if "q" in spec.values}
    numbers = {name: [value.at(drawing.key.instance.values) for value in q] for name, q in loaded.items()}
    largest = max((abs(number) for pair in numbers.values() for number in pair), default=0) or 1.0
    varied = len({abs(number) for pair in numbers.values() for number in pair}) > 1
    written = set()
    for name, q in loaded.items():
        signs, texts = zip(*(drawing.givens.signed(drawing.givens.of(value), value.unit) for value in q), strict=True)
        if not any(signs):
            continue
        start, end = drawing.view.spans[name]
        side = drawing.outer_side(name)
        trim = 0 if drawing.on_a_line else 0.12 * (end - start)
        base = side * (drawing.girth[name] + 2)
        start, end = start + trim + base, end - trim + base
        first, last = (sign * abs(number) / largest for sign, number in zip(signs, numbers[name], strict=True))
        tops = _band(drawing, name, (start, end), (first, last), _HIGH_BAND if varied else _LOW_BAND)
        uniform = first == last and texts[0] == texts[1]
        described = texts[0] if uniform else texts[0] + plain(" to ") + texts[1]
        footnote = about("Element", name, described + plain(" along it"))
        if uniform:
            spots = [spot for spot in beside(*tops, side, 4) if spot.direction == side]
            drawing.labels.append(Label(Kind.LOAD, texts[0], spots, pens.RED, footnote=footnote))
            continue
        for top, text, sign, inward in zip(tops, texts, signs, (end - start, start - end), strict=True):
            if sign and (place := (round(top.real), round(top.imag), text)) not in written:
                written.add(place)
                spots = [Spot(top + unit(inward) * by, side, gap) for gap in (4, 10) for by in (0, 16, 34, -16)]
                drawing.labels.append(Label(Kind.LOAD, text, spots, pens.RED, top, footnote))


def _band(
    drawing: Drawing, name: str, ends: tuple[complex, complex], loads: tuple[float, float], depth: float
) -> tuple[complex, complex]:
    """Draws loads given as shares of the largest, and returns the band's outer corners."""
    (start, end), (first, last), side = ends, loads, drawing.outer_side(name)
    tops = start + side * depth * abs(first), end + side * depth * abs(last)
    reversal = [start + (end - start) * first / (first - last)] if first * last < 0 else []
    drawing.canvas.stroke(pens.SPREAD, [[start, tops[0], *reversal, tops[1], end, start]])
    count = max(round(abs(end - start) / 26), 2)
    arrows: list[Line] = []
    for share in ((i + 0.5) / count for i in range(count)):
        load = first + (last - first) * share
        if abs(load) > 1e-9:
            middle = start + (end - start) * share + side * 5.5
            half = (end - start) / count * math.copysign(0.2 + 0.2 * abs(load), load)
            arrows += arrow(middle - half, middle + half, min(6, 1.4 * abs(half)))
    if arrows:
        drawing.canvas.stroke(pens.SPREAD_ARROW, arrows, part("distributed", name))
    return tops
