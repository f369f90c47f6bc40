import math

import numpy as np
import pytest
from pytest import approx

from grader.mechanics import (
    Bar,
    Model,
    Solution,
    Spring,
    Support,
)
from tests.mechanics.trusses import bars, load, pin

LINE = {"1": (0.0,), "2": (2.0,)}


def test_three_bar_fan():
    a, H, P = math.radians(25), 3.0, 7.0
    c, s = math.cos(a), math.sin(a)
    nodes = {"1": (0, 0), "2": (-math.tan(a), 1), "3": (0, 1), "4": (math.tan(a), 1)}
    fan = Solution(Model(nodes, bars(["12", "13", "14"]), {n: pin() for n in "234"}, {"1": load(H, -P)}))
    assert fan.reduced_stiffness == approx(np.diag([2 * c * s**2, 1 + 2 * c**3]))
    assert fan.displacements[:2] == approx([H / (2 * c * s**2), -P / (1 + 2 * c**3)])
    shared = P * c**2 / (1 + 2 * c**3)
    assert fan.forces == approx([shared + H / (2 * s), P / (1 + 2 * c**3), shared - H / (2 * s)])
    assert fan.indeterminacy == 1


def test_a_heated_bar_between_walls_has_no_free_degree_of_freedom():
    bar = Solution(Model(LINE, {"1": Bar(("1", "2"), 2e11, 1e-4, alpha=1e-5, dT=50)}, {"1": pin(1), "2": pin(1)}))
    assert bar.element(0).stress(bar.state(0)) == approx(-2e11 * 1e-5 * 50)
    assert bar.reactions == approx([1e4, -1e4])
    assert bar.element(0).strain(bar.state(0)) == 0


def test_a_bar_that_is_free_to_grow_carries_exactly_nothing():
    bar = Solution(Model(LINE, {"1": Bar(("1", "2"), 7e10, 3e-4, alpha=2.3e-5, dT=37, misfit=1e-3)}, {"1": pin(1)}))
    assert bar.deformations == approx([2.3e-5 * 37 * 2 + 1e-3])
    assert bar.forces == [0]
    assert list(bar.reactions) == [0, 0]


def test_settlement_stretches_springs_in_series():
    springs = {"a": Spring(("1", "2"), 100), "b": Spring(("2", "3"), 300)}
    chain = Solution(Model(dict.fromkeys("123", (0.0,)), springs, {"1": pin(1), "3": Support({"x": 0.04})}))
    assert chain.reduced_load_vector == approx([12])
    assert chain.forces == approx([3, 3])


def test_a_spring_to_the_ground_shares_the_load():
    elements = {"bar": Bar(("1", "2"), 60, 1), "g": Spring(("2",), 10)}
    result = Solution(Model(LINE, elements, {"1": pin(1)}, {"2": load(8.0)}))
    assert result.forces == approx([6, 2])
    assert result.stiffness_of(1).tolist() == [[10]]


@pytest.mark.parametrize("degrees", [0, 30, -20, 135])
def test_an_inclined_roller_pushes_square_to_its_surface(degrees):
    slope = math.radians(degrees)
    supports = {"1": pin(), "2": Support(roller=slope)}
    result = Solution(Model({"1": (0, 0), "2": (1, 0)}, bars(["12"]), supports, {"2": load(0, -10.0)}))
    assert result.forces == approx([-10 * math.tan(slope)])
    assert result.reactions[2:] == approx([-10 * math.tan(slope), 10])
    assert result.displacements[3] == approx(result.displacements[2] * math.tan(slope))


def test_a_linear_load_gives_the_exact_solution_along_the_bar():
    # q = 3x on a bar of length 2, fixed at x = 0: N = 3(4 - x²)/2 and EA·u = 6x - x³/2.
    bar = Solution(Model(LINE, {"1": Bar(("1", "2"), 5, 1, q=(0, 6))}, {"1": pin(1)}))
    assert bar.load_vector_of(0) == approx([2, 4])
    assert bar.reactions == approx([-6, 0])
    assert bar.end_forces_of(0) == approx([-6, 0])
    for x in (0, 0.7, 2):
        assert bar.element(0).exact_force(bar.state(0), x) == approx(1.5 * (4 - x**2))
        assert bar.element(0).exact_displacement(bar.state(0), x) == approx((6 * x - x**3 / 2) / 5)


def test_a_tripod_shares_its_load_equally():
    feet = {str(i): (3 * math.cos(i * math.tau / 3), 3 * math.sin(i * math.tau / 3), 0) for i in range(3)}
    tripod = Model(
        {"t": (0, 0, 4), **feet}, bars(["t0", "t1", "t2"]), dict.fromkeys(feet, pin(3)), {"t": load(0, 0, -12)}
    )
    result = Solution(tripod)
    assert result.forces == approx([-5] * 3)
    assert list(result.displacements[:2]) == [0, 0]


def test_a_stiffness_contrast_leaves_the_small_displacement_exact():
    springs = {"a": Spring(("1", "2"), 1e9), "b": Spring(("2", "3"), 1), "c": Spring(("3", "4"), 1e9)}
    chain = Solution(Model(dict.fromkeys("1234", (0.0,)), springs, {"1": pin(1)}, {"4": load(1.0)}))
    assert chain.displacements[1] == approx(1e-9, rel=1e-9, abs=0)
    assert chain.forces == approx([1, 1, 1], rel=1e-6)
