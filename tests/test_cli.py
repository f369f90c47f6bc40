import json
import os
import subprocess
import sys

import pytest

from grader.bank import bank_files
from grader.cli import run
from tests.grading import write_csv

COLLAPSING = """\
format: 1
id: shallow
title: Two bars
parameters: {h: {value: 1 m, vary: [0, 1]}}
model:
  nodes: {1: [0, 0], 2: [1, h], 3: [2, 0]}
  elements: {1: {nodes: [1, 2], k: 1000}, 2: {nodes: [2, 3], k: 1000}}
  supports: {1: pin, 3: pin}
  loads: {2: {y: -1}}
questions:
  v: {ask: v(2), unit: mm, expect: -1}
"""


def process(*arguments, **environment):
    command = [sys.executable, *arguments]
    return subprocess.run(command, capture_output=True, env=os.environ | environment, check=False, encoding="latin-1")


def test_solve_prints_only_json(capsys):
    assert run(["solve", "heated-bar", "--json"]) == 0
    rows = {row["question"]: row for row in json.loads(capsys.readouterr().out)}
    assert rows["u2"] == {"problem": "heated-bar", "question": "u2", "value": 0.5, "unit": "mm"}
    assert (rows["k1"]["value"], rows["state2"]["value"]) == ([[1e7, -1e7], [-1e7, 1e7]], "compression")


def test_solve_shows_the_working(capsys, tmp_path):
    assert run(["solve", "heated-bar", "--worked", "--page", str(tmp_path / "key.html")]) == 0
    assert "Equilibrium check" in capsys.readouterr().out
    assert "<svg" in (tmp_path / "key.html").read_text("utf-8")


def test_list_shows_the_bank(capsys):
    assert run(["list"]) == 0
    assert {line.split()[0] for line in capsys.readouterr().out.splitlines() if line[:1] == " "} == set(bank_files())


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", "no-such"],
        ["validate", "no-such.yaml"],
        ["check", "no-such.xlsx"],
        ["grade", "heated-bar", "no-such", "--out", "out"],
        ["grade", "heated-bar", ".", "--out", "."],
        ["grade", "heated-bar"],
        ["export", "no-such.json", "--lms", "csv", "--out", "grades.csv"],
    ],
)
def test_an_unusable_call_exits_with_2_and_a_message(arguments, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert run(arguments) == 2
    out, err = capsys.readouterr()
    assert (out, bool(err), list(tmp_path.iterdir())) == ("", True, [])


def test_validate_finds_a_wrong_expect_and_an_unstable_variant(tmp_path, capsys):
    problem, assignment = tmp_path / "shallow.yaml", tmp_path / "hw.yaml"
    problem.write_text(COLLAPSING, "utf-8")
    assignment.write_text("format: 1\nid: hw\nproblems: [shallow.yaml]\nvariants: {count: 6}\n", "utf-8")
    assert run(["validate", str(problem)]) == 0
    assert run(["validate", str(assignment)]) == 1
    assert "h = 0 m, the structure is a mechanism: node 2" in capsys.readouterr().out
    assert run(["handout", str(assignment), "--out", str(tmp_path / "out")]) == 2
    problem.write_text(COLLAPSING.replace("expect: -1", "expect: -2"), "utf-8")
    assert run(["validate", str(problem)]) == 1
    assert "line 11" in capsys.readouterr().out


def test_a_file_named_without_its_ending_is_suggested(tmp_path, monkeypatch, capsys):
    (tmp_path / "hw2.yaml").touch()
    monkeypatch.chdir(tmp_path)
    assert run(["validate", "hw2"]) == 2
    assert "Did you mean 'hw2.yaml'?" in capsys.readouterr().err


def test_validate_warns_where_mistakes_cannot_be_told_apart(tmp_path, capsys):
    text = bank_files()["heated-bar"].read_text("utf-8").partition("questions:")[0]
    (tmp_path / "p.yaml").write_text(text + "questions: {P2: {ask: force(2)}}", "utf-8")
    assert run(["validate", str(tmp_path / "p.yaml")]) == 0
    assert "cannot tell thermal-sign from thermal-not-subtracted" in capsys.readouterr().out


def test_a_new_course_runs_as_its_readme_says(tmp_path, monkeypatch):
    assert run(["init", str(tmp_path)]) == 0
    assert run(["init", str(tmp_path)]) == 2
    monkeypatch.chdir(tmp_path)
    lines = [line.split() for line in (tmp_path / "README.txt").read_text("utf-8").splitlines()]
    assert [run(words[1:]) for words in lines if words[:1] == ["grader"]] == [0, 0, 0, 0]
    assert "0010001,Ada Example,9.5" in (tmp_path / "grades.csv").read_text("utf-8-sig")


def test_an_old_console_gets_plain_text_and_no_control_characters(tmp_path):
    path = write_csv(tmp_path / "mine.csv", "heated-bar", {"u2": 0.5, "P1": 5, "P2": -5, "k1": "\x1b[2J"})
    done = process("-m", "grader", "check", str(path), PYTHONIOENCODING="cp1252")
    assert (done.returncode, done.stderr) == (1, "")
    assert "N = EA(DeltaL/L - alphaDeltaT)" in done.stdout
    assert "\x1b" not in done.stdout


@pytest.mark.parametrize(("command", "absent"), [("--help", "numpy"), ("check", "scipy pandas openpyxl jinja2")])
def test_quick_commands_load_no_heavy_library(tmp_path, command, absent):
    path = write_csv(tmp_path / "mine.csv", "heated-bar", {"u2": 1})
    imports = process("-X", "importtime", "-m", "grader", command, str(path)).stderr
    loaded = {line.rpartition("|")[2].strip() for line in imports.splitlines()}
    assert "click" in loaded
    assert loaded.isdisjoint(absent.split())
