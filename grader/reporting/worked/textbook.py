"""What a textbook says of each family of elements. The numbers come from elsewhere, so a new kind needs no entry."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from grader.mechanics import (
    Bar,
    Beam,
    Conductor,
    Convection,
    Edge,
    Element,
    Frame,
    PlaneConductor,
    Quad,
    QuadraticBar,
    RotationalSpring,
    Shaft,
    Spring,
    Triangle,
)
from grader.notation import CONDUCTANCE, FORCE, LENGTH, STIFFNESS, Dimension
from grader.reporting.typesetting.blocks import Grid


class Term(NamedTuple):
    """A product of an element's properties that its matrix is written in."""

    name: str
    dimension: Dimension
    of: Callable[[Any, float], float]  # the element and its length


class Formulas(NamedTuple):
    matrix: str = "Each element's matrix is BᵀDB, integrated over it."
    results: str = ""
    loads: Mapping[str, str] = {}  # by cause
    terms: tuple[Term, ...] = ()
    factor: Term | None = None  # which stands before its matrix
    pattern: Grid | None = None  # the matrix in symbols, where it is too large for a sentence


_EA = Term("EA", FORCE, lambda bar, _: bar.E * bar.mean_area)
_AXIAL = Term("EA/L", STIFFNESS, lambda bar, L: bar.E * bar.mean_area / L)
_EI = Term("EI", FORCE * LENGTH**2, lambda beam, _: beam.E * beam.I)
_BENDING = Term("EI/L³", STIFFNESS, lambda beam, L: beam.E * beam.I / L**3)

_FREE_STRETCH = (
    "An element that would stretch freely by e₀, from heat (α·ΔT·L) or misfit, pushes its two nodes apart with its "
    "axial stiffness times e₀."
)
_AXIAL_LOADS = {
    "thermal": _FREE_STRETCH,
    "misfit": _FREE_STRETCH,
    "distributed": "A load from q₁ to q₂ per length puts L(2q₁ + q₂)/6 and L(q₁ + 2q₂)/6 on the two nodes.",
}
_AXIAL_MATRIX = "The matrix of a bar or a spring is its axial stiffness times {pattern}."
_AXIAL_RESULTS = (
    "ΔL is the displacement of the second node less that of the first, along the element. The force is the axial "
    "stiffness times {stretch}, and the stress is the force over the area. Tension is positive."
)
_BEAM_ROWS = ("12 6L −12 6L", "6L 4L² −6L 2L²", "−12 −6L 12 −6L", "6L 2L² −6L 4L²")
_BEAM_MATRIX = Grid(None, "EI/L³", tuple(tuple(row.split()) for row in _BEAM_ROWS), "")
_BEAM_LOADS = {
    "distributed": "A load from w₁ to w₂ across a member puts L(7w₁ + 3w₂)/20, L²(3w₁ + 2w₂)/60, L(3w₁ + 7w₂)/20 and "
    "−L²(2w₁ + 3w₂)/60 on its ends. If it is uniform, these are wL/2, wL²/12, wL/2 and −wL²/12.",
    "point": "A force P at a from the first node and b from the last gives Pb²(3a + b)/L³, Pab²/L², Pa²(a + 3b)/L³ and "
    "−Pa²b/L². A couple M there gives −6Mab/L³, Mb(b − 2a)/L², 6Mab/L³ and Ma(a − 2b)/L².",
}
_BEAM_RESULTS = (
    "A member's end forces are k·d − f, turned into its local axes. From them and its own loads, statics gives the "
    "shear V and the moment M along it, with sagging positive, and EI·v″ = M gives its deflection v′."
)
_PLANE_LOADS = {
    "thermal": "A thermal strain ε₀ gives the loads tA·BᵀDε₀.",
    "body": "A body force b gives each node b times its share of the volume: tA/3 in a triangle.",
}
_PLANE_RESULTS = "The strains are B·d, and the stresses are D times the strains, less any thermal strain."
_SOURCE = "A source Q gives each node Q times its share of the volume."

