"""The last lines of a worked solution: the answers that are computed from its results."""

from grader.bank import Key, Question, Reference, Stage
from grader.bank.parameters import names_in
from grader.notation import STRESS, Dimension, Unit, format_number, parse_unit, to_text


def further_answers(key: Key) -> list[str]:
    return [_line(key, question) for question in key.problem.questions if _needs_a_line(question)]


def asked_unit(key: Key, dimension: Dimension) -> Unit:
    """Results are best read in the unit that the questions want them in, single numbers before matrices."""
    forms = sorted((question.form for question in key.problem.questions), key=lambda form: bool(form.shape))
    usual = key.problem.units.unit(dimension)
    if dimension == STRESS:
        usual = parse_unit("psi" if any(form.us_units for form in forms) else "MPa")
    asked = (form.unit for form in forms if form.unit.dimension == dimension and form.unit.text and not form.symbols)
    return next(asked, usual)


def _needs_a_line(question: Question) -> bool:
    """Whether no table of the working shows the answer."""
    reference = question.reference
    if reference is None:
        return question.ask is not None
    quantity = reference.quantity
    untabulated = (quantity.kind, quantity.stage) in (("matrix", Stage.RESULT), ("number", Stage.ELEMENT))
    return len(reference.call.arguments) > 1 or untabulated


def _line(key: Key, question: Question) -> str:
    assert question.ask is not None
    given = []
    if not question.form.symbols:
        references = () if question.reference else question.references
        given += [
            _stated(key, reference) for reference in dict.fromkeys(references) if reference.quantity.kind == "number"
        ]
        names = sorted(names_in(question.ask) - key.problem.symbolic)
        given += [f"{name} = {key.parameter_text(name)}" for name in names]
    using = f", with {' and '.join(given)}," if given else ""
    return f"{question.id}: {to_text(question.ask)}{using} gives {key.text(question).rstrip('.')}."


def _stated(key: Key, reference: Reference) -> str:
    dimension = reference.quantity.dimension
    unit = asked_unit(
        key,
        dimension
        if isinstance(dimension, Dimension)
        else dimension(key.instance.solution(reference.case), *key.instance.arguments(reference)).item(),
    )
    value = f"{format_number(key.instance.quantity(reference) / unit.factor)} {unit.text}".strip()
    return f"{to_text(reference.call)} = {value}" + (
        f" ({key.problem.structures[reference.case].title})" if reference.case else ""
    )
