"""What the handout, the answer sheet and the feedback all say about a question."""

from collections.abc import Collection, Iterable

from grader.bank import Assignment, Form, Key, Problem, Question, Stage
from grader.bank.parameters import with_sources
from grader.bank.placeholders import substitute
from grader.mechanics import Model
from grader.notation import Name, pretty_symbol
from grader.reporting.typesetting.blocks import Symbol

_LETTERS = {"x": "u", "y": "v", "z": "w", "rx": "φ", "rz": "θ", "T": "T"}


def varying(assignment: Assignment, problem: Problem) -> frozenset[str]:
    """The parameters that differ between students, and those computed from them."""
    parameters = problem.parameters
    varied = set(problem.varied if assignment.variants else ())
    return frozenset(name for name in parameters if varied & with_sources(parameters, [name]))


def lettered(problem: Problem) -> frozenset[str]:
    """The parameters that figures and tables show by name: those of formulas, and computed ones that are asked for."""
    asked = (question.ask.name for question in problem.questions if isinstance(question.ask, Name))
    return problem.symbolic | {name for name in asked if problem.parameters[name].uses}


def with_symbols(text: str, names: Collection[str]) -> str:
    """The text with these parameters' placeholders turned into their symbols, and the others left."""

    def in_text(name: str) -> str:
        return pretty_symbol(name) if name in names else f"{{{name}}}"

    return substitute(text, in_text, lambda name: f"\\text{{{in_text(name)}}}" if name in names else in_text(name))


def capitalised(title: str) -> str:
    """A case's title is written to stand inside a sentence."""
    return title[:1].upper() + title[1:]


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
    return [Symbol("u′" if node in sloping and name == "x" else _LETTERS[name], node) for node, name in freedoms]


def dof_order(key: Key, question: Question) -> list[Symbol]:
    """The degree of freedom of each row of the matrix or vector asked; none where its rows are something else."""
    reduced = any(reference.quantity.stage == Stage.REDUCED for reference in question.references)
    return dof_symbols(key.instance.model(question.case), question.form.freedoms, reduced)
