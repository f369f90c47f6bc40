"""Significant figures."""

import math
from typing import Any

import numpy as np

HAND_FIGURES = 3  # what a course asks students to carry


def half_unit(value: Any, unit: Any = 1.0, figures: int = HAND_FIGURES) -> Any:
    """The most that rounding to so many figures, in this unit, can change a value, or each of an array."""
    if isinstance(value, float):  # Many times faster.
        usable = 1e-300 < (size := abs(value / unit)) < math.inf
        return 0.5 * unit * 10.0 ** (math.floor(math.log10(size) + 1e-12) + 1 - figures) if usable else 0.0
    size = np.abs(value / unit)
    usable = (size > 1e-300) & (size < np.inf)
    return usable * 0.5 * unit * 10.0 ** (np.floor(np.log10(np.where(usable, size, 1.0)) + 1e-12) + 1 - figures)


def figures_in(value: float) -> int:
    """Without trailing zeros, and without the noise of converting units."""
    return len(f"{abs(value):.11e}".partition("e")[0].replace(".", "").rstrip("0"))
