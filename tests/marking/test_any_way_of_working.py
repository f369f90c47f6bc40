"""Joints, sections and the stiffness method, with mistakes that have a code and mistakes that have none.

Every answer here was worked by hand. Units are mm and kN.
"""

from concurrent.futures import ThreadPoolExecutor
from random import Random

import pytest

from tests.grading import UNEXPLAINED, follows, mark, wrong

# Right: u2 = 0.25, u3 = 0.2, forces 25, -5, -20, reactions -25, -20.
WALLS = """
model:
  nodes: {1: [0], 2: [1], 3: [2], 4: [3]}
  elements: {1: {nodes: [1, 2], k: K1 kN/mm}, 2: {nodes: [2, 3], k: 100 kN/mm}, 3: {nodes: [3, 4], k: 100 kN/mm}}
  supports: {1: pin, 4: pin}
  loads: {2: {x: 30 kN}, 3: {x: P3 kN}}
questions:
  u2: {ask: u(2), unit: mm}
  u3: {ask: u(3), unit: mm}
  F1: {ask: force(1), unit: kN}
  F2: {ask: force(2), unit: kN}
  F3: {ask: force(3), unit: kN}
  R1: {ask: Rx(1), unit: kN}
  R4: {ask: Rx(4), unit: kN}
"""
WALLS, UNEVEN_WALLS = (WALLS.replace("K1", k).replace("P3", load) for k, load in (("100", "15"), ("133.3", "-12")))
# Right: Ay = 20, By = 15, AB = 15, AC = -25, BC = -21.21.
ROOF = """
model:
  nodes: {A: [0, 0], B: [7, 0], C: [3, 4]}
  elements: {AB: [A, B], AC: [A, C], BC: [B, C]}
  supports: {A: pin, B: roller}
  loads: {C: {y: -35 kN}}
questions:
  Ay: {ask: Ry(A), unit: kN}
  By: {ask: Ry(B), unit: kN}
  AB: {ask: force(AB), unit: kN}
  AC: {ask: force(AC), unit: kN}
  BC: {ask: force(BC), unit: kN}
"""
FAN = """
model:
  defaults: {E: 200 GPa, A: 500 mm^2}
  nodes: {1: [-3, 4], 2: [0, 4], 3: [4, 3], 4: [0, 0]}
  elements: {1: [1, 4], 2: [2, 4], 3: [3, 4]}
  supports: {1: pin, 2: pin, 3: pin}
  loads: {4: {x: 20 kN, y: -30 kN}}
questions:
  u4: {ask: u(4), unit: mm}
  v4: {ask: v(4), unit: mm}
  F1: {ask: force(1), unit: kN}
  F2: {ask: force(2), unit: kN}
  F3: {ask: force(3), unit: kN}
  Rx1: {ask: Rx(1), unit: kN}
  Ry1: {ask: Ry(1), unit: kN}
"""
# Panels of 4 m by 3 m. Right: Ay = 16, Dy = 8, AB = 21.33, AE = -26.67, BC = 21.33, BE = 24, EC = -13.33,
# EF = -10.67, CD = 10.67, CF = 8, FD = -13.33.
GIRDER = """
model:
  nodes: {A: [0, 0], B: [4, 0], C: [8, 0], D: [12, 0], E: [4, 3], F: [8, 3]}
  elements: {AB: [A, B], BC: [B, C], CD: [C, D], AE: [A, E], BE: [B, E], EC: [E, C], EF: [E, F], CF: [C, F], FD: [F, D]}
  supports: {A: pin, D: roller}
  loads: {B: {y: -24 kN}}
questions:
  Ay: {ask: Ry(A), unit: kN}
  Dy: {ask: Ry(D), unit: kN}
  idle: {ask: zero_force_members()}
  brace: {ask: state(EC)}
""" + "".join(
    f"  {name}: {{ask: force({name}), unit: kN}}\n" for name in ("AB", "AE", "BC", "BE", "EC", "EF", "CD", "CF", "FD")
)
ROD = """
model:
  nodes: {1: [0], 2: [2]}
  elements: {1: {nodes: [1, 2], E: 200 GPa, A: 800 mm^2}}
  supports: {1: pin}
  loads: {2: {x: LOAD kN}}
questions:
  F: {ask: force(1), unit: kN}
"""
# Right: R1 = 22.5, M1 = 27, R2 = 13.5; the moment is -27 at the wall and 13.5 at mid-span; the shear there is 4.5.
PROPPED = """
model:
  nodes: {1: [0], 2: [6]}
  elements: {1: {type: beam, nodes: [1, 2], E: 200 GPa, I: 5e7 mm^4, w: -6 kN/m}}
  supports: {1: fixed, 2: roller}
questions:
  R1: {ask: Ry(1), unit: kN}
  M1: {ask: Mz(1), unit: kN*m}
  R2: {ask: Ry(2), unit: kN}
  wall: {ask: "moment(1, 0)", unit: kN*m}
  middle: {ask: "moment(1, 3)", unit: kN*m}
  shear: {ask: "shear(1, 3)", unit: kN}
"""
SIZING = """
parameters: {P: 12 kN, d: 10 mm, area: pi*d^2/4, sigma: P/area}
questions:
  area: {ask: area, unit: mm^2}
  sigma:
    ask: sigma
    unit: MPa
    mistakes: [{ask: P/d^2, feedback: "The section is round, not square.", credit: 25%}]
  margin: {ask: 250 MPa / sigma}
"""


