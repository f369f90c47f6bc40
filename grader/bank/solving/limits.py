"""The limit of a result as a parameter tends to a value, found by approaching it tenfold at each step."""

import math
from collections.abc import Callable

from grader.bank.structure import Unsound

_STEPS = 9


def limit_of(f: Callable[[float], float], start: float, target: float) -> float:
    """The limit of `f` at `target`, from the side of `start`. An unbounded one is ±inf.

    `f` gives NaN once the model can no longer be solved.
    """
    values: list[float] = []
    estimate = ratio = math.nan
    for step in range(1, _STEPS + 1):
        value = f(_approach(start, target, step))
        if math.isnan(value):
            break
        values.append(value)
        if len(values) < 3:
            continue
        earlier, latest = values[-2] - values[-3], value - values[-2]
        if max(abs(earlier), abs(latest)) <= 1e-12 * abs(value) or value == values[-2] == 0:
            return value
        ratio = latest / earlier if earlier else math.inf
        # Aitken's extrapolation is exact for an error that shrinks by a constant ratio.
        previous, estimate = estimate, value + latest * ratio / (1 - ratio) if abs(ratio) < 0.9 else math.nan
        if step > 4 and abs(estimate) < 1e-4 * abs(latest):
            return 0.0
        if abs(estimate - previous) <= 1e-7 * abs(estimate):
            return estimate
    if ratio >= 0.9:
        return math.copysign(math.inf, values[-1])
    if math.isnan(estimate):
        raise Unsound(((), "the limit cannot be found: the model cannot be solved near it, or it does not settle."))
    return estimate


def _approach(start: float, target: float, step: int) -> float:
    if math.isinf(target):
        return math.copysign(abs(start) or 1.0, target) * 10.0**step
    return target + ((start - target) or abs(target) or 1.0) / 10.0**step
