"""Determinate trusses whose stiffness matrix is nearly singular. Statics alone gives their forces."""

import math

import pytest

from grader.mechanics import Bar, Model, Solution, Support


@pytest.mark.parametrize(("rise", "contrast"), [(1e-8, 1), (1e-4, 1e9), (1e-4, 1e-9)])
def test_a_turned_shallow_arch(rise, contrast):
    c, s = math.cos(0.5), math.sin(0.5)
    nodes = {"1": (0.0, 0.0), "2": (c - rise * s, s + rise * c), "3": (2 * c, 2 * s)}
    bars = {"1": Bar(("1", "2"), 2e11, 1e-4), "2": Bar(("2", "3"), 2e11, 1e-4 * contrast)}
    pin = Support({"x": 0.0, "y": 0.0})
    solution = Solution(Model(nodes, bars, {"1": pin, "3": pin}, {"2": {"x": s, "y": -c}}))
    assert solution.forces == pytest.approx([-1 / (2 * rise)] * 2, rel=2e-3)
