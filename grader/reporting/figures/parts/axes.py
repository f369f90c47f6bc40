"""What tells the directions: the axes, and the floor of a space model."""

from grader.mechanics import AXES
from grader.reporting.figures.drawing import Drawing
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.labels import COMPASS, Kind, Label, Spot, place
from grader.reporting.figures.svg.lettering import symbol
from grader.reporting.figures.svg.occupancy import box_cells
from grader.reporting.figures.svg.page_geometry import Box, arrow
from grader.reporting.figures.view import upright_axis

_AXIS = 28


def draw_floor(drawing: Drawing) -> None:
    """A level plane under a space model, with plumb lines from a few nodes, so that the eye can tell depth."""
    model, view, up = drawing.model, drawing.view, upright_axis(drawing.model)
    low, high = (
        [extreme(point[axis] for point in model.nodes.values()) for axis in range(3)] for extreme in (min, max)
    )
    if sum(point[up] == low[up] for point in model.nodes.values()) < 2:
        return
    first, at = next(iter(model.nodes.items()))
    corner = view.points[first] + view.along([a - b for a, b in zip(low, at, strict=True)])
    level = [axis for axis in range(3) if axis != up]
    corner -= sum(14 * view.axis(axis) for axis in level)
    one, other = (view.basis[axis] * (high[axis] - low[axis]) + 28 * view.axis(axis) for axis in level)
    drawing.canvas.stroke(pens.FLOOR, [[corner, corner + one, corner + one + other, corner + other, corner]])
    raised = [node for node, point in model.nodes.items() if point[up] > low[up] and node not in model.supports]
    for node in raised if len(raised) <= 2 else ():
        foot = view.points[node] - view.basis[up] * (model.nodes[node][up] - low[up])
        drawing.canvas.stroke(pens.GUIDE, [[view.points[node], foot]])
        drawing.canvas.stroke(pens.THIN, [[foot - 7 * view.axis(axis), foot + 7 * view.axis(axis)] for axis in level])


def draw_axes_at_origin(drawing: Drawing) -> bool:
    """Draws the axes through the origin, which a field over triangles needs. Returns whether it was near enough."""
    view = drawing.view
    first, at = next(iter(drawing.model.nodes.items()))
    origin, box = view.points[first] - view.along(at), view.box
    if not (box.left - 60 < origin.real < box.right + 1 and box.top - 1 < origin.imag < box.bottom + 60):
        return False
    drawing.labels += _axes(drawing, origin, [complex(box.right + 48, origin.imag), complex(origin.real, box.top - 48)])
    return True


def draw_axes(drawing: Drawing) -> None:
    """Draws the axes in a free corner of the figure, or else beside or under it."""
    canvas, bounds = drawing.canvas, drawing.canvas.bounds
    ways = [drawing.view.axis(axis) for axis in range(len(drawing.view.basis))]
    room = Box.around([0j, *((_AXIS + 12) * way for way in ways)], 11)
    left, right = bounds.left - room.left, bounds.right - room.right
    top, bottom = bounds.top - room.top, bounds.bottom - room.bottom
    corners = [complex(x, y) for x in (left, right) for y in (bottom, top)]
    widest = 330 if drawing.model.dimensions == 1 else 420  # A wider figure is set smaller on a phone.
    nudged = (
        complex(left - by, y) for by in (20, 40, room.width + 4) for y in (bottom, top) if bounds.width + by < widest
    )
    under = (complex(left, bottom + by) for by in (12, 24, 36, 48))
    inside = drawing.view.box

    def is_free(origin: complex) -> bool:
        box = Box.at(origin + room.centre, complex(room.width, room.height))
        within = inside.left < origin.real < inside.right and inside.top < origin.imag < inside.bottom
        return canvas.taken.is_free(box_cells(box)) and not (within and drawing.model.dimensions == 3)

    origin = next(filter(is_free, (*corners, *nudged, *under)), complex(left, bottom + room.height + 4))
    for label in _axes(drawing, origin, [origin + _AXIS * way for way in ways]):
        place(canvas, label)


def _axes(drawing: Drawing, origin: complex, tips: list[complex]) -> list[Label]:
    drawing.canvas.stroke(pens.AXIS, [line for tip in tips for line in arrow(origin, tip, 7)])
    return [
        Label(
            Kind.ANGLE, symbol(AXES[axis]), [Spot(tip, way) for way in (drawing.view.axis(axis), *COMPASS)], pens.GREY
        )
        for axis, tip in enumerate(tips)
    ]
