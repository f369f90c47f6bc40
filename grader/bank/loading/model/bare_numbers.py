"""What numbers written without a unit measure, as far as the model's use of them tells."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from grader.bank.givens.angles import angle_names, is_trigonometry
from grader.bank.loading.model.structure_file import model_values
from grader.notation import (
    NUMBER,
    Binary,
    Call,
    Dimension,
    Name,
    Negate,
    Node,
    NotationError,
    Number,
    Unit,
    dimension_of,
    parse_expression,
    walk,
)


class BareNumbers:
    """Reads a document that fits the schema. Text that cannot be parsed is left for its own reader to report."""

    def __init__(self, data: Mapping[str, Any]) -> None:
        names = data.get("parameters", {})
        self._trees: dict[str, Node] = {}
        self._uses: list[tuple[Node, Dimension]] = []
        for name, raw in names.items():
            with suppress(NotationError):
                self._trees[name] = parse_expression(raw["value"] if isinstance(raw, dict) else raw, names)
        self.temperatures: list[tuple[Node, bool]] = []  # the model's values, each with whether it must be one
        found = dict.fromkeys(model_values(data))
        marked = any(isinstance(raw, dict) and "absolute" in raw for raw in names.values())
        self.has_heat = (
            marked or "model" not in data or any(dimension.time or absolute for _, dimension, absolute in found)
        )
        for text, dimension, absolute in found:
            if not text.replace(".", "").lstrip("-").isdecimal():
                with suppress(NotationError):
                    self._uses.append((parse_expression(text, names), dimension))
                    self.temperatures.append((self._uses[-1][0], absolute))

    def temperature_unit(self) -> str:
        """A bare alpha beside a dT in °F is per °F, and the other way round. A bare temperature is in °C."""
        trees = [*self._trees.values(), *(tree for tree, _ in self._uses)]
        units = [n for tree in trees for n in walk(tree) if isinstance(n, Unit) and n.dimension.temperature]
        return "degF" if units and not self.has_heat and all("°F" in unit.text for unit in units) else "degC"

    def dimensions(self) -> dict[str, Dimension]:
        """The dimensions of the parameters that have no unit. Since `A: pi*d^2/4` is an area, d is a length."""
        plain = angle_names([*self._trees.values(), *(tree for tree, _ in self._uses)])
        found = dict.fromkeys([*plain, *(name for name, tree in self._trees.items() if is_trigonometry(tree))], NUMBER)
        measured = self._measured()
        uses = [(tree, kind) for tree, kind in self._uses if not _has_dimension(tree, measured)]
        # A name that stands alone is the surest evidence, so it goes first.
        uses.sort(key=lambda use: sum(1 for _ in walk(use[0])))
        while True:
            known = len(found)
            for tree, dimension in [*uses, *((self._trees[n], d) for n, d in found.items() if n in self._trees)]:
                for name, implied in _implied(tree, dimension, found):
                    found.setdefault(name, implied)
            if len(found) == known:
                return {name: dimension for name, dimension in found.items() if dimension != NUMBER}

    def _measured(self) -> set[str]:
        names: set[str] = set()
        while more := {name for name, tree in self._trees.items() if _has_dimension(tree, names)} - names:
            names |= more
        return names


def _has_dimension(tree: Node, measured: set[str]) -> bool:
    return any(
        (isinstance(node, Unit) and node.dimension != NUMBER) or (isinstance(node, Name) and node.name in measured)
        for node in walk(tree)
    )


def _implied(tree: Node, dimension: Dimension, known: Mapping[str, Dimension]) -> Iterator[tuple[str, Dimension]]:
    """The dimensions that names must have for the tree to have this one."""

    def of(part: Node) -> Dimension | None:
        try:
            return dimension_of(part, known)
        except NotationError:
            return None

    match tree:
        case Name(name):
            yield name, dimension
        case Negate(operand):
            yield from _implied(operand, dimension, known)
        case Binary("+" | "-", left, right):
            # In `a + 3` the 3 has no unit to take, so a stays a plain number too.
            shared = NUMBER if NUMBER in (of(left), of(right)) else dimension
            yield from (*_implied(left, shared, known), *_implied(right, shared, known))
        case Binary("*" | "/" as op, left, right):
            power = 1 if op == "*" else -1
            if (other := of(right)) is not None:
                yield from _implied(left, dimension / other**power, known)
            elif (other := of(left)) is not None and (op == "*" or other != NUMBER):
                yield from _implied(right, (dimension / other) ** power, known)
        case Binary("^", base, Number(exponent)) if exponent:
            yield from _implied(base, dimension ** (1 / exponent), known)
        case Call("sqrt", (argument,)):
            yield from _implied(argument, dimension**2, known)
        case Call("abs" | "min" | "max" | "hypot", arguments):
            for argument in arguments:
                yield from _implied(argument, dimension, known)
