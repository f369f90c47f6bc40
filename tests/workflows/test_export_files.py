"""From an LMS's download to what goes back, through the command line."""

import json
import zipfile
from pathlib import Path

import pytest

import grader
from grader.cli import run
from tests.grading import write_csv
from tests.lms.importers import table

PROBLEM = "hung-joint"
WORKSHEET = """\
Identifier,Full name,ID number,Status,Group,Grade,Maximum grade,Last modified (submission),Last modified (grade)
Participant 2,Ada Alpha,1001,Submitted - 1 day late,Team A,,30,"Sunday, 15 March 2026, 12:29 AM",-
Participant 3,Bo Beta,1003,Submitted - 1 day late,Team A,,30,"Sunday, 15 March 2026, 12:29 AM",-
Participant 1,Cy Gamma,1005,No submission,Team B,,30,-,-
"""


@pytest.fixture(autouse=True)
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    policy = "variants: {count: 40, seed: autumn}\ndue: 2026-03-13 23:59\nlate_penalty: {per_day: 10%}"
    Path("hw.yaml").write_text(f"format: 1\nid: hw2\nproblems: [{PROBLEM}]\n{policy}\n", "utf-8")


def key_of(student_id):
    return {row["question"]: row["value"] for row in grader.solve("hw.yaml", student_id)}


def test_a_late_moodle_team_that_used_one_members_numbers():
    assert key_of("1001") != key_of("1003")
    Path("sheet.csv").write_text(WORKSHEET, "utf-8")
    write_csv(Path("in/Team A_1_assignsubmission_file/hw2.csv"), PROBLEM, key_of("1003"))
    run(["grade", "hw.yaml", "in", "--roster", "sheet.csv", "--out", "out"])
    assert not run(
        ["export", "out", "--lms", "moodle", "--roster", "sheet.csv", "--out", "a.csv", "--feedback", "a.zip"]
    )
    marks = {row["Identifier"]: row["Grade"] for row in table(Path("a.csv").read_bytes())[1]}
    assert marks == {"Participant 2": "24", "Participant 3": "24"}
    with zipfile.ZipFile("a.zip") as archive:
        assert archive.namelist() == ["Team A_1_assignsubmission_file/feedback.html"]


def test_a_student_is_marked_on_another_variant():
    write_csv(Path("in/own.csv"), PROBLEM, key_of("1003"), "1003")
    write_csv(Path("in/other.csv"), PROBLEM, key_of("1003"), "1001")
    before, owner = grader.grade("hw.yaml", "in").students
    Path("mine.csv").write_text(f"student_id,action\n1001,variant {owner.variant}\n", "utf-8")
    after, _ = grader.grade("hw.yaml", "in", overrides="mine.csv").students
    assert before.score < after.score == after.max_score
    assert after.variant == owner.variant


def test_gradescope_gets_results_for_a_file_that_cannot_be_read():
    Path("in").mkdir()
    Path("in/scan.pdf").write_bytes(b"%PDF-1.4")
    assert not run(["grade", "hw.yaml", "in", "--out", "out"])
    assert not run(["export", "out", "--lms", "gradescope", "--out", "results.json"])
    document = json.loads(Path("results.json").read_bytes())
    assert document["score"] == 0
    assert "PDF" in document["output"]
