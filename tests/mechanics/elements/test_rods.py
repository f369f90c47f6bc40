"""Tapered and quadratic bars, shafts and conductors, against closed forms."""

import math

import numpy as np
import pytest
from pytest import approx

from grader.mechanics import Bar, Conductor, Convection, MechanismError, Model, QuadraticBar, Shaft, Solution, Support


def line(*xs):
    return {str(i): (float(x),) for i, x in enumerate(xs, 1)}


def test_a_tapered_bar_has_the_stiffness_of_its_mean_area():
    bar = Solution(Model(line(0, 2), {"1": Bar(("1", "2"), 10, (3, 1))}, {"1": Support({"x": 0})}, {"2": {"x": 6}}))
    assert bar.displacements[1] == approx(0.6)
    assert [bar.result(0, "stress"), bar.result(0, "exact_stress", 2)] == approx([3, 6])


def test_a_quadratic_bar_is_exact_under_a_uniform_load():
    element = QuadraticBar(("1", "2", "3"), 5, 3, q=6)
    bar = Solution(Model(line(0, 1, 2), {"1": element}, {"1": Support({"x": 0})}))
    assert bar.stiffness == approx(15 / 6 * np.array([[7, -8, 1], [-8, 16, -8], [1, -8, 7]]))
    assert bar.load_vector == approx([2, 8, 2])
    assert bar.displacements == approx([6 * (2 * x - x**2 / 2) / 15 for x in (0, 1, 2)])
    assert [bar.result(0, "force", *x) for x in ([0], [], [2])] == [approx(12), approx(6), 0]


def test_a_tapered_quadratic_bar_is_integrated_exactly():
    element = QuadraticBar(("1", "2", "3"), 5, (4, 1), alpha=0.1, dT=2)
    bar, k, f = Solution(Model(line(0, 1, 2), {"1": element})), 0, 0
    for xi, weight in zip(*np.polynomial.legendre.leggauss(3), strict=True):
        B, EA = np.array([xi - 0.5, -2 * xi, xi + 0.5]), 5 * (2.5 - 1.5 * xi)
        k, f = k + weight * EA * np.outer(B, B), f + weight * EA * 0.2 * B
    assert bar.stiffness == approx(k)
    assert bar.load_vector == approx(f)


@pytest.mark.parametrize("second", [("2", "3"), ("3", "2")])
def test_a_shaft_built_in_at_both_ends(second):
    shafts, wall = {"1": Shaft(("1", "2"), 8, 3), "2": Shaft(second, 8, 2)}, Support({"rx": 0})
    shaft = Solution(Model(line(0, 1, 3), shafts, {"1": wall, "3": wall}, {"2": {"rx": 16}}))
    assert shaft.displacements[1] == approx(0.5)
    assert [shaft.result(i, "torque") for i in (0, 1)] == approx([12, -4])
    assert shaft.reactions == approx([-12, 0, -4])


@pytest.mark.parametrize("second", [("2", "3"), ("3", "2")])
def test_a_layered_wall_is_resistances_in_series(second):
    layers = {"1": Conductor(("1", "2"), 2, 3), "2": Conductor(second, 0.1, 3)}
    air = Convection(("3",), 10, 3, -5)
    wall = Solution(Model(line(0, 0.2, 0.25), layers, {"1": Support({"T": 30})}, boundaries=(air,)))
    flux = 35 / (0.1 + 0.5 + 0.1)
    assert wall.displacements == approx([30, 30 - 0.1 * flux, -5 + flux / 10])
    assert [wall.result(i, "flux") for i in (0, 1)] == approx([flux, flux if second[0] == "2" else -flux])
    assert wall.reactions == approx([3 * flux, 0, 0])


def test_a_source_gives_the_exact_temperatures_at_the_nodes():
    layers = {str(i): Conductor((str(i), str(i + 1)), 25, 2, source=400) for i in (1, 2)}
    wall = Solution(Model(line(0, 0.3, 1), layers, {"1": Support({"T": 200})}))
    assert wall.displacements == approx([200 + 16 * (x - x**2 / 2) for x in (0, 0.3, 1)])
    assert wall.reactions[0] == approx(-800)


def test_a_fin_tends_to_its_exact_solution():
    pieces = {str(i): Conductor((str(i), str(i + 1)), 2, 3, h=4, perimeter=6, ambient=20) for i in range(1, 41)}
    fin = Solution(Model(line(*np.linspace(0, 1, 41)), pieces, {"1": Support({"T": 120})}))
    assert fin.stiffness_of(0) == approx(240 * np.array([[1, -1], [-1, 1]]) + 0.1 * np.array([[2, 1], [1, 2]]))
    assert fin.load_vector_of(0) == approx([6, 6])
    assert fin.displacements[-1] == approx(20 + 100 / math.cosh(2), rel=1e-3)
    assert fin.reactions[0] == approx(12 * 100 * math.tanh(2), rel=1e-3)


def test_convection_alone_fixes_the_temperatures_and_nothing_else_is_refused_in_words_of_heat():
    rod = {"1": Conductor(("1", "2"), 2, 3)}
    cooled = Solution(Model(line(0, 1), rod, boundaries=(Convection(("2",), 5, 3, 20),)))
    assert cooled.displacements == approx([20, 20])
    assert cooled.result(0, "flux") == 0
    with pytest.raises(MechanismError, match="nothing fixes the temperature of nodes 1, 2"):
        _ = Solution(Model(line(0, 1), rod)).displacements
