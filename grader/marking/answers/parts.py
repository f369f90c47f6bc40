"""Where each question of a problem stands in a hand solution."""

from dataclasses import dataclass

from grader.bank import Form, Problem, Question, Stage
from grader.bank.givens.parameters import names_in, with_sources
from grader.bank.loading.ask import has_limit
from grader.bank.quantities import Quantity
from grader.notation import walk


@dataclass(frozen=True, slots=True, eq=False)
class Part:
    question: Question
    id: str
    form: Form
    quantity: Quantity | None  # where the question asks for just one, as it is
    stage: float  # an expression comes half a stage after the last of its quantities
    numeric: bool
    case: str | None  # for a number, a vector or a state that is worked from the displacements of one case: that case
    members: tuple[str, ...]
    nodes: tuple[str, ...]

    @property
    def has_no_zero(self) -> bool:
        """Whether it is a temperature, whose size depends on the unit. Its tolerance is a share of their range."""
        return self.form.role == "temperature" and not self.form.symbols

    @property
    def is_stiffness(self) -> bool:
        return bool(self.quantity and self.quantity.place)

    @property
    def is_result(self) -> bool:
        return self.stage >= Stage.DISPLACEMENT


def parts_of(problem: Problem) -> dict[str, Part]:
    """In the order of the stiffness method. A formula comes before the number that it gives."""

    def order(part: Part) -> tuple[float, int, bool]:
        ask = part.question.ask
        if ask is None or part.question.reference:
            return part.stage, 0, not part.form.symbols
        # An author's expression comes after those that it is made of.
        return part.stage, len(with_sources(problem.parameters, names_in(ask))) + len(list(walk(ask))), False

    return {part.id: part for part in sorted(map(_part, problem.questions), key=order)}


def _part(question: Question) -> Part:
    references, form = question.references, question.form
    stage: float = max((each.quantity.stage for each in references), default=Stage.GEOMETRY - 1)
    if references and not question.reference:
        # One that is built on a force may have been worked from the stress.
        stage = (Stage.RESULT if stage > Stage.DISPLACEMENT else stage) + 0.5
    elif not references and (question.ask is None or has_limit(question.ask)):
        stage = Stage.RESULT + 1
    numeric, cases = form.kind in ("number", "matrix"), {each.case for each in references}
    case = (
        cases.pop() if (numeric or form.kind == "state") and len(cases) == 1 and stage >= Stage.DISPLACEMENT else None
    )

    def ids(subject: str) -> tuple[str, ...]:
        return tuple(dict.fromkeys(each.ids[0] for each in references if each.quantity.subject == subject))

    quantity = question.reference.quantity if question.reference else None
    return Part(question, form.id, form, quantity, stage, numeric, case, ids("element"), ids("node"))
