"""Checks an `ask` expression against the model, and finds its kind, dimension and quantities."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from grader.bank.angles import angles_in, check_angle
from grader.bank.instance import Instance
from grader.bank.parameters import dimensions_of
from grader.bank.problem import Reference
from grader.bank.quantities import QUANTITIES, Quantity
from grader.bank.structure import Unsound
from grader.core.phrases import suggestion
from grader.mechanics import AXES
from grader.notation import (
    LENGTH,
    NUMBER,
    Binary,
    Call,
    Dimension,
    Label,
    Matrix,
    Negate,
    Node,
    NotationError,
    describe,
    dimension_of,
    parse_expression,
    to_text,
    walk,
)

# Each function, with the positions of the arguments that are ids.
_FUNCTIONS: dict[str, set[int]] = {"det": set(), "entry": set(), "zero_rows": set(), "in_case": {0}, "limit": {1}}
for _quantity in QUANTITIES.values():
    _FUNCTIONS.setdefault(_quantity.name, set()).update(i for i, a in enumerate(_quantity.arguments) if a != "length")
_USAGE = {
    "det": "det(matrix)",
    "entry": "entry(matrix, row, column) or entry(vector, row)",
    "zero_rows": "zero_rows(matrix)",
    "in_case": "in_case(case, expression)",
    "limit": "limit(expression, parameter, value)",
}


@dataclass(frozen=True, slots=True)
class Ask:
    tree: Node
    case: str
    dimension: Dimension
    references: tuple[Reference, ...]
    kind: str  # as a quantity's, or "rows" for a set of them
    shape: tuple[int, ...]  # of a matrix or a motion, or of the matrix whose rows are asked
    role: str
    words: str


def check_ask(text: str, case: str, instance: Instance) -> Ask:
    """Raises NotationError for a fault in the expression, and one of UNSOLVABLE where it has no answer."""
    checker = _Checker(instance)
    tree = parse_expression(text, instance.problem.parameters, _FUNCTIONS)
    while isinstance(tree, Call) and tree.function == "in_case" and len(tree.arguments) == 2:
        case, tree = checker.case(tree.arguments[0]), tree.arguments[1]
    dimension = checker.dimension(tree, case)
    for angle in angles_in(tree):
        check_angle(
            angle, {name: parameter.tree for name, parameter in instance.problem.parameters.items()}, instance.values
        )
    if any(map(_is_matrix_algebra, walk(tree))):
        raise NotationError("matrices cannot be multiplied or inverted here. Pick values out with entry().")
    quantity = _quantity_of(tree)
    for node in list(walk(tree))[1:]:
        inner = _quantity_of(node)
        if isinstance(node, Call) and (node.function == "zero_rows" or (inner and inner.kind not in _COMPUTABLE)):
            raise NotationError(
                f"{node.function}() gives no number, so it cannot be part of an expression. Ask it alone."
            )
    try:
        value = instance.evaluate(tree, case, instance.quantity)
    except (ValueError, TypeError):
        raise NotationError(
            "the parts of this expression do not fit together. Check the sizes of its matrices."
        ) from None
    kind, shape = (
        "truth" if isinstance(value, bool | np.bool_) else "matrix" if np.ndim(value) else "number",
        np.shape(value),
    )
    words = f"Value of {text}"
    if isinstance(tree, Call) and tree.function == "zero_rows":
        kind, shape = "rows", np.shape(instance.evaluate(tree.arguments[0], case, instance.quantity))
    elif isinstance(tree, Call) and quantity:
        kind, shape = quantity.kind, shape[:1] if quantity.kind == "motion" else shape
        words = quantity.words.format(*(a.text if isinstance(a, Label) else to_text(a) for a in tree.arguments))
    if kind in ("number", "matrix"):
        check_finite(tree, value)
    if 0 in shape:
        raise NotationError("this is empty, as every degree of freedom is held. Ask something else.")
    references = () if _has_limit(tree) else tuple(dict.fromkeys(checker.references))
    return Ask(tree, case, dimension, references, kind, shape, _role(tree), words)


def check_finite(tree: Node, value: Any) -> None:
    """Only a limit may be unbounded."""
    if np.isnan(value).any() or (np.isinf(value).any() and not _has_limit(tree)):
        raise Unsound(((), "this gives no finite number. Look for a division by zero or a negative root."))


def _has_limit(tree: Node) -> bool:
    return any(isinstance(node, Call) and node.function == "limit" for node in walk(tree))


_COMPUTABLE = ("number", "matrix", "truth")


def _quantity_of(node: Node) -> Quantity | None:
    return QUANTITIES.get((node.function, len(node.arguments))) if isinstance(node, Call) else None


def _is_matrix(node: Node) -> bool:
    if quantity := _quantity_of(node):
        return quantity.kind == "matrix"
    match node:
        case Binary("+" | "-" | "*" | "/", left, right):
            return _is_matrix(left) or _is_matrix(right)
        case Negate(operand) | Call("abs", (operand,)) | Call("in_case", (_, operand)):
            return _is_matrix(operand)
    return isinstance(node, Matrix)


def _is_matrix_algebra(node: Node) -> bool:
    """Arithmetic is entry by entry, which nobody means by K*u or K^-1."""
    match node:
        case Binary("*", left, right):
            return _is_matrix(left) and _is_matrix(right)
        case Binary("/", _, matrix) | Binary("^", matrix, _):
            return _is_matrix(matrix)
    return False


def _role(tree: Node) -> str:
    """Which labels an answer may carry: T and C for a member's force, up and down for a component."""
    if quantity := _quantity_of(tree):
        return "stability" if quantity.name == "stable" else quantity.role
    match tree:
        case Call("limit", arguments):
            return _role(arguments[0])
        case Call("abs" | "hypot" | "sqrt") | Negate():
            return "magnitude"
        case Binary("*" | "/", left, right):
            return _role(left) or _role(right)
    return ""


