"""Draws the diagrams of a solved case. They are answers, so only a page that shows the key may hold them."""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from grader.bank import UNSOLVABLE, Key, Question, unit_text
from grader.mechanics import ABSENT
from grader.notation import format_number
from grader.reporting.figures.diagrams.isotherms import draw_isotherms
from grader.reporting.figures.diagrams.traces import (
    DEFLECTION,
    DIAGRAMS,
    DISPLACEMENT,
    MOMENTS,
    SHEAR,
    TEMPERATURE,
    Diagram,
    Sample,
    trace,
)
from grader.reporting.figures.drawing import Drawing
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.labels import COMPASS, Kind, Label, Spot, place
from grader.reporting.figures.svg.lettering import Run, Text, equation, identifier, plain, printed, symbol
from grader.reporting.figures.svg.page_geometry import DOWN, RIGHT, UP, Box, Line, dot, unit
from grader.reporting.figures.svg.svg_canvas import Canvas, part
from grader.reporting.question_wording import FREEDOM_LETTERS
from grader.reporting.result_units import asked_unit, freedom_unit, zero_of

_HEIGHT, _HEIGHT_IN_A_FRAME = 48, 32  # of the largest value
_FARTHEST_MISS = 60
_SIDE_ROOM = 48  # so that the diagrams of one line are equally wide, and stand in register
_MOST_ELEMENTS, _MOST_SHIFTS = 400, 6
_AXES = {"x": RIGHT, "y": UP}


class Plotted(NamedTuple):
    caption: str
    svg: str


def diagrams(key: Key, case: str = "", own: Mapping[str, float] | None = None) -> list[Plotted]:
    """`own` holds a student's values to show beside the key's, by question and in each question's unit."""
    answers = [(q, own[q.id]) for q in key.problem.questions if q.id in own and q.reference] if own else []
    moved = any(_moved_along(q) and q.references[0].case == case for q, _ in answers)
    return [
        plot.drawn(tuple(each for each in answers if plot.shows(each[0]))) for plot in key.keep(_plots, case, moved)
    ]


def _plots(key: Key, case: str, with_displacements: bool) -> list["_Plot"]:
    """The figure of bars and springs has their deformed shape, so they get a diagram only for a student's values."""
    solution = key.instance.solution(case)
    elements = solution.model.elements.values()
    kinds = [each for result, these in DIAGRAMS.items() if any(result in e.results for e in elements) for each in these]
    if not kinds and with_displacements and solution.model.dimensions < 3:
        kinds = [DEFLECTION if solution.numbering.rows_of("y").any() else DISPLACEMENT]
    if not kinds or len(elements) > _MOST_ELEMENTS:
        return []
    try:
        if not np.isfinite(solution.displacements).all():
            return []
    except UNSOLVABLE:
        return []
    drawing = Drawing(key, case)
    plots = (_Plot(diagram, drawing, case) for diagram in dict.fromkeys(kinds))
    return [plot for plot in plots if plot.largest or (plot.diagram is TEMPERATURE and drawing.view.plates)]


