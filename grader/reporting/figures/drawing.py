"""A figure in the making: all that the modules which draw its parts share."""

from collections import defaultdict
from collections.abc import Iterable

from grader.bank import Key
from grader.reporting.figures.given_labels import Givens
from grader.reporting.figures.lanes import lane_view
from grader.reporting.figures.svg.labels import Label
from grader.reporting.figures.svg.lettering import Text, identifier, plain
from grader.reporting.figures.svg.page_geometry import DOWN, UP, clearance, dot, unit
from grader.reporting.figures.svg.svg_canvas import Canvas
from grader.reporting.figures.view import projected_view


class Drawing:
    def __init__(self, key: Key, case: str) -> None:
        self.key = key
        self.structure = key.problem.structures[case]
        self.model = key.instance.model(case)
        self.solution = key.instance.solution(case)
        self.bends = any(element.bends for element in self.model.elements.values())
        # A beam has one coordinate too, but it moves across its line, and so is drawn as in a plane.
        self.on_a_line = self.model.dimensions == 1 and not self.solution.numbering.rows_of("y").any()
        self.view = lane_view(self.model) if self.on_a_line else projected_view(self.model)
        self.givens = Givens(key, self.structure)
        self.canvas = Canvas()
        self.labels: list[Label] = []  # placed once every line is drawn
        self.footnotes: list[Text] = []
        self.spokes: defaultdict[str, list[complex]] = defaultdict(list)  # the directions that are in use at a node
        self.looks: dict[str, str] = {}  # the shape that stands for each member, such as a rod or a block
        self.bands: dict[str, list[complex]] = {}  # how deep the distributed loads on each member are, and which way
        self.girth: dict[str, float] = {}  # how far each member reaches to either side of its axis

    def freedoms(self, node: str) -> tuple[str, ...]:
        return self.solution.numbering.freedoms_at(node)

    def open_way(self, node: str, ways: Iterable[complex], enough: float = 88) -> complex:
        """The first direction that is well clear of all that is at the node, or else the clearest."""
        return max(ways, key=lambda way: min(round(clearance(way, self.spokes[node])), enough))

    def outer_side(self, member: str) -> complex:
        """The side of a member that faces away from the middle of the model; of two alike, the upper."""
        if self.on_a_line or (self.model.dimensions == 1 and self.looks[member] != "coil"):
            return UP
        start, end = self.view.spans[member]
        side = unit(end - start) * DOWN
        return side if dot(side, (start + end) / 2 - self.view.box.centre + UP + 0.1) > 0 else -side


def about(kind: str, name: str, text: Text) -> Text:
    """A footnote on one node or member."""
    return plain(f"{kind} ") + identifier(name) + plain(": ") + text