class _Checker:
    def __init__(self, instance: Instance) -> None:
        self.problem = instance.problem
        self.dimensions = dimensions_of(self.problem.parameters)
        self.instance = instance
        self.references: list[Reference] = []

    def case(self, label: Node) -> str:
        name = label.text if isinstance(label, Label) else ""
        if not name or name not in self.problem.structures:
            raise NotationError(
                f"unknown case '{name}'. {suggestion(name, filter(None, self.problem.structures), 'cases')}"
            )
        return name

    def dimension(self, tree: Node, case: str) -> Dimension:
        return dimension_of(tree, self.dimensions, lambda call: self._call(call, case))

    def _call(self, call: Call, case: str) -> Dimension:
        match call.function, call.arguments:
            case "in_case", (name, inner):
                return self.dimension(inner, self.case(name))
            case "limit", (inner, Label(name), target):
                if name not in self.dimensions:
                    raise NotationError(
                        f"unknown parameter '{name}'. {suggestion(name, self.dimensions, 'parameters')}"
                    )
                self._check_measure(target, self.dimensions[name])
                return self.dimension(inner, case)
            case "det", (matrix,):
                dimension = self.dimension(matrix, case)
                return dimension ** len(np.atleast_1d(self.instance.evaluate(matrix, case, self.instance.quantity)))
            case "entry", (matrix, _) | (matrix, _, _):
                return self.dimension(matrix, case)
            case "zero_rows", (matrix,):
                self.dimension(matrix, case)
                return NUMBER
        quantity = _quantity_of(call)
        if quantity is None:
            forms = [f"{q.name}({', '.join(q.arguments)})" for q in QUANTITIES.values() if q.name == call.function]
            raise NotationError(f"write {_USAGE.get(call.function) or ' or '.join(forms)}.")
        self._check_arguments(quantity, call, case)
        self.references.append(Reference(case, call))
        return quantity.dimension

    def _check_measure(self, tree: Node, needed: Dimension) -> None:
        if any(isinstance(node, Call) and node.function in _FUNCTIONS for node in walk(tree)):
            raise NotationError(f"'{to_text(tree)}' may use only numbers and parameters here.")
        if (found := dimension_of(tree, self.dimensions)) not in (needed, NUMBER):
            raise NotationError(f"'{to_text(tree)}' is {describe(found)}, and {describe(needed)} is needed here.")

    def _check_arguments(self, quantity: Quantity, call: Call, case: str) -> None:
        structure = self.problem.structures[case]
        known = {"node": structure.nodes, "element": structure.elements, "triangle": structure.triangles}
        ids = []
        for kind, argument in zip(quantity.arguments, call.arguments, strict=True):
            if not isinstance(argument, Label):
                self._check_measure(argument, LENGTH)
                continue
            name, noun = argument.text, "element" if kind == "bar" else kind
            ids.append(name)
            if name not in known[noun]:
                raise NotationError(f"unknown {noun} '{name}'. {suggestion(name, known[noun], noun + 's')}")
            if kind == "bar" and "k" in structure.elements[name].values:
                raise NotationError(f"element {name} is a spring, which has no {quantity.name}. Ask force({name}).")
        if quantity.name == "shape" and ids[1] not in structure.triangles[ids[0]]:
            raise NotationError(f"node {ids[1]} is no corner of triangle {ids[0]}. Name one of its three nodes.")
        if quantity.role in AXES[structure.dimensions :] and quantity.role:
            raise NotationError(f"the model has no {quantity.role} axis, so {quantity.name}() cannot be asked.")
        if quantity.name.startswith("R") and ids[0] not in structure.supports:
            raise NotationError(f"node {ids[0]} has no support, so it has no reaction. Add one under 'supports'.")
