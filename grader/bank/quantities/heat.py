"""Quantities of conductors."""

from grader.bank.quantities.element_results import ratio, result, rigidity
from grader.bank.quantities.quantity import Counterpart, Sign, Stage
from grader.bank.quantities.scales import load_scale, result_scale
from grader.notation import CONDUCTANCE, HEAT_FLUX, POWER

_ALONG = Sign(
    "x", "Heat flows from hot to cold, and is positive from an element's first node to its last: q = −k·dT/dx."
)


def _towards(axis: str) -> Sign:
    return Sign(axis, f"Heat flows from hot to cold, and is positive along +{axis}: q = −k·dT/d{axis}.")


OF_HEAT = (
    rigidity("conductance", "Conductance kA/L of element {0}", CONDUCTANCE, "heat_flow", ("conductance", "kA/L")),
    result(
        "heat_flow",
        "Heat flow along element {0}",
        POWER,
        Stage.FORCE,
        sign=_ALONG,
        scale=load_scale("T"),
        headings=("heat flow", "heat rate"),
        counterpart=Counterpart(
            "flux", ratio("flux", "heat_flow"), "This is the flux, and the heat flow is asked. Multiply by the area."
        ),
    ),
    result(
        "flux",
        "Heat flux in element {0}",
        HEAT_FLUX,
        Stage.STRESS,
        sign=_ALONG,
        scale=result_scale("flux"),
        headings=("flux", "q", "heat flux"),
        counterpart=Counterpart(
            "heat_flow", ratio("heat_flow", "flux"), "This is the heat flow, and the flux is asked. Divide by the area."
        ),
    ),
    *(
        result(
            f"flux_{axis}",
            f"Heat flux along {axis} in element {{0}}",
            HEAT_FLUX,
            Stage.STRESS,
            sign=_towards(axis),
            scale=result_scale("flux_x", "flux_y"),
            headings=(f"q{axis}", f"flux {axis}"),
            symbol=("q", axis),
        )
        for axis in "xy"
    ),
)
