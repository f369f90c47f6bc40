"""A temperature is the same on every scale, and a change of one has no zero."""

import pytest
from pytest import approx

from grader.workflows.validation import validate
from tests.bank.problems import loaded, refusal, solved, write

# A wall with kA/L = hA = 10 W/K, held at 100 °C in air at 20 °C: its far face is at 60 °C, and it passes 400 W.
WALL = """
statement: From {hot} to {air}.
parameters:
  hot: HOT
  air: AIR
  limit: 343.15 K
  drop: hot - air
  mean: (hot + air)/2
model:
  nodes: {1: [0], 2: [0.5]}
  elements:
    1: {nodes: [1, 2], type: conductor, conductivity: 5, A: 1}
  supports: {1: {T: hot}}
  convection: {2: {h: 10, A: 1, ambient: air}}
questions:
  C: {ask: temperature(2), expect: 60}
  K: {ask: temperature(2), unit: K, expect: 333.15}
  F: {ask: temperature(2), unit: degF, expect: 333.15 K}
  all: {ask: temperatures(), unit: degF, expect: "[373.15 333.15] K"}
  closed: {ask: temperature(2), unit: K, expect: (hot + air)/2}
  formula: {ask: temperature(2), symbols: [hot, air], expect: air + (hot - air)/2}
  heat: {ask: heat(1), expect: 400}
  rise: {ask: temperature(2) - air, unit: degF, expect: 72}
  margin: {ask: limit - temperature(2), unit: K}
  written: {ask: temperature(2) - 68 degF, unit: K}
  safe: {ask: temperature(2) < 330 K}
  drop: {ask: drop, unit: degF}
  mean: {ask: mean, unit: K}
""".replace("limit", "most")
KEY = {
    "C": 60,
    "K": 333.15,
    "F": 140,
    "heat": 400,
    "rise": 72,
    "margin": 10,
    "written": 40,
    "drop": 144,
    "mean": 333.15,
}


def wall(hot="100 degC", air="20 degC"):
    return WALL.replace("HOT", hot).replace("AIR", air)


@pytest.mark.parametrize("hot", ["100", "100 degC", "373.15 K", "212 °F", "air + 144 degF"])
@pytest.mark.parametrize("air", ["20", "293.15 K", "68 degF"])
def test_the_key_is_the_same_on_every_scale(tmp_path, hot, air):
    if (hot, air) == ("air + 144 degF", "20"):
        air = "20 degC"
    values = solved(tmp_path, wall(hot, air))
    assert {name: values[name] for name in KEY} == approx(KEY)
    assert values["all"] == approx([212, 140])
    assert values["safe"] is False


def test_only_temperatures_are_read_as_such(tmp_path):
    roles = {q.id for q in loaded(tmp_path, wall()).problem.questions if q.form.role == "temperature"}
    assert roles == {"C", "K", "F", "all", "closed", "formula", "mean"}


def test_temperatures_written_in_the_model(tmp_path):
    text = wall().replace("{T: hot}", "{T: 212 degF}").replace("ambient: air", "ambient: 283.15 K + 18 degF")
    assert loaded(tmp_path, text).values["C"] == approx(60)


def test_a_statement_and_vary_keep_the_authors_scale(tmp_path):
    key = loaded(
        tmp_path,
        wall("{value: 212 degF, vary: {from: 32, to: 373.15 K, step: 90}}", "{value: 293.15 K, vary: [300, 5 degC]}"),
    )
    assert key.fill(key.problem.statement) == "From 212 °F to 293.15 K."
    assert key.problem.parameters["hot"].vary == approx((0, 50, 100))
    assert key.problem.parameters["air"].vary == approx((26.85, 5))


def test_expect_is_held_to_the_range_of_temperatures(tmp_path):
    (fault,) = validate(str(write(tmp_path, wall().replace("expect: 333.15}", "expect: 334.2}")))).faults
    assert "questions.K.expect" in fault


def test_bare_temperatures_follow_the_units_line(tmp_path):
    text = "units: {temperature: K}" + wall("373.15", "293.15").replace("expect: 60", "expect: 60 degC")
    assert solved(tmp_path, text)["C"] == approx(333.15)


def test_without_a_model_the_author_says_which_is_absolute(tmp_path):
    text = "parameters: {T0: {value: 68 degF, absolute: true}, dT: 9 degF}\nquestions: {a: {ask: T0 + dT, unit: K}}"
    assert solved(tmp_path, text)["a"] == approx(298.15)


def test_nothing_is_colder_than_absolute_zero(tmp_path):
    assert "below absolute zero" in refusal(tmp_path, wall(air="-5 K"))
