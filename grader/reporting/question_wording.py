"""What the handout, the answer sheet and the feedback all say about a question."""

import math
from collections.abc import Collection, Iterable

from grader.bank import Assignment, Form, Key, Problem, Question, Stage, Value, unit_text
from grader.bank.givens.parameters import sources_of
from grader.bank.givens.placeholders import substitute
from grader.core.phrases import capitalised
from grader.mechanics import Model
from grader.notation import NUMBER, TRIGONOMETRY, Call, Name, Negate, Number, Unit, pretty_symbol, walk
from grader.reporting.typesetting.blocks import Symbol

FREEDOM_LETTERS = {"x": "u", "y": "v", "z": "w", "rx": "φ", "rz": "θ", "T": "T"}
# Of the properties that textbooks do not call by their keys.
_PROPERTY_SYMBOLS = {
    "alpha": Symbol("α"),
    "dT": Symbol("ΔT"),
    "nu": Symbol("ν"),
    "conductivity": Symbol("k"),
    "thickness": Symbol("t"),
    "source": Symbol("Q"),
    "ambient": Symbol("T", "∞"),
    "wx": Symbol("w", "x"),
    "wy": Symbol("w", "y"),
}


def varying(assignment: Assignment, problem: Problem) -> frozenset[str]:
    """The parameters that differ between students, and those computed from them."""
    return frozenset(problem.varying if assignment.variants else ())


def lettered(problem: Problem) -> frozenset[str]:
    """The parameters that figures and tables show by name: those of formulas, and computed ones that are asked for."""
    asked = (question.ask.name for question in problem.questions if isinstance(question.ask, Name))
    return problem.symbolic | {name for name in asked if problem.parameters[name].uses}


def is_worked_out(problem: Problem, value: Value) -> bool:
    """Whether it is made of givens of another kind, as an area is of a diameter. Finding it is the student's work."""
    tree = value.tree.operand if isinstance(value.tree, Negate) else value.tree
    if isinstance(tree, Name) and tree.name in problem.stated:
        return False
    sources = [problem.parameters[name] for name in sources_of(problem.parameters, tree)]
    kinds = {source.dimension for source in sources if not source.uses}
    trees = [tree, *(source.tree for source in sources if source.uses)]
    parts = [part for each in trees for part in walk(each)]
    kinds |= {part.dimension for part in parts if isinstance(part, Unit)}
    is_round = any(isinstance(part, Number) and part.value == math.pi for part in parts)  # as a perimeter is
    is_angle = any(isinstance(part, Call) and part.function in TRIGONOMETRY for part in parts)
    return bool(kinds - {NUMBER}) and (value.unit.dimension not in kinds or (is_round and not is_angle))


def property_symbol(key: str) -> Symbol | str:
    return _PROPERTY_SYMBOLS.get(key) or (Symbol(key) if len(key) == 1 else capitalised(key))


def with_symbols(text: str, names: Collection[str]) -> str:
    """The text with these parameters' placeholders turned into their symbols, and the others left."""

    def in_text(name: str) -> str:
        return pretty_symbol(name) if name in names else f"{{{name}}}"

    return substitute(text, in_text, lambda name: f"\\text{{{in_text(name)}}}" if name in names else in_text(name))


def word_options(form: Form) -> tuple[str, ...]:
    """What may be answered, where that is one of a few words."""
    match form.kind:
        case "state":
            return "tension", "compression", "zero"
        case "truth":
            return ("stable", "mechanism") if form.role == "stability" else ("yes", "no")
        case "choice":
            return tuple(form.options)
    return ()


def shape_words(shape: tuple[int, ...]) -> str:
    if len(shape) == 2:
        return f"{shape[0]} × {shape[1]} matrix"
    return f"{shape[0]} entries"


def dof_symbols(model: Model, freedoms: Iterable[tuple[str, str]], reduced: bool = False) -> list[Symbol]:
    """u, v and w with their nodes. In the reduced system, u′ runs along an inclined roller's slope."""
    sloping = {node for node, support in model.supports.items() if reduced and support.roller is not None}
    return [Symbol("u′" if node in sloping and name == "x" else FREEDOM_LETTERS[name], node) for node, name in freedoms]


def dof_order(key: Key, question: Question) -> list[Symbol]:
    """The degree of freedom of each row of the matrix or vector asked; none where its rows are something else."""
    reduced = any(reference.quantity.stage == Stage.REDUCED for reference in question.references)
    return dof_symbols(key.instance.model(question.case), question.form.freedoms, reduced)


def unit_grid(form: Form) -> list[list[str]]:
    """The unit of each entry of a matrix or an upright vector whose entries differ in unit; else nothing."""
    texts, width = [unit_text(unit) or "1" for unit in form.entry_units], math.prod(form.shape[1:])
    return [] if form.symbols else [texts[start : start + width] for start in range(0, len(texts), width)]


def unit_words(form: Form) -> str:
    """Among mixed units each measures something else, so naming them all settles that of every entry."""
    *others, last = dict.fromkeys(text for row in unit_grid(form) for text in row) or [unit_text(form.unit)]
    return f"{', '.join(others)} or {last}, as fits the entry" if others else last
