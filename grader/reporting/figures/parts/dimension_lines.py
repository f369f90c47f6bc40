"""Chains of dimension lines, outside all else that is drawn."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from grader.mechanics import Spring
from grader.reporting.figures.drawing import Drawing
from grader.reporting.figures.parts.point_loads import direction_of, point_loads
from grader.reporting.figures.sums_of_terms import Terms, difference, negated
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.labels import Kind, Label, Spot, place
from grader.reporting.figures.svg.lettering import Text, identifier, plain, size
from grader.reporting.figures.svg.occupancy import line_cells
from grader.reporting.figures.svg.page_geometry import DOWN, LEFT, RIGHT, UP, Line, arrow, dot, unit

_NARROWEST = 15  # of a dimension that can be read
_MOST_IN_A_CHAIN = 9


class Station(NamedTuple):
    """A node or a point load, as it is measured along one axis."""

    name: Text
    point: complex
    coordinate: float
    terms: Terms


class DimensionLine(NamedTuple):
    """The distance between two rows of stations."""

    first: list[Station]
    last: list[Station]
    text: Text


Chain = list[DimensionLine]


def plan_chains(drawing: Drawing, settled: set[tuple[str, int]]) -> list[Chain] | None:
    """A chain for each axis, or None where coordinates would be clearer."""
    model = drawing.model
    if model.dimensions == 3 or not model.elements:
        return None
    chains = [_chain(drawing, axis, settled) for axis in range(model.dimensions)]
    readable = [
        len(chain) <= _MOST_IN_A_CHAIN and all(_room(drawing, each, axis) >= _NARROWEST for each in chain)
        for axis, chain in enumerate(chains)
    ]
    if all(readable):
        return chains
    if not drawing.view.crowded:
        return chains if model.dimensions == 1 else None
    return [
        chain if fits else [_between(drawing, chain[0].first, chain[-1].last)]
        for axis, (chain, fits) in enumerate(zip(chains, readable, strict=True))
    ]


def _stations(drawing: Drawing, axis: int, settled: set[tuple[str, int]]) -> Iterator[Station]:
    model, structure, givens = drawing.model, drawing.structure, drawing.givens
    nodes = [node for node in model.nodes if (node, axis) not in settled]
    if model.dimensions == 1:  # The length of a spring plays no part, unless it is heated or loaded along it.
        measured = (e for e in model.elements.values() if len(e.nodes) > 1)
        ends = {n for e in measured if not isinstance(e, Spring) or e.dT or any(e.q) for n in e.nodes}
        nodes = [node for node in nodes if node in ends]
    for node in nodes:
        terms = givens.of(structure.nodes[node][axis])
        yield Station(plain("node ") + identifier(node), drawing.view.points[node], model.nodes[node][axis], terms)
    for name, load, point in point_loads(drawing):
        first, sense = structure.elements[name].nodes[0], direction_of(drawing, name)[axis]
        if abs(sense) == 1:
            at = givens.of(load["at"])
            terms = difference(givens.of(structure.nodes[first][axis]), negated(at) if sense > 0 else at)
            coordinate = model.nodes[first][axis] + sense * load["at"].at(drawing.key.instance.values)
            yield Station(plain("the load on element ") + identifier(name), point, coordinate, terms)


def _chain(drawing: Drawing, axis: int, settled: set[tuple[str, int]]) -> Chain:
    stations = sorted(_stations(drawing, axis, settled), key=lambda station: station.coordinate)
    grain = 1e-12 * max(abs(x) for point in drawing.model.nodes.values() for x in point)
    rows = [[station] for station in stations[:1]]
    for before, station in pairwise(stations):
        if station.coordinate - before.coordinate > grain:
            rows.append([])
        rows[-1].append(station)
    chain: Chain = []
    for text, alike in groupby((_between(drawing, *pair) for pair in pairwise(rows)), lambda each: each.text):
        run = list(alike)
        needed = size(text).imag + 8 if axis else size(text).real + 6
        if len(run) > 4 or (len(run) > 1 and _room(drawing, run[0], axis) < needed):
            run = [DimensionLine(run[0].first, run[-1].last, plain(f"{len(run)} × ") + text)]
        chain += run
    return chain


def _between(drawing: Drawing, first: list[Station], last: list[Station]) -> DimensionLine:
    givens = drawing.givens
    return DimensionLine(first, last, givens.written(difference(last[0].terms, first[0].terms), givens.length_unit))


def _facing(drawing: Drawing, dimension: DimensionLine, axis: int) -> tuple[list[complex], list[complex]]:
    """The points of either row. Where coincident nodes were drawn apart, those that face the other row."""
    way = drawing.view.axis(axis)
    found = []
    for row, toward in ((dimension.first, way), (dimension.last, -way)):
        points = [station.point for station in row]
        front = max(dot(point, toward) for point in points)
        found.append([point for point in points if dot(point, toward) > front - 0.5])
    return found[0], found[1]


def _room(drawing: Drawing, dimension: DimensionLine, axis: int) -> float:
    first, last = _facing(drawing, dimension, axis)
    return dot(last[0] - first[0], drawing.view.axis(axis))


def draw_chains(drawing: Drawing, chains: list[Chain]) -> None:
    canvas, bounds = drawing.canvas, drawing.canvas.bounds
    edges = {DOWN: bounds.bottom, UP: -bounds.top, RIGHT: bounds.right, LEFT: -bounds.left}
    labels = []
    for axis, chain in enumerate(chains):
        if not chain:
            continue
        pairs = [_facing(drawing, dimension, axis) for dimension in chain]
        rows = list({row[0]: row for pair in pairs for row in pair}.values())
        sides = (DOWN,) if drawing.model.dimensions == 1 else (RIGHT, LEFT) if axis else (DOWN, UP)
        # On the side that the nodes are nearer to, but on the first where there is little in it.
        outward = min(
            sides, key=lambda s: sum(edges[s] - max(dot(p, s) for p in row) - 45 * (s == sides[0]) for row in rows)
        )
        level = edges[outward] + 13

        def foot(point: complex, outward: complex = outward, level: float = level) -> complex:
            return point + outward * (level - dot(point, outward))

        nearest = [max(row, key=lambda point: dot(point, outward)) for row in rows]
        canvas.stroke(pens.THIN, [line for point in nearest for line in _extension(drawing, point, foot(point))])
        lines: list[Line] = []
        for dimension, (first, last) in zip(chain, pairs, strict=True):
            start, end = foot(first[0]), foot(last[0])
            middle, head = (start + end) / 2, min(7, abs(end - start) / 2.5)
            lines += arrow(middle, start, head) + arrow(middle, end, head)
            spots = [Spot(middle, outward, gap) for gap in (5, 9, 24)]
            ends = dimension.first[0].name + plain(" to ") + dimension.last[0].name
            footnote = plain("From ") + ends + plain(f" in {'xy'[axis]}: ") + dimension.text
            labels.append(Label(Kind.REMARK, dimension.text, spots, footnote=footnote))
        canvas.stroke(pens.MEASURE, lines)
    drawing.footnotes += [label.footnote for label in labels if not place(canvas, label)]


def _extension(drawing: Drawing, node: complex, foot: complex) -> list[Line]:
    """The extension line, from just past the dimension line to near the node, broken where something is in the way."""
    inward = unit(node - foot)
    steps = [foot + 5 * i * inward for i in range(int((abs(node - foot) - 10) / 5))]
    lines: list[Line] = []
    for free, run in groupby(steps, lambda at: drawing.canvas.taken.is_free(line_cells(at, at + 5 * inward, 1.5))):
        points = list(run)
        if free and (not lines or len(points) > 2):
            lines.append([points[0] if lines else foot - 4 * inward, points[-1] + 2 * inward])
    return lines or [[foot - 4 * inward, foot + 4 * inward]]
