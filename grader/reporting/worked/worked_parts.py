"""The steps of a hand solution, in order, with the solver's numbers in them."""

from collections.abc import Iterator, Sequence

from grader.bank import UNSOLVABLE, Key
from grader.core.phrases import capitalised
from grader.mechanics import Model
from grader.notation import pretty_symbol
from grader.reporting.worked import result_steps, system_steps
from grader.reporting.worked.case_working import Part, Step, Working
from grader.reporting.worked.further_answers import further_answers, parameter_steps
from grader.reporting.worked.joint_steps import Joints


def worked_parts(key: Key) -> list[Part]:
    """One part for each case that is asked about, then what is computed from their results."""
    problem, further = key.problem, further_answers(key)
    if not problem.structures[""].nodes:
        steps = [*parameter_steps(key), *[Step("Answers", further)] * bool(further)]
        return [Part("", steps)] if steps else []
    asked = {
        case for q in problem.questions if q.ask for case in [reference.case for reference in q.references] or [q.case]
    }
    cases = [case for case in problem.structures if case in asked] or [""]
    parts: list[Part] = []
    worked: list[Model] = []
    for case in cases:
        title = problem.structures[case].title or ("the model as given" if len(cases) > 1 else "")
        parts.append(Part(capitalised(title), list(_steps(Working(key, case), worked[:1]))))
        worked.append(key.instance.model(case))
    if not further:
        return parts
    if parts[0].title:
        return [*parts, Part("Further answers", [Step("From the results above", further)])]
    return [Part("", [*parts[0].steps, Step("Further answers", further)])]


def sample_note(key: Key) -> str:
    """For a problem with formulas, which values the working uses."""
    names = dict.fromkeys(name for question in key.problem.questions for name in question.form.symbols)
    values = ", ".join(f"{pretty_symbol(name)} = {key.parameter_text(name)}" for name in names)
    return (
        f"The numbers below are for sample values: {values}. A right formula gives the same numbers." if names else ""
    )


def _steps(working: Working, earlier: Sequence[Model]) -> Iterator[Step]:
    model = working.model
    if model.triangles:
        yield system_steps.shape_functions(working)
    if not model.elements:
        return
    repeated = {name for first in earlier for name in model.elements if _alike(name, first, model)}
    if len(repeated) < len(model.elements):
        yield system_steps.element_table(working)
    if not working.structure.statics:
        if len(repeated) < len(model.elements) or model.boundaries:
            yield system_steps.element_matrices(working, repeated)
        yield system_steps.assembly(working)
        if model.supports:
            yield system_steps.supports(working)
    try:
        yield from list(_solved(working))
    except UNSOLVABLE:
        yield Step("Displacements", ["The stiffnesses are too far apart for the system to be solved in numbers."])


def _solved(working: Working) -> Iterator[Step]:
    solution = working.solution
    if not solution.stable:
        yield result_steps.free_motions(working)
    elif not (solution.displacements.any() or solution.forces.any() or solution.reactions.any()):
        yield Step("Stability", ["No motion is free, and nothing loads the structure.", *result_steps.counts(working)])
    elif working.structure.statics:
        yield Step("Determinacy", ["No motion is free.", *result_steps.counts(working)])
        yield from Joints(working).steps()
    else:
        yield from (result_steps.displacements(working), result_steps.element_results(working))
        if working.model.supports:
            yield result_steps.reactions(working)
        yield result_steps.equilibrium(working)


def _alike(element: str, first: Model, second: Model) -> bool:
    own = second.elements[element]
    return first.elements.get(element) == own and all(first.nodes[node] == second.nodes[node] for node in own.nodes)
