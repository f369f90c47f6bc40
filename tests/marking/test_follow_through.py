"""Carrying a student's own numbers on, and checking them against the physics."""

import pytest

from tests.grading import UNEXPLAINED, follows, mark, wrong

# Three springs of 10 kN/mm between walls. Right: u2 = 2 mm, u3 = 1 mm, N = 20, -10, -10 kN.
CHAIN = """
model:
  nodes: {1: [0], 2: [1], 3: [2], 4: [3]}
  elements:
    1: {nodes: [1, 2], E: 100 GPa, A: 100 mm^2}
    2: {nodes: [2, 3], E: 100 GPa, A: 100 mm^2}
    3: {nodes: [3, 4], E: 100 GPa, A: 100 mm^2}
  supports: {1: {x: 0}, 4: {x: 0}}
  loads: {2: {x: 30 kN}}
questions:
  k1: {ask: stiffness(1), unit: kN/mm}
  K: {ask: stiffness(), unit: kN/mm}
  Kr: {ask: reduced_stiffness(), unit: kN/mm}
  det: {ask: det(reduced_stiffness()), unit: (kN/mm)^2}
  Fr: {ask: reduced_load_vector(), unit: kN}
  u2: {ask: u(2), unit: mm}
  u3: {ask: u(3), unit: mm}
  all: {ask: displacements(), unit: mm}
  strain1: {ask: strain(1)}
  N1: {ask: force(1), unit: kN}
  N2: {ask: force(2), unit: kN}
  N3: {ask: force(3), unit: kN}
  s1: {ask: stress(1), unit: MPa}
  ends1: {ask: end_forces(1), unit: kN}
  state2: {ask: state(2)}
  pulled: {ask: tension_members()}
  R1: {ask: Rx(1), unit: kN}
  R4: {ask: Rx(4), unit: kN}
  area1: {ask: abs(force(1)) / (50 MPa), unit: mm^2}
"""


@pytest.mark.parametrize(
    ("root", "right", "following"),
    [
        ({"u2": 2.7}, {"u3": 1}, {"N1": 27, "N2": -17, "s1": 270, "R1": -27, "area1": 540, "ends1": "[-27, 27]"}),
        ({"u2": 0.3}, {"u3": 1}, {"strain1": 3e-4, "state2": "T", "pulled": "1, 2"}),
        ({"u2": 2.7}, {}, {"N1": 27, "N2": -17}),
        ({"all": "[0, 2.7, 1, 0]"}, {}, {"N1": 27}),
        ({"N1": 27}, {"u2": 2, "u3": 1}, {"s1": 270, "R1": -27, "area1": 540}),
        ({"s1": 270}, {}, {"R1": -27, "area1": 540}),
        ({"strain1": 0.0027}, {"u2": 2}, {"s1": 270}),
        ({"Fr": "[37, 0]"}, {}, {"u2": 2.467, "u3": 1.233, "N1": 24.67}),
        ({"Kr": "[20 -10; -10 27]"}, {}, {"u2": 1.84, "u3": 0.682, "N1": 18.4, "det": 440}),
        ({"k1": "17*[1 -1; -1 1]"}, {}, {"Kr": "[27 -10; -10 20]", "u2": 1.364, "N1": 23.2, "R1": -23.2}),
        ({"k1": "17*[1 -1; -1 1]"}, {}, {"K": "[17 -17 0 0; -17 27 -10 0; 0 -10 20 -10; 0 0 -10 10]", "N1": 13.6}),
    ],
)
def test_one_wrong_value_is_charged_once(root, right, following):
    judged = mark(CHAIN, **root, **right, **following).judged()
    assert [judged.pop(name)[:2] for name in root] == [("wrong", None)]
    assert judged == dict.fromkeys(following, follows())


def test_what_follows_a_slip_carries_its_code():
    judged = mark(CHAIN, u2=2, u3=-1, N2=-30, N3=10, R4=10).judged()
    assert judged == {"u3": wrong("sign")} | dict.fromkeys(("N2", "N3", "R4"), follows("sign"))


def test_a_right_answer_is_never_lowered_by_a_wrong_one_before_it():
    assert mark(CHAIN, u2=2.7, N1=20, s1=200).judged() == {"u2": UNEXPLAINED}


def test_an_answer_that_follows_from_nothing_is_wrong():
    assert mark(CHAIN, u2=2.7, u3=1, N1=33).judged() == {"u2": UNEXPLAINED, "N1": UNEXPLAINED}


