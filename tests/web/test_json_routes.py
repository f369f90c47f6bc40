"""The routes for scripts, as a script sees them."""

import io
import json
import random
import time
from datetime import datetime

import openpyxl
import pytest

import grader
from grader.cli import run
from grader.course import jobs, quotas
from grader.course.terms import Allowance
from grader.course.workers import JobFailed
from tests.courses import ADA, BO, BRACKET, CY, DI, answers, as_csv, bracket, hours_from_now, write_assignment


def upload(data, name="answers.csv"):
    return {"file": (io.BytesIO(data), name)}


def verdicts(record, problem="bracket"):
    return {a["question"]: a["verdict"] for a in record["answers"] if a["problem"] == problem}


def test_a_week_from_check_to_marks(ada, instructor):
    assert ada.api().json == [{"id": "hw1", "title": "Homework hw1"}]
    checked = ada.api("/hw1/check", json=bracket(F1="16")).json
    assert (verdicts(checked)["F1"], verdicts(checked)["F2"]) == ("wrong", "correct")
    assert ada.api("/hw1/mine").json == {"receipt": None, "answers": []}
    ada.api("/hw1/hand-in", json=bracket(F1="16"))
    taken = ada.api("/hw1/hand-in", json=bracket())
    assert taken.status_code == 201
    assert datetime.fromisoformat(taken.json["time"]).timestamp() == pytest.approx(time.time(), abs=600)
    assert ada.api("/hw1/mine").json == {"receipt": taken.json["receipt"], **bracket()}
    results = instructor.api("/hw1/results").json
    assert [(each["id"], each["score"]) for each in results["students"]] == [(ADA, 5.5)]
    assert [each["id"] for each in results["not_submitted"]] == [BO, CY, DI]
    assert instructor.api("/hw1/release", "POST").status_code == 200
    assert ada.api("/hw1/mine").json["result"] == results["students"][0]


def test_a_check_gives_the_record_that_the_command_prints(folder, ada, tmp_path, capsys):
    file = tmp_path / "answers.csv"
    file.write_bytes(f"Student ID,{ADA}\nName,Ada Example\n".encode() + as_csv(bracket(F2="-20")))
    run(["check", str(file), "--assignment", str(folder / "hw1.yaml"), "--json"])
    assert ada.api("/hw1/check", data=upload(file.read_bytes())).json == json.loads(capsys.readouterr().out)


def test_typed_answers_get_the_marks_that_the_same_answers_get_in_files(folder, visit, instructor, tmp_path):
    problems = "[bracket.yaml, heated-bar, hung-joint, member-sizing, inclined-element, unbraced-panel]"
    write_assignment(folder, problems=problems, variants="{count: 5}")
    assignment, chance = grader.load(folder / "hw1.yaml"), random.Random(15)
    spellings = ["{}"] * 6 + ["-{}", "={}*1", " {} ", "{}e3", "", "1,250", "0,5", "n/a", "=SQRT(4)", "a; b\nc"]
    (tmp_path / "files").mkdir()
    for who in (ADA, BO, CY, DI):
        typed = {
            key.problem.id: {
                question.id: chance.choice(spellings).format(key.text(question) if question.ask else "b")
                for question in key.problem.questions
            }
            for key in assignment.keys_of(assignment.variant_of(who))
        }
        assert visit(who).api("/hw1/hand-in", json=answers(**typed)).status_code == 201
        (tmp_path / "files" / f"{who}.csv").write_bytes(f"Student ID,{who}\n".encode() + as_csv(answers(**typed)))
    run(["grade", str(folder / "hw1.yaml"), str(tmp_path / "files"), "--out", str(tmp_path / "out")])

    def marks(results):
        return {
            each["id"]: (each["score"], [(a["verdict"], a["score"], a["diagnosis"]) for a in each["answers"]])
            for each in results["students"]
        }

    by_command = marks(json.loads((tmp_path / "out" / "results.json").read_bytes()))
    assert len(by_command) == 4 and all(score > 5 for score, _ in by_command.values())
    assert marks(instructor.api("/hw1/results").json) == by_command


def test_numbers_and_lists_need_no_quotes(folder, ada):
    write_assignment(folder, problems="[bracket.yaml, heated-bar]")
    key = grader.load(folder / "hw1.yaml").keys_of(None)[1]
    matrix = next(question for question in key.problem.questions if len(question.form.shape) == 2)
    sent = answers(bracket={"u2": -0.8, "F2": 20, "F1": None}, heated_bar={matrix.id: key.plain(matrix)})
    record = ada.api("/hw1/check", json=sent).json
    assert [verdicts(record)[name] for name in ("u2", "F2", "F1")] == ["correct", "correct", "missing"]
    assert verdicts(record, "heated-bar")[matrix.id] == "correct"


