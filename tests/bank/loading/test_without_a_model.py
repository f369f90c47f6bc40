"""Plain questions, an author's image, and the mistakes that an author foresees."""

import math

import pytest
from pytest import approx

import grader
from grader.reporting.pages.problem_html import problem_html
from grader.workflows.self_check.self_check_data import pack, unpack
from tests.bank.problems import loaded, refusal, solved, write

ROD = """
image: rod.svg
image_alt: A rod of diameter d under a load P
parameters: {P: 12 kN, d: 10 mm, area: pi*d^2/4, sigma: P/area}
questions:
  area: {ask: area, unit: mm^2, mistakes: [{ask: 314, feedback: That is for a radius.}]}
  sigma:
    ask: sigma
    unit: MPa
    mistakes: [{ask: P/d^2, feedback: The section is round, not square., credit: 25%}]
  safe: {ask: sigma < 100 MPa, mistakes: [{answer: yes, feedback: Compare again.}]}
  why: {prompt: Why?, choices: [Thin, Long], answer: a, mistakes: [{answer: b, feedback: Length plays no part.}]}
"""


@pytest.fixture(autouse=True)
def picture(tmp_path):
    (tmp_path / "rod.svg").write_text('<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg"/>', "utf-8")


def test_the_key_and_the_mistakes(tmp_path):
    assert solved(tmp_path, ROD)["sigma"] == approx(12000 / (25 * math.pi))
    key = loaded(tmp_path, ROD)
    mistakes = [question.mistakes[0] for question in key.problem.questions]
    assert [key.instance.answer(each.question) for each in mistakes] == [approx(314e-6), approx(120e6), True, "b"]
    assert mistakes[1][1:] == ("The section is round, not square.", 0.25)


def test_right_answers_earn_full_marks_and_reports_are_written(tmp_path):
    answers = "student_id,problem,question,answer\n7,p,area,78.5\n7,p,sigma,153\n7,p,safe,no\n7,p,why,a\n8,p,area,61\n"
    (tmp_path / "class.csv").write_text(answers, "utf-8")
    results = grader.grade(write(tmp_path, ROD), tmp_path / "class.csv", tmp_path / "out")
    assert [student.score for student in results.students] == [4, 0]


def test_the_page_shows_the_image_and_the_givens_but_no_answer(tmp_path):
    page = problem_html(loaded(tmp_path, ROD))
    assert '<img src="data:image/svg+xml;base64,' in page
    assert 'alt="A rod of diameter d under a load P"' in page
    assert "12 kN" in page
    assert "78.5" not in page
    assert "12 kN" not in problem_html(loaded(tmp_path, "given_data: false" + ROD))


def test_a_handout_carries_the_image_and_gives_no_choice_away(tmp_path):
    assignment = grader.load(write(tmp_path, ROD))
    (problem,) = unpack(pack(assignment), "handout").assignment.problems
    assert problem.image == assignment.problems[0].image
    assert [len(question.mistakes) for question in problem.questions] == [1, 1, 1, 0]


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("image: rod.svg", "image: rods.svg", 4, "Did you mean 'rod.svg'?"),
        ("image: rod.svg", "image: p.yaml", 4, "no PNG, JPEG or SVG"),
        ("image: rod.svg", "image: ../rod.svg", 4, "outside"),
        ("ask: P/d^2", "ask: P/d", 12, "wrong dimension"),
        ("ask: P/d^2", "ask: P > 0", 12, "another kind"),
        ("credit: 25%", "credit: 25", 12, "at most 1"),
        ("not square.", "see {D}.", 12, "single quotes"),
        ("answer: b", "answer: c", 14, "not one of the choices"),
        ("ask: sigma\n", "ask: stress(1)\n", 10, "there is none"),
    ],
)
def test_faults(tmp_path, old, new, line, words):
    message = refusal(tmp_path, ROD.replace(old, new))
    assert f"line {line}:" in message
    assert words in message
