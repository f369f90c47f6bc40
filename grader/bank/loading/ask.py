"""Checks an `ask` expression against the model, and finds its kind, dimension and quantities."""

import re
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, reduce
from operator import mul
from typing import Any

import numpy as np

from grader.bank.givens.angles import angles_in, check_angle
from grader.bank.givens.parameters import dimensions_of, temperatures_of
from grader.bank.loading.without_stiffness import statics_fault
from grader.bank.problem import Problem, Reference
from grader.bank.quantities import MEASURES, QUANTITIES, Quantity
from grader.bank.quantities.quantity import TEMPERATURES
from grader.bank.solving.instance import Instance
from grader.bank.solving.unsolvable import UNSOLVABLE, check_finite, has_limit
from grader.core.phrases import suggestion
from grader.mechanics import Array
from grader.notation import (
    MATH_FUNCTIONS,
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
FUNCTIONS: dict[str, set[int]] = {"det": set(), "entry": set(), "zero_rows": set(), "in_case": {0}, "limit": {1}} | {
    name: {
        i for q in QUANTITIES.values() if q.name == name for i, kind in enumerate(q.arguments) if kind not in MEASURES
    }
    for name, _ in QUANTITIES
}
_COMPUTABLE = ("number", "matrix", "truth")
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
    dimensions: Array  # entry by entry where they differ, else just one
    references: tuple[Reference, ...]
    kind: str  # as a quantity's, or "rows" for a set of them
    shape: tuple[int, ...]  # of a matrix or a motion, or of the matrix whose rows are asked
    role: str
    words: str
    freedoms: tuple[tuple[str, str], ...]  # of the rows


def check_ask(text: str, case: str, instance: Instance) -> Ask:
    """Raises NotationError for a fault in the expression, and one of UNSOLVABLE where it has no answer."""
    checker = _Checker(instance)
    try:
        tree = parse_ask(text, instance.problem)
    except NotationError:
        _suggest_quantities(text, case, instance)
        raise
    while isinstance(tree, Call) and tree.function == "in_case" and len(tree.arguments) == 2:
        case, tree = checker.case(tree.arguments[0]), tree.arguments[1]
    dimension = checker.dimension(tree, case)
    temperatures = temperatures_of(instance.problem.parameters, gives_temperature)
    if temperatures.is_one(tree):
        role = TEMPERATURES.role
    elif (role := _role(tree)) == TEMPERATURES.role:
        role = ""  # It is made from a temperature, as T/2 is, and is none itself.
    if not _quantity_of(tree) and (in_celsius := temperatures.in_celsius(tree)) != tree:
        tree, checker = in_celsius, _Checker(instance)
        checker.dimension(tree, case)
    _refuse_misuse(tree, instance)
    kind, shape = _kind_and_shape(tree, case, checker)
    references = () if has_limit(tree) else tuple(checker.references)
    dimensions = [dimension]
    if checker.mixed and kind == "matrix":
        dimensions = [checker.dimension(tree, case, entry) for entry in np.ndindex(shape)]
    by_entry = np.array(dimensions if len(set(dimensions)) > 1 else dimensions[:1], dtype=object)
    freedoms = _freedoms(instance, references, shape[0]) if kind in ("matrix", "motion") else ()
    return Ask(tree, case, by_entry, references, kind, shape, role, _prompt(tree, text), freedoms)


def _refuse_misuse(tree: Node, instance: Instance) -> None:
    """Refuses an angle with no unit, matrix algebra, and arithmetic on a quantity that is no number."""
    trees = {name: parameter.tree for name, parameter in instance.problem.parameters.items()}
    for angle in angles_in(tree):
        check_angle(angle, trees, instance.values)
    if any(map(_is_matrix_algebra, walk(tree))):
        raise NotationError("matrices cannot be multiplied or inverted here. Pick values out with entry().")
    for node in list(walk(tree))[1:]:
        inner = _quantity_of(node)
        if isinstance(node, Call) and (node.function == "zero_rows" or (inner and inner.kind not in _COMPUTABLE)):
            raise NotationError(
                f"{node.function}() gives no number, so it cannot be part of an expression. Ask it alone."
            )


def _kind_and_shape(tree: Node, case: str, checker: "_Checker") -> tuple[str, tuple[int, ...]]:
    value = checker.value(tree, case)
    kind = "truth" if isinstance(value, bool | np.bool_) else "matrix" if np.ndim(value) else "number"
    shape = np.shape(value)
    if isinstance(tree, Call) and tree.function == "zero_rows":
        kind, shape = "rows", np.shape(checker.value(tree.arguments[0], case))
    elif quantity := _quantity_of(tree):
        kind, shape = quantity.kind, shape[:1] if quantity.kind == "motion" else shape
    if kind in ("number", "matrix"):
        check_finite(tree, value)
    if 0 in shape:
        raise NotationError("this is empty, as every degree of freedom is held. Ask something else.")
    return kind, shape


def _prompt(tree: Node, text: str) -> str:
    if not isinstance(tree, Call) or not (quantity := _quantity_of(tree)):
        return f"Value of {text}"
    words = quantity.prompt.format(*(a.text if isinstance(a, Label) else to_text(a) for a in tree.arguments))
    return words.replace(" at 0 from its ", " at its ")


def parse_ask(text: str, problem: Problem) -> Node:
    """Parses an ask. Where D is a parameter, D(1 - nu) is a product, unless the bracket holds an element's id."""
    if FUNCTIONS.keys().isdisjoint(problem.parameters):
        return _parse_plain_ask(text, tuple(problem.parameters))
    ids = {name for each in problem.structures.values() for name in (*each.nodes, *each.elements, *each.triangles)}
    shadowed = (re.search(rf"\b{name}\( *([^,()]*?) *[,()]", text) for name in problem.parameters if name in FUNCTIONS)
    products = {found[0].partition("(")[0] for found in shadowed if found and found[1] and found[1] not in ids}
    functions = {name: labels for name, labels in FUNCTIONS.items() if name not in products or name in _USAGE}
    return parse_expression(text, problem.parameters, functions)


def unknown_case(name: str, problem: Problem) -> NotationError:
    return NotationError(f"unknown case '{name}'. {suggestion(name, filter(None, problem.structures), 'cases')}")


@lru_cache(maxsize=1024)
def _parse_plain_ask(text: str, names: tuple[str, ...]) -> Node:
    """Many problems ask the same things."""
    return parse_expression(text, names, FUNCTIONS)


def gives_temperature(call: Call) -> bool:
    match call.function, call.arguments:
        case ("entry" | "limit", (Call() as inner, *_)) | ("in_case", (_, Call() as inner)):
            return gives_temperature(inner)
    quantity = _quantity_of(call)
    return quantity is not None and quantity.sign == TEMPERATURES


def _suggest_quantities(text: str, case: str, instance: Instance) -> None:
    """Raises a better fault, where an unknown function is another word for what can be asked of its argument."""
    for name, argument in re.findall(r"([^\W\d]\w*)\(([^()]*)\)", text):
        if name in (*FUNCTIONS, *MATH_FUNCTIONS):
            continue
        # A quantity that this model cannot be asked is still a better guess than the nearest spelling.
        if calls := _meant(name, argument, case, instance) or " or ".join(_calls_headed(name, argument)[0]):
            raise NotationError(f"'{name}' is not a known function. Did you mean {calls}?")


def _meant(word: str, argument: str, case: str, instance: Instance) -> str:
    """The quantities that have this word as a heading, or else within one, and that this model can be asked."""

    def can_be_asked(call: str) -> bool:
        with suppress(NotationError, *UNSOLVABLE):
            _Checker(instance, suggests=False).dimension(parse_ask(call, instance.problem), case)
            return True
        return False

    exact, partial = (list(filter(can_be_asked, calls)) for calls in _calls_headed(word, argument))
    return " or ".join(exact or partial)


def _calls_headed(word: str, argument: str) -> tuple[list[str], list[str]]:
    """Calls of the quantities that have this word as a heading, and of those that have it within one."""
    word = word.replace("_", " ").casefold()
    exact, partial = list[str](), list[str]()
    for quantity in QUANTITIES.values():
        headings = [heading.replace("_", " ").casefold() for heading in (quantity.name, *quantity.headings)]
        is_exact = word.replace(" ", "") in (heading.replace(" ", "") for heading in headings)
        if is_exact or any(word in heading.split() for heading in headings):
            (exact if is_exact else partial).append(f"{quantity.name}({argument.strip()})")
    return list(dict.fromkeys(exact)), list(dict.fromkeys(partial))


def _freedoms(instance: Instance, references: tuple[Reference, ...], count: int) -> tuple[tuple[str, str], ...]:
    for reference in references:
        if rows := reference.quantity.rows:
            found = rows(instance.solution(reference.case), *instance.arguments(reference))
            if len(found) == count:
                return tuple(found)
    return ()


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
        return quantity.sign.role
    match tree:
        case Call("limit", arguments):
            return _role(arguments[0])
        case Call("abs" | "hypot" | "sqrt") | Negate():
            return "magnitude"
        case Binary("*" | "/", left, right):
            return _role(left) or _role(right)
    return ""


class _Checker:
    def __init__(self, instance: Instance, suggests: bool = True) -> None:
        self.problem, self.suggests = instance.problem, suggests
        self.dimensions = dimensions_of(self.problem.parameters)
        self.instance = instance
        self.references: dict[Reference, Dimension | Array] = {}
        self.mixed = False  # whether a matrix was met whose entries may differ in dimension

    def case(self, label: Node) -> str:
        name = label.text if isinstance(label, Label) else ""
        if not name or name not in self.problem.structures:
            raise unknown_case(name, self.problem)
        return name

    def dimension(self, tree: Node, case: str, entry: tuple[int, ...] = ()) -> Dimension:
        """The dimension of an expression. For a matrix it is that of `entry`, or else of the first entry."""
        return dimension_of(tree, self.dimensions, lambda call: self._call(call, case, entry))

    def _call(self, call: Call, case: str, entry: tuple[int, ...]) -> Dimension:
        match call.function, call.arguments:
            case "in_case", (name, inner):
                return self.dimension(inner, self.case(name), entry)
            case "limit", (inner, Label(name), target):
                if name not in self.dimensions:
                    raise NotationError(
                        f"unknown parameter '{name}'. {suggestion(name, self.dimensions, 'parameters')}"
                    )
                self._check_measure(target, self.dimensions[name])
                return self.dimension(inner, case)
            case "det", (matrix,):
                self.dimension(matrix, case)
                diagonal = range(len(np.atleast_1d(self.value(matrix, case))))
                return reduce(mul, (self.dimension(matrix, case, (i, i)) for i in diagonal), NUMBER)
            case "entry", (matrix, *position) if len(position) in (1, 2):
                for part in call.arguments:
                    self.dimension(part, case)
                self.value(call, case)  # Refuses a position that the matrix does not have.
                return self.dimension(matrix, case, tuple(int(self.value(i, case)) - 1 for i in position))
            case "zero_rows", (matrix,):
                self.dimension(matrix, case)
                return NUMBER
        if _quantity_of(call) is None:
            forms = [f"{q.name}({', '.join(q.arguments)})" for q in QUANTITIES.values() if q.name == call.function]
            given = ", ".join(map(to_text, call.arguments))
            meant = _meant(call.function, given, case, self.instance) if self.suggests else ""
            hint = f" Or did you mean {meant}?" if meant else ""
            raise NotationError(f"write {_USAGE.get(call.function) or ' or '.join(forms)}.{hint}")
        found = self._of_quantity(Reference(case, call))
        if isinstance(found, Dimension):
            return found
        self.mixed = True
        fits = len(entry) == found.ndim and all(i < size for i, size in zip(entry, found.shape, strict=True))
        return found[entry] if fits else next(found.flat, NUMBER)

    def value(self, tree: Node, case: str) -> Any:
        try:
            return self.instance.evaluate(tree, case, self.instance.quantity)
        except (ValueError, TypeError) as error:
            if isinstance(error, UNSOLVABLE):
                raise
            raise NotationError(
                "the parts of this expression do not fit together. Check the sizes of its matrices."
            ) from None

    def _check_measure(self, tree: Node, needed: Dimension) -> None:
        if any(isinstance(node, Call) and node.function in FUNCTIONS for node in walk(tree)):
            raise NotationError(f"'{to_text(tree)}' may use only numbers and parameters here.")
        if (found := dimension_of(tree, self.dimensions)) not in (needed, NUMBER):
            raise NotationError(f"'{to_text(tree)}' is {describe(found)}, and {describe(needed)} is needed here.")

    def _of_quantity(self, reference: Reference) -> Dimension | Array:
        if reference not in self.references:
            quantity, structure = reference.quantity, self.problem.structures[reference.case]
            if not structure.nodes:
                raise NotationError(f"{quantity.name}() asks about a model, and there is none. Add a 'model'.")
            for kind, argument in reference.arguments_in(structure):
                if not isinstance(argument, Label):
                    self._check_measure(argument, MEASURES[kind])
                elif argument.text not in (known := structure.ids(kind)):
                    raise NotationError(
                        f"unknown {kind} '{argument.text}'. {suggestion(argument.text, known, kind + 's')}"
                    )
            arguments = self.instance.solution(reference.case), *self.instance.arguments(reference)
            if fault := quantity.fault(*arguments) or statics_fault(self.instance, reference):
                raise NotationError(fault)
            if callable(quantity.dimension):
                self.instance.quantity(reference)  # Refuses a matrix that is too large.
            self.references[reference] = (
                quantity.dimension(*arguments) if callable(quantity.dimension) else quantity.dimension
            )
        return self.references[reference]
