"""In a space model, a bar is broken where another passes in front of it, so that the eye can tell depth."""

import numpy as np

from grader.reporting.figures.drawing import Drawing
from grader.reporting.figures.svg.page_geometry import Line, cross

_GAP, _LONGEST_GAP = 7, 14  # to either side of the nearer bar


def visible_pieces(drawing: Drawing, name: str) -> list[Line]:
    start, end = drawing.view.spans[name]
    if drawing.model.dimensions < 3 or drawing.view.crowded:
        return [[start, end]]
    pieces: list[Line] = []
    reached = 0.0
    for first, last in sorted(_hidden(drawing, name)):
        if first > reached:
            pieces.append([start + share * (end - start) for share in (reached, first)])
        reached = max(reached, last)
    return [*pieces, [start + reached * (end - start), end]]


def _hidden(drawing: Drawing, name: str) -> list[tuple[float, float]]:
    """The stretches that pass behind another bar, as shares of this one's length."""
    model, basis = drawing.model, np.array(drawing.view.basis)
    to_viewer = np.cross(basis.real, -basis.imag)

    def nearness(member: str, share: float) -> float:
        first, last = (to_viewer @ model.nodes[model.elements[member].nodes[i]] for i in (0, -1))
        return float(first + share * (last - first))

    start, end = drawing.view.spans[name]
    span, found = end - start, []
    for other, (their_start, their_end) in drawing.view.spans.items():
        theirs = their_end - their_start
        if set(model.elements[name].nodes) & set(model.elements[other].nodes) or abs(cross(span, theirs)) < 1:
            continue
        share, their_share = (cross(their_start - start, each) / cross(span, theirs) for each in (theirs, span))
        half = min(_GAP * abs(theirs / cross(span, theirs)), _LONGEST_GAP / abs(span))
        lead = nearness(other, their_share) - nearness(name, share)
        if half < share < 1 - half and 0 < their_share < 1 and lead > 1e-6 * abs(nearness(name, share)):
            found.append((share - half, share + half))
    return found
