"""Mistakes of method, with the mistaken answers worked by hand."""

import pytest

from tests.grading import UNEXPLAINED, follows, mark, wrong

# k1 = 20 kN/mm and k2 = 10 kN/mm. Right: u2 = (30 + 10*0.6) / 30 = 1.2 mm, N1 = 24 kN, N2 = -6 kN.
STEPPED = """
parameters: {d: 20 mm, EA: 20000 kN}
model:
  nodes: {1: [0], 2: [1], 3: [3]}
  elements:
    1: {nodes: [1, 2], E: EA/(pi*d^2/4), A: pi*d^2/4}
    2: {nodes: [2, 3], E: EA/(pi*d^2/4), A: pi*d^2/4}
  supports: {1: {x: 0}, 3: {x: 0.6 mm}}
  loads: {2: {x: 30 kN}}
questions:
  u2: {ask: u(2), unit: mm}
  N1: {ask: force(1), unit: kN}
  N2: {ask: force(2), unit: kN}
"""
# Both 10 kN/mm. Right: u2 = (12 + 10*0.5) / 20 = 0.85 mm, N1 = 3.5 kN, N2 = -8.5 kN.
MISFIT = """
model:
  nodes: {1: [0], 2: [1], 3: [2]}
  elements: {1: {nodes: [1, 2], k: 10 kN/mm, misfit: 0.5 mm}, 2: {nodes: [2, 3], k: 10 kN/mm}}
  supports: {1: {x: 0}, 3: {x: 0}}
  loads: {2: {x: 12 kN}}
questions:
  u2: {ask: u(2), unit: mm}
  N1: {ask: force(1), unit: kN}
  N2: {ask: force(2), unit: kN}
"""
# A level bar of 10 kN/mm to a roller on a 30 degree slope. Right: N = 17 - 7 tan 30 = 12.96 kN.
SLOPE = """
model:
  nodes: {1: [0, 0], 2: [1, 0]}
  elements: {1: {nodes: [1, 2], k: 10 kN/mm}}
  supports: {1: pin, 2: {roller: 30 deg}}
  loads: {2: {x: 17 kN, y: -7 kN}}
questions:
  u2: {ask: u(2), unit: mm}
  N: {ask: force(1), unit: kN}
  R: {ask: Rx(2), unit: kN}
"""
CASES = {
    "thermal-omitted": ("heated-bar", {"u2": 1, "P1": 10, "P2": -10}),
    "thermal-sign": ("heated-bar", {"u2": 1.5, "P1": 15, "P2": -5}),
    "thermal-not-subtracted": ("heated-bar", {"P2": -5}, {"u2": 0.5, "P1": 5}),
    "reaction-load-omitted": ("uniform-load-bar", {"R1": -1500, "R3": -1500}, {"u2": 0.00075}),
    "distributed-omitted": ("uniform-load-bar", {"F": "[1500, 1500, 0]", "u2": 0.000375, "R3": -750}),
    "distributed-lumped": ("linear-load-element", {"f": "[625, 625]"}, {"resultant": 1250}),
    # K becomes [2*150000*0.64 + 375000, 0; 0, 2*150000*0.36] lb/in.
    "sin-cos-swap": ("hung-joint", {"u3": 5000 / 567000, "v3": -20000 / 108000}),
    # cos 45 rad = 0.52532 and sin 45 rad = 0.85090.
    "degrees-as-radians": ("stress-from-displacements", {"stress": 5e5 * (0.02 * 0.52532 + 0.04 * 0.85090)}),
    "same-length": (STEPPED, {"u2": 1.05, "N1": 21, "N2": -9}),
    "load-sign": (STEPPED, {"u2": -0.8, "N1": -16, "N2": 14}),
    "settlement-omitted": (STEPPED, {"u2": 1, "N1": 20, "N2": -10}),
    "roller-as-pin": (SLOPE, {"u2": 0, "N": 0, "R": -17}),
    "roller-level": (SLOPE, {"u2": 1.7, "N": 17, "R": 0}),
    "load-omitted": ("corner-truss", {"u1": 1.875e-4, "v1": -5.625e-4, "stress1": 37.5}),
    "member-omitted": ("corner-truss", {"u1": -3.75e-4, "v1": -7.5e-4, "stress1": 50, "stress3": 25}),
    "misfit-omitted": (MISFIT, {"u2": 0.6, "N1": 6, "N2": -6}),
    "misfit-sign": (MISFIT, {"u2": 0.35, "N1": 8.5, "N2": -3.5}),
    "feet-inches": ("hung-joint", {"u3": 0.003858, "v3": -0.002939}, {"F2": -8400, "F3": 13230}),
    "diameter-for-area": (STEPPED, {"u2": 0.45, "N1": 36, "N2": 6}),
}


