"""What an instructor sees and does between the first run and the upload."""

import os
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest

import grader
from grader.cli import run
from tests.grading import write_csv

ROSTER = Path(__file__).parents[1] / "lms" / "samples" / "canvas_gradebook.csv"
PAT, SAM = "placeholderpat_4102_88007_hw2.csv", "samplesam_4103_88005_hw2.csv"


@pytest.fixture(autouse=True)
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(ROSTER, "roster.csv")
    assign("apex-truss")
    hand_in(PAT, why="Pat's reason")


def assign(problem, more="", name="hw2"):
    Path("hw.yaml").write_text(f"format: 1\nid: {name}\nproblems: [{problem}]\n{more}", "utf-8")


def hand_in(file, **answers):
    write_csv(Path("in", file), "apex-truss", answers)


def grade(*options):
    return run(["grade", "hw.yaml", "in", "--roster", "roster.csv", "--out", "out", *options])


def export(*options):
    return run(["export", "out", "--roster", "roster.csv", *options])


def fill_in(sheet, beside, **entries):
    book = openpyxl.load_workbook(sheet)
    cells = {cell.value: cell for row in book.active.iter_rows() for cell in row}
    for heading, value in entries.items():
        book.active.cell(cells[beside].row, cells[heading].column, value)
    book.save(sheet)


def totals():
    rows = openpyxl.load_workbook("out/gradebook.xlsx")["Totals"].iter_rows(min_row=2, values_only=True)
    return {row[0]: row[-1] if row[2] is None else row[2] for row in rows if row[-1] != "handed in nothing"}


def test_files_that_are_left_out_are_listed(capsys):
    hand_in("studenttest_4199_88000_hw2.csv", u2=0)
    Path("in", "scan.pdf").write_bytes(b"%PDF-1.4")
    grade()
    fill_in("out/overrides.xlsx", "scan.pdf", action="ignore")
    capsys.readouterr()
    grade()
    rows = openpyxl.load_workbook("out/gradebook.xlsx")["Review"].iter_rows(values_only=True)
    sheet = "\n".join(f"{row[2]}: {row[3]}" for row in rows)
    for shown in (capsys.readouterr().out, Path("out/index.html").read_text("utf-8"), sheet):
        assert "scan.pdf: You chose to ignore it." in shown
        assert "studenttest_4199_88000_hw2.csv: It is the test student" in shown


class TestASecondSheet:
    @pytest.fixture(autouse=True)
    def filled_in(self, course):
        grade()
        fill_in("out/overrides.xlsx", "Pat's reason", score=0.25)
        hand_in(SAM, why="Sam's reason")
        grade()
        assert "<code>overrides-new.xlsx</code>" in Path("out/index.html").read_text("utf-8")
        fill_in("out/overrides-new.xlsx", "Sam's reason", score=0.75)

    def test_the_same_command_applies_it(self):
        assert grade() == 0
        assert totals() == {"0012345": 0.25, "1000003": 0.75}

    def test_later_edits_to_the_first_are_not_passed_over(self, capsys):
        later = Path("out/overrides-new.xlsx").stat().st_mtime + 60
        os.utime("out/overrides.xlsx", (later, later))
        assert grade() == 2
        assert "has been saved since" in capsys.readouterr().err
        assert grade("--overrides", "out/overrides.xlsx") == 0


def test_decisions_from_a_sheet_elsewhere_are_carried_into_the_offered_one():
    hand_in(SAM, why="Sam's reason")
    Path("mine.csv").write_text("student_id,score\n0012345,3\n", "utf-8")
    grade("--overrides", "mine.csv")
    fill_in("out/overrides.xlsx", "Sam's reason", score=0.75)
    grade()
    assert totals() == {"0012345": 3, "1000003": 0.75}


def test_decisions_do_not_pass_to_another_assignment(capsys):
    grade()
    fill_in("out/overrides.xlsx", "Pat's reason", score=1)
    assign("apex-truss", name="hw3")
    assert grade() == 2
    assert "its own --out folder" in capsys.readouterr().err


