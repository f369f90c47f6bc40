"""Every bundled problem, against the values in its `expect`, which come from hand solutions."""

import json
from importlib.resources import files

import jsonschema
import numpy as np
import pytest
import yaml

from grader.bank import bank_files
from grader.bank.solving.expect import parse_expect
from grader.notation import evaluate
from grader.workflows.validation import validate
from tests.grading import assignment_of, mark

PROBLEMS = [name for name, path in bank_files().items() if path.parent.name != "assignments"]
QUESTIONS = [(name, question.id) for name in PROBLEMS for question in assignment_of(name).problems[0].questions]


@pytest.mark.parametrize("name", bank_files())
def test_it_validates_under_its_own_id(name):
    faults, warnings, assignment = validate(name)
    assert (faults, warnings, assignment.id) == ([], [], name)


@pytest.mark.parametrize("name", bank_files())
def test_an_editor_finds_it_valid(name):
    kind = "problem" if name in PROBLEMS else "assignment"
    schema = json.loads((files("grader") / "schemas" / f"{kind}.schema.json").read_text("utf-8"))
    data = json.loads(json.dumps(yaml.safe_load(bank_files()[name].read_text("utf-8")), default=str))
    assert not list(jsonschema.Draft7Validator(schema).iter_errors(data))


def a_wrong_answer(question, right, value):
    form = question.form
    if form.kind in ("number", "matrix"):
        if right == "unbounded":
            return "0"
        size = 1.37 * np.abs(value).max() / form.unit.factor or 7e30
        entry = f"7{form.symbols[0]}^3" if form.symbols else f"{size:.6g}"
        rows, columns = (*form.shape, 1, 1)[:2]
        return f"[{'; '.join([', '.join([entry] * columns)] * rows)}]" if form.shape else entry
    if form.kind == "motion":
        return f"[{', '.join(str(n) for n in range(1, form.shape[0] + 1))}]"
    options = {"state": ["tension", "zero"], "truth": ["yes", "no"], "set": ["none", "all"], "choice": form.options}
    return next(option for option in options[form.kind] if option != right)


@pytest.mark.parametrize(("name", "question_id"), QUESTIONS)
def test_a_right_a_wrong_and_an_unreadable_answer(name, question_id):
    assignment = assignment_of(name)
    (question,) = (q for q in assignment.problems[0].questions if q.id == question_id)
    value = assignment.key(assignment.problems[0]).values[question_id]

    def verdict(typed):
        return mark(name, **{question_id: typed})[question_id].verdict

    if question.form.kind == "text":
        assert (verdict("Because."), verdict("")) == ("manual", "missing")
        return
    right = question.expect or question.answer
    if question.form.kind == "number" and not question.form.symbols:  # A closed form, in the author's parameters.
        expected = evaluate(
            parse_expect(assignment.problems[0], question), assignment.key(assignment.problems[0]).instance.values
        )
        right = f"{expected / question.form.unit.factor:.5g}"
    assert (verdict(right), verdict(a_wrong_answer(question, right, value))) == ("correct", "wrong")
    assert verdict("?! (( what") == "unreadable"
