"""Grading a class through the public API."""

import json
import multiprocessing
import shutil
import zipfile
from functools import partial
from importlib.resources import files
from pathlib import Path

import jsonschema
import openpyxl
import pytest

import grader
from grader.bank import bundled
from grader.core.records import Person
from grader.marking import mark
from grader.marking.marker import Marker
from grader.sheets import Entry, Submission
from grader.workflows import worker_pool
from tests.grading import write_csv

RIGHT = {"u1": 0.12, "v1": 0, "stress1": 6000, "stress2": -6000}
PROBLEM = "two-bar-sideways"
SAMPLES = Path(__file__).parents[1] / "lms" / "samples"


def hand_in(folder, name, student_id="", **changes):
    return write_csv(folder / "in" / name, PROBLEM, RIGHT | changes, student_id)


def assignment(folder, more, problem=PROBLEM):
    path = folder / "hw.yaml"
    path.write_text(f"format: 1\nid: hw\ntitle: Homework 2\nproblems: [{problem}]\n{more}\n", encoding="utf-8")
    return path


def scores(results):
    return {student.id: student.score for student in results.students}


def test_the_example_class(tmp_path):
    results = grader.grade("example-class", bundled("submissions"), tmp_path)
    causes = {s.name: {code for p in s.problems for code in p.causes} for s in results.students}
    assert causes["Ada Example"] == causes["Jo Dummy"] == causes["Rae Token"] == set()
    assert causes["Dee Madeup"] == {"thermal-not-subtracted", "reaction-load-omitted"}
    assert causes["Zoë Figment"] == {"assembly", "thermal-not-subtracted"}
    accounted = {file for s in results.students for file in s.files} | {item.file for item in results.review}
    assert accounted == {path.name for path in bundled("submissions").iterdir()}
    schema = json.loads((files("grader") / "schemas" / "results.schema.json").read_text("utf-8"))
    jsonschema.validate(json.loads((tmp_path / "results.json").read_text("utf-8")), schema)
    for student in results.students:
        page = (tmp_path / student.page).read_text("utf-8")
        assert [other.name for other in results.students if other.name in page] == [student.name]


def test_workers_and_a_second_run_give_the_same_bytes(tmp_path, monkeypatch):
    monkeypatch.setattr(worker_pool, "_FILES_PER_WORKER", 1)
    as_on_windows = partial(worker_pool.ProcessPoolExecutor, mp_context=multiprocessing.get_context("spawn"))
    monkeypatch.setattr(worker_pool, "ProcessPoolExecutor", as_on_windows)
    for name, workers in (("one", 1), ("two", 2)):
        grader.grade("example-class", bundled("submissions"), tmp_path / name, workers=workers)
    written = [path.relative_to(tmp_path / "one") for path in (tmp_path / "one").rglob("*.*")]
    assert len(written) > 20
    assert [p for p in written if (tmp_path / "one" / p).read_bytes() != (tmp_path / "two" / p).read_bytes()] == []


def test_a_broken_file_goes_to_review_and_the_batch_goes_on(tmp_path):
    hand_in(tmp_path, "ann.csv")
    (tmp_path / "in" / "scan.pdf").write_bytes(b"%PDF-1.4")
    (tmp_path / "in" / "empty.csv").touch()
    results = grader.grade(PROBLEM, tmp_path / "in")
    assert scores(results) == {"ann": 4}
    assert {item.file for item in results.review} == {"scan.pdf", "empty.csv"}


@pytest.mark.parametrize(("second", "verdict"), [("3.048 mm", "correct"), ("0.12", "correct"), ("-0.12", "unreadable")])
def test_two_answers_to_one_question(tmp_path, second, verdict):
    path = hand_in(tmp_path, "ann.csv")
    path.write_text(path.read_text("utf-8") + f"{PROBLEM},u1,{second}\n", encoding="utf-8")
    results = grader.grade(PROBLEM, path)
    assert results.students[0].answers[0].verdict == verdict
    assert len(results.review) == (verdict == "unreadable")


