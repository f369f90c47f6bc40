import re
import subprocess
import sys

import pytest

from grader.reporting.pages.solution_page import solution_page
from grader.reporting.worked.worked_solution import worked_text
from tests.reporting.invented_problems import BANK, INVENTED, assignment_of, key_of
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
    assert set(re.findall(r"(?:Forces in|Moments about).* (\S+)$", text, re.MULTILINE)) <= {"0"}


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
    code = "import sys, grader.reporting.worked.worked_solution; sys.exit('jinja2' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
