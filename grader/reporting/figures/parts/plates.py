"""Triangles and quads, with what acts throughout them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from grader.core.phrases import plural
from grader.reporting.figures.drawing import Drawing, about
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.labels import COMPASS, Kind, Label, Spot
from grader.reporting.figures.svg.lettering import Text, identifier, joined, plain
from grader.reporting.figures.svg.page_geometry import DOWN, UP, Line, arrow, dot, unit
from grader.reporting.figures.svg.svg_canvas import part

_MOST_NAMED = 8


def draw_plates(drawing: Drawing) -> None:
    model, view = drawing.model, drawing.view
    notes: defaultdict[Text, list[str]] = defaultdict(list)
    for name, points in view.plates.items():
        element = model.elements.get(name)
        corners, centre = element.nodes if element else model.triangles[name], sum(points) / len(points)
        outline: list[Line] = [[*points, points[0]]]
        is_warm = getattr(element, "source", 0) > 0 or getattr(element, "dT", 0) > 0
        drawing.canvas.stroke(pens.WARM_PLATE if is_warm else pens.PLATE, outline)
        edge = pens.PLATE_EDGE._replace(width=0.7) if view.crowded else pens.PLATE_EDGE
        drawing.canvas.stroke(edge, outline, part("member" if element else "triangle", name))
        for corner, point in zip(corners, points, strict=True):
            drawing.spokes[corner] += [unit(other - point) for other in (*points, centre) if other != point]
        if not view.crowded:
            spots = [Spot(centre, way, gap) for gap in (-9.5, 4, 12) for way in COMPASS[::2]]
            footnote = about("Element", name, plain("nodes ") + joined(", ", list(map(identifier, corners))))
            drawing.labels.append(Label(Kind.MEMBER, identifier(name), spots, footnote=footnote))
        for note in _throughout(drawing, name, centre) if element else ():
            notes[note].append(name)
    for note, names in notes.items():
        if len(names) == len(view.plates) > 1:
            drawing.footnotes.append(plain("Throughout: ") + note)
        else:
            named = ", ".join(names[:_MOST_NAMED]) + ", …" * (len(names) > _MOST_NAMED)
            drawing.footnotes.append(plain(f"{plural('Element', len(names))} {named}: ") + note)


def outward(drawing: Drawing, nodes: Sequence[str]) -> complex:
    """The normal of a side that points out of the first plate that has it."""
    start, end = (drawing.view.points[node] for node in nodes)
    points = next(points for points in drawing.view.plates.values() if start in points and end in points)
    normal = unit(end - start) * UP
    return normal if dot(normal, start - sum(points) / len(points)) > 0 else -normal


def _throughout(drawing: Drawing, name: str, centre: complex) -> Iterator[Text]:
    """Draws a body force as a small arrow beside the plate's number, and gives the words for all such loads."""
    values, givens = drawing.structure.elements[name].values, drawing.givens
    yield from (givens.named(values[key], key) for key in ("dT", "source") if key in values and givens.of(values[key]))
    for axis, value in values.get("body", {}).items():
        sign, text = givens.sized(value, "b")
        if sign and not drawing.view.crowded:
            way = sign * drawing.view.axis("xy".index(axis))
            middle = centre + 17 * way * DOWN
            drawing.canvas.stroke(pens.SPREAD_ARROW, arrow(middle - 9 * way, middle + 9 * way, 6), part("body", name))
        if sign:
            yield plain("body force ") + text + plain(f" in {'+' if sign > 0 else '−'}{axis}")
