"""The mistake of assembling the structure without one of its members."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from grader.bank import Instance
from grader.marking.mistakes.changes import among, loaded_by, plus, scaled_load
from grader.marking.mistakes.mistake import MOST_SINGLED_OUT, Misstep, mistake
from grader.mechanics import Array, Solution


def _without(name: str, solution: Solution) -> Solution:
    """The element's own matrix was formed rightly, and then not added in."""

    def own(s: Solution) -> Array:
        return among(s, (name,))[s.mesh.owners()]

    def stiffness(s: Solution, K: Any) -> Any:
        modes = np.flatnonzero(own(s))
        part = s.compatibility[modes].T @ (s.rigidity[modes][:, modes] @ s.compatibility[modes])
        return plus(K, -part) if s.dense else K - part

    return solution.replacing(
        free_deformation=lambda s, free: np.where(own(s), 0.0, free),
        stiffness=stiffness,
        forces=lambda s, forces: np.where(own(s), 0.0, forces),
    )


@mistake("member-omitted", "A member left out", "solved without one member, where no matrix shows it", common=False)
def member_omitted(instance: Instance, case: str) -> Iterator[Misstep]:
    def unloaded_too(name: str, solution: Solution) -> Solution:
        return _without(name, scaled_load("distributed", 0.0, (name,))(solution))

    names = instance.model(case).elements
    if 1 < len(names) <= MOST_SINGLED_OUT:
        loaded = loaded_by(instance.solution(case), "distributed")
        for name in names:
            text = f"Element {name} was left out of the stiffness matrix. Add its terms at its nodes' rows and columns."
            yield Misstep(partial(_without, name), text, (name,))
            if name in loaded:
                yield Misstep(partial(unloaded_too, name), text, (name,))
