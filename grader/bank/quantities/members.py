"""Quantities of a member along its own axis: its length and stiffness, stretch, force and stress."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from grader.bank.quantities.quantity import Counterpart, Quantity, Sign, Stage
from grader.bank.quantities.results import result, takes
from grader.bank.quantities.scales import displacement_scale, largest, load_scale, result_scale
from grader.mechanics import AXES, Solution
from grader.notation import FORCE, LENGTH, NUMBER, STIFFNESS, STRESS

TENSION = Sign("member", "Tension is positive and compression is negative.", "tension-compression")
_FORCES, _DISPLACEMENTS = load_scale(*AXES), displacement_scale(*AXES)


def _state(solution: Solution, i: int) -> str:
    force = solution.result(i, "force")
    return "tension" if force > 0 else "compression" if force < 0 else "zero"


def _members_in(state: str) -> Callable[[Solution], frozenset[str]]:
    def compute(solution: Solution) -> frozenset[str]:
        elements = enumerate(solution.model.elements.items())
        return frozenset(name for i, (name, e) in elements if "force" in e.results and _state(solution, i) == state)

    return compute


def _area(solution: Solution, i: int) -> float:
    """Force over stress; NaN where the element has no stress."""
    if "stress" not in solution.element(i).results:
        return np.nan
    loaded = solution.replacing(forces=np.ones(solution.mesh.mode_count))
    return loaded.result(i, "force") / loaded.result(i, "stress")


def _carry_length(solution: Solution, i: int, length: float) -> Iterator[Solution]:
    if length > 0:
        yield solution.replacing(lengths=lambda _, usual: _with(usual, i, length))


def _carry_axial_stiffness(solution: Solution, i: int, stiffness: float) -> Iterator[Solution]:
    mode = solution.mesh.modes(i).start
    yield solution.replacing(rigidity=lambda _, usual: _with(usual, (mode, mode), stiffness))


def _with(values: Any, place: Any, value: float) -> Any:
    values = values.copy()
    values[place] = value
    return values


OF_MEMBERS = (
    Quantity(
        "length",
        ("element",),
        "Length of element {0}",
        lambda solution, i: solution.lengths[i],
        LENGTH,
        scale=lambda solution, _: largest(solution.lengths),
        headings=("length", "L"),
        carry=_carry_length,
    ),
    Quantity(
        "axial_stiffness",
        ("element",),
        "Axial stiffness EA/L of element {0}",
        lambda solution, i: solution.rigidity_of(i)[0, 0],
        STIFFNESS,
        Stage.RIGIDITY,
        fault=takes("force", "axial_stiffness"),
        headings=("k", "EA/L", "AE/L", "stiffness", "axial stiffness"),
        carry=_carry_axial_stiffness,
    ),
    Quantity(
        "resultant",
        ("element",),
        "Resultant of the distributed load on element {0}",
        lambda solution, i: solution.element(i).resultant(solution.geometry(i)),
        FORCE,
        Stage.ELEMENT,
        scale=_FORCES,
        fault=takes("force", "resultant"),
    ),
    result(
        "elongation",
        "Elongation of element {0}",
        LENGTH,
        Stage.DEFORMATION,
        scale=_DISPLACEMENTS,
        headings=("elongation", "extension", "stretch", "ΔL", "δ", "delta"),
    ),
    result(
        "strain",
        "Total strain ΔL/L of element {0}",
        NUMBER,
        Stage.STRAIN,
        sign=TENSION,
        scale=result_scale("strain"),
        headings=("strain", "ε", "epsilon"),
    ),
    result(
        "force",
        "Force in element {0}",
        FORCE,
        Stage.FORCE,
        sign=TENSION,
        scale=_FORCES,
        headings=("force", "F", "N", "P", "axial force", "member force", "internal force"),
        counterpart=Counterpart(
            "stress",
            lambda solution, i: 1 / _area(solution, i),
            "This is the stress, and the force is asked. Multiply by the area.",
        ),
    ),
    result(
        "stress",
        "Stress in element {0}",
        STRESS,
        Stage.STRESS,
        sign=TENSION,
        scale=result_scale("stress"),
        headings=("stress", "σ", "sigma", "axial stress"),
        counterpart=Counterpart("force", _area, "This is the force, and the stress is asked. Divide by the area."),
    ),
    Quantity(
        "state",
        ("element",),
        "Is element {0} in tension, in compression, or is its force zero?",
        _state,
        stage=Stage.RESULT,
        kind="state",
        fault=takes("force", "state"),
        headings=("state", "T/C", "C/T", "nature", "sense", "tension or compression"),
    ),
    *(
        result(
            f"exact_{name}",
            f"Exact {words} in element {{0}} at {{1}} from its first node",
            dimension,
            Stage.RESULT,
            along=True,
            sign=sign,
            scale=scale,
        )
        for name, words, dimension, sign, scale in (
            ("force", "force", FORCE, TENSION, _FORCES),
            ("stress", "stress", STRESS, TENSION, result_scale("stress")),
            ("displacement", "axial displacement", LENGTH, Sign(), _DISPLACEMENTS),
        )
    ),
    *(
        Quantity(
            f"{name}_members", (), f"Which members {words}?", _members_in(state), stage=Stage.RESULT, kind="members"
        )
        for name, words, state in (
            ("zero_force", "carry no force", "zero"),
            ("tension", "are in tension", "tension"),
            ("compression", "are in compression", "compression"),
        )
    ),
)
