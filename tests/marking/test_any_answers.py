"""Whatever is typed, marking gives verdicts, and a right answer keeps its marks whatever stands beside it."""

import random

import numpy as np
import pytest

from grader.bank import bank_files
from grader.marking.answers.parts import parts_of
from grader.marking.follow_through.working import Working
from tests.grading import UNEXPLAINED, assignment_of, follows, mark

PROBLEMS = [name for name, path in bank_files().items() if path.parent.name != "assignments"]
ODD = [
    "0",
    "1",
    "1e308",
    "-1e-320",
    "unbounded",
    "[1 2; 3 4]",
    "[0]",
    "5 kN (C)",
    "-5 T",
    "1,234",
    "7 MPa",
    "none",
    "yes",
]
FACTORS = [-1, 0, 1000, 1 / 12, 1.02, 0.37, 1e300]


def typed(value):
    rows = np.atleast_2d(value)
    text = "; ".join(", ".join(f"{entry:.4g}" for entry in row) for row in rows)
    return f"[{text}]" if np.ndim(value) else text


def spoilt(question, key, mistaken, rng):
    form, choice = question.form, rng.random()
    if choice < 0.2 or form.kind not in ("number", "matrix"):
        return rng.choice(ODD)
    if form.symbols:
        symbol, other = rng.choice(form.symbols), rng.choice([*form.symbols, "0", "2"])
        return f"-{question.expect}" if choice < 0.4 else question.expect.replace(symbol, other, rng.choice([1, 99]))
    value = mistaken.value(mistaken.parts[form.id]) if mistaken and choice < 0.7 else None
    with np.errstate(over="ignore"):
        return typed((key.values[form.id] * rng.choice(FACTORS) if value is None else value) / form.unit.factor)


@pytest.mark.parametrize("name", PROBLEMS)
def test_mixtures_of_right_mistaken_and_odd_answers(name, rounds=25):
    assignment, rng = assignment_of(name), random.Random(name)
    key = assignment.key(assignment.problems[0])
    mistakes = Working(key, parts_of(key.problem)).mistaken
    questions = [question for question in key.problem.questions if question.ask]
    for _ in range(rounds):
        mistaken, share = rng.choice([None, *mistakes]), rng.random()
        answered = rng.sample(questions, rng.randint(1, len(questions)))
        right = {q.id: key.text(q) for q in answered if rng.random() < share}
        marked = mark(name, **{q.id: right.get(q.id) or spoilt(q, key, mistaken, rng) for q in answered})
        assert {marked[question].verdict for question in right} <= {"correct"}
        assert all(0 <= answer.score <= answer.max_score for answer in marked.values())
        assert all(answer.feedback for answer in marked.values() if answer.verdict not in ("correct", "missing"))


def test_a_model_too_large_for_dense_matrices():
    nodes = ", ".join(f"{n}: [{n}]" for n in range(401))
    heat = {400: ", alpha: 1e-3, dT: 370"}
    elements = ", ".join(f"{n}: {{nodes: [{n - 1}, {n}], k: 1000{heat.get(n, '')}}}" for n in range(1, 401))
    problem = f"""
model: {{nodes: {{{nodes}}}, elements: {{{elements}}}, supports: {{0: pin}}, loads: {{400: {{x: 70}}}}}}
questions: {{u1: {{ask: u(1)}}, tip: {{ask: u(400)}}, N: {{ask: force(400)}}, R: {{ask: Rx(0)}}}}
"""
    assert mark(problem, u1=0.07, tip=28.37, N=70, R=-70).judged() == {}
    assert mark(problem, u1=0.09, R=-90).judged() == {"u1": UNEXPLAINED, "R": follows()}
    assert mark(problem, u1=-0.07, tip=-27.63, R=70)["u1"].diagnosis == "load-sign"