def walls(*values, problem=WALLS):
    return mark(problem, **dict(zip(("u2", "u3", "F1", "F2", "F3", "R1", "R4"), values, strict=True)))


def charged(marked):
    """The answers that lost points. All the other wrong ones must follow in full."""
    judged = marked.judged()
    assert all(share == 1 for verdict, _, share in judged.values() if verdict == "follow_through")
    return {name: each for name, each in judged.items() if each[0] == "wrong"}


def test_a_wrong_lever_arm_is_one_error_at_the_reactions():
    marked = mark(ROOF, Ay=15, By=20, AB=11.25, AC=-18.75, BC=-28.28)
    assert charged(marked) == {"Ay": wrong("equilibrium")}
    assert "in moment about" in marked.problem.summary


@pytest.mark.parametrize(
    "forces",
    [
        {"AB": 24, "AE": -30, "BC": 24, "EC": -10, "EF": -16, "CD": 16, "CF": 6},  # by joints, from the left
        {"FD": -10, "CD": 8, "EF": -8, "CF": 6, "EC": -10, "BC": 16},  # by joints, from the right
        {"AB": 24, "BC": 24, "EF": -8, "CD": 8},  # by sections, each from its nearer side
    ],
)
def test_wrong_reactions_are_followed_whichever_way_the_student_went_on(forces):
    assert charged(mark(GIRDER, Ay=18, Dy=6, **forces)) == {"Ay": wrong("equilibrium")}


def test_a_slip_at_one_joint_names_the_joint():
    # At E, 5.3 kN too much went upwards.
    marked = mark(GIRDER, Ay=16, Dy=8, AE=-26.67, BC=21.33, BE=24, EC=-4.5, EF=-17.73, CF=2.7, CD=17.73)
    assert list(charged(marked).values()) == [wrong("equilibrium")]
    assert "E" in marked.problem.nodes


def test_an_error_in_a_force_that_was_not_asked_is_charged_once():
    marked = mark(GIRDER, Ay=16, Dy=8, BC=21.33, EF=-17.73, CF=2.7, CD=17.73)
    assert len(charged(marked)) == 1


def test_a_state_follows_from_a_force_that_was_not_asked():
    # At E, 11.3 kN too much went upwards, which puts EC into tension.
    marked = mark(GIRDER, Ay=16, Dy=8, BC=21.33, EF=-25.73, CF=-3.3, CD=25.73, brace="T")
    assert marked["brace"].verdict == "follow_through"