def test_the_token_alone_says_whose_work_it_is(ada, instructor):
    ada.api("/hw1/hand-in", data=upload(f"Student ID,{BO}\n".encode() + as_csv(bracket()), f"{BO}.csv"))
    assert [each["id"] for each in instructor.api("/hw1/results").json["students"]] == [ADA]


@pytest.mark.parametrize("level", ["format", "hints", "full"])
def test_the_workbook_checks_nothing_by_itself_and_can_be_handed_in(folder, ada, tmp_path, capsys, level):
    write_assignment(folder, self_check=level)
    book = openpyxl.load_workbook(io.BytesIO(ada.api("/hw1/workbook").data))
    for row in book.worksheets[0].iter_rows():
        if row[0].value == "bracket":
            row[4].value = BRACKET[row[1].value]
    book.save(tmp_path / "answers.xlsx")
    run(["check", str(tmp_path / "answers.xlsx"), "--json"])
    assert set(verdicts(json.loads(capsys.readouterr().out)).values()) == {"unchecked"}
    assert ada.api("/hw1/hand-in", data=upload((tmp_path / "answers.xlsx").read_bytes(), "a.xlsx")).status_code == 201
    assert ada.api("/hw1/mine").json["answers"] == bracket()["answers"]


@pytest.mark.parametrize(
    ("level", "f1", "has_key"), [("format", "unchecked", 0), ("hints", "wrong", 0), ("full", "wrong", 1)]
)
def test_a_check_shows_what_its_level_allows(folder, ada, level, f1, has_key):
    write_assignment(folder, self_check=level)
    response = ada.api("/hw1/check", json=answers(bracket={"F1": "7", "v2": "1"}))
    assert (verdicts(response.json)["F1"], "3.15" in response.text) == (f1, has_key)


def test_checks_are_counted_by_problem_and_unchanged_or_blank_answers_are_free(folder, course, ada, bo):
    write_assignment(folder, checks=2)
    other = grader.load("two-bar-sideways").problems[0].questions[0].id

    def check(**options):
        return ada.api("/hw1/check", **options)

    for sent in (bracket(F1="1"), bracket(F1="1"), answers(bracket={"F1": " "}), bracket(F1="2")):
        assert check(json=sent).status_code == 200
    assert check(data=upload(as_csv(bracket(F1="2")))).status_code == 200
    assert ada.api("/hw1").json["checks_left"] == {"bracket": 0, "two-bar-sideways": 2}
    refused = check(json=bracket())
    assert refused.status_code == 429 and "no checks left" in refused.json["error"]
    mixed = check(json=answers(bracket=BRACKET, two_bar_sideways={other: "123"})).json
    assert set(verdicts(mixed).values()) == {"unchecked"} and mixed["score"] == 0
    assert verdicts(mixed, "two-bar-sideways")[other] == "wrong"
    assert bo.api("/hw1/check", json=bracket()).status_code == 200
    student = course.accounts.find(ADA)
    course.allowances.grant(course.assignment("hw1", student), student, Allowance(extra_checks=1))
    assert [check(json=bracket(F1=text)).status_code for text in "34"] == [200, 429]


def test_unlimited_checks(folder, ada):
    write_assignment(folder, checks="unlimited")
    assert {ada.api("/hw1/check", json=bracket(F1=str(n))).status_code for n in range(12)} == {200}


def test_before_it_opens_a_student_sees_nothing_of_it(folder, ada, instructor):
    write_assignment(folder, opens=hours_from_now(1))
    assert (ada.api().json, len(instructor.api().json)) == ([], 1)
    assert ada.api("/hw1/workbook").json == ada.api("/never/workbook").json
    assert {ada.api(f"/hw1/{route}", json=bracket()).status_code for route in ("check", "hand-in")} == {404}
    assert ada.get("/assignments/hw1/problems/bracket").status_code == 404 and "hw1" not in ada.get("/assignments").text


def test_late_work_is_kept_and_marked_late_until_it_closes(folder, course, ada, bo, instructor):
    write_assignment(folder, due=hours_from_now(-25), late_penalty="{per_day: 10%}")
    assert ada.api("/hw1/hand-in", json=bracket()).status_code == 201
    write_assignment(folder, due=hours_from_now(-25), closes=hours_from_now(-1), late_penalty="{per_day: 10%}")
    assert bo.api("/hw1/hand-in", json=bracket()).status_code == 403
    student = course.accounts.find(BO)
    course.allowances.grant(course.assignment("hw1", student), student, Allowance(due=time.time() + 3600))
    assert bo.api("/hw1/hand-in", json=bracket()).status_code == 201
    students = instructor.api("/hw1/results").json["students"]
    assert [(each["score"], each.get("late", False)) for each in students] == [(4.4, True), (5.5, False)]
    instructor.api("/hw1/release", "POST")
    assert "result" in ada.api("/hw1/mine").json and "result" not in bo.api("/hw1/mine").json


