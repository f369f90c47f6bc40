"""Mistakes with a deformation that causes no force: from a temperature change, or a misfit."""

from collections.abc import Iterator

import numpy as np

from grader.bank import Instance
from grader.marking.mistakes.changes import are_axial, deformed_by, plus, without_balancing
from grader.marking.mistakes.mistake import Change, Misstep, mistake, naming
from grader.mechanics import Array, Solution


def _locked(solution: Solution, *causes: str) -> Array:
    """The forces that would keep the elements from deforming by these causes."""
    parts = (free for cause, free in solution.free_deformation_by_cause.items() if cause in causes)
    return solution.rigidity @ sum(parts, np.zeros(solution.mesh.mode_count))


def _scaled(cause: str, factor: float, feedback: str, members: tuple[str, ...]) -> Iterator[Misstep]:
    """Throughout, or only in the system, with the elements' forces then found rightly from its displacements."""

    def throughout(solution: Solution) -> Solution:
        return solution.replacing(
            free_deformation_by_cause=lambda _, free: free | {cause: factor * free[cause]} if cause in free else free
        )

    def extra(solution: Solution) -> Array:
        return (factor - 1) * (solution.compatibility.T @ _locked(solution, cause))

    def in_the_system(solution: Solution) -> Solution:
        return solution.replacing(
            load_vector=lambda s, loads: plus(loads, extra(s)),
            reactions=lambda s, reactions: plus(reactions, -s.at_supports(extra(s))),
        )

    yield Misstep(throughout, feedback, members)
    yield Misstep(in_the_system, feedback, members)


def _added_to_forces(times: float, *causes: str) -> Change:
    return lambda solution: without_balancing(solution, lambda s: times * _locked(s, *causes))


@mistake("thermal-omitted", "Temperature change left out", "left a temperature change out")
def thermal_omitted(instance: Instance, case: str) -> Iterator[Misstep]:
    if heated := deformed_by(solution := instance.solution(case), "thermal"):
        how = "It puts a pair of forces EAαΔT into the load vector, and it enters the element's force."
        if not are_axial(solution, heated):
            how = "Its strain αΔT puts forces into the load vector, and it enters the element's results."
        text = f"The temperature change of {naming('element', heated)} was left out. {how}"
        yield from _scaled("thermal", 0.0, text, heated)


@mistake("thermal-sign", "Temperature change reversed", "reversed a temperature change, or added its term to a force")
def thermal_sign(instance: Instance, case: str) -> Iterator[Misstep]:
    if heated := deformed_by(solution := instance.solution(case), "thermal"):
        which, axial = naming("element", heated), are_axial(solution, heated)
        nodes = "two nodes" if axial else "nodes"
        text = f"The temperature change of {which} has the wrong sign. A warmed element pushes its {nodes} apart."
        yield from _scaled("thermal", -1.0, text, heated)
        text = f"The thermal term was added to the force in {which}. Subtract it: N = EA(ΔL/L − αΔT)."
        if not axial:
            text = f"The thermal strain αΔT was added to the total strain in {which}. Subtract it."
        yield Misstep(_added_to_forces(2.0, "thermal"), text, heated)


@mistake(
    "thermal-not-subtracted",
    "Thermal strain not subtracted",
    "took a heated element's force or stress from its total strain",
)
def thermal_not_subtracted(instance: Instance, case: str) -> Iterator[Misstep]:
    if heated := deformed_by(solution := instance.solution(case), "thermal"):
        which, fix = naming("element", heated), "Free thermal expansion causes no force, so subtract it"
        text = f"The force in {which} was taken as EA·ΔL/L. {fix}: N = EA(ΔL/L − αΔT)."
        if not are_axial(solution, heated):
            text = f"The results of {which} were taken from the total strain. {fix} first."
        yield Misstep(_added_to_forces(1.0, "thermal"), text, heated)
        if "misfit" in solution.free_deformation_by_cause:
            yield Misstep(_added_to_forces(1.0, "thermal", "misfit"), text, heated)


@mistake("misfit-omitted", "Misfit left out", "left a misfit out of the loads or of a force")
def misfit_omitted(instance: Instance, case: str) -> Iterator[Misstep]:
    if names := deformed_by(instance.solution(case), "misfit"):
        which = naming("element", names)
        text = (
            f"The misfit of {which} was left out. Forcing it into place loads its nodes as a temperature change does."
        )
        yield from _scaled("misfit", 0.0, text, names)
        text = f"The force in {which} was taken from its whole elongation. Subtract the misfit from that first."
        yield Misstep(_added_to_forces(1.0, "misfit"), text, names)


@mistake("misfit-sign", "Misfit reversed", "took an element that is too long as too short, or the reverse")
def misfit_sign(instance: Instance, case: str) -> Iterator[Misstep]:
    if names := deformed_by(instance.solution(case), "misfit"):
        text = (
            f"The misfit of {naming('element', names)} has the wrong sign. "
            "An element that was made too long pushes its two nodes apart."
        )
        yield from _scaled("misfit", -1.0, text, names)
