import re
import subprocess
import sys

import pytest

from grader.bank import Key
from grader.reporting.pages.solution_page import solution_page
from grader.reporting.worked.worked_text import worked_text
from tests.reporting.invented_course import problem, random_frame
from tests.reporting.invented_problems import BANK, INVENTED, assignment_of, key_of, load
from tests.reporting.page_text import text_of


def squeezed(name):
    return " ".join(worked_text(key_of(name)).split())


def test_the_heated_bar_is_worked_as_by_hand():
    text = squeezed("heated-bar")
    steps = [
        "k2 (N/m) = 1e7 x [ 1 -1 ] u2 [ -1 1 ] u3",
        "f2 (N) = [ -10000 ] u2 [ 10000 ] u3",
        "K (N/m) = 1e7 x [ 1 -1 0 ] u1 [ -1 2 -1 ] u2 [ 0 -1 1 ] u3",
        "K_r (N/m) = [ 2e7 ] u2 F_r (N) = [ 10000 ] u2",
        "2 5e-4 0.5",
        "2 -0.5 -5e-4 -15 -150 compression",
        "1 -5 3 -15",
        "Forces in x (kN) 20 -20 0",
    ]
    places = [text.index(step) for step in steps]
    assert places == sorted(places)


@pytest.mark.parametrize("name", [*BANK, *INVENTED])
def test_any_working_balances_and_suits_any_console(name):
    text = worked_text(key_of(name))
    assert text.isascii()
    assert not re.search(r"\b(nan|inf|undefined)\b", text)
    assert set(re.findall(r"(?:Forces in|Moments about|Torques|Heat \().* (\S+)$", text, re.MULTILINE)) <= {"0"}


def test_a_further_case_repeats_no_element_and_a_mechanism_gets_no_numbers():
    first, second = squeezed("member-sizing").split("Without the unloaded member")
    assert "k1 (" in first
    assert "k1 (" not in second
    assert "node 2 can move" in second
    assert "Displacements" not in second


def test_a_computed_answer_shows_what_went_into_it():
    assert "with force(3) = -45 kN and allowed = 100 MPa, gives 4.5 cm" in squeezed("member-sizing")


def test_an_unloaded_model_is_not_solved_for_zeros():
    assert "Displacements" not in squeezed("spring-network")


def test_a_large_model_leaves_its_matrices_out():
    assert "The matrix has 162 rows, too many to show." in squeezed("lattice")


def test_the_page_has_the_key_and_the_working_of_the_variant():
    assignment = assignment_of("own-numbers")
    load = assignment.key(assignment.problems[3], 7).instance.values["P"] / 1000
    text = text_of(solution_page(assignment, 7))
    assert "For variant 7 of 40" in text
    assert f"R2y Reaction at node 2 in y {load / 2:g} kN" in text
    assert text.count("Equilibrium check") == 4


def test_the_text_needs_no_templates():
    code = "import sys, grader.reporting.worked.worked_text; sys.exit('jinja2' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def assert_in_order(text, steps):
    places = [text.index(step) for step in steps]
    assert places == sorted(places)


def test_a_simple_span_is_worked_as_by_hand():
    """With EI = 8000 kN·m², the end rotations are wL³/24EI."""
    steps = [
        "a stiffness is in kN/m between two displacements, in kN between a displacement and a rotation",
        "k1 (kN/m, kN, kN*m) = 37.037 x [ 12 36 -12 36 ] v1 [ 36 144 -36 72 ] theta1",
        "f1 (kN, kN*m) = [ -12 ] v1 [ -12 ] theta1 [ -12 ] v2 [ 12 ] theta2",
        "K_r (kN*m) = 2666.7 x [ 2 1 ] theta1 [ 1 2 ] theta2",
        "1 0 -0.0045",
        "f'1 (kN, kN*m) = [ 12 ] v'1 [ 0 ] theta1",
        "1 3 18 0 -8.4375",
        "Moments about the origin (kN*m) -72 72 0",
    ]
    assert_in_order(squeezed("simple-span"), steps)


def test_temperatures_are_worked_on_the_problems_own_scale():
    """kA/L = 2 and hA = 6, so (2 + 6)·T₂ = 2·200 + 6·40."""
    steps = ["T1 = 200 degF", "[ 8 ] T2 F_r (Btu/h) = [ 640 ] T2", "1 200 2 80", "Heat (Btu/h) 0 240 -240 0"]
    assert_in_order(squeezed("fahrenheit-wall"), steps)
    assert_in_order(squeezed("kelvin-fin"), ["f1 (W) = [ 7.5 ] T1", "T1 = 400 K", "T (K) ------------ 1 400"])


def test_a_plane_element_shows_what_its_matrix_is_made_of():
    assert_in_order(squeezed("dam"), ["B1 (1/m)", "D1 (Pa)", "k1 (N/m)", "f1 (N)", "f_edge 1-4 (N)", "Von Mises"])


def statics(nodes, members, supports, loads, ask="stable()"):
    truss = problem({}, nodes, members, supports, [ask], loads=loads)
    del truss["model"]["defaults"]
    return " ".join(worked_text(Key(load(truss).problems[0], {})).split())


def test_a_statics_truss_is_worked_by_reactions_and_joints():
    text = statics([[0, 0], [8, 0], [4, 3]], [[1, 2], [1, 3], [3, 2]], {1: "pin", 2: "roller"}, {3: {"y": -60}})
    steps = [
        "8*R2y - 4 x 60 = 0",
        "R2y = 30 N",
        "Joint 1, in y: 0.6*N2 + 30 = 0",
        "N1 = 40 N, N2 = -50 N",
        "compression",
    ]
    assert_in_order(text, steps)
    assert not re.search("EA|matri|Displacement|Stress", text)


def test_a_truss_on_two_pins_starts_at_its_free_joint():
    text = statics([[0, 0], [8, 0], [4, 3]], [[1, 3], [3, 2]], {1: "pin", 2: "pin"}, {3: {"y": -60}})
    assert_in_order(text, ["Joint 3", "N1 = -50 N", "R1x = 40 N"])


def test_an_indeterminate_truss_with_no_stiffness_is_given_no_forces():
    nodes, supports = [[0, 0], [4, 0], [8, 0], [4, 3]], dict.fromkeys((1, 2, 3), "pin")
    text = statics(nodes, [[1, 4], [2, 4], [3, 4]], supports, {4: {"y": -60}})
    assert "statically indeterminate" in text
    assert "So " not in text
    assert "Member forces" not in text


def test_a_problem_with_no_model_is_worked_by_its_formulas():
    parameters = {"P": "12 kN", "b": "20 mm", "area": "b^2", "sigma": "P/area", "spare": "2*b"}
    questions = {"area": {"ask": "area", "unit": "mm^2"}, "half": {"ask": "sigma/2", "unit": "MPa"}}
    text = " ".join(worked_text(Key(load({"parameters": parameters, "questions": questions}).problems[0], {})).split())
    assert_in_order(text, ["12 kN 20 mm", "area b^2 400 mm^2", "sigma P/area", "gives 15 MPa"])
    assert "spare" not in text


@pytest.mark.parametrize("seed", range(8))
def test_any_frame_balances(seed):
    text = worked_text(Key(load(random_frame(seed)).problems[0], {}))
    assert set(re.findall(r"(?:Forces in|Moments about).* (\S+)$", text, re.MULTILINE)) == {"0"}