def test_our_own_bug_is_never_a_zero(tmp_path, monkeypatch):
    monkeypatch.setattr(mark, "diagnose", lambda *_: 1 / 0)
    results = grader.grade(PROBLEM, hand_in(tmp_path, "ann.csv", u1=5))
    assert {answer.verdict for answer in results.students[0].answers} == {"manual"}
    assert [(item.kind, "ZeroDivisionError" in item.message) for item in results.review] == [("internal", True)]


def test_weights_scale_a_problem(tmp_path):
    results = grader.grade(
        assignment(tmp_path, "", f"{{problem: {PROBLEM}, points: 10}}"), hand_in(tmp_path, "a.csv", u1=9)
    )
    assert (results.students[0].score, results.students[0].max_score) == (7.5, 10)


def test_a_manual_mark_survives_grading_again(tmp_path):
    write_csv(tmp_path / "in" / "ann.csv", "apex-truss", {"u2": 0, "why": "It does not stretch."})
    out = tmp_path / "out"
    assert [item.kind for item in grader.grade("apex-truss", tmp_path / "in", out).review] == ["manual"]
    book = openpyxl.load_workbook(out / "overrides.xlsx")
    cells = {cell.value: cell for row in book.active.iter_rows() for cell in row}
    book.active.cell(cells["It does not stretch."].row, cells["score"].column, 0.75)
    book.save(out / "overrides.xlsx")
    saved = (out / "overrides.xlsx").read_bytes()
    for overrides in (out / "overrides.xlsx", None):
        results = grader.grade("apex-truss", tmp_path / "in", out, overrides=overrides)
        assert (scores(results), results.review) == ({"ann": 1.75}, ())
    assert (out / "overrides.xlsx").read_bytes() == saved


def test_reports_inside_the_submissions_folder_are_not_graded(tmp_path):
    hand_in(tmp_path, "ann.csv")
    for _ in range(2):
        assert grader.grade(PROBLEM, tmp_path / "in", tmp_path / "in" / "reports").review == ()


def test_from_a_canvas_zip_to_its_grade_sheet(tmp_path):
    roster = shutil.copy(SAMPLES / "canvas_gradebook.csv", tmp_path)
    with zipfile.ZipFile(tmp_path / "submissions.zip", "w") as archive:
        archive.write(hand_in(tmp_path, "a.csv", stress2=6000), "samplesam_LATE_4103_88005_hw2.csv")
    path = assignment(tmp_path, "late_penalty: {once: 20%}")
    results = grader.grade(path, tmp_path / "submissions.zip", tmp_path / "out", roster=roster)
    (student,) = results.students
    assert (student.person.lms_key, student.score, student.penalty) == ("4103", 2.8, 0.7)
    assert results.not_submitted
    grader.export(tmp_path / "out" / "results.json", "canvas", tmp_path / "grades.csv", roster=roster)
    (row,) = (line for line in (tmp_path / "grades.csv").read_text("utf-8-sig").splitlines() if "4103" in line)
    assert float(row.split(",")[-1]) == 7


class TestVariants:
    @pytest.fixture
    def varied(self, tmp_path):
        return assignment(tmp_path, "variants: {count: 40, seed: autumn}", "hung-joint")

    def key(self, varied, student_id):
        return {row["question"]: row["value"] for row in grader.solve(varied, student_id)}

    def test_each_is_marked_on_their_own_numbers(self, tmp_path, varied):
        assert self.key(varied, "1001") != self.key(varied, "1003")
        for student_id in ("1001", "1003"):
            write_csv(tmp_path / "in" / f"{student_id}.csv", "hung-joint", self.key(varied, "1001"), student_id)
        own, copied = grader.grade(varied, tmp_path / "in", tmp_path / "out").students
        assert (own.score, own.instructor_notes) == (own.max_score, ())
        assert copied.score < copied.max_score
        assert str(own.variant) in copied.instructor_notes[0]
        assert "match variant" not in (tmp_path / "out" / copied.page).read_text("utf-8")

    def test_without_an_institutional_id_nobody_is_marked(self, tmp_path, varied):
        path = write_csv(tmp_path / "in" / "samplesam_4103_88005_hw2.csv", "hung-joint", self.key(varied, "4103"))
        results = grader.grade(varied, path.parent)
        assert results.students == ()
        assert (path.name, "identity") in [(item.file, item.kind) for item in results.review]


