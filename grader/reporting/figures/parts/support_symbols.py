"""Pins, rollers, fixed ends, walls and the links that hold a node in space."""

import cmath
import math

from grader.bank import Value
from grader.mechanics import AXES
from grader.reporting.figures.drawing import Drawing, about
from grader.reporting.figures.given_labels import DEGREES
from grader.reporting.figures.parts.angle_marks import draw_angle
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.lettering import plain
from grader.reporting.figures.svg.page_geometry import DOWN, LEFT, RIGHT, UP, Box, Line, clearance, placed, unit
from grader.reporting.figures.svg.svg_canvas import part

_DEPTH = 19  # from a node to the ground under it
_LINK = 27


def draw_supports(drawing: Drawing) -> None:
    model, view = drawing.model, drawing.view
    points = [view.points[node] for node in model.supports]
    on_a_wall = len(points) > 1 and Box.around(points).width < 1
    ways = [LEFT, RIGHT, DOWN, UP] if on_a_wall else [DOWN, UP, LEFT, RIGHT]
    for node, support in drawing.structure.supports.items():
        freedoms = drawing.freedoms(node)
        held = [axis for axis in AXES if axis in support.prescribed and axis in freedoms]
        # Under a beam, which has no freedom along x, only the author's word tells a pin from a roller.
        slides = any(axis not in held for axis in AXES if axis in freedoms)
        if "T" in freedoms or (view.plates and held and all(model.supports[node].prescribed[axis] for axis in held)):
            continue  # It is shown by its temperature, or by the arrows of its displacement.
        if drawing.on_a_line:
            _wall(drawing, node)
        elif support.roller is not None:
            _sloping_roller(drawing, node, support.roller)
        elif "rz" in support.prescribed and "rz" in freedoms:
            _clamp(drawing, node, held, slides)
        elif not slides and (model.dimensions > 1 or support.word.startswith(("pin", "fixed"))):
            _stand(drawing, node, drawing.open_way(node, ways), rolls=False)
        else:
            for axis in map(AXES.index, held):
                way = drawing.open_way(node, [-view.axis(axis), view.axis(axis)])
                if model.dimensions < 3:
                    _stand(drawing, node, way, rolls=True)
                else:
                    _link(drawing, node, way)
    for name, element in model.elements.items():
        if len(element.nodes) == 1:
            start, end = view.spans[name]
            _ground(drawing, start, unit(start - end), 15)


def _clamp(drawing: Drawing, node: str, held: list[str], slides: bool) -> None:
    """A support that holds the rotation: a wall, or a plate on rollers where the node can still slide."""
    point, size, canvas = drawing.view.points[node], _size(drawing), drawing.canvas
    axes = held if slides and held else "x" if drawing.model.dimensions == 1 and slides else "yx"
    way = drawing.open_way(node, [s * drawing.view.axis(AXES.index(axis)) for axis in axes for s in (-1, 1)], 180)
    if not slides:
        between = clearance(way, drawing.spokes[node]) < 91 and clearance(-way, drawing.spokes[node]) > 89
        for side in (way, -way) if between else (way,):
            _ground(drawing, point + 3.5 * between * side, side, (14 if between else 21) * size, part("wall", node))
    else:
        canvas.stroke(pens.LINK, placed([[-15j, 15j]], point, way * size), part("guide", node))
        for aside in (-9j, 9j):
            canvas.circle(pens.SUPPORT, point + (5.5 + aside) * way * size, round(3.5 * size, 1))
        _ground(drawing, point + 9.5 * way * size, way, 21 * size)
        if not held and drawing.model.dimensions > 1:
            drawing.footnotes.append(about("Node", node, plain("only its rotation is held")))
    drawing.spokes[node] += [way * cmath.rect(1, turn) for turn in (0, 0.8, -0.8, 1.5, -1.5)]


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


def _sloping_roller(drawing: Drawing, node: str, value: Value) -> None:
    slope = value.at(drawing.key.instance.values)
    surface = cmath.rect(1, -slope)
    under = surface * (DOWN if surface.real >= 0 else UP)
    way = under if clearance(under, drawing.spokes[node]) > 40 else drawing.open_way(node, [under, -under])
    members = list(drawing.spokes[node])
    _stand(drawing, node, way, rolls=True)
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