def test_a_misread_load_is_fitted_and_named():
    marked = walls(0.29, 0.22, 29, -7, -22, -29, -22)
    assert charged(marked) == {"u2": wrong("wrong-datum")}
    assert "the load at node 2 is 36 kN" in marked.problem.summary


def test_one_modulus_for_all_is_one_datum():
    marked = walls(0.238, 0.190, 25, -5, -20, -25, -20)
    assert charged(marked) == {"u2": wrong("wrong-datum")}
    assert "every element is 5% too high" in marked.problem.summary


def test_one_direction_cosine_reversed():
    marked = mark(FAN, u4=2.778, v4=-1.852, F1=3.704, F2=46.30, F3=-22.22, Rx1=-2.222, Ry1=-2.963)
    assert charged(marked) == {"u4": wrong("angle-sign")}
    assert marked.problem.members == ("1",)


def test_a_direction_cosine_reversed_in_the_method_of_joints():
    # EC was taken to rise from E, so that it seems to be in tension, and the joints go on from there.
    marked = mark(GIRDER, Ay=16, Dy=8, AB=21.33, AE=-26.67, BC=21.33, BE=24, EC=13.33, EF=-32, CF=8, CD=32)
    assert list(charged(marked)) == ["EC"]
    assert "angle-sign" in marked["EC"].feedback


@pytest.mark.parametrize(
    ("code", "values"),
    [
        ("load-misplaced", (0.15, 0.3, 15, 15, -30, -15, -30)),  # 30 kN on node 3, beside its own 15
        ("support-misplaced", (0.15, 0, 15, -15, 0, -15, 0)),  # node 3 held in place of node 4
    ],
)
def test_something_in_the_wrong_place(code, values):
    marked = walls(*values)
    assert len(charged(marked)) == 1
    assert code in marked["u2"].feedback or marked["u2"].diagnosis == code


def test_one_stiffness_for_all():
    # K = [200 -100; -100 200] under 30 and -12 kN.
    marked = walls(0.16, 0.02, 16, -14, -2, -16, -2, problem=UNEVEN_WALLS)
    assert charged(marked) == {"u2": wrong("same-area")}


def test_two_mistakes_before_the_displacements():
    # One stiffness for all, and the load on node 3 reversed.
    marked = walls(0.24, 0.18, 24, -6, -18, -24, -18, problem=UNEVEN_WALLS)
    assert set(marked.problem.causes) == {"same-area", "load-sign"}
    assert len(charged(marked)) == 2


def test_right_work_with_a_rounded_stiffness_gets_full_marks():
    assert mark(UNEVEN_WALLS, u2=0.131, u3=0.00557).judged() == {}


def test_three_percent_off_is_still_wrong():
    assert mark(UNEVEN_WALLS, u2=0.1309 * 1.03, u3=0.00545).judged() == {"u2": UNEXPLAINED}


@pytest.mark.parametrize(("load", "typed"), [("40", 9), ("40", 50), ("18.75", "20.00")])
def test_one_chance_match_is_no_diagnosis(load, typed):
    assert mark(ROD.replace("LOAD", load), F=typed).judged() == {"F": UNEXPLAINED}


def test_no_work_earns_nothing():
    assert set(walls(0.00001, 0, 0, 0, 0, 0, 0).judged().values()) == {UNEXPLAINED}


def test_no_idle_member_does_not_follow_from_a_wrong_displacement():
    assert mark("member-sizing", u2=0.31, zero_force="none").judged()["zero_force"] == UNEXPLAINED


def test_an_unreadable_answer_is_said_to_break_the_chain():
    assert "u2 could not be read" in mark("heated-bar", u2="0.8 mmm", P1=8)["P1"].feedback


def test_that_nothing_explains_an_answer_is_said_once_with_something_to_check():
    marked = walls(0.71, -0.13, 4.4, 9.3, -51, 13.1, 2.9)
    assert sum("no common mistake" in answer.feedback for answer in marked.values()) == 1
    assert "out of balance" in marked["u2"].feedback or "does not match" in marked["u2"].feedback


