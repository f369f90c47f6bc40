"""Pins, rollers, walls and the links that hold a node in space."""

import cmath
import math

from grader.mechanics import AXES
from grader.reporting.figures.drawing import Drawing, about
from grader.reporting.figures.givens import DEGREES
from grader.reporting.figures.parts.angles import draw_angle
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.canvas import part
from grader.reporting.figures.svg.geometry import DOWN, LEFT, RIGHT, UP, Box, Line, clearance, placed, unit
from grader.reporting.figures.svg.lettering import plain

_DEPTH = 19  # from a node to the ground under it
_LINK = 27


def draw_supports(drawing: Drawing) -> None:
    model, view = drawing.model, drawing.view
    held = [view.points[node] for node in model.supports]
    on_a_wall = len(held) > 1 and Box.around(held).width < 1
    for node, support in model.supports.items():
        if drawing.on_a_line:
            _wall(drawing, node)
        elif support.roller is not None:
            _sloping_roller(drawing, node, support.roller)
        elif len(support.prescribed) == model.dimensions:
            ways = [LEFT, RIGHT, DOWN, UP] if on_a_wall else [DOWN, UP, LEFT, RIGHT]
            _stand(drawing, node, _open_way(drawing, node, ways), rolls=False)
        else:
            for axis in map(AXES.index, support.prescribed):
                way = _open_way(drawing, node, [-view.axis(axis), view.axis(axis)])
                if model.dimensions == 2:
                    _stand(drawing, node, way, rolls=True)
                else:
                    _link(drawing, node, way)
    for name, element in model.elements.items():
        if len(element.nodes) == 1:
            start, end = view.spans[name]
            _ground(drawing, start, unit(start - end), 15)


def _open_way(drawing: Drawing, node: str, ways: list[complex]) -> complex:
    """The first direction that is well clear of the members, or else the clearest."""
    return max(ways, key=lambda way: min(round(clearance(way, drawing.spokes[node])), 88))


def _ground(drawing: Drawing, at: complex, way: complex, half: float, attributes: str = "") -> None:
    """A surface across `way`, hatched on its far side."""
    count = max(round(2 * half / 6), 2)
    steps = (-half + 5 + (2 * half - 5) * i / (count - 1) for i in range(count))
    drawing.canvas.stroke(pens.SUPPORT, placed([[-half * 1j, half * 1j]], at, way), attributes)
    drawing.canvas.stroke(pens.HATCH, placed([[y * 1j, 6 + (y - 5) * 1j] for y in steps], at, way))


def _size(drawing: Drawing) -> float:
    return 0.55 if drawing.view.crowded else 1.0


def _stand(drawing: Drawing, node: str, way: complex, rolls: bool) -> None:
    point, size = drawing.view.points[node], _size(drawing)
    height = _DEPTH - 6.5 if rolls else _DEPTH
    triangle: Line = [0, height + 10j, height - 10j, 0]
    drawing.canvas.stroke(pens.SUPPORT, placed([triangle], point, way * size), part("roller" if rolls else "pin", node))
    for aside in (-5.5j, 5.5j) if rolls else ():
        drawing.canvas.circle(pens.SUPPORT, point + (_DEPTH - 3.25 + aside) * way * size, round(3 * size, 1))
    _ground(drawing, point + _DEPTH * way * size, way, 16 * size)
    drawing.spokes[node] += [way, way * cmath.rect(1, 0.6), way * cmath.rect(1, -0.6)]


def _sloping_roller(drawing: Drawing, node: str, slope: float) -> None:
    surface = cmath.rect(1, -slope)
    under = surface * (DOWN if surface.real >= 0 else UP)
    way = under if clearance(under, drawing.spokes[node]) > 40 else _open_way(drawing, node, [under, -under])
    members = list(drawing.spokes[node])
    _stand(drawing, node, way, rolls=True)
    value = drawing.structure.supports[node].roller
    assert value is not None
    sign, text = drawing.givens.signed(drawing.givens.of(value), DEGREES)
    if not sign:
        return
    # The angle is drawn where the surface runs on, at the end that is clearer of members.
    level = RIGHT if clearance(RIGHT, members) >= clearance(LEFT, members) else LEFT
    along = surface if surface.real * level.real > 0 else -surface
    sweep = cmath.phase(along / level)
    if not math.isclose(abs(sweep), abs(slope)):  # A slope past 90° is measured from the +x axis all the same.
        level, along, sweep = RIGHT, surface, -slope
    vertex = drawing.view.points[node] + _DEPTH * way * _size(drawing) + 16 * along
    drawing.canvas.stroke(pens.THIN, [[vertex, vertex + 40 * along]])
    draw_angle(drawing, vertex, level, sweep, text, about("Node", node, plain("slope ") + text), radius=30)


def _link(drawing: Drawing, node: str, way: complex) -> None:
    point = drawing.view.points[node]
    drawing.canvas.stroke(pens.SUPPORT, [[point, point + _LINK * way]], part("link", node))
    drawing.canvas.circle(pens.JOINT, point + (_LINK - 2.5) * way, 2.5)
    _ground(drawing, point + _LINK * way, way, 9)
    drawing.spokes[node].append(way)


def _wall(drawing: Drawing, node: str) -> None:
    """A wall at the end of a line of members, and a pin in the middle of one."""
    point, sides, corners = drawing.view.points[node], set(), []
    for name, element in drawing.model.elements.items():
        if node in element.nodes:
            near, far = sorted(drawing.view.spans[name], key=lambda end: abs(end.real - point.real))
            sides.add(unit(far - near).real > 0)
            corners += [near + drawing.girth[name] * way for way in (UP, DOWN)]
    box = Box.around([point, *corners])
    if len(sides) == 2:
        foot = complex(point.real, box.bottom)
        drawing.canvas.stroke(pens.SUPPORT, [[point, foot + 14j + 9, foot + 14j - 9, point]], part("pin", node))
        _ground(drawing, foot + 14j, DOWN, 16)
    else:
        _ground(drawing, box.centre, RIGHT if False in sides else LEFT, box.height / 2 + 16, part("wall", node))
