"""Quantities of a node: how it moves, and what its support does to it."""

from grader.bank.quantities.quantity import TEMPERATURES, Quantity, Sign, Stage
from grader.bank.quantities.scales import displacement_scale, load_scale, temperature_range
from grader.core.phrases import joined
from grader.mechanics import ABSENT, AXES, FREEDOMS, Solution

_DIAGRAMS = {"x": "displacement", "y": "displacement", "rx": "twist", "T": "temperature"}


def _is_released(solution: Solution, node: str, freedom: str) -> bool:
    return any(
        (e.nodes[place], name) == (node, freedom) for e in solution.mesh.elements for place, name in e.released()
    )


def _lacks(solution: Solution, node: str, freedom: str, name: str) -> str:
    if freedom in solution.numbering.freedoms_at(node):
        return ""
    if freedom in AXES[solution.model.dimensions :] and not solution.numbering.rows_of(freedom).any():
        return f"the model has no {freedom} axis, so {name}() cannot be asked."
    if _is_released(solution, node, freedom):
        return f"every element is hinged at node {node}, so it has no {name}. Ask slope() of an element instead."
    has = joined(solution.numbering.freedoms_at(node))
    return f"node {node} has no freedom {freedom}, only {has}, so {name}() cannot be asked."


def _displacement(name: str, freedom: str, prompt: str, sign: Sign, headings: tuple[str, ...]) -> Quantity:
    return Quantity(
        name,
        ("node",),
        prompt,
        lambda solution, node: solution.displacements[solution.numbering.row(node, freedom)],
        FREEDOMS[freedom].dimension,
        Stage.DISPLACEMENT,
        sign=sign,
        scale=temperature_range if freedom == "T" else displacement_scale(*_like(freedom)),
        fault=lambda solution, node: _lacks(solution, node, freedom, name),
        diagram=_DIAGRAMS.get(freedom, ""),
        headings=(name, *headings),
    )


def _reaction(name: str, freedom: str, prompt: str, sign: Sign, headings: tuple[str, ...]) -> Quantity:
    def fault(solution: Solution, node: str) -> str:
        if node not in solution.model.supports:
            lack = (
                "no held temperature, so no heat is found there"
                if freedom == "T"
                else "no support, so it has no reaction"
            )
            return f"node {node} has {lack}. Add one under 'supports'."
        return "" if _is_released(solution, node, freedom) else _lacks(solution, node, freedom, name)

    def compute(solution: Solution, node: str) -> float:
        row = solution.numbering.row(node, freedom)
        return 0.0 if row == ABSENT else solution.reactions[row]

    return Quantity(
        name,
        ("node",),
        prompt,
        compute,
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
        _displacement(
            name,
            axis,
            f"Displacement of node {{0}} in {axis}",
            Sign(axis, f"Positive is along +{axis}."),
            (f"u{axis}", f"d{axis}", f"δ{axis}", f"Δ{axis}", f"{axis} displacement", f"{axis} deflection"),
        )
        for name, axis in zip("uvw", AXES, strict=True)
    ),
    *(
        _reaction(
            f"R{axis}",
            axis,
            f"Reaction at node {{0}} in {axis}",
            Sign(axis, f"A reaction is what the support does to the structure, positive along +{axis}."),
            (f"F{axis}", f"{axis} reaction", f"reaction {axis}"),
        )
        for axis in AXES
    ),
    _displacement(
        "rotation",
        "rz",
        "Rotation of node {0}",
        Sign("rz", "A rotation is positive anticlockwise."),
        ("θ", "theta", "θz", "φ", "phi", "rz", "slope"),
    ),
    _reaction(
        "Mz",
        "rz",
        "Reaction moment at node {0}",
        Sign("rz", "A reaction is what the support does to the structure, positive anticlockwise."),
        ("M", "moment", "reaction moment", "moment reaction"),
    ),
    _displacement(
        "twist",
        "rx",
        "Twist of node {0}",
        Sign("rx", "A twist is positive by the right-hand rule about +x."),
        ("φ", "phi", "θ", "theta", "θx", "rx", "angle of twist"),
    ),
    _reaction(
        "Mx",
        "rx",
        "Reaction torque at node {0}",
        Sign("rx", "A reaction is what the support does to the shaft, positive by the right-hand rule about +x."),
        ("reaction torque", "torque reaction"),
    ),
    _displacement("temperature", "T", "Temperature of node {0}", TEMPERATURES, ("T", "temp")),
    _reaction(
        "heat",
        "T",
        "Heat flowing into the body at node {0}",
        Sign("heat", "Heat is positive when it flows into the body."),
        ("Q", "heat flow", "heat rate"),
    ),
)