def test_a_file_that_is_set_aside_is_still_listed(tmp_path):
    hand_in(tmp_path, "ann.csv")
    hand_in(tmp_path, "draft.csv")
    (tmp_path / "mine.csv").write_text("student_id,problem,question,file,score,action\n,,,draft.csv,,ignore\n", "utf-8")
    grader.grade(PROBLEM, tmp_path / "in", tmp_path / "out", overrides=tmp_path / "mine.csv")
    written = json.loads((tmp_path / "out" / "results.json").read_text("utf-8"))
    assert ([s["id"] for s in written["students"]], [f["file"] for f in written["skipped"]]) == (["ann"], ["draft.csv"])


def test_a_file_name_gives_the_variant_only_where_the_answers_bear_it_out(tmp_path):
    varied = assignment(tmp_path, "variants: {count: 40, seed: autumn}", "hung-joint")
    key = {row["question"]: row["value"] for row in grader.solve(varied, "1001")}
    for name in ("1001.csv", "1003.csv", "homework.csv"):
        write_csv(tmp_path / "in" / name, "hung-joint", key)
    results = grader.grade(varied, tmp_path / "in")
    assert scores(results) == {"1001": 6.5}
    assert {item.file for item in results.review} == {"1003.csv", "homework.csv"}


def test_an_answer_shows_the_same_whoever_was_marked_before():
    shown = []
    for order in ((0.0, -0.0), (-0.0, 0.0)):
        marker = Marker(grader.load(PROBLEM))
        submissions = {str(zero): Submission("", "", (Entry(PROBLEM, "v1", zero),)) for zero in order}
        shown.append({name: repr(marker.mark(Person(name), [each]).answers) for name, each in submissions.items()})
    assert shown[0] == shown[1]


def test_a_file_that_was_marked_by_hand_needs_no_more_attention(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "in" / "samplesam_4103_88005_hw2.pdf").write_bytes(b"%PDF-1.4")
    roster = SAMPLES / "canvas_gradebook.csv"
    (waiting,) = grader.grade(PROBLEM, tmp_path / "in", roster=roster).review
    sheet = tmp_path / "mine.csv"
    sheet.write_text(f"student_id,problem,question,file,score\n{waiting.student},,,{waiting.file},3\n", "utf-8")
    results = grader.grade(PROBLEM, tmp_path / "in", tmp_path / "out", roster=roster, overrides=sheet)
    assert (scores(results), results.review) == ({waiting.student: 3}, ())
    assert [item.file for item in results.skipped] == [waiting.file]
    assert (tmp_path / "out" / results.students[0].page).is_file()


def test_a_page_that_fails_costs_nobody_their_mark(tmp_path, monkeypatch):
    monkeypatch.setattr("grader.reporting.pages.feedback_page.figure_html", lambda *_, **__: 1 / 0)
    hand_in(tmp_path, "ann.csv")
    hand_in(tmp_path, "bo.csv", stress2=6000)
    results = grader.grade(PROBLEM, tmp_path / "in", tmp_path / "out")
    assert [(each.score, each.page) for each in results.students] == [(4, "feedback/ann.html"), (3.5, "")]
    assert [(item.kind, item.student) for item in results.review] == [("internal", "bo")]
    assert "ZeroDivisionError" in (tmp_path / "out" / "index.html").read_text("utf-8")
