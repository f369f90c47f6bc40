"""The last lines of a worked solution: the answers that are computed from its results."""

from grader.bank import Atom, Key, Question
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
    atom = question.atom
    if atom is None:
        return question.ask is not None
    return len(atom.call.arguments) > 1 or atom.quantity.name in ("end_forces", "resultant")


def _line(key: Key, question: Question) -> str:
    assert question.ask is not None
    given = []
    if not question.form.symbols:
        atoms = () if question.atom else question.atoms
        given += [_stated(key, atom) for atom in dict.fromkeys(atoms) if atom.quantity.kind == "number"]
        names = sorted(names_in(question.ask) - key.problem.symbolic)
        given += [f"{name} = {key.parameter_text(name)}" for name in names]
    using = f", with {' and '.join(given)}," if given else ""
    return f"{question.id}: {to_text(question.ask)}{using} gives {key.text(question).rstrip('.')}."


def _stated(key: Key, atom: Atom) -> str:
    unit = asked_unit(key, atom.quantity.dimension)
    value = f"{format_number(key.scene.quantity(atom) / unit.factor)} {unit.text}".strip()
    return f"{to_text(atom.call)} = {value}" + (f" ({key.problem.structures[atom.case].title})" if atom.case else "")
