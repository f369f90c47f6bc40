"""Quantities of a node: how it moves, and what its support does to it."""

from grader.bank.quantities.quantity import Quantity, Sign, Stage
from grader.bank.quantities.scales import displacement_scale, load_scale
from grader.mechanics import AXES, FREEDOMS, Solution


def lacks(solution: Solution, node: str, freedom: str, name: str) -> str:
    if freedom in solution.numbering.freedoms_at(node):
        return ""
    return f"the model has no {freedom} axis, so {name}() cannot be asked."


def displacement(name: str, freedom: str, prompt: str, sign: Sign, headings: tuple[str, ...]) -> Quantity:
    return Quantity(
        name,
        ("node",),
        prompt,
        lambda solution, node: solution.displacements[solution.numbering.row(node, freedom)],
        FREEDOMS[freedom].dimension,
        Stage.DISPLACEMENT,
        sign=sign,
        scale=displacement_scale(*_like(freedom)),
        fault=lambda solution, node: lacks(solution, node, freedom, name),
        headings=(name, *headings),
    )


def reaction(name: str, freedom: str, prompt: str, sign: Sign, headings: tuple[str, ...]) -> Quantity:
    def fault(solution: Solution, node: str) -> str:
        if node not in solution.model.supports:
            return f"node {node} has no support, so it has no reaction. Add one under 'supports'."
        return lacks(solution, node, freedom, name)

    return Quantity(
        name,
        ("node",),
        prompt,
        lambda solution, node: solution.reactions[solution.numbering.row(node, freedom)],
        FREEDOMS[freedom].load,
        Stage.RESULT,
        sign=sign,
        scale=load_scale(*_like(freedom)),
        fault=fault,
        headings=(name, *headings),
    )


def _like(freedom: str) -> tuple[str, ...]:
    return AXES if freedom in AXES else (freedom,)


OF_NODES = (
    *(
        displacement(
            name,
            axis,
            f"Displacement of node {{0}} in {axis}",
            Sign(axis, f"Positive is along +{axis}."),
            (f"u{axis}", f"d{axis}", f"δ{axis}", f"Δ{axis}", f"{axis} displacement", f"displacement {axis}"),
        )
        for name, axis in zip("uvw", AXES, strict=True)
    ),
    *(
        reaction(
            f"R{axis}",
            axis,
            f"Reaction at node {{0}} in {axis}",
            Sign(axis, f"A reaction is what the support does to the structure, positive along +{axis}."),
            (f"F{axis}", f"{axis} reaction", f"reaction {axis}"),
        )
        for axis in AXES
    ),
)
