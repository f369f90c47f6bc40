"""A new author's slips: valid files that are probably not meant, and files that are not YAML."""

import pytest

from grader.bank import bank_files, load_assignment
from grader.bank.documents.yaml_slips import find_slip
from grader.bank.loading.plausibility import doubts
from tests.bank.problems import loaded, refusal

FILE = """
statement: |
  Node 2 carries {F}. Note: it is 2 m from node 1.
parameters:
  E: 200 GPa
  F: {value: 20 kN, vary: [10, 20]}
model:
  nodes: {1: [0], 2: [2], 3: [4]}
  elements:
    1: {nodes: [1, 2], E: E, A: 1500 mm^2}
    2: {nodes: [2, 3], E: E, A: 1e-3}
  supports: {1: pin}
  loads:
    2: {x: F}
    3: {x: 32000}
questions:
  u2:
    prompt: How far does node 2 move?
    ask: u(2)
"""


def test_sound_files_raise_no_doubt(tmp_path):
    problems = [problem for path in bank_files().values() for problem in load_assignment(path).problems]
    assert [doubt for problem in (loaded(tmp_path, FILE).problem, *problems) for doubt in doubts(problem)] == []


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("200 GPa", "200", 7, "so it is 200 Pa, which is very small for the modulus"),
        ("1500 mm^2", "1500", 12, "so it is 1500 m², which is very large for the area"),
        ("32000", "32", 17, "as in 32 kN"),
        ("3: [4]", "3: [4000]", 10, "units: {length: mm}"),
        ("A: 1e-3", "A: 1e-3, alpha: 12, dT: 5", 13, "thermal expansion"),
        ("{F}", "20 kN", 4, "Write {F}"),
        ("{F}", "20,000 N", 4, "Write {F}"),
        ("{F}", r"$F = 20\,\text{kN}$", 4, "Write {F}"),
        ("move?", "move under 20kN?", 20, "Write {F}"),
        ("  nodes: {1", "  defaults: {I: 4e6 mm^4}\n  nodes: {1", 10, "no element takes I"),
    ],
)
def test_a_doubt_is_raised_once(tmp_path, old, new, line, words):
    (doubt,) = doubts(loaded(tmp_path, FILE.replace(old, new)).problem)
    assert f"line {line}:" in doubt
    assert words in doubt


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("statement: |", "```yaml\nstatement: |", 4, "pasted"),
        ("  E: 200", "  E:200", 7, "space after the colon"),
        ("  E: 200", "  E = 200", 7, "no key"),
        ("  supports: {1: pin}", "  supports", 14, "no key"),
        ("model:", "model", 9, "no key"),
        ("  F: {", "   F: {", 8, "indentation"),
        ("    2: {nodes", "   2: {nodes", 13, "indentation"),
        ("    ask", "      ask", 21, "indentation"),
        ("  supports", "\tsupports", 14, "tabs"),
        ("mm^2}", "mm^2", 12, "never closed"),
        ("[2, 3], E", "[2, 3, E", 13, "[ is closed by }"),
        ("{1: pin}", "{1: pin}}", 14, "} too many"),
        ("[1, 2], E: E, A", "[1, 2], E: E A", 12, "comma"),
        ("[1, 2], E", "[1, 2] E", 12, "comma"),
        ("How far", "Part a: how far", 20, "holds a colon"),
        ("How far", '"How far', 20, "never closed"),
        ("How far does node 2 move?", r'"Find $\delta$"', 20, "backslash"),
        ("How far", "{F} pulls. How far", 20, "starts with a bracket"),
        ("How far", "'How' far", 20, "after its closing quote"),
        ("  Node 2 carries {F}. Note: it", "  A rod.\nIt", 6, "no key"),
    ],
)
def test_a_slip_is_told_in_plain_words_on_its_own_line(tmp_path, old, new, line, words):
    assert old in FILE
    message = refusal(tmp_path, FILE.replace(old, new))
    assert f"line {line}:" in message
    assert words in message


def test_no_sound_line_is_blamed():
    for path in bank_files().values():
        text = path.read_text("utf-8").rstrip() + "\nbroken: [1\n"
        last = len(text.splitlines()) - 1
        assert find_slip(text, last, 0)[0] == last, path.name
