"""The students' pages with no script running."""

import io
import re

import numpy as np
import pytest

import grader
from grader.bank import bank_files
from grader.course import quotas
from grader.course.answers import typed
from grader.course.refusals import NotSaved
from grader.web.student.answer_form import boxes
from tests.courses import ADA, BO, BRACKET, PNG, as_csv, bracket, hours_from_now, write_assignment

PAGE = "/assignments/hw1/problems/bracket"
PROBLEMS = [name for name, path in bank_files().items() if path.parent.name != "assignments"]


def fields(then="", **changes):
    return {f"answer:{name}": text for name, text in (BRACKET | changes).items()} | {"then": then}


def test_the_key_of_every_bank_problem_earns_its_marks_when_typed_into_the_boxes(folder, course, ada, instructor):
    write_assignment(folder, problems=f"[{', '.join(PROBLEMS)}]")
    course.folder.refresh()
    assignment, typed_in = course.folder.served["hw1"].assignment, set()
    for key in assignment.keys_of(None):
        sent, address = {}, f"/assignments/hw1/problems/{key.problem.id}"
        for box, question in zip(boxes(assignment, key, None), key.problem.questions, strict=True):
            if question.ask and not question.form.symbols:
                grid = np.reshape(key.plain(question), box.row.grid).astype(str).tolist() if box.row.shape else ()
                sent |= box.fields(typed(key.problem.id, question.id, "" if grid else key.text(question), grid))
                typed_in.add((key.problem.id, question.id))
        page = ada.submit(address, sent).text
        assert all(f'name="{name}"' in page for name in sent)
    ada.submit("/assignments/hw1/hand-in")
    marked = instructor.api("/hw1/results").json["students"][0]["answers"]
    assert len(typed_in) > 100
    assert {(a["problem"], a["question"]) for a in marked if a["verdict"] == "correct"} == typed_in


def test_each_student_sees_their_own_numbers(folder, visit):
    write_assignment(folder, variants="{count: 40}")
    assignment = grader.load(folder / "hw1.yaml")
    loads = {who: assignment.keys_of(assignment.variant_of(who))[0].fill("{P}") for who in (ADA, BO)}
    assert loads[ADA] != loads[BO]
    for who, load in loads.items():
        assert re.search(rf"hold {load.split()[0]}\WkN", visit(who).get(PAGE).text)


def test_a_check_outlasts_a_reload_and_edits_get_no_verdict_until_they_are_checked(ada):
    assert ada.submit(PAGE, fields("check", F1="16")).text.count("✓ Correct") == 4
    page = ada.submit(PAGE, fields(F1="-16", F2="21")).text
    assert "9 checks left" in page and "sign" in page and page.count("✓ Correct") == 3


def test_changing_how_an_answer_is_read_gains_no_check(ada):
    question = grader.load("two-bar-sideways").problems[0].questions[0].id
    ada.submit("/assignments/hw1/problems/two-bar-sideways", {f"answer:{question}": "0.25"})
    assert "Read as 20000 kN" in ada.submit(PAGE, {"answer:F2": "20,000", "then": "check"}).text
    ada.submit("/assignments/hw1/problems/two-bar-sideways", {f"answer:{question}": "0,25"})
    page = ada.get(PAGE).text
    assert "Read as 20 kN" in page and "Correct" not in page


@pytest.mark.parametrize("level", ["format", "hints", "full"])
@pytest.mark.parametrize("feedback", ["hints", "key"])
def test_the_key_shows_only_where_a_level_allows(folder, ada, instructor, level, feedback):
    write_assignment(folder, self_check=level, feedback=feedback)
    pages = [ada.submit(PAGE, fields("check", v2="1")), ada.submit("/assignments/hw1/hand-in")]
    pages += [ada.submit("/assignments/hw1/sheet", {"file": (io.BytesIO(as_csv(bracket(v2="1"))), "a.csv")})]
    assert any("3.15" in page.text for page in pages) == (level == "full")
    assert level != "format" or not any("Correct" in page.text for page in pages)
    assert ada.get("/assignments/hw1/marks").status_code == 404
    instructor.api("/hw1/release", "POST")
    assert ("3.15" in ada.get("/assignments/hw1/marks").text) == (feedback == "key")


def test_two_devices_keep_each_others_answers(visit):
    phone, laptop = visit(ADA), visit(ADA)
    assert phone.submit(f"{PAGE}/draft", {"answer:F1": "-16000 N"}).json["remarks"]["F1"]["text"] == "Read as -16 kN"
    assert laptop.submit(f"{PAGE}/draft", {"answer:F2": "2O"}).json["remarks"]["F2"]["is_fault"]
    assert 'value="-16000 N"' in laptop.get(PAGE).text and "-16000" not in visit(BO).get(PAGE).text


def test_what_could_not_be_saved_stays_in_its_box(course, ada, monkeypatch):
    def full(*_):
        raise NotSaved("disk full")

    monkeypatch.setattr(course.drafts, "save", full)
    response = ada.submit(PAGE, fields("next"))
    assert response.status_code == 507 and 'value="-3.15"' in response.text and "Nothing was saved" in response.text


def test_a_check_that_cannot_be_shown_leaves_the_boxes_usable(course, ada, monkeypatch):
    monkeypatch.setattr(course.checks, "last_of_draft", lambda *_: 1 / 0)
    page = ada.submit(PAGE, fields("check")).text
    assert "a fault of its own" in page and 'value="-3.15"' in page


def test_a_student_is_told_of_changes_that_are_not_handed_in(ada):
    ada.submit(PAGE, fields())
    assert "Not handed in yet" in ada.get("/assignments").text
    ada.submit("/assignments/hw1/hand-in")
    ada.submit(PAGE, fields())
    assert "Changed since" not in ada.get("/assignments").text
    ada.submit(PAGE, fields(F1="1"))
    assert "Changed since" in ada.get("/assignments").text


@pytest.mark.parametrize(
    ("status", "working"),
    [(400, [b"<svg onload=alert(1)>"]), (400, [b""]), (413, [PNG] * (quotas.WORKING_FILES + 1))],
)
def test_working_that_is_refused_gives_no_receipt(ada, status, working):
    ada.submit(PAGE, fields())
    response = ada.submit("/assignments/hw1/hand-in", {"working": [(io.BytesIO(each), "a.png") for each in working]})
    assert response.status_code == status and "Nothing was handed in." in response.text
    assert ada.api("/hw1/mine").json["receipt"] is None


def test_an_empty_or_a_closed_hand_in_is_refused(folder, ada):
    assert ada.submit("/assignments/hw1/hand-in").status_code == 400
    ada.submit(PAGE, fields())
    write_assignment(folder, closes=hours_from_now(-1))
    assert ada.submit("/assignments/hw1/hand-in").status_code == 403


def test_names_and_answers_stay_text(folder, visit):
    (folder / "roster.csv").write_text(f"id,name\n{ADA},<i>Ada</i>\n", "utf-8")
    ada = visit(ADA)
    pages = [ada.submit(PAGE, fields("check", F1='"><i>')), ada.get("/assignments/hw1/hand-in")]
    for page in [*pages, ada.submit("/assignments/hw1/hand-in")]:
        assert page.status_code == 200 and "<i>" not in page.text


def test_the_instructor_is_told_of_a_faulty_file_and_students_are_not(folder, ada, instructor):
    write_assignment(folder, checks="plenty")
    assert "hw1.yaml, line 6" in instructor.get("/instructor").text
    assert "hw1.yaml" not in ada.get("/assignments/hw1").text and ada.get(PAGE).status_code == 200
