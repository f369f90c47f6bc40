"""Problem files as different authors write them, against closed forms."""

import json
import math

import pytest

import grader
from grader.workflows.validation import validate

US = "units: {length: in, force: lb}"
SI = "E: 200 GPa, A: 100 mm^2, L: 2 m, P: 10 kN"  # PL/EA is 1 mm


@pytest.fixture
def bar(tmp_path):
    """Writes a bar that is held at node 1 and pulled at node 2, with one question."""

    def write(question="ask: u(2), unit: mm", parameters=SI, element="", end="L", loads="{2: {x: P}}", top=""):
        path = tmp_path / "bar.yaml"
        path.write_text(
            f"format: 1\nid: bar\ntitle: A bar\n{top}\nparameters: {{{parameters}}}\nmodel:\n"
            f"  nodes: {{1: [0], 2: [{end}]}}\n  elements: {{1: {{nodes: [1, 2], E: E, A: A, {element}}}}}\n"
            f"  supports: {{1: pin}}\n  loads: {loads}\nquestions:\n  q: {{{question}}}\n",
            encoding="utf-8",
        )
        return path

    return write


def solved(path):
    assert validate(str(path)).faults == []
    return grader.solve(path)[0]["value"]


def verdict(path, answer):
    sheet = path.with_name("pat.csv")
    sheet.write_text(f"question,answer\nq,{answer}\n", encoding="utf-8")
    return grader.grade(path, sheet).students[0].answers[0].verdict


@pytest.mark.parametrize(
    ("alpha", "dT"),
    [
        ("12e-6 1/K", "50 K"),
        ("12e-6 1/degC", "50"),
        ("12e-6 per degC", "90 degF"),
        ("12e-6 /delta_degC", "50 delta_degC"),
        ("6e-6", "100 degF"),
        ("6e-6 /degF", "100"),
    ],
)
def test_a_heated_bar_grows_by_alpha_dT_L(bar, alpha, dT):
    assert solved(bar(element=f"alpha: {alpha}, dT: {dT}", loads="{}")) == pytest.approx(1.2)


@pytest.mark.parametrize(("end", "metres"), [("hypot(L, 1.5 m)", 2.5), ("3_000 mm", 3), ("2*L*cos(pi/3)", 2)])
def test_a_coordinate(bar, end, metres):
    assert solved(bar(end=end)) == pytest.approx(metres / 2)


@pytest.mark.parametrize("loads", ["", "null", "~", "[]"])
def test_an_empty_section_is_absent(bar, loads):
    assert solved(bar(loads=loads)) == 0


@pytest.mark.parametrize("more", ['unit: ""', "unit: dimensionless", "unit: null, symbols: [], expect: ~"])
def test_a_strain_has_no_unit(bar, more):
    assert solved(bar(f"ask: strain(1), {more}")) == pytest.approx(5e-4)


def test_json_as_a_program_writes_it(tmp_path):
    model = {"nodes": {1: [0], 2: [1]}, "elements": {1: {"nodes": [1, 2], "k": 4}}, "supports": None}
    questions = {"q": {"ask": "entry(stiffness(), 1, 2)"}}
    data = {"$schema": "s.json", "format": 1, "id": "s", "title": "\U0001d703", "model": model, "questions": questions}
    (tmp_path / "s.json").write_text(json.dumps(data, indent="\t"), encoding="utf-8")
    assert (solved(tmp_path / "s.json"), grader.load(tmp_path / "s.json").title) == (-4, "\U0001d703")


def test_bare_parameters_take_their_dimension_through_expressions(bar):
    parameters = "E: 30e6, d: 2, A: pi*d^2/4, a: 100, b: 20, P: 1000, t: 60 deg"
    given = {"parameters": parameters, "end": "a + b", "loads": "{2: {x: P*cos(t)}}", "top": US}
    stress = bar("ask: force(1)/A, unit: ksi, expect: 4*P*cos(t)/(pi*d^2)", **given)
    assert solved(stress) == pytest.approx(0.5 / math.pi)
    stretch = bar("ask: u(2), unit: mm, expect: P*cos(t)*(a + b)/(E*A)", **given)
    assert solved(stretch) == pytest.approx(25.4 * 500 * 120 / (30e6 * math.pi))


@pytest.mark.parametrize("value", ["2*10^3 mm", "4000/2 mm", "sqrt(4e6) mm"])
def test_bare_numbers_in_vary_take_the_unit_of_a_computed_value(bar, value):
    path = bar(parameters=SI.replace("2 m,", f"{{value: {value}, vary: [3000]}},"))
    assert grader.solve(with_variants(path), student="1")[0]["value"] == pytest.approx(1.5)


def with_variants(path):
    assignment = path.with_name("hw.yaml")
    assignment.write_text("format: 1\nid: hw\nproblems: [bar.yaml]\nvariants: {count: 3}\n", encoding="utf-8")
    return assignment


def test_a_variant_without_a_finite_answer_is_a_fault(bar):
    path = bar("ask: sqrt(force(1)/P0)", SI.replace("10 kN", "{value: 10 kN, vary: [-5]}, P0: 1 kN"))
    assert "no finite number" in validate(str(with_variants(path))).faults[0]


@pytest.mark.parametrize("expect", ["2*cos(60 deg)", "2*cos(t)", "1, symbols: [P, L, E, A]"])
def test_a_bare_expect_is_in_the_unit_of_the_question(bar, expect):
    assert solved(bar(f"ask: u(2), unit: mm, expect: {expect}", f"{SI}, t: 60 deg")) == pytest.approx(1)


def test_a_closed_form_must_hold_away_from_the_given_values(bar):
    path = bar("ask: u(2), symbols: [P, L, E, A], expect: P*(2 m)/(E*A)")
    assert "'expect' is" in validate(str(path)).faults[0]


def test_terms_that_cancel_give_zero(bar):
    assert solved(bar("ask: u(2) - P*L/E/A*(0.1 + 0.2)/0.3, expect: 0")) == 0


def test_an_absolute_tolerance_in_per_cent_is_scaled_once(bar):
    path = bar("ask: strain(1), unit: '%', tolerance: {absolute: 0.01 %}")
    assert (verdict(path, "0.058"), verdict(path, "0.07")) == ("correct", "wrong")


def test_a_derived_symbol_leaves_alone_what_the_answer_also_holds(bar):
    path = bar("ask: u(2), symbols: [P, k]", f"{SI}, k: E*A/L", "alpha: 1e-5, dT: 50")
    assert (verdict(path, "P/k + 0.001"), verdict(path, "P/1e7 + 0.001")) == ("correct", "wrong")