def test_an_excused_student_waits_for_no_mark():
    Path("mine.csv").write_text("student_id,action\n0012345,excuse\n", "utf-8")
    assert grader.grade("hw.yaml", "in", roster="roster.csv", overrides="mine.csv").review == ()


def test_answers_to_mark_do_not_hide_a_lost_file(capsys):
    for number in range(12):
        hand_in(f"a{number}.csv", why="So")
    Path("in", "z.pdf").write_bytes(b"%PDF-1.4")
    run(["grade", "hw.yaml", "in", "--out", "out"])
    listed = [line for line in capsys.readouterr().out.splitlines() if line.startswith("  - ")]
    assert listed[0].startswith("  - z.pdf")
    assert listed[1:] == ["  - apex-truss why: 13 answers to mark."]


def test_a_student_who_typed_a_login_is_not_lost(capsys):
    assign("hung-joint", "variants: {count: 40, seed: s}")
    for file, typed in ((PAT, "0012345"), (SAM, "ssample1")):
        key = {row["question"]: row["value"] for row in grader.solve("hw.yaml", typed)}
        write_csv(Path("in", file), "hung-joint", key, typed)
    grade()
    full = totals()["0012345"]
    shown = capsys.readouterr().out
    assert "1 student marked, and 1 not yet" in shown
    assert "which is 1000003, but the file gives 'ssample1'" in shown
    assert f"{full} on those of the second" in shown
    assert totals()["1000003"] == "not marked: see Review"
    export("--lms", "csv", "--out", "grades.csv")
    assert "have no mark, as they are still in review: 1000003" in capsys.readouterr().err
    fill_in("out/overrides.xlsx", SAM, student_id="1000003", score=full)
    grade()
    assert totals()["1000003"] == full


def test_weighted_marks_are_rounded_in_the_gradebook():
    assign("{problem: heated-bar, points: 10}")
    write_csv(Path("in", PAT), "heated-bar", {"P1": 5})
    grade()
    assert 0.769 in [cell.value for cell in openpyxl.load_workbook("out/gradebook.xlsx")["Marks"][2]]


def test_an_export_replaces_no_workbook_and_no_download():
    grade()
    with zipfile.ZipFile("download.zip", "w") as archive:
        archive.write(Path("in", PAT), PAT)
    precious = {path: path.read_bytes() for path in (Path("download.zip"), Path("out/overrides.xlsx"))}
    assert export("--lms", "canvas", "--out", "out/overrides.xlsx") == 2
    assert export("--lms", "canvas", "--out", "grades.csv", "--feedback", "download.zip") == 2
    assert {path: path.read_bytes() for path in precious} == precious
    assert [export("--lms", "canvas", "--out", "grades.csv", "--feedback", "back.zip") for _ in range(2)] == [0, 0]


def test_a_refused_feedback_zip_keeps_the_sheets_warnings(capsys):
    grade()
    assert export("--lms", "csv", "--out", "grades.csv", "--feedback", "back.zip") == 2
    assert "Manual marks are still pending" in capsys.readouterr().err


def test_a_doubt_about_the_key_is_printed(capsys):
    assign("two-bar-sideways")
    for number in range(6):
        write_csv(Path("agreed", f"{number}.csv"), "two-bar-sideways", {"u1": 0.3})
    run(["grade", "hw.yaml", "agreed", "--out", "out"])
    assert "Is the key right? (1)\n  - two-bar-sideways u1" in capsys.readouterr().out


def test_a_long_answer_has_room_in_canvass_marked_file():
    hand_in(PAT, why="It is long. " * 10)
    Path("in", PAT).rename(Path("in", PAT).with_suffix(".xlsx"))
    grade()
    export("--lms", "canvas", "--out", "grades.csv", "--feedback", "back.zip")
    with zipfile.ZipFile("back.zip") as archive:
        sheet = openpyxl.load_workbook(archive.extract(archive.namelist()[0])).active
    (row,) = (row[0].row for row in sheet.iter_rows() if row[1].value == "why")
    assert sheet.row_dimensions[row].height >= 4 * 15
