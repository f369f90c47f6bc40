import pytest

from grader.bank import Key
from grader.reporting.given_tables import given_data
from grader.reporting.typesetting.block_text import block_lines
from tests.reporting.invented_course import problem
from tests.reporting.invented_problems import key_of, load


def text(key):
    return " ".join(" ".join(line for block in given_data(key) for line in block_lines(block)).split())


def rod(area, statement="A rod."):
    parameters = {"d": "20 mm", "A0": "300 mm^2", "round": "pi*d^2/4"}
    bar = problem({"E": "200 GPa", "A": area}, [0, 1], [[1, 2]], {1: "fixed"}, ["u(2)"], parameters)
    return text(Key(load(bar | {"statement": statement}).problems[0], {}))


@pytest.mark.parametrize(
    ("area", "statement", "wanted"),
    [
        ("pi*d^2/4", "Its diameter is {d}.", "from d = 20 mm"),
        ("round", "Its diameter is {d}.", "from d = 20 mm"),
        ("round", "No size is stated.", "(20 mm)"),
        ("(10 mm)*(30 mm)", "No size is stated.", "30"),
    ],
)
def test_an_area_that_is_to_be_worked_out_is_not_given(area, statement, wanted):
    shown = rod(area, statement)
    assert wanted in shown
    assert "m^2" not in shown


def test_an_area_that_is_given_or_stated_is_shown():
    assert "300 mm^2" in rod("A0")
    assert "600 mm^2" in rod("2*A0")
    assert "m^2" in rod("round", "Its area is {round}.")


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("reversed-beam", ["1 0 pin", "3 7 m roller", "-8 kN 3 kN*m", "-5 kN/m 3 kN/m", "1 1 m 12 kN", "-6 kN*m"]),
        ("gable", ["1 0 0 fixed", "5 10 m 0 pin", "Hinged at node"]),
        ("two-storeys", ["held in y, rotation", "7 bar 1 to 4", "5, 6"]),
        ("sprung-beam", ["ground to 1, against rotation", "ground to 2, along y"]),
        ("kelvin-fin", ["1 0 400 K", "Convection at node", "300 K"]),
        ("fahrenheit-wall", ["200 degF", "40 degF"]),
        ("pin-fin", ["from d = 8 mm 40 W/(m^2*K) from d = 8 mm"]),
        ("dam", ["1, 2, 4", "strain", "-24 kN/m^3", "1 to 4", "98 kPa 49 kPa"]),
    ],
)
def test_all_that_a_model_is_given_is_listed(name, wanted):
    shown = text(key_of(name))
    assert [words for words in wanted if words not in shown] == []


@pytest.mark.parametrize(("statement", "listed"), [("A rod carries {P}.", True), ("A rod carries $P$ = {P}.", False)])
def test_the_symbols_of_a_formula_are_explained_where_the_figure_has_numbers(statement, listed):
    asked = [{"ask": "u(2)", "unit": "mm"}, {"ask": "force(1)", "symbols": ["P"]}]
    section = {"E": "200 GPa", "A": "300 mm^2"}
    bar = problem(section, [0, 1], [[1, 2]], {1: "fixed"}, asked, {"P": "7 kN"}, loads={2: {"x": "P"}})
    shown = text(Key(load(bar | {"statement": statement}).problems[0], {}))
    assert shown.count("7 kN") == 1 + listed