def test_a_wrong_redundant_is_followed_through_a_beam():
    marked = mark(PROPPED, R2=14.7, R1=21.3, M1=19.8, wall=-19.8, middle=17.1, shear=3.3)
    assert len(charged(marked)) == 1


def test_the_opposite_convention_for_moments_is_charged_once():
    marked = mark(PROPPED, R2=13.5, R1=22.5, M1=27, wall=27, middle=-13.5, shear=4.5)
    assert charged(marked) == {"wall": wrong("sign")}
    assert "opposite sign convention" in marked["wall"].feedback


def test_a_habit_is_charged_on_three_answers():
    forces = {"AB": -21.33, "AE": 26.67, "BC": -21.33, "BE": -24, "EC": 13.33, "EF": 10.67, "CD": -10.67, "CF": -8}
    assert len(charged(mark(GIRDER, Ay=16, Dy=8, **forces))) <= 3


def test_an_authors_formulas_are_followed_with_no_model():
    assert mark(SIZING, area=90, sigma=133.3, margin=1.875).judged() == {
        "area": UNEXPLAINED,
        "sigma": follows(),
        "margin": follows(),
    }


def test_an_authors_own_mistake():
    marked = mark(SIZING, area=78.54, sigma=120, margin=2.083)
    assert marked.judged() == {"sigma": wrong("authored", 0.25), "margin": follows("authored")}
    assert marked["sigma"].feedback == "The section is round, not square."


def test_threads_that_share_a_marker_agree_with_one_alone():
    rng = Random(3)
    scripts = [[value * rng.choice([1, 1, -1, 1.3]) for value in (0.25, 0.2, 25, -5, -20, -25, -20)] for _ in range(24)]
    with ThreadPoolExecutor(6) as threads:
        together = list(threads.map(lambda values: walls(*values, problem=WALLS + "# shared\n").judged(), scripts))
    assert together == [walls(*values).judged() for values in scripts]


@pytest.mark.parametrize(
    ("values", "points"),
    [
        ((0.25, 0.2, 25, 5, -20, -25, -20), 6.5),
        ((0.31, 0.2, 31, -11, -20, -31, -20), 6),
        ((0.2, 0.1, 20, -10, -10, -20, -10), 6.5),
        ((0.2, 0.1, 20, -10, -10, 20, -10), 6),
        ((0.37, 0.13, 37, -24, -13, -37, -13), 2.5),
    ],
)
def test_the_examples_of_the_marking_rules(values, points):
    assert walls(*values).problem.score == points


def test_one_close_match_is_just_enough_for_a_common_mistake():
    assert mark(WALLS, u2=0.2).judged() == {"u2": wrong("load-omitted")}


def test_a_reduced_matrix_of_another_size_is_read_in_the_same_units():
    # With the right end free to turn, this is a propped cantilever: v = 7PL³/768EI, and the prop takes 5P/16.
    problem = """
model:
  defaults: {type: beam, E: 200 GPa, I: 5e7 mm^4}
  nodes: {1: [0], 2: [2], 3: [4]}
  elements: {1: [1, 2], 2: [2, 3]}
  supports: {1: fixed, 3: fixed}
  loads: {2: {y: -16 kN}}
questions:
  K: {ask: reduced_stiffness(), unit: kN/m}
  v2: {ask: v(2), unit: mm}
  R3: {ask: Ry(3), unit: kN}
"""
    marked = mark(problem, K="[30000 0 15000; 0 40000 10000; 15000 10000 20000]", v2=-0.933, R3=5)
    assert charged(marked) == {"K": wrong("fixed-as-pin")}


def test_a_moment_from_a_rounded_reaction_is_right():
    # The reaction is 102.4 kN and the wall's moment 408.1 kN·m. From 102 and 408, the tip's 22 comes out as 19.75.
    problem = """
model:
  nodes: {1: [0], 2: [5.9]}
  elements: {1: {type: beam, nodes: [1, 2], E: 200 GPa, I: 5e8 mm^4, w: -10 kN/m}}
  supports: {1: fixed}
  loads: {2: {y: -43.4 kN, rz: 22 kN*m}}
questions:
  R: {ask: Ry(1), unit: kN}
  tip: {ask: "moment(1, 5.9)", unit: kN*m}
"""
    assert mark(problem, R=102, tip=19.75).judged() == {}


