"""Where the nodes and members of a model on one line fall on the page: members that overlap get lanes of their own."""

from collections import defaultdict
from itertools import accumulate, count, pairwise
from typing import NamedTuple

from grader.mechanics import Conductor, Model
from grader.reporting.figures.svg.page_geometry import RIGHT
from grader.reporting.figures.view import LARGEST, View

_LANE = 76
_SHORTEST, _USUAL_GAP = 70, 150
_LAYER = 75  # narrower, to leave room for the fluids on either side

_End = tuple[str, bool]  # a node, or with True the ground of the spring of that name


class _Stretch(NamedTuple):
    """A member, from left to right."""

    left: int
    right: int
    left_end: _End
    right_end: _End


def lane_view(model: Model) -> View:
    ends = {
        name: ((element.nodes[0], False) if len(element.nodes) > 1 else (name, True), (element.nodes[-1], False))
        for name, element in model.elements.items()
    }
    places = _places(model, ends)
    stations = sorted(set(places.values()))
    number = {place: i for i, place in enumerate(stations)}
    station = {end: number[place] for end, place in places.items()}
    stretches = {}
    for name, pair in ends.items():
        left, right = sorted(pair, key=station.__getitem__)
        stretches[name] = _Stretch(station[left], station[right], left, right)
    lanes, bodies = _lanes(stretches, station)
    conducts = any(isinstance(element, Conductor) for element in model.elements.values())
    xs = [0.0, *accumulate(_gaps([x for x, _ in stations], _LAYER if conducts else _USUAL_GAP))]
    points: dict[str, complex] = {}
    for node in model.nodes:
        low, high = bodies.get((node, False), (0.0, 0.0))
        point = complex(xs[station[node, False]], _LANE * min(max(0.0, low), high))
        while (node, False) not in bodies and point in points.values():
            point += _LANE * 1j
        points[node] = point
    spans = {
        name: (complex(xs[station[first]], _LANE * lanes[name]), complex(xs[station[last]], _LANE * lanes[name]))
        for name, (first, last) in ends.items()
    }
    return View(points, spans, (RIGHT,))


def _places(model: Model, ends: dict[str, tuple[_End, _End]]) -> dict[_End, tuple[float, int]]:
    """Each end's coordinate, and its rank among those that springs of no length join there.

    Such a spring runs from its first end rightward, so that it looks stretched when the key says that it is.
    """
    xs = {(node, False): float(f"{x:.12g}") for node, (x,) in model.nodes.items()}
    xs |= {first: xs[last] for first, last in ends.values() if first[1]}
    after: defaultdict[_End, list[_End]] = defaultdict(list)
    waiting = dict.fromkeys(xs, 0)
    for first, last in ends.values():
        if xs[first] == xs[last] and not first[1]:
            after[first].append(last)
            waiting[last] += 1
    ranks = dict.fromkeys(xs, 0)
    while waiting:
        end = min(waiting, key=waiting.__getitem__)  # Springs in a ring leave none that waits for nothing.
        del waiting[end]
        for later in filter(waiting.__contains__, after[end]):
            ranks[later] = max(ranks[later], ranks[end] + 2)
            waiting[later] -= 1
    ranks |= {first: ranks[last] - 1 for first, last in ends.values() if first[1]}
    return {end: (x, ranks[end]) for end, x in xs.items()}


def _gaps(coordinates: list[float], usual: float) -> list[float]:
    """The gaps between stations on the page: in proportion, as far as that leaves room for the shortest."""
    lengths = [right - left for left, right in pairwise(coordinates)]
    width = min(max(usual * len(lengths), 240), LARGEST.real)
    gaps = [max(length / (sum(lengths) or 1) * width, _SHORTEST) if length else 120 for length in lengths]
    return [gap * min(1, LARGEST.real / sum(gaps)) for gap in gaps]


def _lanes(
    stretches: dict[str, _Stretch], station: dict[_End, int]
) -> tuple[dict[str, float], dict[_End, tuple[float, float]]]:
    """Each member's lane, and the lowest and highest lane that each node must reach."""
    bundles: defaultdict[tuple[bool, int, int], list[str]] = defaultdict(list)
    for name, stretch in sorted(stretches.items(), key=lambda entry: entry[1]):
        bundles[stretch.left_end[1], stretch.right - stretch.left, stretch.left].append(name)
    lanes: dict[str, float] = {}
    bodies: dict[_End, tuple[float, float]] = {}
    passing: defaultdict[int, list[str]] = defaultdict(list)  # the members at or across each station

    def cost(name: str, lane: float) -> float:
        own = stretches[name]
        crossings = 0
        for other in {other for at in range(own.left, own.right + 1) for other in passing[at]}:
            theirs = stretches[other]
            end_to_end = own.left_end == theirs.right_end or own.right_end == theirs.left_end
            if abs(lanes[other] - lane) < 1 and not end_to_end:
                return float("inf")
            for end in (own.left_end, own.right_end):
                low, high = bodies.get(end, (lane, lane))
                reached = min(low, lane) <= lanes[other] <= max(high, lane)
                crossings += reached and theirs.left < station[end] < theirs.right
            for end in (theirs.left_end, theirs.right_end):
                crossings += own.left < station[end] < own.right and bodies[end][0] <= lane <= bodies[end][1]
        reaches = (bodies[end] for end in (own.left_end, own.right_end) if end in bodies)
        steps = sum(max(low - lane, lane - high, 0) for low, high in reaches)
        return 10 * crossings + steps + abs(lane) / 4

    for _, names in sorted(bundles.items()):
        options: list[tuple[float, list[float]]] = []
        for centre in (sign * step / 2 for step in count() for sign in ((-1, 1) if step else (0,))):
            row = [centre + i - (len(names) - 1) / 2 for i in range(len(names))]
            total = sum(map(cost, names, row))
            if total < float("inf"):
                options.append((total, row))
            if len(options) == 6 or total == 0:
                break
        for name, lane in zip(names, min(options, key=lambda option: option[0])[1], strict=True):
            stretch, lanes[name] = stretches[name], lane
            for end in (stretch.left_end, stretch.right_end):
                low, high = bodies.get(end, (lane, lane))
                bodies[end] = min(low, lane), max(high, lane)
            for at in range(stretch.left, stretch.right + 1):
                passing[at].append(name)
    return lanes, bodies
