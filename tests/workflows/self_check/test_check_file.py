"""From the handout to the student's own check."""

import base64
import json
import re
import shutil
import zlib

import openpyxl
import pytest

import grader
from grader.cli import run
from grader.sheets import carried_in, read_tables
from tests.grading import write_csv

ANSWERS = {"u3": 0.0463, "v3": -0.0353, "F1": -66, "F2": 8400, "F3": "13 mm", "state1": "T", "state2": "C"}
KEY_DIGITS = ("0.046296", "0.035273", "66.138", "8399.5", "1322")


def hand_out(folder, level, problems="hung-joint", more=""):
    path = folder / "hw.yaml"
    path.write_text(f"format: 1\nid: hw\ntitle: Ours\nproblems: [{problems}]\nself_check: {level}\n{more}", "utf-8")
    assert run(["handout", str(path), "--out", str(folder / "handout")]) == 0
    return path


def filled(folder, answers, student_id=None):
    book = openpyxl.load_workbook(folder / "handout" / "answers.xlsx")
    for row in book.worksheets[0].iter_rows():
        if row[0].value == "Student ID":
            row[1].value = student_id
        if row[1].value in answers:
            row[4].value = answers[row[1].value]
    (folder / "home").mkdir(exist_ok=True)
    book.save(folder / "home" / "mine.xlsx")
    return folder / "home" / "mine.xlsx"


def verdicts(student):
    return " ".join(answer.verdict for answer in student.answers)


@pytest.mark.parametrize(
    ("level", "expected"),
    [
        ("format", "unchecked unchecked unchecked unchecked unchecked unchecked unchecked missing"),
        ("hints", "correct correct correct wrong wrong unchecked unchecked missing"),
        ("full", "correct correct correct wrong wrong wrong correct missing"),
    ],
)
def test_the_level_decides_what_is_shown(tmp_path, capsys, level, expected):
    path = hand_out(tmp_path, level)
    mine = filled(tmp_path, ANSWERS)
    checked = grader.check(mine)
    assert verdicts(checked) == expected
    for ours, batch in zip(checked.answers, grader.grade(path, mine).students[0].answers, strict=True):
        assert ours.verdict == "unchecked" or ours[:6] == batch[:6]
    capsys.readouterr()
    for options in (["--json"], ["--all", "--page", str(tmp_path / "page.html")]):
        assert run(["check", str(mine), *options]) == 1
    shown = capsys.readouterr().out + (tmp_path / "page.html").read_text("utf-8")
    assert [digits in shown for digits in KEY_DIGITS] == [level == "full"] * len(KEY_DIGITS)


def test_a_withheld_verdict_shows_nowhere(tmp_path, capsys):
    hand_out(tmp_path, "hints", "roller-direction")
    outputs = []
    for typed in ("stable", "mechanism"):
        capsys.readouterr()
        status = run(["check", str(filled(tmp_path, {"stable1": typed})), "--json"])
        outputs.append((status, re.sub('"(not stable|stable|mechanism)"', "", capsys.readouterr().out)))
    assert outputs[0] == outputs[1]


@pytest.mark.parametrize("level", ["format", "hints", "full"])
def test_nothing_handed_out_holds_an_expected_answer(tmp_path, level):
    hand_out(tmp_path, level, "hung-joint, misfit-bar")
    packed = carried_in(read_tables((tmp_path / "handout" / "answers.xlsx").read_bytes(), "answers.xlsx"))
    carried = zlib.decompress(base64.b64decode(packed.partition(":")[2])).decode()
    assert not [word for word in (*KEY_DIGITS, "expect", "shift") if word in carried]
    assert ("supports" in carried) == (level != "format")


def test_grading_ignores_what_a_workbook_carries(tmp_path):
    path = hand_out(tmp_path, "hints", "heated-bar", "credit: {diagnosed: 1}")
    mine = filled(tmp_path, {"P2": 15})
    path.write_text(path.read_text("utf-8").replace("diagnosed: 1", "diagnosed: 0"), "utf-8")
    assert (grader.check(mine).score, grader.grade(path, mine).students[0].score) == (1, 0)


