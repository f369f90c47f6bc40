"""The diagnosis benchmark's own solver, held against closed forms, and its scoring."""

import math
from dataclasses import replace
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest

import grader
from benchmarks.diagnosis.exercises import FAMILIES
from benchmarks.diagnosis.exercises.model import Element, Exercise, Model, question_id
from benchmarks.diagnosis.exercises.units import METRIC, THERMAL
from benchmarks.diagnosis.figures import FIGURES, measure
from benchmarks.diagnosis.mistakes.mistake import Mistake, scaled
from benchmarks.diagnosis.scoring import Marked, mark, save
from benchmarks.diagnosis.students import GROUPS, Script, Students
from benchmarks.diagnosis.working import work
from benchmarks.diagnosis.working.steps import Way, Working

STIFFNESS = Way("stiffness")


def check(model, expected, system=METRIC, way=STIFFNESS, changes=(), rel=1e-9):
    answers = work(Exercise(model, system, list(expected)), way, Working(changes=changes))
    assert answers == pytest.approx(expected, rel=rel)


def held(node, *axes):
    return {(node, axis): 0.0 for axis in axes}


def roof():
    bars = {e: Element("bar", nodes, {"E": 2e8, "A": 1e-3}) for e, nodes in enumerate([[1, 2], [1, 3], [3, 2]], 1)}
    return Model({1: (0, 0), 2: (7, 0), 3: (3, 4)}, bars, held(1, "x", "y") | held(2, "y"), {(3, "y"): -35})


@pytest.mark.parametrize("method", ["stiffness", "joints"])
def test_a_roof(method):
    check(roof(), {"Ry(1)": 20, "Ry(2)": 15, "force(1)": 15, "force(2)": -25, "stress(2)": -25}, way=Way(method))


def test_a_wrong_lever_arm_is_carried_through_the_joints():
    arm = scaled("lever arm", 4 / 3, ("moments about 1", "the load on 3 in y"))
    expected = {"Ry(1)": 15, "Ry(2)": 20, "force(1)": 11.25, "force(2)": -18.75}
    check(roof(), expected, way=Way("joints"), changes=[arm])


@pytest.mark.parametrize(("nodes", "up"), [([1, 2], 1), ([2, 1], -1)])
def test_a_propped_cantilever(nodes, up):
    w, L, EI = 6, 4, 2e4
    beam = Element("beam", nodes, {"E": 2e8, "I": 1e-4, "w": -w * up})
    model = Model({1: (0,), 2: (L,)}, {1: beam}, held(1, "y", "rz") | held(2, "y"), {})
    expected = {"Ry(2)": 3 * w * L / 8, "Mz(1)": w * L**2 / 8, "rotation(2)": w * L**3 / 48 / EI}
    check(model, expected | {"moment(1, 2)": up * w * L**2 / 16, "shear(1, 2)": w * L / 8})


def test_a_hinge_passes_half_of_a_simple_span_to_a_cantilever():
    section = {"E": 2e8, "I": 1e-4}
    beams = {1: Element("beam", [1, 2], section | {"hinges": [2]}), 2: Element("beam", [2, 3], section | {"w": -5})}
    model = Model({1: (0,), 2: (3,), 3: (7,)}, beams, held(1, "y", "rz") | held(3, "y"), {})
    check(model, {"Ry(3)": 10, "Mz(1)": 30, "v(2)": -10 * 3**3 / (3 * 2e4) * 1e3})


def test_a_cranked_cantilever():
    P, h, b, EI, EA = 10, 3, 2, 2e4, 1e6
    members = {e: Element("frame", [e, e + 1], {"E": 2e8, "I": 1e-4, "A": 5e-3}) for e in (1, 2)}
    model = Model({1: (0, 0), 2: (0, h), 3: (b, h)}, members, held(1, "x", "y", "rz"), {(3, "y"): -P})
    drop = P * b**3 / (3 * EI) + P * b**2 * h / EI + P * h / EA
    check(model, {"v(3)": -drop * 1e3, "u(3)": P * b * h**2 / (2 * EI) * 1e3, "force(1)": -P, "moment(2, 0)": -P * b})


def test_a_wall_is_resistances_in_series():
    layers = {e: Element("conductor", [e, e + 1], {"conductivity": k, "A": 2}) for e, k in ((1, 20), (2, 5))}
    model = Model({1: (0,), 2: (0.2,), 3: (0.3,)}, layers, {(1, "T"): 300}, {})
    model.convection[3] = {"h": 25, "A": 2, "ambient": 20}
    flux = 280 / (0.2 / 20 + 0.1 / 5 + 1 / 25)
    check(model, {"flux(2)": flux, "heat(1)": 2 * flux, "temperature(3)": 20 + flux / 25}, THERMAL)


