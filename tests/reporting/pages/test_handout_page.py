import io
import json
import re
from dataclasses import replace

import openpyxl
import pytest

from grader.bank.variants import Variants
from grader.core.records import Person
from grader.notation import FORCE, LENGTH, Unit
from grader.reporting.pages.handout_page import guide_html, handout_page
from grader.reporting.workbooks.answer_sheet import sheet_as_workbook
from grader.reporting.workbooks.sheet_rows import sheet_rows
from tests import grading
from tests.browser import look_at
from tests.reporting.invented_problems import BANK, assignment_of, corner, load
from tests.reporting.page_text import text_of

PASTED = ["\u200e0012345\u200b", "'0012345", "12345.0"]
IDS = [
    *(f"{n * 7919:07}" for n in range(1, 30)),
    *("12345", "0012345", " #12 345\t", "００１２３４５", "AB123", "ab123", "Zoë", "Zoe\u0308", "İSTANBUL", "ΟΔΟΣ"),
    *("学号7", "x😀", "a\u00a0b", "a\ufeffb", "a\x85b", "000", *PASTED, "<b>7</b>"),
]
_TYPE_EACH = """
const field = document.getElementById("student"), place = document.querySelector(".varies");
const seen = {before: place.textContent};
seen.loads = IDS.map(id => {
  field.value = id;
  document.querySelector("button").click();
  return place.querySelector(".statement").textContent;
});
seen.whose = document.getElementById("whose").textContent;
field.dispatchEvent(new window.Event("input"));
return {...seen, whileTyping: place.textContent};
"""


def varied():
    parameters = {"P": {"value": "5 kN", "vary": {"from": 100, "to": 999, "step": 1}}}
    questions = {"R": {"ask": "Rx(1)", "prompt": "Reaction under {P}"}}
    assignment = load(corner(4, 3, "P", parameters=parameters, statement="{P}", questions=questions))
    return replace(assignment, variants=Variants(23, 'höst "26" </script>'))


def own_load(assignment, student_id):
    return assignment.key(assignment.problems[0], assignment.variant_of(student_id)).parameter_text("P")


def test_the_page_picks_the_variant_that_the_grader_does():
    assignment = varied()
    [seen] = look_at([(handout_page(assignment), 800)], _TYPE_EACH.replace("IDS", json.dumps(IDS)))
    assert seen["loads"] == [own_load(assignment, student_id) for student_id in IDS]
    assert seen["before"] == seen["whileTyping"] == "Type your student ID above to see this problem."
    assert "<b>7</b>" in seen["whose"]
    assert {seen["loads"][IDS.index(pasted)] for pasted in PASTED} == {own_load(assignment, "0012345")}


def test_a_page_for_one_student_has_their_numbers_alone():
    assignment = varied()
    page = handout_page(assignment, Person("0012345", "Pat Placeholder"))
    assert set(re.findall(r"\d+ kN", page)) == {own_load(assignment, "0012345")}
    assert "Pat Placeholder" in page
    assert "<script" not in page


@pytest.mark.parametrize("name", BANK)
def test_nothing_handed_out_depends_on_an_answer_or_holds_one(name):
    assignment = assignment_of(name)
    [problem] = assignment.problems
    blank = replace(problem, questions=tuple(replace(q, expect="", answer="") for q in problem.questions))
    without = replace(assignment, problems=(blank,))
    without.key(blank).values.clear()
    assert handout_page(without) == handout_page(assignment)
    assert sheet_rows(without, None) == sheet_rows(assignment, None)
    text = text_of(handout_page(assignment))
    assert not [q.expect for q in problem.questions if len(q.expect) > 11 and q.expect in text]
    assert not re.search("data-motion|deformed", handout_page(assignment))


def test_the_page_has_the_conventions_the_data_and_every_question():
    page = handout_page(assignment_of("heated-bar"))
    text = text_of(page)
    for words in (
        "Tension is positive",
        "13 points",
        "2 2 to 3 100 GPa",
        "3 × 3 matrix, in the order u 1 , u 2 , u 3",
        "u2 Displacement of node 2 in x mm 2",
        "tension / compression / zero",
    ):
        assert words in text
    assert "<mi>α</mi>" in page


def test_a_further_case_lists_only_what_differs():
    case = text_of(handout_page(assignment_of("roller-direction"))).partition("Case 2")[2]
    assert "except: Node x y Support 3 0 1 m held in x Id" in case


