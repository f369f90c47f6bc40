"""Collects lines and text, remembers where they lie, and writes them as SVG."""

import math
from collections import defaultdict
from itertools import pairwise

from grader.reporting.figures.svg import lettering
from grader.reporting.figures.svg.lettering import Text
from grader.reporting.figures.svg.occupancy import Occupancy, box_cells, line_cells
from grader.reporting.figures.svg.page_geometry import Box, Line
from grader.reporting.figures.svg.pens import BADGE, INK, MEMBER_LAYERS, PLATE, RING, Pen

_MARGIN = 8
_ZOOM = 1.1  # on a screen that has the room
_BASELINE = 5j  # from the middle of a line of text
_BADGE_HEIGHT = 19
_MEMBER_REACH = 1.7  # whatever its pen, so that results move no label


def path_data(lines: list[Line]) -> str:
    def points(line: Line) -> str:
        return " ".join(f"{point.real:.1f} {point.imag:.1f}" for point in line).replace(".0", "")

    return "".join(f"M{points(line[:-1])}Z" if line[0] == line[-1] else f"M{points(line)}" for line in lines)


def circle_element(centre: complex, radius: float, attributes: str = "") -> str:
    return f'<circle cx="{round(centre.real, 1):g}" cy="{round(centre.imag, 1):g}" r="{radius:g}"{attributes}/>'


def part(kind: str, name: str) -> str:
    """The attribute that says what a shape stands for."""
    return f' data-{kind}="{lettering.escaped(name)}"'


def badge_size(text: Text) -> complex:
    return complex(max(lettering.size(text).real * 12 / 14 + 7, _BADGE_HEIGHT), _BADGE_HEIGHT)


class Canvas:
    def __init__(self) -> None:
        self.taken = Occupancy()  # by anything
        self.marked = Occupancy()  # by anything but a member
        self.lettered = Occupancy()  # by text
        self.bounds = Box(1e9, 1e9, -1e9, -1e9)
        self._shapes: defaultdict[Pen, list[str]] = defaultdict(list)
        self._texts: defaultdict[str, list[str]] = defaultdict(list)

    def stroke(self, pen: Pen, lines: list[Line], attributes: str = "") -> None:
        self._shapes[pen].append(f'<path d="{path_data(lines)}"{attributes}/>')
        self._include(Box.around((point for line in lines for point in line), pen.width / 2))
        if pen.width:
            is_member = pen.layer in MEMBER_LAYERS
            reach = _MEMBER_REACH if is_member else pen.width / 2
            cells = [cell for line in lines for ends in pairwise(line) for cell in line_cells(*ends, reach)]
            self.taken.take(cells)
            if not is_member:
                self.marked.take(cells)

    def circle(self, pen: Pen, centre: complex, radius: float, attributes: str = "") -> None:
        self._shapes[pen].append(circle_element(centre, radius, attributes))
        self.reserve(Box.around([centre], radius + pen.width / 2), rounded=True)

    def reserve(self, box: Box, rounded: bool = False) -> None:
        self.taken.take(box_cells(box, rounded))
        self.marked.take(box_cells(box, rounded))
        self._include(box)

    def cover(self, start: complex, end: complex, reach: float) -> None:
        """Keeps labels out of a strip, such as the inside of a shape."""
        self.taken.take(line_cells(start, end, reach))

    def write(self, text: Text, centre: complex, colour: str = INK, attributes: str = "") -> None:
        self._letter(text, centre + _BASELINE, colour, attributes)
        self._reserve_for_text(Box.at(centre, lettering.size(text)), rounded=False)

    def badge(self, text: Text, centre: complex) -> None:
        """Text in a circle, which grows sideways to hold a long one."""
        box = Box.at(centre, badge_size(text))
        corner = f'x="{box.left:.1f}" y="{box.top:.1f}"'
        self._shapes[BADGE].append(f'<rect {corner} width="{box.width:.3g}" height="{box.height:g}" rx="9.5"/>')
        self._letter(text, centre + 4.3j, INK, ' font-size="12"')
        self._reserve_for_text(box, rounded=True)

    def opening_tag(self, description: str) -> str:
        left, top = math.floor(self.bounds.left) - _MARGIN, math.floor(self.bounds.top) - _MARGIN
        width, height = math.ceil(self.bounds.right) + _MARGIN - left, math.ceil(self.bounds.bottom) + _MARGIN - top
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left} {top} {width} {height}" '
            f'width="{width * _ZOOM:.0f}" height="{height * _ZOOM:.0f}" '
            f'role="img" aria-label="{lettering.escaped(description)}" '
            f'{lettering.FONT} stroke-linecap="round" stroke-linejoin="round">'
        )

    def svg(self, description: str) -> str:
        shapes = self.markup(range(PLATE.layer, RING.layer))
        return f"{self.opening_tag(description)}{shapes}{self.text_markup(edged=True)}</svg>"

    def markup(self, layers: range) -> str:
        pens = sorted((pen for pen in self._shapes if pen.layer in layers), key=lambda pen: pen.layer)
        return "".join(f"<g {pen.attributes}>{''.join(self._shapes[pen])}</g>" for pen in pens)

    def text_markup(self, edged: bool) -> str:
        """A white edge keeps text legible over a line that was drawn without regard to it."""
        groups = "".join(f'<g fill="{colour}">{"".join(texts)}</g>' for colour, texts in self._texts.items())
        return f'<g stroke="#fff" stroke-width="3" paint-order="stroke">{groups}</g>' if edged else groups

    def _letter(self, text: Text, at: complex, colour: str, attributes: str) -> None:
        position = f'x="{round(at.real, 1):g}" y="{round(at.imag, 1):g}"'
        self._texts[colour].append(f"<text {position}{attributes}>{lettering.markup(text)}</text>")

    def _reserve_for_text(self, box: Box, rounded: bool) -> None:
        self.reserve(box, rounded)
        self.lettered.take(box_cells(box, rounded))

    def _include(self, box: Box) -> None:
        left, top, right, bottom = self.bounds
        self.bounds = Box(min(left, box.left), min(top, box.top), max(right, box.right), max(bottom, box.bottom))