def test_a_fin_of_many_elements():
    data = {"conductivity": 200, "A": 4e-4, "h": 20, "perimeter": 0.1, "ambient": 20}
    elements = {e: Element("conductor", [e, e + 1], data) for e in range(1, 31)}
    model = Model({n: ((n - 1) / 100,) for n in range(1, 32)}, elements, {(1, "T"): 120}, {})
    m = math.sqrt(20 * 0.1 / (200 * 4e-4))
    expected = {"temperature(31)": 20 + 100 / math.cosh(m * 0.3), "heat(1)": 200 * 4e-4 * m * 100 * math.tanh(m * 0.3)}
    check(model, expected, THERMAL, rel=1e-3)


@pytest.mark.parametrize(("plane", "stiffer", "mises"), [("stress", 1, 1), ("strain", 1 - 0.3**2, math.sqrt(0.79))])
def test_a_patch_of_triangles_in_tension(plane, stiffer, mises):
    data = {"E": 2e8, "nu": 0.3, "thickness": 0.01, "plane": plane}
    patch = {1: Element("triangle", [1, 3, 4], data), 2: Element("triangle", [1, 2, 4], data)}
    nodes = {1: (0, 0), 2: (0, 1), 3: (2, 0), 4: (2, 1)}
    model = Model(nodes, patch, held(1, "x", "y") | held(2, "x"), {(3, "x"): 500, (4, "x"): 500})
    check(model, {"stress_x(2)": 100, "stress_y(1)": 0, "u(4)": stiffer, "von_mises(1)": 100 * mises})


@pytest.mark.parametrize("family", FAMILIES)
def test_every_way_of_working_gives_the_key(family):
    for seed in range(12):
        students = Students.of_random_exercise(family, Random(seed))
        for situation in students.situations:
            answers = work(students.exercise, situation.way, Working())
            for ask, key in students.key.items():
                assert answers[ask] == (key if isinstance(key, str) else pytest.approx(key, 1e-6, 1e-9)), (seed, ask)


@pytest.mark.parametrize("family", ["bars", "trusses", "beams", "frames", "heat", "triangles"])
def test_the_students_and_the_grader_agree_on_the_key(family, tmp_path):
    for seed in range(8):
        students = Students.of_random_exercise(family, Random(seed))
        key = {row["question"]: row["value"] for row in grader.solve(save(students.exercise, [], tmp_path)[0])}
        for ask, value in students.numeric.items():
            assert np.ravel(key[question_id(ask)]) == pytest.approx(np.ravel(value), 1e-6, 1e-9), (seed, ask)


def test_a_class_has_every_group():
    scripts, refusals = measure("trusses", 1)
    assert not refusals
    assert {each.script.group for each in scripts} == set(GROUPS)


def test_a_code_is_false_unless_it_or_the_other_cause_offered_is_true():
    students = Students(Exercise(roof(), METRIC, ["force(1)"]), Random(0))
    mistake = Mistake("", name="load-sign", true={"wrong-datum": ""})
    script = Script("listed", {"force(1)": 40.0}, 3, mistakes=[mistake])

    def false_codes(code, feedback="", script=script):
        answer = SimpleNamespace(question="force_1", verdict="wrong", diagnosis=code, feedback=feedback)
        return Marked("", students, script, SimpleNamespace(answers=[answer])).false_codes

    assert false_codes("load-sign") == false_codes("wrong-datum") == false_codes(None) == set()
    assert false_codes("sign") == false_codes("sign", "(sign or swapped)") == {"sign"}
    assert false_codes("sign", "(sign or load-sign)") == set()
    assert false_codes("sign", script=replace(script, answers={"force(1)": -15.0})) == set()


@pytest.mark.parametrize("family", FAMILIES)
def test_simulated_students_are_marked_fairly(family):
    # So few scripts scatter widely about the benchmark's figures. These bounds catch a rule that has stopped working.
    scripts, _ = measure(family, 3, seed=7)
    share = {name: np.mean(FIGURES[name].values(scripts)) for name in ("overall", "full-marks", "random-points")}
    assert share["overall"] >= 0.8
    assert share["full-marks"] >= 0.9
    assert share["random-points"] <= 0.1


@pytest.mark.parametrize(
    ("exercise", "number"),
    [
        pytest.param("beams-1-0", 27, id="a fitted datum is rounded"),
        pytest.param("beams-1-1", 30, id="picking a slip has a cost"),
        pytest.param("beams-1-3", 8, id="the sieve is wider than the slack"),
        pytest.param("frames-1-0", 23, id="fixed-end forces are rounded"),
        pytest.param("frames-1-1", 20, id="some roundings are not counted"),
    ],
)
def test_a_student_who_is_marked_rightly_only_because(exercise, number, tmp_path):
    students = Students.of_random_exercise(exercise.partition("-")[0], Random(exercise))
    script = mark(exercise, students, tmp_path)[number]
    assert [name for name, figure in FIGURES.items() if figure.fails(script)] == []
