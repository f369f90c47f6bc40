"""Angles in authors' expressions. They have no dimension, so a forgotten `deg` needs checks of its own."""

import math
from collections.abc import Iterable, Iterator, Mapping

from grader.notation import (
    NUMBER,
    TRIGONOMETRY,
    Binary,
    Call,
    Name,
    Negate,
    Node,
    NotationError,
    Unit,
    evaluate,
    to_text,
    walk,
)

ANGLE_UNITS = ("°", "rad")


def is_trigonometry(node: Node) -> bool:
    return isinstance(node, Call) and node.function in TRIGONOMETRY


def angles_in(tree: Node) -> Iterator[Node]:
    """What goes into each sine, cosine and the like."""
    return (node.arguments[0] for node in walk(tree) if isinstance(node, Call) and is_trigonometry(node))


def angle_names(trees: Iterable[Node]) -> set[str]:
    return {angle.name for tree in trees for angle in angles_in(tree) if isinstance(angle, Name)}


def own_units(tree: Node) -> set[Unit]:
    """What a value says it is measured in: `30 deg` and `2 %` have a unit, and `5*cos(30 deg)` has none."""
    inside = {id(node) for angle in angles_in(tree) for node in walk(angle)}
    return {n for n in walk(tree) if isinstance(n, Unit) and (id(n) not in inside or n.dimension != NUMBER)}


def check_angle(angle: Node, trees: Mapping[str, Node], values: Mapping[str, float]) -> None:
    """Refuses a bare number of more than a full turn, as in cos(90 - theta). `trees` are those of the parameters."""
    match angle:
        case Negate(operand):
            check_angle(operand, trees, values)
        case Binary("+" | "-", left, right):
            check_angle(left, trees, values)
            check_angle(right, trees, values)
        case _ if _is_bare(angle, trees) and isinstance(size := evaluate(angle, values), float):
            if 2 * math.pi < abs(size) < math.inf:
                raise NotationError(
                    f"the angle '{to_text(angle)}' has no unit, and would be {size:g} radians. "
                    f"Give it one, as in {size:g} deg."
                )


def _is_bare(tree: Node, trees: Mapping[str, Node]) -> bool:
    seen, waiting = set[str](), [tree]
    while waiting:
        nodes = list(walk(waiting.pop()))
        if any(isinstance(node, Unit | Call) for node in nodes):
            return False
        names = {node.name for node in nodes if isinstance(node, Name)} - seen
        seen |= names
        waiting += [trees[name] for name in names]
    return True
