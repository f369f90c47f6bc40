from datetime import timedelta

import pytest

from grader.bank.assignment import LatePenalty
from grader.lms import attribute, parse_roster
from tests.lms.sample_class import ARCHIVES, DUE, NAMES, PAT, ROSTERS, archive, roster, upload

PER_DAY = LatePenalty(per_day=0.1, grace_minutes=15)


def in_moodle(status, delay=timedelta(), due=DUE):
    time = (DUE + delay).strftime("%A, %d %B %Y, %I:%M %p")
    text = f'Identifier,Full name,Status,Grade,Last modified (submission)\nParticipant 7,Pat,{status},,"{time}"\n'
    class_list = parse_roster(text.encode(), "worksheet.csv")
    return attribute([upload("Pat_7_assignsubmission_file/a.csv")], class_list, due=due, late_share=PER_DAY.share)


@pytest.mark.parametrize("due", [DUE, None, DUE + timedelta(hours=5)], ids=["same", "none", "another zone"])
@pytest.mark.parametrize(
    ("stated", "delay", "days"),
    [
        ("30 secs", timedelta(seconds=30), 0),
        ("16 mins 2 secs", timedelta(minutes=16), 1),
        ("23 hours 59 mins", timedelta(hours=23, minutes=59), 1),
        ("1 day", timedelta(hours=24, minutes=30), 2),
        ("2 days 3 hours", timedelta(hours=51, minutes=10), 3),
    ],
)
def test_moodles_rounded_delay_costs_the_days_that_were_begun(stated, delay, days, due):
    found = in_moodle(f"Submitted for grading - {stated} late", delay, due)
    (handin,) = found.handins
    assert handin.late
    assert PER_DAY.share(handin.late, handin.late_minutes) == pytest.approx(0.1 * days)
    assert not found.review


@pytest.mark.parametrize("minutes", [0, 30])
def test_the_clock_gives_the_minutes_that_moodle_leaves_out(minutes):
    found = in_moodle("Submitted for grading - 1 day late", timedelta(days=1, minutes=minutes))
    assert found.handins[0].late_minutes == 24 * 60 + minutes


@pytest.mark.parametrize("status", ["Draft (not submitted)", "No submission", "Entwurf (nicht abgegeben)"])
def test_work_that_was_not_submitted_is_marked_and_reported(status):
    found = in_moodle(status)
    assert len(found.handins) == 1
    assert [status in item.message for item in found.review] == [True]


@pytest.mark.parametrize(
    ("lms", "name", "due"),
    [
        ("moodle", "moodle_gradebook.csv", DUE),
        ("moodle", None, DUE),
        ("blackboard", None, None),
        ("brightspace", None, None),
    ],
)
def test_a_penalty_that_cannot_be_applied_is_reported(lms, name, due):
    uploads, class_list = archive(ARCHIVES[lms][0]), name and roster(name)
    (item,) = attribute(uploads, class_list, due=due, late_share=PER_DAY.share).review
    assert "late penalty" in item.message
    assert not attribute(uploads, class_list, due=due, late_share=LatePenalty().share).review


def test_canvas_does_not_say_how_late():
    uploads, class_list = archive(ARCHIVES["canvas"][0]), roster()
    (item,) = attribute(uploads, class_list, late_share=PER_DAY.share).review
    assert NAMES[PAT] in item.message
    assert not attribute(uploads, class_list, late_share=LatePenalty(once=0.1).share).review


@pytest.mark.parametrize(
    "shape", ["Placeholder- {} - hw2.csv", "Placeholder - {} - hw 2026.csv", "Placeholder- {}/hw2.csv"]
)
@pytest.mark.parametrize(
    "times", [("Mar 13, 2026 930 PM", "Mar 14, 2026 204 AM"), ("13-03-2026 2130", "14-03-2026 0204")]
)
def test_other_shapes_of_brightspaces_names(shape, times):
    uploads = [upload(f"61002-52002 - Pat {shape.format(time)}") for time in times]
    (handin,) = attribute(uploads, roster(ROSTERS["brightspace"][0]), due=DUE).handins
    assert (handin.person.id, handin.parts, handin.late_minutes) == (PAT, ((1, 0),), 125)


def test_two_attempts_in_one_minute_stay_apart():
    uploads = [upload(f"HW 2_zexample_attempt_2026-03-13-10-00-{second}_hw2.csv") for second in (50, 10)]
    assert attribute(uploads, None).handins[0].parts == ((0, 0),)