@pytest.mark.parametrize("code", CASES)
def test_a_mistake_is_named_and_charged_once(code):
    problem, mistaken, *right = CASES[code]
    marked = mark(problem, **mistaken, **(right[0] if right else {}))
    first, *rest = mistaken
    assert marked.judged() == {first: wrong(code)} | dict.fromkeys(rest, follows(code))
    assert marked.problem.causes == (code,)
    assert marked.problem.summary.startswith(f"{first}: ")


def test_feedback_points_at_the_member_or_node():
    assert mark("heated-bar", u2=1, P1=10, P2=-10).problem.members == ("2",)
    assert mark(STEPPED, u2=-0.8, N1=-16, N2=14).problem.nodes == ("2",)


def test_a_mistake_together_with_a_slip():
    judged = mark("heated-bar", u2=1, P1=10, P2=10).judged()
    assert judged == {
        "u2": wrong("thermal-omitted"),
        "P1": follows("thermal-omitted"),
        "P2": wrong("tension-compression"),
    }


def test_a_late_mistake_on_top_of_a_wrong_displacement():
    judged = mark("heated-bar", u2=0.73, P1=7.3, P2=-7.3).judged()
    assert judged == {"u2": UNEXPLAINED, "P1": follows(), "P2": wrong("thermal-not-subtracted")}


def test_a_late_mistake_on_top_of_an_early_one():
    judged = mark("uniform-load-bar", F="[1500, 1500, 0]", u2=0.000375, R1=-750, R3=-750).judged()
    assert judged["F"] == wrong("distributed-omitted")
    assert judged["R1"] == wrong("reaction-load-omitted")


def test_two_mistakes_that_fit_equally_are_both_named():
    answer = mark("heated-bar", P2=-5)["P2"]
    assert answer.diagnosis in ("thermal-sign", "thermal-not-subtracted")
    assert "thermal-sign" in answer.feedback
    assert "thermal-not-subtracted" in answer.feedback


def test_one_match_among_right_answers_that_the_mistake_would_change_is_no_diagnosis():
    assert mark(STEPPED, u2=1.05, N1=24, N2=-6).judged() == {"u2": UNEXPLAINED}


def test_a_mistake_that_right_displacements_contradict_is_not_named():
    marked = mark("uniform-load-bar", u2=0.00075, stress1=750, stress2=-750, R1=1500, R3=1500)
    assert "load-sign" not in marked.problem.causes


def test_heat_left_out_of_the_system_but_not_of_the_force():
    judged = mark("heated-bar", P1=10, P2=-20).judged()
    assert judged == {"P1": wrong("thermal-omitted"), "P2": follows("thermal-omitted")}


def test_loads_on_the_supports_left_out_of_the_load_vector():
    judged = mark("uniform-load-bar", F="[0, 3000, 0]", u2=0.00075, R1=-1500).judged()
    assert judged == {"F": wrong("reaction-load-omitted"), "R1": follows("reaction-load-omitted")}


def test_a_pinned_roller_shrinks_the_reduced_matrix():
    answer = mark("member-sizing", K_reduced="1e3*[64 48; 48 202.67]", u3=1.14)["K_reduced"]
    assert answer.diagnosis == "roller-as-pin"
    assert "2 × 2, and the answer is 3 × 3" in answer.feedback


def test_reversed_forces_alone_are_a_slip_that_may_be_a_load():
    answer = mark("corner-truss", stress1=-31.25, stress2=-26.5, stress3=-6.25)["stress2"]
    assert answer.diagnosis == "tension-compression"
    assert "load-sign" in answer.feedback


def test_sine_and_cosine_exchanged_with_their_signs_kept():
    # K = 2e5 * cos² 30° lb/in, and the stress is 1e5 * u * cos 30°.
    judged = mark("two-bar-sideways", u1=0.04, stress1=3464, stress2=-3464).judged()
    assert judged == {"u1": wrong("sin-cos-swap")} | dict.fromkeys(("stress1", "stress2"), follows("sin-cos-swap"))
