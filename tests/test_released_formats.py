"""Files in every released format still open whole. Never remake them: add a folder for each release.

The invented student has dT = 80 °C and F = 14 kN, so u2 = 0.3 mm and P2 = -11 kN. They answer P2 = -3 kN.
"""

from pathlib import Path

import pytest

import grader

pytestmark = pytest.mark.parametrize(
    "folder", sorted(Path(__file__).with_name("released").iterdir()), ids=lambda p: p.name
)


def test_a_student_keeps_their_numbers(folder):
    key = {row["question"]: row["value"] for row in grader.solve(folder / "assignment.yaml", "0012345")}
    assert (key["u2"], key["P2"]) == (0.3, -11)


def test_handed_out_workbooks_check_themselves(folder):
    hints, format_only = (grader.check(folder / f"answers-{level}.xlsx").answers for level in ("hints", "format"))
    assert [answer.diagnosis or answer.verdict for answer in hints] == [
        "correct",
        "correct",
        "thermal-not-subtracted",
        "manual",
    ]
    assert [answer.read_as for answer in format_only[1:3]] == ["0.3 mm", "-3 kN"]


def test_overrides_apply(folder):
    results = grader.grade(
        folder / "assignment.yaml", folder / "answers-hints.xlsx", overrides=folder / "overrides.xlsx"
    )
    assert (results.students[0].score, results.review) == (3.25, ())


def test_results_export(folder, tmp_path):
    grader.export(folder / "results.json", "csv", tmp_path / "grades.csv")
    assert "0012345,Pat Placeholder,3.25" in (tmp_path / "grades.csv").read_text("utf-8-sig")
