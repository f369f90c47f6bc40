"""A fault in an authored file is reported with its file, its line and a fix."""

import pytest

import grader

SOUND = """\
format: 1
id: bar
title: A bar
statement: Pull with {F}.
parameters:
  E: 100 GPa
  A: 1e-4 m^2
  F: {value: 20 kN, vary: [10, 20]}
model:
  nodes: {1: [0], 2: [1]}
  elements:
    1: {nodes: [1, 2], E: E, A: A}
  supports: {1: {x: 0}}
  loads: {2: {x: F}}
questions:
  u2: {ask: u(2), unit: mm}
"""


def fault_in(tmp_path, text):
    path = tmp_path / "bar.yaml"
    path.write_text(text, encoding="utf-8")
    with pytest.raises(grader.GraderError) as raised:
        grader.solve(path)
    return str(raised.value)


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("nodes: [1, 2]", "nodes: [1, 3]", 12, "unknown node '3'"),
        ("2: [1]", "2: [0]", 12, "zero length"),
        ("A: 1e-4 m^2", "A: -1e-4 m^2", 12, "must be positive"),
        ("A: 1e-4 m^2", "A: 1e-4 m", 12, "wrong dimension"),
        ("E: 100 GPa", "E: 2*E", 6, "circular"),
        ("  loads:", "  laods:", 14, "Did you mean 'loads'?"),
        ("  A: 1e-4 m^2", "  A: 1e-4 m^2\n  A: 2e-4 m^2", 8, "duplicate key"),
        ("unit: mm", "unit: kN", 16, "wrong dimension"),
        ("ask: u(2)", "ask: v(2)", 16, "no y axis"),
        ("ask: u(2)", "ask: Rx(2)", 16, "no support"),
        ("ask: u(2)", "ask: forse(1)", 16, "force"),
        ("ask: u(2)", "ask: __import__('os')", 16, ""),
        ("unit: mm", "symbols: [F, L]", 16, "'L' is no parameter"),
        ("{F}", "{G}", 4, "names no parameter"),
        ("  supports: {1: {x: 0}}\n", "", 15, "nodes 1, 2 can move"),
        ("format: 1", "format: 2", 1, "Upgrade"),
        ("title: A bar\n", "", 1, "title"),
        ("2: [1]}", "2: [1, 0]}", 10, "coordinates"),
        ("2: [1]}", "2: [1]", 10, "brackets"),
        ("[10, 20]", "[10 mm]", 8, "is a length, but the value is a force"),
        ("[10, 20]", "[1,000, 2,000]", 8, "Write 1000"),
        ("[10, 20]", "[E*A]", 8, "cannot use a parameter"),
        ("{x: F}", "{x: F*cos(60)}", 14, "60 deg"),
        ("{x: F}", "{x: F*cos(90 - 30 deg)}", 14, "90 deg"),
        ("{x: F}", "{x: F*cos(radians(60))}", 14, "not a function"),
        ("{x: F}", "{x: 30 deg}", 14, "is an angle"),
        ("{x: F}", "{x: 2 > 1}", 14, "single number"),
        ("{x: F}", "{x: 2,5}", 14, "decimal point"),
        ("{x: F}", "{x:5}", 14, "space after the colon"),
        ("  E:", "  t: 30\n  c: cos(t)\n  E:", 7, "30 deg"),
        ("  E:", "  m: 5 kg\n  g: 9.81 m/s^2\n  E:", 7, "Rename the parameter"),
        ("ask: u(2), unit: mm", "ask: stiffness()*displacements()", 16, "cannot be multiplied"),
        ("ask: u(2), unit: mm", "ask: stiffness(1)^-1", 16, "or inverted"),
        ("{F}", "{F:.1f}", 4, "name alone"),
        ("  u2:", '  "":', 16, "blank"),
    ],
)
def test_a_fault_is_located(tmp_path, old, new, line, words):
    assert old in SOUND
    message = fault_in(tmp_path, SOUND.replace(old, new))
    assert f"bar.yaml, line {line}:" in message
    assert words.lower() in message.lower()


@pytest.mark.parametrize(
    ("end", "more", "support", "words"),
    [
        ("[0, 0]", "", "pin", "direction: y"),
        ("[1, 0]", ", direction: y", "pin", "Remove 'direction'"),
        ("[1, 0]", "", "{roller: 2*15}", "30 deg"),
    ],
)
def test_a_direction_is_never_guessed_or_ignored(tmp_path, end, more, support, words):
    text = SOUND.replace("[0], 2: [1]", f"[0, 0], 2: {end}").replace("E: E, A: A", f"k: 5{more}")
    assert words in fault_in(tmp_path, text.replace("{x: 0}", support))


def test_aliases_that_multiply_are_refused(tmp_path):
    bomb = "".join(f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 12))
    assert "alias" in fault_in(tmp_path, "a0: &a0 [1]\n" + bomb)


def test_ids_stay_text_and_a_parameter_beats_a_unit(tmp_path):
    path = tmp_path / "bar.yaml"
    text = SOUND.replace("id: bar", "id: 3.10").replace("u2:", "010:").replace("  E:", "  m: 2 km\n  E:")
    path.write_text(text.replace("2: [1]", "2: [m]").replace("1e-4 m^2", "100 mm^2"), encoding="utf-8")
    assert grader.solve(path) == [{"problem": "3.10", "question": "010", "value": pytest.approx(4000), "unit": "mm"}]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("problems: [heated-bra]", "Did you mean 'heated-bar'?"),
        ("problems: [heated-bar, heated-bar]", "twice"),
        ("problems: [heated-bar]\nself_check: hint", "hints"),
        ("problems: [heated-bar]\ncredit: {sing: 0.2}", "Did you mean 'sign'?"),
        ("problems: [heated-bar]\ndue: Friday", "2026-03-13"),
    ],
)
def test_faults_of_an_assignment(tmp_path, more, words):
    assert words in fault_in(tmp_path, f"format: 1\nid: hw\ntitle: T\n{more}\n")