def test_a_reaction_reversed_throughout_is_one_habit_for_forces_and_moments():
    problem = """
model:
  nodes: {1: [0, 0], 2: [0.0, 4], 3: [5, 4]}
  elements:
    1: {nodes: [1, 2], type: frame, E: 200 GPa, A: 5200 mm^2, I: 85e6 mm^4}
    2: {nodes: [2, 3], type: frame, E: 200 GPa, A: 6500 mm^2, I: 120e6 mm^4, w: -11 kN/m}
  supports: {1: {x: 0, y: 0, rz: 0}, 3: {x: 0, y: 0, rz: 0}}
  loads: {2: {x: 10 kN}}
questions:
  u2: {ask: "u(2)", unit: mm}
  v2: {ask: "v(2)", unit: mm}
  rotation2: {ask: "rotation(2)", unit: mrad}
  Rx1: {ask: "Rx(1)", unit: kN}
  Ry1: {ask: "Ry(1)", unit: kN}
  Mz1: {ask: "Mz(1)", unit: kN*m}
  Ry3: {ask: "Ry(3)", unit: kN}
  Mz3: {ask: "Mz(3)", unit: kN*m}
  force1: {ask: "force(1)", unit: kN}
"""
    reactions = {"Rx1": -3.83, "Ry1": -23.7, "Mz1": 4.99, "Ry3": -31.3, "Mz3": 29.4}
    marked = mark(problem, u2=0.0532, v2=-0.0912, rotation2=-0.627, force1=-23.7, **reactions)
    assert list(charged(marked).values()) == [wrong("sign")] * 3


def test_elimination_rounded_at_each_step_is_right():
    # K = [536.7 -120; -120 155] kN/mm. With a multiplier of 0.223, -5 + 6.24 = 1.24, and u3 is 1.24/128 for 0.00984.
    problem = (
        WALLS.replace("k: 100 kN/mm}, 2", "k: 416.7 kN/mm}, 2").replace("30 kN", "28 kN").replace("15 kN", "-5 kN")
    )
    problem = problem.replace("k: 100 kN/mm}, 3", "k: 120 kN/mm}, 3").replace("k: 100", "k: 35")
    assert mark(problem, u2=0.0544, u3=0.00969, F1=22.7, F3=-0.339, R4=-0.339).judged() == {}


def test_copying_the_given_temperatures_earns_nothing():
    assert set(mark("layered-wall", T2=680, T3=30, flux=0, heat=0).judged().values()) == {UNEXPLAINED}


def test_a_conductivity_ten_times_too_large_is_one_datum():
    # Resistances of 1/12, 1/50 and 1/24 K/W pass 4483 W.
    marked = mark("layered-wall", K="[12 -12 0; -12 62 -50; 0 -50 74]", T2=306.4, T3=216.8, flux=2241, heat=4483)
    assert charged(marked) == {"K": wrong("wrong-datum")}


def test_a_moment_of_the_wrong_sense_is_a_broken_equation():
    marked = mark("king-post-truss", Ax=-8, Ay=20.4, Cy=9.6, AD=-34, AB=35.2, CD=-21.5, BD=30)
    assert list(charged(marked)) == ["Ay"]
    assert "out of balance in moment about A" in marked["Ay"].feedback


def test_a_near_miss_is_called_close():
    assert "close" in mark(ROD.replace("LOAD", "40"), F=41.3)["F"].feedback


def test_a_wrong_difference_of_displacements_does_not_move_a_support():
    marked = mark(WALLS + "  gap: {ask: u(2) - u(1), unit: mm}\n", gap=0.31, F1=31, F2=-11, F3=-20)
    assert charged(marked) == {"gap": UNEXPLAINED}
