"""The expression tree that authors' values, `ask` and students' formulas all parse to."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from grader.notation.units import Unit


@dataclass(frozen=True, slots=True)
class Number:
    value: float
    text: str  # as written; "pi" for π and "inf" for infinity


@dataclass(frozen=True, slots=True)
class Name:
    """A parameter or a declared symbol, spelt as it was declared."""

    name: str


@dataclass(frozen=True, slots=True)
class Label:
    """The id of a node, an element or a case as an argument: text, even where it looks like a number."""

    text: str


@dataclass(frozen=True, slots=True)
class Negate:
    operand: "Node"


@dataclass(frozen=True, slots=True)
class Binary:
    op: str  # + - * / ^, and in authors' expressions also < <= > >= == != and or
    left: "Node"
    right: "Node"


@dataclass(frozen=True, slots=True)
class Call:
    function: str
    arguments: tuple["Node", ...]


@dataclass(frozen=True, slots=True)
class Matrix:
    """Rows of equal length. A vector is one row or one column."""

    rows: tuple[tuple["Node", ...], ...]


Node = Number | Name | Unit | Label | Negate | Binary | Call | Matrix


def walk(node: Node) -> Iterator[Node]:
    """The node and all below it, parents first."""
    yield node
    children: tuple[Node, ...] = ()
    match node:
        case Negate(operand):
            children = (operand,)
        case Binary(_, left, right):
            children = (left, right)
        case Call(_, arguments):
            children = arguments
        case Matrix(rows):
            children = tuple(entry for row in rows for entry in row)
    for child in children:
        yield from walk(child)


def with_children(node: Node, new: Callable[[Node], Node]) -> Node:
    """The node with each of those just below it replaced."""
    match node:
        case Negate(operand):
            return Negate(new(operand))
        case Binary(op, left, right):
            return Binary(op, new(left), new(right))
        case Call(function, arguments):
            return Call(function, tuple(map(new, arguments)))
        case Matrix(rows):
            return Matrix(tuple(tuple(map(new, row)) for row in rows))
    return node
