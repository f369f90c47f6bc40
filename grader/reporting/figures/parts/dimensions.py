"""Chains of dimension lines, outside all else that is drawn."""

from itertools import groupby, pairwise
from typing import NamedTuple

from grader.mechanics import Spring
from grader.reporting.figures.drawing import Drawing
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.geometry import DOWN, LEFT, RIGHT, UP, Line, arrow, dot, unit
from grader.reporting.figures.svg.labels import Kind, Label, Spot, place
from grader.reporting.figures.svg.lettering import Text, identifier, plain, size
from grader.reporting.figures.svg.occupancy import line_cells
from grader.reporting.figures.terms import difference

_NARROWEST = 15  # of a dimension that can be read
_MOST_IN_A_CHAIN = 9


class Dimension(NamedTuple):
    """The distance between two rows of nodes."""

    first: list[str]
    last: list[str]
    text: Text


Chain = list[Dimension]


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
        return chains if drawing.on_a_line else None
    return [
        chain if fits else [_between(drawing, chain[0].first, chain[-1].last, axis)]
        for axis, (chain, fits) in enumerate(zip(chains, readable, strict=True))
    ]


def _chain(drawing: Drawing, axis: int, settled: set[tuple[str, int]]) -> Chain:
    model = drawing.model
    nodes = [node for node in model.nodes if (node, axis) not in settled]
    if drawing.on_a_line:  # The length of a spring plays no part, unless it is heated or loaded along it.
        measured = (e for e in model.elements.values() if len(e.nodes) > 1)
        ends = {n for e in measured if not isinstance(e, Spring) or e.dT or any(e.q) for n in e.nodes}
        nodes = [node for node in nodes if node in ends]
    nodes.sort(key=lambda node: model.nodes[node][axis])
    grain = 1e-12 * max(abs(x) for point in model.nodes.values() for x in point)
    rows = [[node] for node in nodes[:1]]
    for before, node in pairwise(nodes):
        if model.nodes[node][axis] - model.nodes[before][axis] > grain:
            rows.append([])
        rows[-1].append(node)
    chain: Chain = []
    for text, alike in groupby((_between(drawing, *pair, axis) for pair in pairwise(rows)), lambda each: each.text):
        run = list(alike)
        needed = size(text).imag + 8 if axis else size(text).real + 6
        if len(run) > 4 or (len(run) > 1 and _room(drawing, run[0], axis) < needed):
            run = [Dimension(run[0].first, run[-1].last, plain(f"{len(run)} × ") + text)]
        chain += run
    return chain


def _between(drawing: Drawing, first: list[str], last: list[str], axis: int) -> Dimension:
    givens, nodes = drawing.givens, drawing.structure.nodes
    distance = difference(givens.of(nodes[last[0]][axis]), givens.of(nodes[first[0]][axis]))
    return Dimension(first, last, givens.written(distance, givens.length_unit))


def _facing(drawing: Drawing, dimension: Dimension, axis: int) -> tuple[list[complex], list[complex]]:
    """The points of either row. Where coincident nodes were drawn apart, those that face the other row."""
    way = drawing.view.axis(axis)
    found = []
    for row, toward in ((dimension.first, way), (dimension.last, -way)):
        points = [drawing.view.points[node] for node in row]
        front = max(dot(point, toward) for point in points)
        found.append([point for point in points if dot(point, toward) > front - 0.5])
    return found[0], found[1]


def _room(drawing: Drawing, dimension: Dimension, axis: int) -> float:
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
        sides = (DOWN,) if drawing.on_a_line else (RIGHT, LEFT) if axis else (DOWN, UP)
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
            ends = identifier(dimension.first[0]) + plain(" to ") + identifier(dimension.last[0])
            footnote = plain("Node ") + ends + plain(f" in {'xy'[axis]}: ") + dimension.text
            labels.append(Label(Kind.REMARK, dimension.text, spots, footnote=footnote))
        canvas.stroke(pens.MEASURE, lines)
    drawing.footnotes += [label.footnote for label in labels if not place(canvas, label)]


def _extension(drawing: Drawing, node: complex, foot: complex) -> list[Line]:
    """From just past the dimension line to near the node, broken wherever something else is in the way."""
    inward = unit(node - foot)
    steps = [foot + 5 * i * inward for i in range(int((abs(node - foot) - 10) / 5))]
    lines: list[Line] = []
    for free, run in groupby(steps, lambda at: drawing.canvas.taken.is_free(line_cells(at, at + 5 * inward, 1.5))):
        points = list(run)
        if free and (not lines or len(points) > 2):
            lines.append([points[0] if lines else foot - 4 * inward, points[-1] + 2 * inward])
    return lines or [[foot - 4 * inward, foot + 4 * inward]]