def test_the_students_rounding_is_allowed_for():
    # Carried as 1.134 and typed as 1.13.
    assert mark(CHAIN, u2=1.13, u3=1, N2=-1.34).judged()["N2"] == follows()


def test_invented_displacements_earn_half():
    judged = mark(CHAIN, u2=7, u3=3, N1=70, N2=-40, N3=-30, s1=700).judged()
    assert judged == {"u2": UNEXPLAINED, "u3": UNEXPLAINED} | dict.fromkeys(
        ("N1", "N2", "N3", "s1"), follows(None, 0.5)
    )


def test_an_invented_matrix_earns_half():
    assert mark(CHAIN, Kr="[3 0; 0 7]", u2=10).judged()["u2"] == follows(None, 0.5)


@pytest.mark.parametrize("number", [0, 1, 7])
def test_one_number_everywhere_earns_no_follow_through(number):
    names = ("u2", "u3", "N1", "N2", "N3", "s1", "R1", "R4", "area1")
    marked = mark(CHAIN, **dict.fromkeys(names, number), state2="zero")
    assert set(marked.judged().values()) == {UNEXPLAINED}


def test_follow_through_credit_can_be_set():
    assert mark(CHAIN, {"follow_through": 0.8}, u2=2.7, N1=27).judged()["N1"] == follows(None, 0.8)
    assert mark(CHAIN, {"follow_through": 0}, u2=-2, u3=1, N1=-20).judged()["N1"] == follows("sign", 0.5)


@pytest.mark.parametrize(
    ("answers", "check"),
    [
        ({"u2": 2, "u3": 1, "N2": -14}, "Member 2's force does not match its stretch."),
        ({"N1": 20, "N2": -10, "N3": -14}, "Your member forces leave joint 3 out of balance in x."),
        ({"u2": 2.7, "u3": 1}, "Your displacements leave joint 2 out of balance in x."),
        ({"R1": -20, "R4": -14}, "Your reactions do not balance the loads in x."),
        ({"N1": 20, "s1": 270}, "Member 1's stress is not its force divided by its area."),
        ({"Kr": "[20 -10; -7 20]"}, "Your Kr is not symmetric: compare row 1, column 2 with its mirror."),
    ],
)
def test_unexplained_numbers_are_held_against_the_physics(answers, check):
    marked = mark(CHAIN, **answers)
    assert marked.problem.checks[0] == check
    assert any(check in answer.feedback for answer in marked.values())


def test_no_check_is_made_where_a_mistake_is_named_or_numbers_are_lacking():
    assert mark(CHAIN, N1=20, N2=10, N3=-10).problem.checks == ()
    assert mark(CHAIN, N1=27).problem.checks == ()


def test_a_force_follows_from_the_students_thermal_vector():
    judged = mark("heated-bar", thermal2="[-5e3, 5e3]", u2=0.75, P2=-12.5).judged()
    assert judged == {"thermal2": UNEXPLAINED, "u2": follows(), "P2": follows()}


@pytest.mark.parametrize(
    ("problem", "answers"),
    [
        ("hung-joint", {"F1": 1, "F2": 1, "F3": 1}),
        ("hung-joint", {"u3": 0, "v3": 0, "F1": 1, "F2": 2, "F3": 3}),
        ("two-bar-sideways", {"u1": 0, "stress1": 0, "stress2": 1}),
        ("linear-load-element", {"resultant": 0, "f": "[0, 0]"}),
        ("heated-bar", {"thermal2": "[0, 0]", "F_global": "[0, 0, 0]", "F_reduced": 0, "u2": 0, "P1": 0}),
    ],
)
def test_next_to_nothing_earns_nothing(problem, answers):
    assert mark(problem, **answers).judged() == dict.fromkeys(answers, UNEXPLAINED)


def test_a_chance_factor_does_not_excuse_invented_displacements():
    # 0.1519 is the key times the feet in a metre.
    judged = mark("hung-joint", u3=0.1519, v3=0.02, F3=-7500).judged()
    assert judged == {"u3": UNEXPLAINED, "v3": UNEXPLAINED, "F3": follows(None, 0.5)}


def test_a_state_must_follow_from_the_students_own_force():
    assert mark(CHAIN, u2=0.3, u3=1, N2=-10, state2="T").judged()["state2"] == wrong("tension-compression", 0)


def test_a_slip_on_top_of_wrong_working_does_not_claim_that_the_size_is_right():
    answer = mark(CHAIN, u2=2.7, N1=-27)["N1"]
    assert answer.diagnosis == "tension-compression"
    assert answer.feedback.startswith("Measured against your own working")
