"""A figure in the making: all that the modules which draw its parts share."""

from collections import defaultdict

from grader.bank import Key
from grader.reporting.figures.givens import Givens
from grader.reporting.figures.lanes import lane_view
from grader.reporting.figures.svg.canvas import Canvas
from grader.reporting.figures.svg.geometry import DOWN, UP, dot, unit
from grader.reporting.figures.svg.labels import Label
from grader.reporting.figures.svg.lettering import Text, identifier, plain
from grader.reporting.figures.view import projected_view


class Drawing:
    def __init__(self, key: Key, case: str) -> None:
        self.key = key
        self.structure = key.problem.structures[case]
        self.model = key.instance.model(case)
        self.on_a_line = self.model.dimensions == 1
        self.view = lane_view(self.model) if self.on_a_line else projected_view(self.model)
        self.givens = Givens(key, self.structure)
        self.canvas = Canvas()
        self.labels: list[Label] = []  # placed once every line is drawn
        self.footnotes: list[Text] = []
        self.spokes: defaultdict[str, list[complex]] = defaultdict(list)  # the directions that are in use at a node
        self.girth: dict[str, float] = {}  # how far each member reaches to either side of its axis

    def outer_side(self, member: str) -> complex:
        """The side of a member that faces away from the middle of the model; of two alike, the upper."""
        if self.on_a_line:
            return UP
        start, end = self.view.spans[member]
        side = unit(end - start) * DOWN
        return side if dot(side, (start + end) / 2 - self.view.box.centre + UP + 0.1) > 0 else -side


def about(kind: str, name: str, text: Text) -> Text:
    """A footnote on one node or member."""
    return plain(f"{kind} ") + identifier(name) + plain(": ") + text
