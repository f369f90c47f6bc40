"""The last lines of a worked solution: the answers that are computed from its results."""

from collections.abc import Iterator

from grader.bank import Key, Question, Reference, Stage, quantity_text, unit_text
from grader.bank.givens.parameters import names_in, with_sources
from grader.core.phrases import joined
from grader.notation import NUMBER, Dimension, Name, format_number, to_text
from grader.reporting.result_units import asked_unit, freedom_unit, zero_of
from grader.reporting.typesetting.blocks import Cell, Table
from grader.reporting.worked.case_working import Step


def parameter_steps(key: Key) -> Iterator[Step]:
    """For a problem with no model: what is given, and each value that is computed on the way to an answer."""
    parameters = key.problem.parameters
    used = with_sources(parameters, (name for q in key.problem.questions if q.ask for name in names_in(q.ask)))
    if given := [name for name in parameters if name in used and not parameters[name].uses]:
        yield Step("Given", [Table([Name(name) for name in given], [[_value(key, name) for name in given]])])
    rows: list[list[Cell]] = [
        [Name(name), p.tree, _value(key, name)] for name, p in parameters.items() if name in used and p.uses
    ]
    if rows:
        yield Step("Working", [Table(["Quantity", "Formula", "Value"], rows)])


def _value(key: Key, name: str) -> str:
    """A computed parameter is best read in the unit that it is asked in."""
    parameter = key.problem.parameters[name]
    asked = (q.form.unit for q in key.problem.questions if q.ask == Name(name) and not q.form.symbols)
    if not parameter.uses or not (unit := next(asked, None)):
        return key.parameter_text(name)
    return quantity_text(key.instance.values[name], unit, zero_of(unit) if parameter.absolute else 0.0)


def further_answers(key: Key) -> list[str]:
    return [_line(key, question) for question in key.problem.questions if _needs_a_line(question)]


def _needs_a_line(question: Question) -> bool:
    """Whether no table of the working shows the answer."""
    reference = question.reference
    if reference is None:
        return question.ask is not None
    quantity = reference.quantity
    if quantity.kind == "matrix":
        return not quantity.in_working
    untabulated = quantity.kind == "number" and (
        quantity.stage == Stage.ELEMENT or not (quantity.arguments or quantity.is_count)
    )
    return len(reference.call.arguments) > 1 or untabulated


def _line(key: Key, question: Question) -> str:
    assert question.ask is not None
    if isinstance(question.ask, Name):
        return f"{question.id}: {key.text(question).rstrip('.')}."
    given = []
    if not question.form.symbols:
        references = () if question.reference else question.references
        given += [
            _stated(key, reference) for reference in dict.fromkeys(references) if reference.quantity.kind == "number"
        ]
        names = sorted(names_in(question.ask) - key.problem.symbolic)
        given += [f"{name} = {_value(key, name)}" for name in names]
    using = f", with {joined(given, len(given))}," if given else ""
    return f"{question.id}: {to_text(question.ask)}{using} gives {key.text(question).rstrip('.')}."


def _stated(key: Key, reference: Reference) -> str:
    dimension, role = reference.quantity.dimension, reference.quantity.sign.role
    if not isinstance(dimension, Dimension):
        dimension = dimension(key.instance.solution(reference.case), *key.instance.arguments(reference)).item()
    unit = freedom_unit(key, role) if role in ("rx", "rz") and dimension == NUMBER else asked_unit(key, dimension)
    value = (
        f"{format_number((key.instance.quantity(reference) - zero_of(unit)) / unit.factor)} {unit_text(unit)}".strip()
    )
    return f"{to_text(reference.call)} = {value}" + (
        f" ({key.problem.structures[reference.case].title})" if reference.case else ""
    )
