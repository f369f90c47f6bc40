"""Marks on their way to the gradebook."""

import threading
import time
from random import Random
from unittest.mock import Mock

import pytest
from werkzeug import Response

from grader.course.marks import Marks
from grader.course.terms import Allowance
from grader.course.workers import JobFailed
from tests.courses import ADA, BO, answers, as_csv, bracket, serving, write_assignment
from tests.lms.lti.mock_lms import AGS, CLAIM, LINE_ITEM, RESULT, SCORE, write_platforms
from tests.web.instructor.pages import Instructor
from tests.web.lti.launches import ADA_THERE, BO_THERE, words

MARKS = "/instructor/lms/marks/hw1"
BLANKS = ("state1", "stress2", "F2")


def worth(points):
    """Answers that earn so many of the column's 30 points."""
    return bracket(**dict.fromkeys(BLANKS[: (30 - points) // 5], ""))


def down(request):
    return Response(status=503)


@pytest.fixture(autouse=True)
def handed_in(come, ada):
    come(ADA_THERE)
    ada.api("/hw1/hand-in", json=worth(30))


def test_nothing_is_sent_before_release_and_nothing_twice(course, lms, send, instructor):
    course.lti.scores.send_due()
    assert lms.calls == ["/jwks"] and "Nothing is sent until you release" in words(instructor.get(MARKS))
    send()
    calls = len(lms.calls)
    del course.lti  # as after a restart
    send()
    assert lms.grade(ADA_THERE).shown == 30 and len(lms.calls) == calls


def test_a_mended_key_is_sent_with_no_request_to_prompt_it(course, lms, send, folder):
    send()
    problem = folder / "bracket.yaml"
    problem.write_text(problem.read_text("utf-8").replace("12 kN", "24 kN"), "utf-8")
    course.lti.scores.send_due()
    [result] = course.marks.of_class(course.folder.served["hw1"].assignment).students
    assert result.score < 6 and lms.grade(ADA_THERE).shown == pytest.approx(5 * result.score)


def test_an_override_and_its_undoing_are_sent_but_not_while_the_marks_are_hidden(course, lms, send, instructor):
    send()
    teacher = Instructor(instructor)
    teacher.form(f"/students/{ADA}", "/decisions")(score="4")
    course.lti.scores.send_due()
    assert lms.grade(ADA_THERE).shown == 20
    course.marks.withdraw(course.folder.served["hw1"].assignment)
    teacher.form("/decisions", "/1/undo")()
    course.lti.scores.send_due()
    assert lms.grade(ADA_THERE).shown == 20
    send()
    assert lms.grade(ADA_THERE).shown == 30


def test_marks_from_brought_in_files_are_sent_or_named_as_going_nowhere(come, lms, send, instructor):
    come(BO_THERE)
    Instructor(instructor).bring({f"{BO}.csv": as_csv(worth(25)), "0099999.csv": as_csv(worth(20))})
    send()
    assert [score["scoreGiven"] for score in lms.scores] == [6, 5] and lms.grade(BO_THERE).shown == 25
    assert "1 student not on the roster: 0099999" in words(instructor.get(MARKS))


def test_a_hand_in_whose_marking_failed_is_sent_once_it_is_marked(lms, send, instructor, monkeypatch):
    monkeypatch.setattr("grader.course.marks._RETRY_SECONDS", 0)
    with monkeypatch.context() as patch:
        patch.setattr("grader.course.jobs.mark", Mock(side_effect=JobFailed("it took too long")))
        send()
        assert lms.scores == [] and "waits for your review" in words(instructor.get(MARKS))
    send()
    assert lms.grade(ADA_THERE).shown == 30


def test_a_mark_that_falls_to_zero_is_sent(lms, send, ada):
    send()
    ada.api("/hw1/hand-in", json=answers(bracket={"state1": "tension"}))
    send()
    assert lms.grade(ADA_THERE).shown == 0


def test_a_class_in_which_nothing_changes_is_not_marked_again(send, monkeypatch, caplog):
    send()
    monkeypatch.delattr(Marks, "of_class")
    send()
    assert not caplog.records


def test_retries_begin_within_seconds_and_back_off(lms, send, clock, instructor):
    lms.interfere, tries = down, []
    for clock.ahead in range(32):
        before = len(lms.calls)
        send()
        tries += [clock.ahead] * (len(lms.calls) - before)
    assert tries == [0, 2, 6, 14, 30] and "answered 503" in words(instructor.get(MARKS))
    assert "Failed: 1" in words(instructor.get("/instructor/lms"))
    lms.interfere = lambda request: None
    instructor.submit(f"{MARKS}/columns/1/retry")
    send()
    assert lms.grade(ADA_THERE).shown == 30


def test_a_score_that_breaks_the_lms_does_not_hold_up_the_rest(come, lms, send, bo, clock):
    come(BO_THERE)
    bo.api("/hw1/hand-in", json=worth(25))
    lms.interfere = lambda request: request.args.get("user_id") == ADA_THERE.sub and Response(status=500)
    for clock.ahead in (0, 3):
        send()
    assert lms.grade(BO_THERE).shown == 25


def test_through_outages_lost_answers_and_restarts_only_the_current_mark_is_ever_sent(course, lms, send, ada, clock):
    random, current = Random(17), 30

    def lose_the_answer(request):
        return request.path.endswith("/scores") and lms._score(request, "7") and Response(status=504)

    for _ in range(40):
        if random.random() < 0.6:
            ada.api("/hw1/hand-in", json=worth(current := random.choice((20, 25, 30))))
        if random.random() < 0.3:
            del course.lti
        lms.interfere = weather = random.choice((down, lose_the_answer, None)) or (lambda request: None)
        clock.ahead, before = clock.ahead + 600, len(lms.scores)
        send()
        assert {5 * score["scoreGiven"] for score in lms.scores[before:]} <= {current}
        assert weather is down or lms.grade(ADA_THERE).shown == current


def test_a_server_that_was_killed_in_an_outage_sends_when_it_starts_again(lms, folder):
    refused, arrived = threading.Event(), threading.Event()
    lms.interfere = lambda request: refused.set() or down(request)
    with serving(folder) as server:
        assert server.ask("instructor", "/hw1/release", {"now": True})[0] == 200 and refused.wait(120)
        server.process.kill()
    lms.interfere = lambda request: arrived.set() if lms.scores else None
    with serving(folder) as server:
        assert arrived.wait(120) and lms.grade(ADA_THERE).shown == 30
    assert server.log.read_text("utf-8") == ""


def test_a_mark_waits_for_an_extension_and_for_the_lms_to_name_the_student(course, lms, send, bo, instructor):
    assignment = course.folder.served["hw1"].assignment
    course.allowances.grant(assignment, course.accounts.find(ADA), Allowance(time.time() + 3600))
    bo.api("/hw1/hand-in", json=worth(25))
    send()
    page = words(instructor.get(MARKS))
    assert lms.scores == [] and all(why in page for why in ("extension", "Pull the roster", "Nothing was handed in"))
    lms.users[BO_THERE.sub] = BO_THERE
    instructor.submit("/instructor/lms/roster")
    course.allowances.grant(assignment, course.accounts.find(ADA), Allowance())
    send()
    assert (lms.grade(ADA_THERE).shown, lms.grade(BO_THERE).shown) == (30, 25)


def test_each_mark_goes_to_the_students_own_section(come, lms, send, bo, folder):
    write_platforms(folder, lms.entry(courses=["2", "3"]))
    lms.columns["8"] = {"scoreMaximum": 60}
    come(BO_THERE, {CLAIM + "context": {"id": "3"}, AGS: {"scope": lms.scopes, "lineitem": lms.column_url("8")}})
    bo.api("/hw1/hand-in", json=worth(25))
    send()
    assert {cell: grade.shown for cell, grade in lms.grades.items()} == {("7", "11"): 30, ("8", "12"): 50}


def test_nothing_goes_to_a_course_that_is_no_longer_listed(lms, send, folder):
    write_platforms(folder, lms.entry(courses=[]))
    send()
    assert lms.calls == ["/jwks"]


@pytest.mark.parametrize("existing", [{}, {"resourceId": "hw1"}, {"resourceLinkId": "link-1"}])
def test_a_link_without_a_column_finds_or_makes_one(come, lms, send, instructor, existing):
    instructor.submit(f"{MARKS}/columns/1/forget")
    lms.columns["7"] |= existing
    for _ in range(2):
        come(ADA_THERE, {AGS: {"scope": lms.scopes, "lineitems": f"{lms.url}/lineitems"}})
        send()
    assert [grade.shown for grade in lms.grades.values()] == [30 if existing else 6]
    assert len(lms.columns) == (1 if existing else 2)


def test_a_column_is_made_for_an_assignment_with_no_link_only_when_asked(lms, ada, course, folder, instructor):
    write_assignment(folder, "hw2", "[bracket.yaml]")
    ada.api("/hw2/hand-in", json=bracket())
    instructor.api("/hw2/release", "POST")
    course.lti.scores.send_due()
    assert len(lms.columns) == 1
    instructor.submit("/instructor/lms/marks/hw2/courses/1")
    for _ in range(2):
        course.lti.scores.send_due()
    assert lms.columns["101"]["label"] == "Homework hw2" and lms.grade(ADA_THERE, "101").shown == 6


def test_only_the_scopes_of_the_launch_are_asked_for(come, lms, send):
    lms.scopes = [SCORE]
    come(ADA_THERE)
    send()
    assert lms.grade(ADA_THERE).shown == 30 and not lms.called("/results")


def test_a_token_that_is_refused_is_explained(lms, send, instructor):
    lms.scopes = [RESULT, LINE_ITEM]
    send()
    assert "gave no access token" in (page := words(instructor.get(MARKS))) and "invalid_scope" in page
