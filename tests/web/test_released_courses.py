"""Each released version's course folder still opens whole. Never remake one: add a folder for each release.

Both invented students have u2 = 0.5 mm and P2 = -15 kN. Pat used one of three checks, was given two more, and handed in
P2 = -5 kN with a photo; the answer in words was marked 75%. Quinn's two right answers were brought in as a file.
"""

import shutil
from pathlib import Path

import pytest

from tests.courses import PNG

PAT, QUINN = "0012345", "0012346"
PATS_LINK = "11c7f6ef95127f2ce540cd18ed9b240f20fe8039"
RECEIPT = "APXV-C7CP-E4WX"


@pytest.fixture(params=sorted(Path(__file__).parents[1].glob("released/*/course")), ids=lambda path: path.parent.name)
def folder(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "course")


def test_a_student_keeps_their_link_their_work_and_their_checks(visit):
    pat = visit(PAT)
    assert pat.token == PATS_LINK
    mine = pat.api("/hw1/mine").json
    assert (mine["receipt"], [each["answer"] for each in mine["answers"][:2]]) == (RECEIPT, ["0.5", "-5"])
    assert pat.get(f"/receipts/{RECEIPT}/files/1").data == PNG
    assert pat.api("/hw1").json["checks_left"] == {"rod": 4}
    assert "The walls stop it from growing." in pat.get("/assignments/hw1/problems/rod").text


def test_files_decisions_and_the_release_of_marks_are_kept(visit, instructor):
    students = instructor.api("/hw1/results").json["students"]
    assert {each["id"]: each["score"] for each in students} == {PAT: 1 + 0.5 + 0.75, QUINN: 2}
    assert visit(PAT).api("/hw1/mine").json["result"]["answers"][-1]["comment"] == "Say which way they push."
