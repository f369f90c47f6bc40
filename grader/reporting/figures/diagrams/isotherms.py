"""Lines of equal temperature over a mesh."""

import math

import numpy as np

from grader.bank import unit_text
from grader.notation import Unit, format_number
from grader.reporting.figures.drawing import Drawing
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.page_geometry import Line
from grader.reporting.figures.svg.svg_canvas import Canvas, part
from grader.reporting.result_units import zero_of

_MOST_LINES = 10

_Corner = tuple[complex, float]


def draw_isotherms(canvas: Canvas, drawing: Drawing, unit: Unit) -> str:
    """Returns what a caption should say of them."""
    solution, lines = drawing.solution, list[Line]()
    temperatures = (solution.displacements - zero_of(unit)) / unit.factor
    low, high = float(temperatures.min()), float(temperatures.max())
    varies = high - low > 1e-9 * max(abs(low), abs(high))
    step = _round_step((high - low) / _MOST_LINES) if varies else 0.0
    levels = step * np.arange(math.floor(low / step) + 1, high / step - 1e-9) if varies else np.zeros(0)
    for name, element in drawing.model.elements.items():
        points = drawing.view.plates[name]
        values = [float(temperatures[solution.numbering.row(node, "T")]) for node in element.nodes]
        corners, centre = list(zip(points, values, strict=True)), (sum(points) / len(points), sum(values) / len(values))
        for i, corner in enumerate(corners):  # Each is cut into triangles about its centre, where a line is straight.
            lines += filter(None, (_crossing([centre, corners[i - 1], corner], level) for level in levels))
    if not lines:
        return ""
    canvas.stroke(pens.ISOTHERM, lines, part("isotherms", ""))
    spread = f"from {format_number(levels[0])} to {format_number(levels[-1])} {unit_text(unit)}"
    return f"The isotherms run {spread}, in steps of {format_number(step)}."


def _round_step(least: float) -> float:
    power = 10 ** math.floor(math.log10(least))
    return next(power * by for by in (1, 2, 5, 10) if power * by >= least)


def _crossing(corners: list[_Corner], level: float) -> Line:
    sides = zip(corners, corners[1:] + corners[:1], strict=True)
    return [p + (q - p) * (level - a) / (b - a) for (p, a), (q, b) in sides if (a < level) != (b < level)]