_FORMULAS: dict[type, Formulas] = {
    Element: Formulas(),
    Bar: Formulas(_AXIAL_MATRIX, _AXIAL_RESULTS, _AXIAL_LOADS, (_EA,), _AXIAL),
    Spring: Formulas(_AXIAL_MATRIX, _AXIAL_RESULTS, _AXIAL_LOADS, factor=Term("k", STIFFNESS, lambda s, _: s.k)),
    QuadraticBar: Formulas(
        "Along its axis, the matrix of a three-node bar of one area is EA/(3L)·[7 −8 1; −8 16 −8; 1 −8 7].",
        "The strain in a three-node bar is linear: ((u₃ − u₁) + 2ξ(u₁ − 2u₂ + u₃))/L, with ξ from −1 to 1 along it.",
        _AXIAL_LOADS | {"distributed": "A load from q₁ to q₂ per length gives q₁L/6, (q₁ + q₂)L/3 and q₂L/6."},
        (_EA,),
        Term("EA/(3L)", STIFFNESS, lambda bar, L: bar.E * bar.mean_area / (3 * L)),
    ),
    RotationalSpring: Formulas("A rotational spring adds its k to its node's rotation.", "A spring's torque is k·θ."),
    Beam: Formulas(
        "For v and θ at its two ends, a beam's matrix is:", _BEAM_RESULTS, _BEAM_LOADS, (_EI,), _BENDING, _BEAM_MATRIX
    ),
    Frame: Formulas(
        "A frame member's matrix is k = Tᵀ·k′·T. In local axes, k′ has EA/L·[1 −1; −1 1] for u′, and for v′ and θ:",
        _BEAM_RESULTS,
        _AXIAL_LOADS
        | {cause: f"{words} Loads along it go to its ends by the lever rule." for cause, words in _BEAM_LOADS.items()},
        (_EA, _AXIAL, _EI, _BENDING),
        pattern=_BEAM_MATRIX,
    ),
    Shaft: Formulas(
        "A shaft's matrix is GJ/L·[1 −1; −1 1].",
        "The torque in a shaft is GJ/L times the twist of its right end less that of its left.",
        terms=(Term("GJ", FORCE * LENGTH**2, lambda shaft, _: shaft.G * shaft.J),),
        factor=Term("GJ/L", FORCE * LENGTH, lambda shaft, L: shaft.G * shaft.J / L),
    ),
    Conductor: Formulas(
        "A conductor's matrix is kA/L·[1 −1; −1 1].",
        "The flux is −k·dT/dx, and the heat flow is the flux times the area. Both run from first node to last.",
        {
            "source": _SOURCE,
            "convection": "Convection from a side of perimeter P adds hPL/6·[2 1; 1 2], and gives each node hPL·T∞/2.",
        },
        (
            Term("kA/L", CONDUCTANCE, lambda rod, L: rod.conductivity * rod.A / L),
            Term("hPL/6", CONDUCTANCE, lambda rod, L: rod.h * rod.perimeter * L / 6),
        ),
    ),
    PlaneConductor: Formulas(
        "B turns an element's temperatures into their gradient. Its matrix is the integral of t·BᵀDB: tA·BᵀDB in a "
        "triangle, and a sum over 2 × 2 Gauss points in a quad, whose B is shown at its centre.",
        "The flux is −D·B·T.",
        {"source": _SOURCE},
    ),
    Triangle: Formulas(
        "A triangle's matrix is tA·BᵀDB. B is made of β₁ = y₂ − y₃, γ₁ = x₃ − x₂ and so on round, each over 2A.",
        _PLANE_RESULTS,
        _PLANE_LOADS,
    ),
    Quad: Formulas(
        "A quad's matrix is the sum of t·BᵀDB·det J over the four Gauss points ξ, η = ±1/√3. B is shown at its centre.",
        f"{_PLANE_RESULTS} Those of a quad are at its centre.",
        _PLANE_LOADS,
    ),
    Convection: Formulas("Convection at an end face adds hA to its node's diagonal, and hA·T∞ to its load."),
    Edge: Formulas(
        "",
        loads={
            "traction": "A traction from p₁ to p₂ on an edge gives its nodes tL(2p₁ + p₂)/6 and tL(p₁ + 2p₂)/6.",
            "flux": "A flux from q₁ to q₂ into an edge gives its nodes tL(2q₁ + q₂)/6 and tL(q₁ + 2q₂)/6.",
            "convection": "Convection at an edge adds htL/6·[2 1; 1 2], and gives each of its nodes htL·T∞/2.",
        },
    ),
}


def formulas_of(element: Element) -> Formulas:
    return next(_FORMULAS[kind] for kind in type(element).__mro__ if kind in _FORMULAS)
