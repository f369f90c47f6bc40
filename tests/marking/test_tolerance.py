import pytest

from tests.grading import follows, mark

SPRINGS = """
model:
  nodes: {{1: [0], 2: [1], 3: [2]}}
  elements: {{1: {{nodes: [1, 2], k: 1000}}, 2: {{nodes: [2, 3], k: {k}}}}}
  supports: {{1: {{x: 0}}}}
  loads: {{2: {{x: 1000}}, 3: {{x: {load}}}}}
questions:
  u2: {{ask: u(2), unit: m{tolerance}}}
  stretch: {{ask: elongation(2), unit: m}}
  N2: {{ask: force(2), unit: N}}
  state: {{ask: state(2)}}
"""
TINY = """
model:
  nodes: {1: [0], 2: [1]}
  elements: {1: {nodes: [1, 2], k: 1e9}}
  supports: {1: {x: 0}}
  loads: {2: {x: 1}}
questions:
  u: {ask: u(2), unit: m}
"""


def passing(problem, question, values):
    return [value for value in values if mark(problem, **{question: value})[question].verdict == "correct"]


def test_one_percent_with_its_edge():
    assert passing("heated-bar", "P2", [-14.84, -14.85, -15.15, -15.16]) == [-14.85, -15.15]


def test_there_is_no_absolute_floor():
    assert passing(TINY, "u", [0, 1e-12, 1e-9, 1.009e-9, 1.02e-9]) == [1e-9, 1.009e-9]


def test_a_zero_key_takes_what_is_negligible_beside_its_kind():
    assert passing("member-sizing", "F2", [0, 1e-13, -0.05, 1, 45]) == [0, 1e-13, -0.05]
    assert passing("two-bar-sideways", "v1", [1e-17, 1e-4, 0.005]) == [1e-17, 1e-4]
    assert passing("member-sizing", "A2", [0, 0.001, 0.5]) == [0, 0.001]
    assert passing("roller-direction", "det1", [0, 412.0, 3.5e17]) == [0, 412.0]


def test_a_small_difference_gets_the_slack_of_three_figure_displacements():
    # 150,000 lb/in times (0.6 + 0.8) times 0.00005 in is 10.5 lb. Solving by hand can add twice as much again.
    values = [66, 0, -30, -56, -65.4, -69.0, -76.5, -100]
    assert passing("hung-joint", "F1", values) == [-56, -65.4, -69.0, -76.5]


def test_the_slack_crosses_zero_only_where_it_exceeds_the_key():
    # u2 = 1.002 m and u3 = 1.004 m are both 1.00 to three figures. Each is worth 5 N, as is the rounded reaction.
    problem = SPRINGS.format(k=1000, load=2, tolerance="")
    assert passing(problem, "N2", [-25, -5, 0, 2, 11, 30]) == [-5, 0, 2, 11]
    assert passing(problem, "state", ["T", "zero"]) == ["T", "zero"]
    assert passing("hung-joint", "state1", ["T", "zero", "C"]) == ["C"]


@pytest.mark.parametrize(
    ("tolerance", "expected"),
    [
        ("{relative: 5%}", [2.0, 2.001, 2.015, 2.09]),
        ("{relative: 0.001}", [2.0, 2.001]),
        ("{absolute: 2 mm}", [2.0, 2.001]),
        ("{absolute: 0.3, relative: 0.01}", [2.0, 2.001, 2.015, 2.09, 2.2]),
    ],
)
def test_an_authors_tolerance(tolerance, expected):
    problem = SPRINGS.format(k=500, load=1000, tolerance=f", tolerance: {tolerance}")
    assert passing(problem, "u2", [2.0, 2.001, 2.015, 2.09, 2.2, 3]) == expected


def test_right_displacements_that_are_a_little_off_are_followed():
    # 150,000 * (0.6 * 0.0463 - 0.8 * 0.035) = -33
    assert mark("hung-joint", u3=0.0463, v3=-0.035, F1=-33).judged() == {"F1": follows()}
    assert mark("hung-joint", u3=0.0463, v3=-0.0353, F1=-110).judged()["F1"][0] == "wrong"


def test_an_ambiguous_comma_is_read_in_the_students_favour():
    marked = mark("corner-truss", stress2="26,517")
    assert (marked["stress2"].verdict, marked["stress2"].value) == ("correct", 26.517)
    assert "more than one way" in marked["stress2"].feedback
    assert mark("corner-truss", stress2="26,517", stress1="31.25")["stress2"].verdict == "wrong"


# Resistances of 1/6, 2/3 and 1/15 K/W pass 888.9 W. So T2 = 951.85 K and T3 = 359.26 K, in a range of 800 K.
WALL = """
model:
  defaults: {type: conductor, A: 1 m^2}
  nodes: {1: [0], 2: [200 mm], 3: [300 mm]}
  elements: {1: {nodes: [1, 2], conductivity: 1.2 W/mK}, 2: {nodes: [2, 3], conductivity: 0.15 W/mK}}
  supports: {1: {T: 1100 K}}
  convection: {3: {h: 15 W/m2K, A: 1 m^2, ambient: 300 K}}
questions:
  kelvin: {ask: temperature(3), unit: K}
  celsius: {ask: temperature(3), unit: degC}
  T2: {ask: temperature(2), unit: K}
"""


def test_a_temperature_passes_alike_on_any_scale():
    assert passing(WALL, "kelvin", [349, 353, 366, 370]) == [353, 366]
    assert passing(WALL, "celsius", [76, 80, 93, 97]) == [80, 93]


def test_a_temperature_on_another_scale_is_named():
    marked = mark(WALL, T2=678.7)
    assert marked["T2"].diagnosis == "unit-scale"
    assert "in °C, and it is asked in K" in marked["T2"].feedback


@pytest.mark.parametrize("typed", [900, 940])
def test_a_round_number_is_no_rounding_unless_the_key_rounds_to_it(typed):
    assert mark(WALL, T2=typed)["T2"].diagnosis is None


def test_a_jump_at_the_key_gives_no_slack():
    problem = SPRINGS.format(k=1000, load=0, tolerance="") + "  sense: {ask: sign(force(2))}\n"
    assert passing(problem, "sense", [0, 2, 300]) == [0]


def test_a_member_that_carries_nothing_may_have_the_state_of_its_tiny_force():
    problem = SPRINGS.format(k=1000, load=0, tolerance="")
    assert mark(problem, N2=1, state="T").judged() == {}
    assert mark(problem, N2=1, state="C")["state"].verdict == "wrong"
