"""What can be asked of a truss that has no stiffness: whatever comes out the same for every stiffness."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from grader.bank.problem import Reference
from grader.bank.quantities import Stage
from grader.bank.solving.instance import Instance
from grader.mechanics import Solution

_NEVER_STATICS = (Stage.DISPLACEMENT, Stage.DEFORMATION, Stage.STRAIN, Stage.STRESS)


def statics_fault(instance: Instance, reference: Reference) -> str:
    if not instance.problem.structures[reference.case].statics:
        return ""
    quantity, fix = reference.quantity, "Give the members E and A"
    if quantity.stage not in _NEVER_STATICS:
        redundancy = instance.solution(reference.case).indeterminacy
        if quantity.stage > Stage.DISPLACEMENT and redundancy:
            why = f"the truss is statically indeterminate, to degree {redundancy}, so this needs a stiffness."
            return f"{why} {fix}, or remove a member or a support."
        usual, other = (each.quantity(reference) for each in (instance, instance.reworked(_otherwise_stiff)))
        if quantity.kind not in ("number", "matrix") or np.allclose(usual, other, rtol=1e-7, atol=0):
            return ""
    why = f"{quantity.name}() needs a stiffness, and this is a statics problem: no member has E, A or k."
    return f"{why} {fix}, or ask for forces, states and reactions."


def _otherwise_stiff(solution: Solution) -> Solution:
    elements = {}
    for i, (name, element) in enumerate(solution.model.elements.items()):
        sizes: dict[str, Any] = {key: 3 + math.sin(i) for key, about in element.properties().items() if about.required}
        elements[name] = replace(element, **sizes)
    return solution.with_model(replace(solution.model, elements=elements))
