from dataclasses import replace

import pytest

from grader.core.records import ProblemResult
from grader.reporting.pages.feedback_page import FeedbackPages, reading_page
from tests.invented_results import answer, student
from tests.reporting.invented_problems import BANK, assignment_of, corner, load
from tests.reporting.invented_students import wrong_throughout
from tests.reporting.page_text import text_of

SOLVED = ("tension", "compression", "deformed", "free motion", "no force")


def feedback_page(result, assignment, shows, self_check=False):
    return FeedbackPages(assignment, shows, self_check).page(result)


def heated(*answers, shows="hints", self_check=False, **fields):
    own = [each._replace(problem="heated-bar") for each in answers]
    return text_of(feedback_page(student(answers=own, **fields), assignment_of("heated-bar"), shows, self_check))


def test_the_total_and_the_cause_come_before_the_answers():
    assignment = assignment_of("hung-joint")
    text = text_of(feedback_page(wrong_throughout(assignment), assignment, "hints"))
    wanted = ["Pat Placeholder", "0 / 8", "The root cause.", "Out of balance.", "again at element 1, and at node 2"]
    places = [text.index(words) for words in [*wanted, "999 Read as 998 · Answers!E7 ✗ Not right 0 / 1 Look again."]]
    assert places == sorted(places)


@pytest.mark.parametrize("self_check", [False, True])
@pytest.mark.parametrize("name", BANK)
def test_hints_show_no_key_and_no_solved_figure(name, self_check):
    assignment = assignment_of(name)
    page = feedback_page(wrong_throughout(assignment), assignment, "hints", self_check)
    figure = page.partition("<svg")[2].partition("</svg>")[0]
    assert bool(figure) == bool(assignment.problems[0].structures[""].nodes)
    assert not [word for word in SOLVED if word in figure]
    assert "Key:" not in page
    assert "Worked solution" not in page


@pytest.mark.parametrize(
    ("shows", "key", "worked"), [("hints", False, False), ("key", True, False), ("full", True, True)]
)
def test_the_level_decides_on_the_key_and_the_working(shows, key, worked):
    assignment = assignment_of("hung-joint")
    page = feedback_page(wrong_throughout(assignment), assignment, shows)
    assert [words in page for words in ("66.138", "8399.5", "0.046296")] == [key] * 3
    assert ("data-motion" in page) == key
    assert ("Equilibrium check" in page) == worked
    assert 'data-halo="1"' in page
    assert 'data-ring="2"' in page


@pytest.mark.parametrize(("shows", "drawn"), [("hints", True), ("key", False)])
def test_a_case_that_gives_an_answer_away_is_drawn_only_with_the_key(shows, drawn):
    assignment = assignment_of("member-sizing")
    result = replace(wrong_throughout(assignment), problems=(ProblemResult("member-sizing", 0, 12, case="without"),))
    assert ('data-member="2"' in feedback_page(result, assignment, shows)) == drawn


def test_a_student_sees_their_own_variant_and_without_one_no_numbers():
    varied = {"P": {"value": "1 kN", "vary": [77]}}
    assignment = load(corner(4, 3, "P", parameters=varied, questions={"R": {"ask": "Rx(1)", "unit": "kN"}}))
    assignment = replace(assignment, variants=assignment_of("own-numbers").variants)
    assert "Key: -77 kN" in text_of(feedback_page(wrong_throughout(assignment, variant=3), assignment, "key"))
    assert "kN" not in text_of(feedback_page(wrong_throughout(assignment), assignment, "key"))


@pytest.mark.parametrize(
    ("result", "wanted"),
    [
        (answer("u2", 1, read_as="1.5"), "1.5 Read as typed ✓ Correct 1 / 1"),
        (answer("u2", 0.5), "Partial credit 0.5 / 1"),
        (answer("u2", 1, verdict="follow_through"), "Follows from an earlier error 1 / 1"),
        (answer("u2", 0, verdict="missing", given=""), "No answer 0 / 1"),
        (answer("u2", 0, verdict="unreadable"), "Could not be read"),
        (answer("u2", 0, verdict="manual"), "To be marked by your instructor – / 1"),
        (answer("u2", 0, verdict="manual"), "Still to be marked by your instructor: 1 answer, worth 1 point."),
        (answer("u2", 1, verdict="wrong", auto_score=0, comment="Fair."), "1 / 1 Your instructor: Fair."),
        (answer("u2", 0, verdict="wrong", max_score=0), "Not counted"),
    ],
)
def test_each_verdict_is_put_in_words(result, wanted):
    assert wanted in heated(result)


def test_a_remark_that_the_instructor_overruled_is_left_out():
    assert "Wrong sign" not in heated(answer("u2", 1, verdict="wrong", auto_score=0, feedback="Wrong sign."))


def test_a_question_for_practice_still_gets_its_verdict():
    assignment = load(corner(4, 3, 1, questions={"R": {"ask": "Rx(1)", "points": 0}}))
    result = student(answers=[answer("R", 0, problem="invented", max_score=0, verdict="wrong")])
    assert "Not right" in feedback_page(result, assignment, "hints")


def test_a_self_check_says_what_it_left_unchecked():
    text = heated(answer("u2"), answer("state1", 0, max_score=0, verdict="unchecked"), self_check=True)
    assert "1 / 1 This is a check, not a grade." in text
    assert "left out of this total: 1 answer" in text
    assert text.endswith("– Not checked")
    assert "Every answer is correct" not in text


def test_lateness_and_excusal_are_explained_and_notes_for_the_instructor_kept_back():
    text = heated(
        answer(), late=True, penalty=0.25, instructor_notes=("Matches variant 7.",), messages=("Two sheets.",)
    )
    assert "a penalty of 0.25 points" in text
    assert "Two sheets." in text
    assert "variant" not in text
    assert "Excused" in heated(answer(), excused=True)


def test_the_reading_page_says_nothing_of_right_and_wrong():
    answers = [
        answer("u2", 0, given="0,5", read_as="0.5 mm", feedback="Wrong sign."),
        answer("P1", 1),
        answer("P2", 0, verdict="missing", given=""),
        answer("K", 0, verdict="unreadable", given="[1 2", feedback="A bracket is not closed."),
    ]
    text = text_of(reading_page(student(answers=answers), "Homework 2"))
    for words in ("2 of 4 read", "0,5 Read as 0.5 mm", "Missing: 1 answer", "A bracket is not closed."):
        assert words in text
    assert "Correct" not in text
    assert "Wrong sign" not in text
    assert "Not right" not in text


def test_an_answer_adds_little_to_the_page():
    assignment = assignment_of("heated-bar")
    row = answer("u2", problem="heated-bar", read_as="1.5 mm", where="Answers!E12")
    one, many = (len(feedback_page(student(answers=[row] * n), assignment, "hints").encode()) for n in (1, 151))
    assert many - one < 150 * 220
    assert one < 12_000
