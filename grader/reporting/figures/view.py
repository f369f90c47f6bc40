"""Where the nodes and members of a plane or space model fall on the page."""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median

import numpy as np

from grader.mechanics import AXES, Element, Model, Polygon, RotationalSpring, Spring
from grader.reporting.figures.svg.page_geometry import DOWN, LEFT, RIGHT, UP, Box, clearance, unit

SPRING_LENGTH, _SPIRAL_LENGTH = 58, 36
# Widths and heights of the model alone. The largest, with its labels, can still be read on a phone.
_USUAL, LARGEST = 270 + 200j, 390 + 430j
_ROOMY_MEMBER, _CROWDED_MEMBER = 95, 30
# Frames and plates have loads and labels along their sides.
_ROOMY_BEAM, _ROOMY_PLATE, _WIDEST_LOADED = 170, 120, 345
_SHORTEST_SPAN = 48
_THINNEST = 34  # a model that would be thinner than this is drawn out of scale
_AZIMUTHS, _ELEVATIONS = (30, 22, 38, 55, 65, 14, 75), (22, 30, 15)
_NODES_COMPARED = 40


@dataclass(frozen=True)
class View:
    points: dict[str, complex]
    # Each member's ends. One that is moved aside is linked to its nodes; one to the ground starts at the ground.
    spans: dict[str, tuple[complex, complex]]
    basis: tuple[complex, ...]  # the page's step for a metre along each axis
    to_scale: bool = True
    plates: dict[str, list[complex]] = field(default_factory=dict)  # the corners of each triangle and quad

    def along(self, vector: Sequence[float]) -> complex:
        return sum((step * component for step, component in zip(self.basis, vector, strict=False)), 0j)

    def axis(self, axis: int) -> complex:
        return self.basis[axis] / abs(self.basis[axis])

    def moved(self, to: Callable[[complex], complex]) -> "View":
        points = {node: to(point) for node, point in self.points.items()}
        spans = {name: (to(start), to(end)) for name, (start, end) in self.spans.items()}
        plates = {name: list(map(to, corners)) for name, corners in self.plates.items()}
        return View(points, spans, tuple(map(to, self.basis)), self.to_scale, plates)

    @cached_property
    def box(self) -> Box:
        return Box.around(self.points.values())

    @cached_property
    def usual_length(self) -> float:
        lengths = [abs(end - start) for start, end in self.spans.values()]
        # A plate's number stands inside it, where there is less room than beside a member.
        lengths += [0.7 * min(abs(c[i] - c[i - 1]) for i in range(len(c))) for c in self.plates.values()]
        return median(lengths or [_ROOMY_MEMBER])

    @property
    def crowded(self) -> bool:
        """Whether the elements are too many and too small to be numbered."""
        count = len(self.spans) + len(self.plates)
        return count > 120 or (count > 12 and self.usual_length < _CROWDED_MEMBER)


def projected_view(model: Model) -> View:
    basis = (RIGHT, UP) if model.dimensions < 3 else _clearest_basis(model)
    coordinates = np.array(list(model.nodes.values()))
    flat = dict(
        zip(model.nodes, ((coordinates - coordinates[0]) @ np.array(basis[: model.dimensions])).tolist(), strict=True)
    )
    across, down = _scales(model, flat)

    def scaled(point: complex) -> complex:
        return complex(point.real * across, point.imag * down)

    points = {node: scaled(point) for node, point in flat.items()}
    widened = model.dimensions == 1 and _widen_short_spans(points)
    parted = _part_coincident(model, points, basis)
    to_scale = across == down and not (parted or widened)
    corners = {name: e.nodes for name, e in model.elements.items() if isinstance(e, Polygon)} | dict(model.triangles)
    plates = {name: [points[node] for node in nodes] for name, nodes in corners.items()}
    return View(points, _spans(model, points, basis), tuple(map(scaled, basis)), to_scale, plates)


def upright_axis(model: Model) -> int:
    """z, unless the supports or the loads show that the author's y points up."""

    def heights(nodes: Iterable[str], axis: int) -> int:
        return len({model.nodes[node][axis] for node in nodes})

    level = [heights(model.supports, axis) == 1 < heights(model.nodes, axis) for axis in (1, 2)]
    if level[0] != level[1]:
        return 1 if level[0] else 2
    weight = [sum(abs(load.get(AXES[axis], 0.0)) for load in model.loads.values()) for axis in (1, 2)]
    return 1 if weight[0] > weight[1] else 2


