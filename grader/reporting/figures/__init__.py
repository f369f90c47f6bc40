"""Inline SVG figures, drawn from a problem's model with nothing from its author."""

from grader.reporting.figures.diagrams.conventions import conventions
from grader.reporting.figures.diagrams.plots import diagrams
from grader.reporting.figures.figure import draw
