"""The positive senses of moment, shear and end forces, on which textbooks differ."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from grader.bank import Key
from grader.bank.quantities.bending import AT_ENDS, SAGGING, SHEAR
from grader.reporting.figures.diagrams.plots import Plotted
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.lettering import Run, Text, plain, symbol
from grader.reporting.figures.svg.page_geometry import DOWN, LEFT, RIGHT, UP, arrow, curved_arrow
from grader.reporting.figures.svg.svg_canvas import Canvas, part

_HALF = 55  # of the length of the piece that is drawn


def conventions(keys: Iterable[Key]) -> list[Plotted]:
    """Sketches of the sign conventions that the questions of these problems need."""
    needed = {panel for key in keys for panel in _needed(key)}
    return [_drawn(panel, caption) for panel, caption in _CAPTIONS.items() if panel in needed]


def _needed(key: Key) -> Iterator[Callable[[Canvas], None]]:
    for reference in (reference for question in key.problem.questions for reference in question.references):
        quantity = reference.quantity
        if quantity.sign in (SAGGING, SHEAR):
            yield _moment if quantity.sign == SAGGING else _shear
        elif quantity.sign in AT_ENDS:
            element = key.instance.model(reference.case).elements[reference.ids[0]]
            if element.bends:
                yield _frame_end_forces if "force" in element.results else _end_forces


@cache
def _drawn(panel: Callable[[Canvas], None], caption: str) -> Plotted:
    canvas = Canvas()
    corners = [complex(x, y) for x, y in ((-_HALF, -9), (_HALF, -9), (_HALF, 9), (-_HALF, 9), (-_HALF, -9))]
    canvas.stroke(pens.MEMBER["block"][""][0], [corners])
    origin = -14 + 0j
    canvas.stroke(pens.AXIS._replace(layer=5), arrow(origin, origin + 30, 6) + arrow(origin, origin + 30 * UP, 6))
    canvas.write(symbol("x") + plain("′"), origin + 42 - 1j, pens.GREY)
    canvas.write(symbol("y") + plain("′"), origin + 13 + 30 * UP, pens.GREY)
    panel(canvas)
    canvas.bounds = canvas.bounds._replace(top=-48, bottom=48)
    return Plotted(caption, canvas.svg(caption))


def _couple(canvas: Canvas, end: complex, sign: int, text: Text, label_at: complex) -> None:
    """Anticlockwise for a positive sign."""
    line, head = curved_arrow(end * _HALF, 21, end, -sign * 0.75 * math.pi)
    canvas.stroke(pens.LOAD._replace(fill="none"), [line], part("couple", "first" if end == LEFT else "last"))
    canvas.stroke(pens.LOAD, [head])
    canvas.write(text, end * _HALF + label_at, pens.RED)


def _force(canvas: Canvas, end: complex, tail: complex, way: complex, text: Text, label_at: complex) -> None:
    at = end * _HALF
    canvas.stroke(pens.LOAD, arrow(at + tail, at + tail + 36 * way), part("force", "first" if end == LEFT else "last"))
    canvas.write(text, at + label_at, pens.RED)


def _moment(canvas: Canvas) -> None:
    for end, sign in ((LEFT, -1), (RIGHT, 1)):
        _couple(canvas, end, sign, symbol("M"), 35 * end)


def _shear(canvas: Canvas) -> None:
    for end, way in ((LEFT, UP), (RIGHT, DOWN)):
        _force(canvas, end, 9 * end - 18 * way, way, symbol("V"), 24 * end)


def _end_forces(canvas: Canvas) -> None:
    for end, number in ((LEFT, "1"), (RIGHT, "2")):
        _couple(canvas, end, 1, symbol(f"m{number}"), 22 * end + 30 * UP)
        _force(canvas, end, 47 * DOWN - 4 * end, UP, _component(number, "y"), 38 * DOWN - 22 * end)


def _frame_end_forces(canvas: Canvas) -> None:
    _end_forces(canvas)
    for end, number in ((LEFT, "1"), (RIGHT, "2")):
        _force(canvas, end, 45 * end - 18, RIGHT, _component(number, "x"), 48 * end + 16 * DOWN)


def _component(number: str, axis: str) -> Text:
    return (*symbol("f"), Run(number + axis, "subscript"))


_CAPTIONS = {
    _moment: "Positive bending moment",
    _shear: "Positive shear force",
    _end_forces: "Positive end forces on a beam",
    _frame_end_forces: "Positive end forces on a frame member",
}