@pytest.mark.parametrize("beside", ["self-check.grader", "answers.xlsx", None])
def test_a_csv_is_checked_with_a_file_beside_it_or_with_the_bank(tmp_path, beside):
    hand_out(tmp_path, "full")
    mine = write_csv(tmp_path / "home" / "mine.csv", "hung-joint", ANSWERS)
    if beside:
        shutil.copy(tmp_path / "handout" / beside, mine.parent)
    assert grader.check(mine).answers[6].verdict == ("correct" if beside else "unchecked")


def test_a_file_that_names_no_known_problem_says_what_to_do(tmp_path):
    with pytest.raises(grader.GraderError, match="--assignment"):
        grader.check(write_csv(tmp_path / "mine.csv", "my-truss", ANSWERS))


def test_damaged_data_is_refused(tmp_path):
    (tmp_path / "self-check.grader").write_text(
        "grader-self-check-1:" + base64.b64encode(zlib.compress(b"[]")).decode()
    )
    with pytest.raises(grader.GraderError, match="damaged"):
        grader.check(write_csv(tmp_path / "mine.csv", "hung-joint", ANSWERS))


def test_variants_use_the_students_id(tmp_path, capsys):
    path = hand_out(tmp_path, "hints", more="variants: {count: 40, seed: s}")
    own = {row["question"]: row["value"] for row in grader.solve(path, "0012345")}
    capsys.readouterr()
    assert run(["check", str(filled(tmp_path, own, "0012345")), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["id"] == "0012345"
    without_id = filled(tmp_path, own)
    with pytest.raises(grader.GraderError, match="student id"):
        grader.check(without_id)
    assert grader.check(without_id, student="0012345").score == 5


def test_a_roster_gives_each_student_a_folder(tmp_path):
    path = hand_out(tmp_path, "hints", more="variants: {count: 40, seed: s}")
    (tmp_path / "roster.csv").write_text("id,name\n0012345,Pat Placeholder\n0012346,Sam Sample\n", "utf-8")
    assert run(["handout", str(path), "--out", str(tmp_path / "each"), "--roster", str(tmp_path / "roster.csv")]) == 0
    assert grader.check(tmp_path / "each" / "0012346" / "answers.xlsx").name == "Sam Sample"


def test_points_that_wait_for_a_person_do_not_look_lost(tmp_path, capsys):
    answers = {row["question"]: row["value"] for row in grader.solve("apex-truss")} | {"why": "Because."}
    typed = {name: json.dumps(value) if isinstance(value, list) else value for name, value in answers.items()}
    run(["check", str(write_csv(tmp_path / "mine.csv", "apex-truss", typed)), "--page", str(tmp_path / "p.html")])
    shown = capsys.readouterr().out
    assert re.search(r"apex-truss +([\d.]+) of \1 ", shown)
    assert re.search(r"Total: ([\d.]+) of the \1 points", shown)
    assert re.search(r"<b>([\d.]+)</b> / \1<", (tmp_path / "p.html").read_text("utf-8"))
    assert "Left for your instructor to mark: 1 answer." in shown


def test_the_verdicts_come_after_the_worked_solution(tmp_path, capsys):
    hand_out(tmp_path, "full")
    run(["check", str(filled(tmp_path, ANSWERS))])
    shown = capsys.readouterr().out
    assert shown.index("Equilibrium check") < shown.index("Key: ")


def test_another_id_than_the_sheets_is_pointed_out(tmp_path, capsys):
    hand_out(tmp_path, "hints", more="variants: {count: 40, seed: s}")
    run(["check", str(filled(tmp_path, ANSWERS, "0012345")), "--student", "0012346"])
    assert "but the sheet gives the id 0012345" in capsys.readouterr().out


def test_an_unreadable_file_gets_advice_for_a_student(tmp_path):
    (tmp_path / "scan.pdf").write_bytes(b"%PDF-1.4")
    with pytest.raises(grader.GraderError, match=r"can be read\. Fill in the handout's"):
        grader.check(tmp_path / "scan.pdf")


def test_an_unknown_problem_is_reported_once(tmp_path):
    path = write_csv(tmp_path / "mine.csv", "hung-joint", ANSWERS)
    path.write_text(path.read_text("utf-8") + "crane,a,1\ncrane,b,2\ncrane,c,3\n", "utf-8")
    (message,) = grader.check(path).messages
    assert '"crane" is not a problem' in message