def test_a_hand_in_after_the_release_counts_and_is_flagged(ada, instructor):
    instructor.api("/hw1/release", "POST")
    ada.api("/hw1/hand-in", json=bracket())
    results = instructor.api("/hw1/results").json
    assert results["students"][0]["score"] == 5.5 and "after the marks were released" in results["review"][0]["message"]


def test_each_hand_in_is_marked_once_until_the_assignment_changes(folder, ada, bo, instructor, monkeypatch):
    marked, mark = [], jobs.mark
    monkeypatch.setattr(jobs, "mark", lambda *given: marked.append(given[1].id) or mark(*given))
    for student in (ada, bo):
        student.api("/hw1/hand-in", json=bracket())
        instructor.api("/hw1/results")
    assert marked == [ADA, BO]
    write_assignment(folder, problems="[{problem: bracket.yaml, weight: 2}]")
    assert [each["score"] for each in instructor.api("/hw1/results").json["students"]] == [11, 11]


def test_if_marking_fails_the_hand_in_is_kept(folder, ada, instructor, monkeypatch):
    def fail(*_):
        raise JobFailed("ZeroDivisionError")

    with monkeypatch.context() as broken:
        for job in ("read_back", "check", "mark"):
            broken.setattr(jobs, job, fail)
        assert ada.api("/hw1/check", json=bracket()).status_code == 503
        assert ada.api("/hw1/hand-in", data=upload(as_csv(bracket()))).status_code == 201
        results = instructor.api("/hw1/results").json
        assert (results["students"], [(item["kind"], item["student"]) for item in results["review"]]) == (
            [],
            [("internal", ADA)],
        )
        assert ADA not in [each["id"] for each in results["not_submitted"]]
    assert ada.api("/hw1").json["checks_left"]["bracket"] == 10
    later = time.time() + 600
    monkeypatch.setattr(time, "time", lambda: later)
    assert instructor.api("/hw1/results").json["students"][0]["score"] == 5.5


@pytest.mark.parametrize("route", ["check", "hand-in"])
@pytest.mark.parametrize(
    ("status", "make"),
    [
        (400, lambda: {"data": b"{"}),
        (400, lambda: {"data": b"\xff\xfe\x00"}),
        (400, lambda: {"data": b"[" * 100_000}),
        (400, lambda: {"json": []}),
        (400, lambda: {"json": {"answers": "u2"}}),
        (400, lambda: {"json": {"answers": [7]}}),
        (400, lambda: {"json": {"answers": [{"problem": "bracket"}]}}),
        (400, lambda: {"json": bracket(u2={"a": 1})}),
        (400, lambda: {"json": answers(nothing={"zzz": "1"})}),
        (400, lambda: {"data": upload(b"PK\x03\x04 cut short", "answers.xlsx")}),
        (400, lambda: {"data": upload(b"")}),
        (400, lambda: {"data": {"other": (io.BytesIO(b"x"), "x.csv")}}),
        (413, lambda: {"json": bracket(u2="1" * (quotas.ANSWER_LENGTH + 1))}),
        (413, lambda: {"data": b" " * (quotas.TYPED_BYTES + 1)}),
        (413, lambda: {"data": upload(b"a" * (quotas.ANSWER_FILE_BYTES + 1))}),
    ],
)
def test_what_is_unusable_gets_a_sentence_and_displaces_nothing(ada, route, status, make):
    receipt = ada.api("/hw1/hand-in", json=bracket()).json["receipt"]
    response = ada.api(f"/hw1/{route}", **make())
    assert (response.status_code, list(response.json), response.json["error"][-1]) == (status, ["error"], ".")
    assert ada.api("/hw1/mine").json["receipt"] == receipt


def test_odd_characters_stay_text(ada, instructor):
    sent = bracket(u2="\x00\ud800'; DROP TABLE hand_ins; --", v2='"\r\nbracket,F1,99')
    assert ada.api("/hw1/hand-in", json=sent).status_code == 201
    found = verdicts(instructor.api("/hw1/results").json["students"][0])
    assert (found["u2"], found["v2"], found["F1"]) == ("unreadable", "unreadable", "correct")


def test_one_student_cannot_fill_the_disk(ada, bo, monkeypatch):
    monkeypatch.setattr(quotas, "STORED_BYTES", 2 * len(json.dumps(bracket())))
    statuses = [ada.api("/hw1/hand-in", json=bracket()).status_code for _ in range(8)]
    assert (statuses[0], statuses[-1], bo.api("/hw1/hand-in", json=bracket()).status_code) == (201, 413, 201)