def test_a_case_without_a_figure_is_kept_back():
    assert handout_page(assignment_of("member-sizing")).count("<svg") == 1


def test_a_formula_problem_gives_no_sample_value():
    assert not re.search(r"\d (kN|GPa|m\b|N/m)", text_of(handout_page(assignment_of("three-bar-fan"))))
    assert not re.search(r"\d (m\b|N/m)", text_of(handout_page(assignment_of("spring-network"))))


def test_a_computed_value_that_is_asked_for_is_not_in_the_data():
    parameters = {"mass": 300, "W": "mass * 9.81 N"}
    assert "2943" not in text_of(
        handout_page(load(corner(4, 3, "W", parameters=parameters, questions={"W": {"ask": "W"}})))
    )


def test_the_sheet_names_a_varying_number_until_the_variant_is_known():
    assignment = varied()
    assert sheet_rows(assignment, None)[0].prompt == "Reaction under P"
    assert sheet_rows(assignment, assignment.variant_of("7"))[0].prompt == f"Reaction under {own_load(assignment, '7')}"


def test_the_sheet_has_a_row_of_the_right_kind_for_each_question():
    names = ("heated-bar", "settling-support", "opposed-loads-bar")
    rows = {row.question: row for name in names for row in sheet_rows(assignment_of(name), None)}
    assert (rows["K"].kind, rows["K"].shape, rows["K"].unit) == ("matrix", (3, 3), "N/m")
    assert rows["K"].prompt.endswith("(order: u1, u2, u3)")
    assert (rows["K_reduced"].kind, rows["u1"].kind, rows["u1"].unit) == ("formula_matrix", "formula", "")
    assert rows["state1"].options == ("tension", "compression", "zero")
    assert "\nb) It moves the joints" in rows["determinate"].prompt


def with_form(question_id, **changes):
    assignment = assignment_of("heated-bar")
    [problem] = assignment.problems
    [question] = (replace(q, form=replace(q.form, **changes)) for q in problem.questions if q.id == question_id)
    return replace(assignment, problems=(replace(problem, questions=(question,)),))


def test_mixed_units_are_given_entry_by_entry():
    units = Unit("kN/m", 1e3, FORCE / LENGTH), *[Unit("kN", 1e3, FORCE)] * 2, Unit("kN·m", 1e3, FORCE * LENGTH)
    assignment = with_form("k1", entry_units=units)
    assert "Units: kN/m kN kN kN·m kN/m, kN or kN·m, as fits the entry" in text_of(handout_page(assignment))
    [row] = sheet_rows(assignment, None)
    assert (row.unit, "in kN/m, kN or kN·m" in row.prompt) == ("", True)
    rules = openpyxl.load_workbook(io.BytesIO(sheet_as_workbook("", [row], ""))).active.data_validations.dataValidation
    hints = {str(rule.sqref): rule.prompt for rule in rules}
    assert [hints[cell] for cell in ("E8", "F8", "F9")] == ["In kN/m.", "In kN.", "In kN·m."]


def test_a_temperature_is_told_from_a_change():
    assignment = with_form("u2", role="temperature")
    assert "a temperature, not a change" in sheet_rows(assignment, None)[0].prompt
    assert all(words in text_of(handout_page(assignment)) for words in ("a temperature, not a change", "293.15 K"))


@pytest.mark.parametrize(
    ("element", "ask", "said", "unsaid"),
    [
        ("{type: beam, nodes: [1, 2], E: 2e11, I: 1e-6, w: -5}", "moment(1, 1 m)", ["v is the", "sags"], "Tension"),
        ("{type: shaft, nodes: [1, 2], G: 8e10, J: 1e-6}", "twist(2)", ["right-hand rule"], "displacement"),
        ("{type: conductor, nodes: [1, 2], conductivity: 5, A: 1}", "flux(1)", ["hot to cold"], "reaction"),
    ],
)
def test_the_signs_are_those_of_the_elements_and_the_questions(element, ask, said, unsaid):
    model = f"{{nodes: {{1: [0], 2: [3]}}, elements: {{1: {element}}}, supports: {{1: fixed}}}}"
    text = text_of(guide_html(grading.assignment_of(f"model: {model}\nquestions: {{a: {{ask: '{ask}'}}}}")))
    assert [words in text for words in (*said, unsaid)] == [*[True] * len(said), False]