def _clearest_basis(model: Model) -> tuple[complex, ...]:
    """Of some usual viewpoints, the one that keeps the nodes farthest from members that are not their own."""
    bases = []
    for elevation in map(math.radians, _ELEVATIONS):
        for azimuth in map(math.radians, _AZIMUTHS):
            toward = complex(-math.sin(azimuth), math.cos(azimuth) * math.sin(elevation))
            aside = complex(math.cos(azimuth), math.sin(azimuth) * math.sin(elevation))
            bases.append((toward, aside, UP * math.cos(elevation)))
    if upright_axis(model) == 1:
        bases = [(aside, up, toward) for toward, aside, up in bases]
    index = {node: i for i, node in enumerate(model.nodes)}
    ends = np.array([[index[e.nodes[0]], index[e.nodes[-1]]] for e in model.elements.values()])
    if len(index) > _NODES_COMPARED:
        return bases[0]
    points = np.array(bases) @ np.array(list(model.nodes.values())).T
    size = np.abs(points - points[:, :1]).max() or 1.0
    starts, spans = points[:, None, ends[:, 0]], (points[:, ends[:, 1]] - points[:, ends[:, 0]])[:, None]
    offsets = points[:, :, None] - starts
    share = ((offsets * spans.conj()).real / (np.abs(spans) ** 2 + (1e-9 * size) ** 2)).clip(0, 1)
    foreign = (np.arange(len(index))[:, None, None] != ends).all(axis=2)
    gaps = np.hstack([np.abs(offsets - share * spans)[:, foreign], np.abs(spans[:, 0]) / 2]) / size
    clutter = (1 / (gaps.clip(0, 0.15) + 0.01) ** 2).sum(axis=1)
    return bases[int((clutter * (1 + 0.01 * np.arange(len(bases)))).argmin())]


def _scales(model: Model, flat: dict[str, complex]) -> tuple[float, float]:
    """Pixels to the metre, across and down the page."""
    box = Box.around(flat.values())
    extent = max(box.width, box.height)
    if not extent:
        return 1.0, 1.0
    width, height = (max(side, 1e-13 * extent) for side in (box.width, box.height))
    usual, largest = (min(room.real / width, room.imag / height) for room in (_USUAL, LARGEST))
    lengths = sorted(filter(None, (abs(flat[e.nodes[0]] - flat[e.nodes[-1]]) for e in model.elements.values())))
    roomy = _ROOMY_MEMBER * max(1, len(lengths) / len(flat) / 1.5)
    has_plates = any(isinstance(element, Polygon) for element in model.elements.values())
    if model.dimensions == 1:  # a beam
        usual = largest
    elif has_plates or any(element.bends for element in model.elements.values()):
        roomy, largest = _ROOMY_PLATE if has_plates else _ROOMY_BEAM, min(largest, _WIDEST_LOADED / width)
    scale = min(max(usual, roomy / lengths[len(lengths) // 4]), largest) if lengths else usual
    thinnest = _THINNEST if len(lengths) > 60 else 1.6 * _THINNEST
    across, down = (
        1.3 * thinnest / side if model.dimensions == 2 and 1e-12 * extent < side < thinnest / scale else scale
        for side in (width, height)
    )
    return across, down


def _widen_short_spans(points: dict[str, complex]) -> bool:
    """Widens the short spans of a beam that has few, so that each has room for its number."""
    xs = sorted({round(point.real, 6) for point in points.values()})
    gaps = np.diff(xs)
    if not 0 < len(gaps) <= LARGEST.real / _SHORTEST_SPAN or gaps.min() > 0.6 * _SHORTEST_SPAN:
        return False
    places = np.append(0, gaps.clip(_SHORTEST_SPAN).cumsum())
    points |= {
        node: complex(np.interp(point.real, xs, places * gaps.sum() / places[-1])) for node, point in points.items()
    }
    return True


def _axis(spring: Element) -> int:
    return AXES.index(getattr(spring, "direction", "") or "x")


def _part_coincident(model: Model, points: dict[str, complex], basis: tuple[complex, ...]) -> bool:
    """Makes room for each spring whose nodes coincide, by moving the node that has less attached to it."""
    attached = Counter(node for element in model.elements.values() for node in element.nodes)
    parted = False
    for element in model.elements.values():
        if (
            isinstance(element, Spring)
            and len(element.nodes) == 2
            and points[element.nodes[0]] == points[element.nodes[1]]
        ):
            first, second = element.nodes
            node, way = (first, -1) if attached[first] < attached[second] else (second, 1)
            points[node] += way * SPRING_LENGTH * unit(basis[_axis(element)])
            parted = True
    return parted


def _spans(model: Model, points: dict[str, complex], basis: tuple[complex, ...]) -> dict[str, tuple[complex, complex]]:
    """A member that would hide a shorter one from the same node is moved aside."""
    spans = {}
    for name, element in model.elements.items():
        start, end = points[element.nodes[0]], points[element.nodes[-1]]
        if isinstance(element, RotationalSpring):
            others = (points[n] for e in model.elements.values() if element.nodes[0] in e.nodes for n in e.nodes)
            taken = [point - end for point in others if point != end]
            start += _SPIRAL_LENGTH * max((LEFT, RIGHT, UP, DOWN), key=lambda way: min(clearance(way, taken), 88))
        elif len(element.nodes) == 1:
            start -= SPRING_LENGTH * unit(basis[_axis(element)])
        if not isinstance(element, Polygon):
            spans[name] = start, end
    tracks: defaultdict[tuple[complex, int], set[int]] = defaultdict(set)
    for name in sorted(spans, key=lambda e: (len(model.elements[e].nodes) == 1, abs(spans[e][1] - spans[e][0]))):
        start, end = spans[name]
        way = unit(end - start)
        degrees = round(math.degrees(cmath.phase(way)))
        at_ends = tracks[start, degrees % 360], tracks[end, (degrees + 180) % 360]
        used = at_ends[0] | at_ends[1]
        track = next(t for n in range(len(used) + 1) for t in (n, -n) if t not in used)
        for at_end in at_ends:
            at_end.add(track)
        aside = 20 * track * way * (UP if degrees % 360 < 180 else -UP)
        spans[name] = start + aside, end + aside
    return spans