class _Plot:
    def __init__(self, diagram: Diagram, drawing: Drawing, case: str) -> None:
        self.diagram, self.drawing, self.case = diagram, drawing, case
        key, self.solution, self.view = drawing.key, drawing.solution, drawing.view
        self.unit = freedom_unit(key, diagram.freedom) if diagram.freedom else asked_unit(key, diagram.dimension)
        self.on_one_axis = drawing.model.dimensions == 1
        if drawing.bends and not self.on_one_axis:  # so that two of a frame's four fit side by side
            self.view = self.view.moved(lambda point: 0.68 * point)
        elif self.on_one_axis and not diagram.result:  # Members in parallel share their nodes' values.
            self.view = self.view.moved(lambda point: complex(point.real))
        self.traces = {
            name: trace(diagram, self.solution, i)
            for i, (name, element) in enumerate(drawing.model.elements.items())
            if name in self.view.spans and len(element.nodes) > 1 and diagram.takes(element)
        }
        values = [sample.value for samples in self.traces.values() for sample in samples] or [0.0]
        # Zero means nothing on a scale of temperature, so the profile stands a little above its lowest.
        self.base = min(values) - (np.ptp(values) / 4 or 1) if diagram is TEMPERATURE else 0.0
        offsets = [self._offset(name, sample) for name, samples in self.traces.items() for sample in samples]
        offsets += map(self._shift, self.view.points) if diagram is DEFLECTION else ()
        self.largest = max(map(abs, offsets), default=0)
        height = 2 * _HEIGHT if diagram is TEMPERATURE else _HEIGHT if self.on_one_axis else _HEIGHT_IN_A_FRAME
        self.scale = height / (self.largest or 1.0)
        self.drawn = lru_cache(maxsize=16)(self._draw)

    def shows(self, question: Question) -> bool:
        reference = question.references[0]
        return (
            reference.case == self.case
            and reference.quantity.diagram == self.diagram.name
            and not question.form.symbols
        )

    def _draw(self, answers: tuple[tuple[Question, float], ...]) -> Plotted:
        canvas, view = Canvas(), self.view
        title, note = f"{self.diagram.title} ({unit_text(self.unit)})", self.diagram.note
        self._draw_members(canvas)
        marks = [label for question, value in answers for label in self._mark(canvas, question, value)]
        if self.on_one_axis:
            for x in (view.box.left - _SIDE_ROOM, view.box.right + _SIDE_ROOM):
                canvas.bounds = Box.around([complex(*canvas.bounds[:2]), complex(*canvas.bounds[2:]), complex(x, 0)])
        marked = {label.target for label in marks}
        for label in (*marks, *self._labels(canvas, marked)):
            place(canvas, label)
        if view.plates and self.diagram is TEMPERATURE:  # Last, since a label may stand on an isotherm.
            note = draw_isotherms(canvas, self.drawing, self.unit)
        if self.diagram in (SHEAR, MOMENTS, DEFLECTION) and any(self._side(name) != UP for name in self.traces):
            note += " Signs along a member are in its own axes."
        return Plotted(f"{title}. {note}".strip(), canvas.svg(title))

    def _side(self, name: str) -> complex:
        """Where positive values are drawn: along local y, or upward where turning a member round changes no sign."""
        start, end = self.view.spans[name]
        return UP if self.on_one_axis and self.diagram not in (MOMENTS, DEFLECTION) else unit(end - start) * UP

    def _shift(self, node: str) -> complex:
        rows = (self.solution.numbering.row(node, axis) for axis in "xy")
        u, v = (0.0 if row == ABSENT else float(self.solution.displacements[row]) for row in rows)
        return u * RIGHT + v * UP

    def _offset(self, name: str, sample: Sample) -> complex:
        side = self._side(name)
        if self.diagram is not DEFLECTION:
            return side * (sample.value - self.base)
        first, last = (self._shift(node) / side for node in self.drawing.model.elements[name].nodes)
        return side * complex(sample.value, (first + sample.share * (last - first)).imag)

    def _point(self, name: str, sample: Sample) -> complex:
        start, end = self.view.spans[name]
        return start + sample.share * (end - start) + self.scale * self._offset(name, sample)

    def _draw_members(self, canvas: Canvas) -> None:
        for name, (start, end) in self.view.spans.items():
            nodes = self.drawing.model.elements[name].nodes
            curve: Line = [self._point(name, sample) for sample in self.traces.get(name, ())]
            if len(nodes) > 1:
                canvas.stroke(pens.OUTLINE, [[start, end]])
            if curve and self.diagram is DEFLECTION:
                canvas.stroke(pens.CURVE, [curve], part("curve", name))
            elif curve:
                canvas.stroke(pens.DIAGRAM, [[start, *curve, end, start]])
                outline = curve if self.view.crowded else [start, *curve, end]
                canvas.stroke(pens.CURVE._replace(width=1.6), [outline], part("curve", name))
            elif self.diagram is DEFLECTION and len(nodes) > 1:
                moved = [start + self.scale * self._shift(nodes[0]), end + self.scale * self._shift(nodes[-1])]
                canvas.stroke(pens.CURVE._replace(width=1), [moved])
        for name, corners in self.view.plates.items():
            for pen in (pens.PLATE, pens.THIN):
                canvas.stroke(pen, [[*corners, corners[0]]])
            if self.diagram is DEFLECTION and (element := self.drawing.model.elements.get(name)):
                moved = [self.view.points[node] + self.scale * self._shift(node) for node in element.nodes]
                canvas.stroke(pens.CURVE._replace(width=1), [[*moved, moved[0]]], part("curve", name))
        for point in () if self.view.crowded else self.view.points.values():
            canvas.circle(pens.NODE, point, 2)

    def _number(self, value: float) -> Text:
        return plain(printed(format_number(float(f"{(value - zero_of(self.unit)) / self.unit.factor:.4g}"))))

    def _labels(self, canvas: Canvas, marked: set[complex | None]) -> Iterator[Label]:
        """The values, the largest first, and then the nodes' numbers. What finds no room is left out."""
        written: list[tuple[complex, float | None]] = [(point, None) for point in marked if point is not None]
        least = 0.05 if self.diagram is DEFLECTION else 1e-5
        notable = [(name, sample) for name, samples in self.traces.items() for sample in _notable(samples)]
        if self.diagram is DEFLECTION and not self.on_one_axis:  # In a plane, a node moves along both axes.
            notable = [(name, sample) for name, sample in notable if 0 < sample.share < 1]
            yield from self._shift_labels(least, marked)
        if self.view.crowded and notable:
            notable = [extreme(notable, key=lambda each: each[1].value) for extreme in (min, max)]
        for name, sample in sorted(notable, key=lambda each: -abs(each[1].value)):
            point, text = self._point(name, sample), self._number(sample.value)
            near = (said for at, said in written if abs(point - at) < 2)
            is_new = not any(said is None or math.isclose(said, sample.value, rel_tol=1e-6) for said in near)
            if is_new and abs(sample.value - self.base) > least * self.largest:
                written.append((point, sample.value))
                start, end = self.view.spans[name]
                out = self._side(name) * (1 if sample.value > self.base else -1)
                inward = unit(end - start) * (1 if sample.share < 0.5 else -1)
                spots = [Spot(point + by * inward, out, gap) for gap in (4, 9) for by in (0, 14)]
                canvas.circle(pens.KEY_VALUE, point, 1.4)
                yield Label(Kind.REMARK, text, spots + _around(point, out, (5,)), pens.BLUE, point)
        for node, point in () if self.view.crowded else self.view.points.items():
            spots = _around(point, self._outward(point))
            if self.view.plates and self.diagram is TEMPERATURE and point not in marked:
                value = self.solution.displacements[self.solution.numbering.row(node, "T")]
                yield Label(Kind.REMARK, self._number(value), spots, pens.BLUE, point)
            yield Label(Kind.NODE, identifier(node), spots, pens.GREY)

    def _shift_labels(self, least: float, marked: set[complex | None]) -> Iterator[Label]:
        shifts = sorted(
            ((self._shift(node), point) for node, point in self.view.points.items()), key=lambda s: -abs(s[0])
        )
        for shift, point in shifts[: 1 if self.view.crowded else _MOST_SHIFTS]:
            if abs(shift) > least * self.largest and (moved := point + self.scale * shift) not in marked:
                u, v = (
                    equation(symbol(FREEDOM_LETTERS[axis]), self._number(dot(shift, way)))
                    for axis, way in _AXES.items()
                )
                yield Label(Kind.REMARK, u, _around(moved, self._outward(point)), pens.BLUE, moved, second_line=v)

    def _outward(self, point: complex) -> complex:
        return DOWN if self.on_one_axis else unit(point - self.view.box.centre)

    def _mark(self, canvas: Canvas, question: Question, value: float) -> Iterator[Label]:
        """A dot at the key's value and a ring at the student's, which stays on the page however far off it is."""
        right = float(self.drawing.key.values[question.id])
        own = value * question.form.unit.factor + zero_of(question.form.unit)
        if not np.isfinite(own) or (found := self._locate(question, right)) is None:
            return
        point, way = found
        ring = point + way * min(max((own - right) * self.scale, -_FARTHEST_MISS), _FARTHEST_MISS)
        canvas.stroke(pens.MISS, [[point, ring]])
        canvas.circle(pens.OWN_VALUE, ring, 4.5, part("own", question.id))
        canvas.circle(pens.KEY_VALUE, point, 2.6, part("key", question.id))
        yours = plain("yours ") + self._number(own)
        if (axis := _moved_along(question)) and not self.on_one_axis:  # A node may have two, and a leader may be long.
            name = (*symbol(FREEDOM_LETTERS[axis]), Run(question.references[0].ids[0], "subscript"))
            yours = plain("your ") + equation(name, self._number(own))
        spots = _around(ring, unit(ring - point) if ring != point else self._outward(point), (7, 13))
        yield Label(Kind.REMARK, yours, spots, pens.ORANGE, point, second_line=plain("key ") + self._number(right))

    def _locate(self, question: Question, right: float) -> tuple[complex, complex] | None:
        """The key's point on the diagram, and the way in which a greater value lies from it."""
        reference = question.references[0]
        quantity, arguments = reference.quantity, self.drawing.key.instance.arguments(reference)
        if quantity.subject == "node":
            point = self.view.points[arguments[0]]
            if self.diagram is DEFLECTION:
                return point + self.scale * self._shift(arguments[0]), _AXES[_moved_along(question)]
            return (point, 0j) if self.view.plates else (point + self.scale * (right - self.base) * UP, UP)
        names = [name for name in reference.ids[:1] or self.traces if name in self.traces]
        if not names:
            return None
        if quantity.rival:  # On a diagram, that is a largest moment, which has no place of its own.
            samples = ((name, sample) for name in names for sample in self.traces[name])
            name, sample = min(samples, key=lambda each: abs(each[1].value - right))
        else:
            share = arguments[1] / self.solution.lengths[arguments[0]] if len(arguments) > 1 else 0.5
            name, sample = names[0], Sample(float(share), right)
        return self._point(name, sample), self._side(name)


def _moved_along(question: Question) -> str:
    """The axis, where the question asks how far a node moves."""
    quantity = question.references[0].quantity
    return quantity.sign.role if quantity.subject == "node" and quantity.diagram == DISPLACEMENT.name else ""


def _notable(samples: list[Sample]) -> Iterator[Sample]:
    """A stretch of one value is labelled once, in its middle."""
    found = [sample for sample in samples if sample.notable]
    while found:
        first = found.pop(0)
        between = [s.value for s in samples if found and first.share <= s.share <= found[0].share]
        if len(between) > 2 and np.ptp(between) <= 1e-9 * abs(first.value):
            first = first._replace(share=(first.share + found.pop(0).share) / 2)
        yield first


def _around(point: complex, best: complex = UP, gaps: tuple[float, ...] = (5, 10, 16)) -> list[Spot]:
    return [Spot(point, way, gap) for gap in gaps for way in sorted(COMPASS, key=lambda way: abs(way - best))]
