"""What must hold for every quantity, asked of every kind of element; and the conventions that closed forms pin down."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from pytest import approx

from grader.bank import QUANTITIES, Instance
from grader.mechanics import Beam, Conductor, Convection, Frame, Model, Solution, Support
from tests.grading import assignment_of

PROBLEMS = (
    *("propped-beam", "hinged-beam", "beam-on-spring", "tied-canopy", "three-hinged-roof", "stepped-shaft"),
    *("layered-wall", "pin-fin", "heat-in-a-plate", "tapered-bar", "quadratic-bar"),
    *("bracket-plate", "isoparametric-quad"),
)


def solution_of(name):
    return Instance(assignment_of(name).problems[0], {}).solution()


def asked(solution):
    """Each quantity with each set of arguments that the model lets one ask."""
    elements = range(len(solution.model.elements))
    values = {"node": solution.model.nodes, "element": elements, "triangle": elements}
    for quantity in QUANTITIES.values():
        for arguments in product(*(values.get(kind, [0.01]) for kind in quantity.arguments)):
            if quantity.name != "free_motion" and not quantity.fault(solution, *arguments):
                yield quantity, arguments


def ask(solution, name, *arguments):
    return QUANTITIES[name, len(arguments)].compute(solution, *arguments)


@pytest.mark.parametrize("name", PROBLEMS)
def test_whatever_is_not_refused_has_a_value_a_dimension_and_a_scale(name):
    solution = solution_of(name)
    for quantity, arguments in asked(solution):
        value = quantity.compute(solution, *arguments)
        if quantity.kind in ("number", "matrix"):
            assert np.isfinite(value).all(), quantity.name
        if quantity.kind == "number":
            assert 0 < quantity.scale(solution, *arguments) < np.inf, quantity.name
        if callable(quantity.dimension):
            assert quantity.dimension(solution, *arguments).shape == value.shape, quantity.name
        if quantity.name == "balanced":
            assert value


@pytest.mark.parametrize("name", PROBLEMS)
def test_going_on_from_a_right_value_gives_the_right_results(name):
    right = solution_of(name)
    for quantity, arguments in asked(right):
        value = quantity.compute(right, *arguments)
        for own in quantity.carry(right, *arguments, value) if quantity.carry else ():
            for step in ("displacements", "forces", "reactions"):
                expected = getattr(right, step)
                assert getattr(own, step) == approx(expected, abs=1e-8 * np.abs(expected).max()), quantity.name


@pytest.mark.parametrize(("name", "strains", "stresses"), [("area", 0.5, 0.5), ("B", 2, 2), ("D", 1, 2)])
def test_stresses_follow_from_a_value_that_is_twice_too_large(name, strains, stresses):
    right = solution_of("triangle-stresses")
    (own,) = QUANTITIES[name, 1].carry(right, 0, 2 * ask(right, name, 0))
    assert ask(own, "strain_y", 0) == approx(strains * ask(right, "strain_y", 0))
    assert ask(own, "stress_y", 0) == approx(stresses * ask(right, "stress_y", 0))


def test_a_members_local_quantities():
    member = Frame(("1", "2"), 10, 2, 25, w=-6)
    frame = Solution(Model({"1": (0, 0), "2": (3, 4)}, {"1": member}, {"1": Support({"x": 0, "y": 0, "rz": 0})}))
    assert ask(frame, "transformation", 0)[:2, :2] == approx(np.array([[0.6, 0.8], [-0.8, 0.6]]))
    assert ask(frame, "local_stiffness", 0)[:3, :3] == approx(
        np.array([[4, 0, 0], [0, 24, 60], [0, 60, 200]]), abs=0, rel=1e-9
    )
    assert ask(frame, "fixed_end_forces", 0) == approx([0, 15, 12.5, 0, 15, -12.5], abs=0, rel=1e-9)
    assert ask(frame, "local_end_forces", 0) == approx([0, 30, 75, 0, 0, 0], abs=0, rel=1e-9)
    assert ask(frame, "end_forces", 0) == approx([-24, 18, 75, 0, 0, 0], abs=0, rel=1e-9)
    assert [ask(frame, "end_moment", 0, "1"), ask(frame, "max_moment")] == approx([75, -75])


def test_a_zero_is_held_against_what_happens_between_the_nodes():
    rollers = dict.fromkeys("12", Support({"y": 0}))
    beam = Solution(Model({"1": (0,), "2": (4,)}, {"1": Beam(("1", "2"), 2, 5, w=-3)}, rollers))
    assert QUANTITIES["moment", 2].scale(beam, 0, 0) == approx(6)
    assert QUANTITIES["deflection", 2].scale(beam, 0, 0) == approx(1)


def test_a_support_behind_a_hinge_takes_no_moment():
    walls = dict.fromkeys("12", Support({"y": 0, "rz": 0}))
    beam = Solution(Model({"1": (0,), "2": (4,)}, {"1": Beam(("1", "2"), 2, 5, w=-3, hinges=("1",))}, walls))
    assert not QUANTITIES["Mz", 1].fault(beam, "1")
    assert [ask(beam, "Mz", node) for node in "12"] == approx([0, -6])


def test_a_wrong_reaction_moment_leaves_the_whole_out_of_balance():
    beam = solution_of("propped-beam")
    assert not ask(beam.replacing(reactions=beam.reactions * [1, 1.1, 1, 1]), "balanced")


def test_loads_are_on_the_problems_own_scale_of_temperature():
    air = Convection(("2",), 2, 2, 20)
    model = Model({"1": (0,), "2": (1,)}, {"1": Conductor(("1", "2"), 3, 2)}, {"1": Support({"T": 100})}, {}, (air,))
    in_kelvin = Solution(replace(model, temperature_zero=-273.15))
    assert ask(in_kelvin, "load_vector") == approx([0, 4 * 293.15])
    assert ask(in_kelvin, "reduced_load_vector") == approx([4 * 293.15 + 6 * 373.15])
    own = next(QUANTITIES["reduced_load_vector", 0].carry(in_kelvin, np.array([3000.0])))
    assert ask(own, "temperature", "2") == approx(300 - 273.15)
    assert QUANTITIES["temperature", 1].scale(in_kelvin, "2") == approx(80)


@pytest.mark.parametrize(
    ("problem", "name", "arguments", "words"),
    [
        ("hinged-beam", "rotation", ("2",), "every element is hinged at node 2"),
        ("propped-beam", "u", ("2",), "no freedom x, only y and rz"),
        ("propped-beam", "force", (0,), "is a beam, which has no force"),
        ("tapered-bar", "exact_displacement", (0, 0.1), "where a bar tapers"),
        ("pin-fin", "heat", ("2",), "no held temperature"),
        ("heat-in-a-plate", "flux", (0,), "Ask flux_x(1)"),
        ("bracket-plate", "jacobian", (0, 0, 0), "is a triangle, which has no jacobian"),
    ],
)
def test_what_has_no_meaning_is_refused(problem, name, arguments, words):
    assert words in QUANTITIES[name, len(arguments)].fault(solution_of(problem), *arguments)
