"""Puts each member's number where it cannot be taken for another's: beside the member, or else on it."""

from collections.abc import Iterator
from itertools import tee

from grader.reporting.figures.drawing import Drawing, about
from grader.reporting.figures.svg.labels import SHARES, Kind, Label, Spot, beside
from grader.reporting.figures.svg.lettering import identifier, joined, plain
from grader.reporting.figures.svg.page_geometry import distance
from grader.reporting.figures.svg.svg_canvas import badge_size

_GAP = 4.5
_FARTHER = 8  # how much farther than its own member every other must be


def number_members(drawing: Drawing) -> None:
    view, elements = drawing.view, drawing.model.elements
    if view.crowded:
        return
    spots = {name: tee(_beside(drawing, name)) for name in view.spans}
    hemmed_in = sum(next(trial, None) is None for trial, _ in spots.values())
    for name, (start, end) in view.spans.items():
        element, text, is_bar = elements[name], identifier(name), drawing.looks[name] != "coil"
        middle = start + (end - start) / (2 * len(element.nodes) - 2 or 2)  # A middle node has the very middle.
        if drawing.on_a_line and is_bar and badge_size(text).real + 10 < abs(end - start):
            drawing.canvas.badge(text, middle)
            continue
        # A bar that is crossed carries its number. So do all, where many have no room beside them.
        crossed = drawing.model.dimensions > 1 and not _is_apart(drawing, name, middle, 10)
        carried = is_bar and (crossed or 5 * hemmed_in > len(elements))
        ends = joined(" to ", [identifier(node) for node in element.nodes])
        label = Label(
            Kind.MEMBER,
            text,
            () if carried else spots[name][1],
            target=start + 0.42 * (end - start),
            footnote=about("Element", name, plain("from node " if len(element.nodes) > 1 else "at node ") + ends),
            seats=_seats(drawing, name) if is_bar else (),
        )
        drawing.labels.append(label)


def _beside(drawing: Drawing, name: str) -> Iterator[Spot]:
    gap, radius = drawing.girth[name] + _GAP, badge_size(identifier(name)).imag / 2
    side = drawing.outer_side(name) * (-1 if drawing.looks[name] == "beam" else 1)  # A beam's loads stand outside.
    for spot in beside(*drawing.view.spans[name], side, gap):
        centre = spot.anchor + spot.direction * (gap + radius)
        if drawing.model.dimensions == 1 or _is_apart(drawing, name, centre, gap + radius + _FARTHER):
            yield spot
    if drawing.model.dimensions == 1 and drawing.looks[name] == "beam":  # below the supports of a short span
        yield from (Spot(sum(drawing.view.spans[name]) / 2, side, lower) for lower in (28, 44))


def _seats(drawing: Drawing, name: str) -> Iterator[complex]:
    (start, end), radius = drawing.view.spans[name], badge_size(identifier(name)).real / 2
    for room in (11, 2):
        points = (start + share * (end - start) for share in (*SHARES, 0.17, 0.83))
        yield from (point for point in points if _is_apart(drawing, name, point, radius + room))


def _is_apart(drawing: Drawing, name: str, point: complex, least: float) -> bool:
    return all(distance(point, *span) >= least for other, span in drawing.view.spans.items() if other != name)
