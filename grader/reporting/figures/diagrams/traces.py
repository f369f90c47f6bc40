"""Which diagrams there are, and how each one's quantity runs along a member."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from grader.mechanics import Element, Solution
from grader.mechanics.elements.beam import SAME_PLACE
from grader.notation import FORCE, MOMENT, Dimension

_STEPS = 16
_BESIDE = 4 * SAME_PLACE  # of the length: far enough from a point load to be on one side of it


class Diagram(NamedTuple):
    title: str
    name: str  # as the quantities that belong on it give it
    result: str = ""  # of an element, which it plots
    freedom: str = ""  # whose unit it has; with no result, it plots that between the nodes
    dimension: Dimension = FORCE
    note: str = ""
    is_constant: bool = False  # along an element

    def takes(self, element: Element) -> bool:
        return self.result in element.results if self.result else self.freedom in element.freedoms(1)

    def along(self, solution: Solution, i: int) -> Callable[[float], float]:
        element, state = solution.element(i), solution.state(i)
        if self.is_constant:
            return lambda _: float(getattr(element, self.result)(state))
        if self.result:
            return lambda x: float(getattr(element, self.result)(state, x))
        if len(element.nodes) > 2:
            return lambda x: sum(u * element.shape(state.geometry, n, x) for n, u in enumerate(state.displacements))
        first, last = state.displacements.tolist()
        return lambda x: first + (last - first) * x / (float(state.geometry.length) or 1.0)


AXIAL_FORCE = Diagram("Axial force", "axial force", "exact_force", note="Tension is positive.")
SHEAR = Diagram("Shear force", "shear", "shear")
MOMENTS = Diagram("Bending moment", "moment", "moment", dimension=MOMENT, note="It is drawn on the compressed side.")
DEFLECTION = Diagram("Deflected shape", "displacement", "deflection", "y", note="It is exaggerated.")
DISPLACEMENT = Diagram("Displacement", "displacement", freedom="x")
TORQUE = Diagram("Torque", "torque", "torque", dimension=MOMENT, is_constant=True)
TWIST = Diagram("Twist", "twist", freedom="rx")
TEMPERATURE = Diagram("Temperature", "temperature", freedom="T")

# By a result that some element of the model gives.
DIAGRAMS = {
    "moment": (AXIAL_FORCE, SHEAR, MOMENTS, DEFLECTION),
    "torque": (TORQUE, TWIST),
    "stress_x": (DEFLECTION,),
    "flux": (TEMPERATURE,),
    "flux_x": (TEMPERATURE,),
}


class Sample(NamedTuple):
    share: float  # of the way from the first node
    value: float
    notable: bool = False  # at an end, beside a point load, or at a peak


def trace(diagram: Diagram, solution: Solution, i: int) -> list[Sample]:
    """Samples in order along element i, with both sides of each jump."""
    # A spring may have no length, and is drawn with one all the same.
    length, along = float(solution.lengths[i]) or 1.0, diagram.along(solution, i)

    def at(share: float) -> float:
        return along(share * length)

    places = (load.at / length for load in getattr(solution.element(i), "point", ()))
    breaks = sorted({0.0, 1.0, *(share for share in places if 3 * _BESIDE < share < 1 - 3 * _BESIDE)})
    jumps = diagram is not DEFLECTION
    samples: list[Sample] = []
    for start, end in pairwise(breaks):
        count = max(round(_STEPS * (end - start)), 4)
        # Those just inside either end show a peak that lies within the first step or the last.
        steps = [0, 0.02, *range(1, count), count - 0.02, count]
        shares = np.interp(steps, (0, count), (start + _BESIDE * bool(start), end)).tolist()
        run = [Sample(x, at(x), x in (0, 1) or (jumps and x in (shares[0], end))) for x in shares]
        noise = 1e-9 * max(abs(sample.value) for sample in run)
        for before, here, after in zip(run, run[1:], run[2:], strict=False):
            rise, fall = here.value - before.value, here.value - after.value
            if abs(rise) > noise and (rise * fall > 0 or abs(fall) <= noise):
                samples.append(_peak(at, before.share, after.share, rise))
        samples += run
    return sorted(samples)


def _peak(at: Callable[[float], float], low: float, high: float, sign: float) -> Sample:
    """Finds a peak by looking ever more closely between two places."""
    for _ in range(3):
        step = (high - low) / 8
        best = max((low + n * step for n in range(1, 8)), key=lambda share: sign * at(share))
        low, high = best - step, best + step
    return Sample(best, at(best), True)
