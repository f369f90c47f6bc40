"""Quantities of a member along its own axis: its length and stiffness, stretch, force and stress."""

from collections.abc import Callable, Iterator
from typing import Any

from grader.bank.quantities.element_results import is_a, ratio, result, rigidity, takes, with_entry
from grader.bank.quantities.quantity import Counterpart, Quantity, Sign, Stage
from grader.bank.quantities.scales import displacement_scale, largest, load_scale, result_scale
from grader.mechanics import AXES, Bar, Polygon, Solution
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


def _carry_length(solution: Solution, i: int, length: float) -> Iterator[Solution]:
    if length > 0:
        yield solution.replacing(lengths=lambda _, usual: with_entry(usual, i, length))


def _resultant(solution: Solution, i: int) -> float:
    element: Any = solution.element(i)
    return element.resultant(solution.geometry(i))


def _exact_fault(name: str) -> Callable[..., str]:
    """The nodal displacements are exact only where no bar tapers. Statics may still give the exact force."""

    def fault(solution: Solution, i: int, *_: Any) -> str:
        tapers = any(isinstance(e, Bar) and e.A[0] != e.A[1] for e in solution.model.elements.values())
        if tapers and (name == "exact_displacement" or solution.indeterminacy):
            return f"where a bar tapers, {name}() is not known from the elements. Write its closed form as the ask."
        return takes(name, name)(solution, i)

    return fault


OF_MEMBERS = (
    Quantity(
        "length",
        ("element",),
        "Length of element {0}",
        lambda solution, i: solution.lengths[i],
        LENGTH,
        scale=lambda solution, _: largest(solution.lengths),
        fault=is_a(lambda element: not isinstance(element, Polygon), "length"),
        headings=("length", "L"),
        carry=_carry_length,
    ),
    rigidity(
        "axial_stiffness",
        "Axial stiffness EA/L of element {0}",
        STIFFNESS,
        "force",
        ("k", "EA/L", "AE/L", "stiffness", "axial stiffness"),
    ),
    Quantity(
        "resultant",
        ("element",),
        "Resultant of the distributed load on element {0}",
        _resultant,
        FORCE,
        Stage.ELEMENT,
        scale=_FORCES,
        fault=is_a(lambda element: element.type_name in ("bar", "spring", "beam"), "resultant"),
    ),
    result(
        "elongation",
        "Elongation of element {0}",
        LENGTH,
        Stage.DEFORMATION,
        scale=_DISPLACEMENTS,
        headings=("elongation", "extension", "stretch", "ΔL", "δ", "delta"),
        symbol=("ΔL",),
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
        diagram="axial force",
        counterpart=Counterpart(
            "stress",
            ratio("stress", "force"),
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
        relation="stress is not its force divided by its area",
        headings=("stress", "σ", "sigma", "axial stress"),
        counterpart=Counterpart(
            "force", ratio("force", "stress"), "This is the force, and the stress is asked. Divide by the area."
        ),
    ),
    Quantity(
        "state",
        ("element",),
        "Is element {0} in tension, in compression, or is its force zero?",
        _state,
        stage=Stage.RESULT,
        kind="state",
        signed=lambda solution, i: solution.result(i, "force"),
        fault=takes("force", "state"),
        headings=("state", "T/C", "C/T", "nature", "sense", "tension or compression"),
    ),
    *(
        result(
            name,
            f"{words} in element {{0}} at {{1}} from its first node",
            dimension,
            stage,
            along=True,
            sign=TENSION,
            scale=scale,
            diagram="axial force" if dimension == FORCE else "",
        )
        for name, words, dimension, stage, scale in (
            ("strain", "Total strain", NUMBER, Stage.STRAIN, result_scale("strain")),
            ("force", "Force", FORCE, Stage.FORCE, _FORCES),
            ("stress", "Stress", STRESS, Stage.STRESS, result_scale("stress")),
        )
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
            fault=_exact_fault(f"exact_{name}"),
            diagram="axial force" if dimension == FORCE else "",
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
