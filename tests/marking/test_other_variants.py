"""A rod of 10 kN/mm is pulled by a load that differs from variant to variant."""

import pytest

import grader
from tests.grading import write_csv

ROD = """
format: 1
id: rod
title: A rod
parameters: {P: {value: 14 kN, vary: {from: 14, to: 30, step: 4}}}
model:
  nodes: {1: [0], 2: [2]}
  elements: {1: {nodes: [1, 2], E: 200 GPa, A: 100 mm^2}}
  supports: {1: pin}
  loads: {2: {x: P}}
questions:
  k: {ask: axial_stiffness(1), unit: kN/mm}
  u: {ask: u(2), unit: mm}
  F: {ask: force(1), unit: kN}
  R: {ask: Rx(1), unit: kN}
"""


@pytest.fixture
def graded(tmp_path):
    (tmp_path / "rod.yaml").write_text(ROD, "utf-8")
    path = tmp_path / "hw.yaml"
    path.write_text("format: 1\nid: hw\nproblems: [rod.yaml]\nvariants: {count: 20, seed: any}\n", "utf-8")
    own = next(row["value"] for row in grader.solve(path, "1001") if row["question"] == "F")

    def with_load(load_of, asked=("k", "u", "F", "R"), wrong=()):
        load = load_of(own)
        answers = {"k": 10, "u": load / 10, "F": load, "R": -load} | dict(wrong)
        results = grader.grade(path, write_csv(tmp_path / "a.csv", "rod", {q: answers[q] for q in asked}, "1001"))
        return results.students[0], results.review

    return with_load


def another(load):
    return 22 if load != 22 else 18


def test_they_earn_only_what_is_right_for_the_students_own_numbers(graded):
    student, review = graded(another)
    assert [answer.score for answer in student.answers] == [1, 0, 0, 0]
    assert student.other_variants
    assert "match variant" in review[0].message


def test_a_load_that_is_no_variants_is_a_misread_one(graded):
    student, review = graded(lambda own: own + 1.3)
    assert (student.other_variants, review) == ((), ())
    assert sum(answer.verdict == "follow_through" for answer in student.answers) == 2


def test_one_answer_may_be_chance(graded):
    _, review = graded(another, ["u"])
    assert "may be chance" in review[0].message


def test_work_on_them_may_be_rounded_and_have_a_slip(graded):
    student, _ = graded(lambda own: another(own) * 1.003, wrong={"k": 11})
    assert student.other_variants
