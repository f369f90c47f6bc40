"""Loads along members and edges: a band as deep as the load is large, with arrows that show which way it acts."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from grader.bank import Value
from grader.reporting.figures.drawing import Drawing, about
from grader.reporting.figures.parts.plates import outward
from grader.reporting.figures.parts.point_loads import loaded_side
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.labels import Kind, Label, Spot, beside
from grader.reporting.figures.svg.lettering import Text, plain
from grader.reporting.figures.svg.page_geometry import RIGHT, UP, Line, arrow, cross, dot, unit
from grader.reporting.figures.svg.svg_canvas import part

_LOW_BAND, _HIGH_BAND = 11, 30
_LEAST_SHARE = 0.45  # of the high band, so that the arrows of a small load can be seen beside a large one
_GRAZING = 0.25  # the sine of the angle below which a load is drawn as acting along its member


class _Load(NamedTuple):
    owner: str  # an element, or the two nodes of an edge
    key: str
    values: tuple[Value, Value]
    start: complex
    end: complex
    way: complex  # in which a positive value acts
    side: complex  # towards which the band stands
    gap: float  # between the band and the owner's axis

    @property
    def steepness(self) -> float:
        """The sine of its angle to its owner."""
        return abs(cross(self.way, unit(self.end - self.start)))

    @property
    def is_along(self) -> bool:
        return self.steepness < _GRAZING


def draw_distributed_loads(drawing: Drawing) -> None:
    loads = [*_on_members(drawing), *_on_edges(drawing)]
    numbers = [[value.at(drawing.key.instance.values) for value in load.values] for load in loads]
    sizes = {abs(number) for pair in numbers for number in pair}
    stacked: dict[str, list[complex]] = {}
    written: set[tuple[int, int, Text]] = set()
    for load, pair in zip(loads, numbers, strict=True):
        signs, texts = zip(*(drawing.givens.sized(value, load.key[0]) for value in load.values), strict=True)
        if not any(signs):
            continue
        own = max(map(abs, pair)) or 1.0
        first, last = (sign * abs(number) / own for sign, number in zip(signs, pair, strict=True))
        depth = _HIGH_BAND * max(own / (max(sizes) or 1.0), _LEAST_SHARE)
        depth = _LOW_BAND if load.is_along and len(sizes) == 1 else depth * (0.6 if drawing.view.crowded else 1)
        depth /= 1 if load.is_along else math.sqrt(load.steepness)  # A band that leans looks thinner.
        below = stacked.setdefault(load.owner, [])
        gap = max([load.gap, *(dot(band, load.side) + 22 for band in below if dot(band, load.side) > 0)])
        below.append(load.side * (gap + depth))
        tops = _band(drawing, load, gap, depth, (first, last))
        _label(drawing, load, tops, texts, first == last and texts[0] == texts[1], written)
    drawing.bands |= {name: bands for name, bands in stacked.items() if name in drawing.view.spans}


def _on_members(drawing: Drawing) -> Iterator[_Load]:
    for name, (start, end) in drawing.view.spans.items():
        values, along = drawing.structure.elements[name].values, unit(end - start)
        for key, way in (("w", along * UP), ("wy", UP), ("wx", RIGHT), ("q", along)):
            if key in values:
                load = _Load(
                    name, key, values[key], start, end, way, loaded_side(drawing, name, way), drawing.girth[name]
                )
                if load.is_along:
                    trim = 0 if drawing.on_a_line else 0.12 * (end - start)
                    side = drawing.outer_side(name) * (-1 if drawing.looks[name] == "beam" else 1)
                    load = load._replace(start=start + trim, end=end - trim, side=side, gap=load.gap + 2)
                yield load


def _on_edges(drawing: Drawing) -> Iterator[_Load]:
    for spec in (spec for spec in drawing.structure.boundaries if len(spec.nodes) == 2):
        (start, end), out = (drawing.view.points[node] for node in spec.nodes), outward(drawing, spec.nodes)
        for key, way in (("pressure", -out), ("flux", -out), ("x", RIGHT), ("y", UP)):
            if key in spec.values:
                load = _Load(
                    "–".join(spec.nodes), "p" if key in "xy" else key, spec.values[key], start, end, way, out, 1
                )
                yield load if load.is_along else load._replace(side=way if dot(way, out) > 0 else -way)


def _band(
    drawing: Drawing, load: _Load, gap: float, depth: float, shares: tuple[float, float]
) -> tuple[complex, complex]:
    """Draws loads given as shares of the band's depth, and returns its outer corners."""
    (first, last), side = shares, load.side
    start, end = load.start + gap * side, load.end + gap * side
    tops = start + side * depth * abs(first), end + side * depth * abs(last)
    reversal = [start + (end - start) * first / (first - last)] if first * last < 0 else []
    drawing.canvas.stroke(pens.SPREAD, [[start, tops[0], *reversal, tops[1], end, start]])
    drawing.canvas.cover((start + tops[0]) / 2, (end + tops[1]) / 2, 2)
    count = max(round(abs(end - start) / (26 if load.is_along else 21)), 2 if load.is_along else 1)
    arrows: list[Line] = []
    for share in [(i + 0.5) / count for i in range(count)] if load.is_along else [i / count for i in range(count + 1)]:
        size, foot = first + (last - first) * share, start + (end - start) * share
        way = math.copysign(1, size) * load.way
        if load.is_along and abs(size) > 1e-9:
            half = way * abs(end - start) / count * (0.2 + 0.2 * abs(size))
            arrows += arrow(foot + 5.5 * side - half, foot + 5.5 * side + half, min(6, 1.4 * abs(half)))
        elif not load.is_along and depth * abs(size) > 5:
            top = foot + side * depth * abs(size)
            arrows += arrow(*((foot, top) if dot(way, side) > 0 else (top, foot)), min(6.5, 0.7 * abs(top - foot)))
    if arrows:
        drawing.canvas.stroke(pens.SPREAD_ARROW, arrows, part("distributed", load.owner))
    if not load.is_along:
        drawing.canvas.stroke(pens.SPREAD_ARROW._replace(fill="none"), [[tops[0], *reversal, tops[1]]])
    return tops


def _label(
    drawing: Drawing,
    load: _Load,
    tops: tuple[complex, complex],
    texts: tuple[Text, ...],
    uniform: bool,
    written: set[tuple[int, int, Text]],
) -> None:
    """A load that runs on from a neighbour is labelled once: `written` holds the corners that have their value."""
    corners = [(round(top.real), round(top.imag), text) for top, text in zip(tops, texts, strict=True)]
    described = texts[0] if uniform else texts[0] + plain(" to ") + texts[1]
    footnote = about(
        "Element" if load.owner in drawing.view.spans else "Edge", load.owner, described + plain(" along it")
    )
    normal = unit(tops[1] - tops[0]) * UP
    side = normal if dot(normal, load.side) > 0 else -normal
    if uniform and (load.is_along or written.isdisjoint(corners)):
        spots = [spot for gap in (4, 9) for spot in beside(*tops, side, gap) if spot.direction == side]
        drawing.labels.append(Label(Kind.LOAD, texts[0], spots, pens.RED, spots[2].anchor, footnote))
    for top, text, corner, other in () if uniform else zip(tops, texts, corners, tops[::-1], strict=True):
        if text != plain("0") and corner not in written:
            spots = [Spot(top + unit(other - top) * by, side, gap) for gap in (4, 10) for by in (0, 16, 34, -16)]
            drawing.labels.append(Label(Kind.LOAD, text, spots, pens.RED, top, footnote))
    written.update(corners)
