"""The legend and the footnotes, in rows under the figure."""

from collections.abc import Iterator

from grader.reporting.figures.drawing import Drawing
from grader.reporting.figures.parts.outcome import Outcome
from grader.reporting.figures.svg import pens
from grader.reporting.figures.svg.lettering import Text, plain, size
from grader.reporting.figures.svg.page_geometry import Line
from grader.reporting.figures.svg.pens import Pen

_NARROWEST, _ROW, _SPACE, _SAMPLE = 330, 21, 14, 30
_MOST_ROWS = 14

_Entry = tuple[Text, tuple[Pen, ...]]  # with the pens of its sample, in a legend


def draw_legend(drawing: Drawing, outcome: Outcome) -> None:
    blocks = "block" in drawing.looks.values()
    looks = pens.MEMBER["block" if blocks else "rod"]
    shown = [state for state in looks if state in outcome.states.values()]
    entries = [(plain("no force" if state == "zero" else state), looks[state]) for state in shown]
    if outcome.motion is not None:
        entries.append((plain(outcome.motion_name), (pens.MOVED,)))
    _set_in_rows(drawing, entries)


def draw_footnotes(drawing: Drawing) -> None:
    notes = drawing.footnotes + ([] if drawing.view.to_scale else [plain("Not to scale")])
    _set_in_rows(drawing, [(note, ()) for note in dict.fromkeys(notes)])


def _set_in_rows(drawing: Drawing, entries: list[_Entry]) -> None:
    canvas, bounds = drawing.canvas, drawing.canvas.bounds
    rows = list(_rows(entries, max(bounds.width, _NARROWEST)))
    if len(rows) > _MOST_ROWS:
        rows[_MOST_ROWS:] = [[(plain(f"and {sum(map(len, rows[_MOST_ROWS:]))} more"), ())]]
    for number, row in enumerate(rows):
        width = sum(map(_width, row)) - _SPACE
        at = complex(bounds.centre.real - width / 2, bounds.bottom + 18 + _ROW * number)
        for text, sample in row:
            for pen in sample:
                end = at + _SAMPLE - 8
                shape: Line = [at - 4j, end - 4j, end + 4j, at + 4j, at - 4j] if pen.fill != "none" else [at, end]
                canvas.stroke(pen, [shape])
            at += _width((text, sample))
            canvas.write(text, at - _SPACE - size(text).real / 2, pens.GREY)


def _width(entry: _Entry) -> float:
    return size(entry[0]).real + _SAMPLE * bool(entry[1]) + _SPACE


def _rows(entries: list[_Entry], width: float) -> Iterator[list[_Entry]]:
    row: list[_Entry] = []
    for entry in entries:
        if row and sum(map(_width, [*row, entry])) - _SPACE > width:
            yield row
            row = []
        row.append(entry)
    if row:
        yield row
