"""An assignment's dates, from its file to one student."""

from datetime import UTC, datetime

import pytest

import grader
from grader.course.terms import Allowance, terms_of
from tests.courses import write_assignment


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC).timestamp()


@pytest.fixture
def load(tmp_path):
    def load(**keys):
        write_assignment(tmp_path, problems="[heated-bar]", **keys)
        return grader.load(tmp_path / "hw1.yaml")

    return load


def test_times_are_on_the_named_clock_through_a_change_to_summer_time(load):
    # Chicago is six hours behind UTC until 8 March 2026, and five from then.
    terms = terms_of(load(timezone="America/Chicago", opens="2026-03-07", due="2026-03-09", closes="2026-03-11T09:00Z"))
    assert (terms.opens, terms.due, terms.closes) == tuple(
        map(utc, ("2026-03-07 06:00", "2026-03-10 04:59", "2026-03-11 09:00"))
    )


def test_the_minute_that_is_named_still_counts(load):
    terms = terms_of(load(due="2026-03-13 23:59", closes="2026-03-13 23:59"))
    last, after = utc("2026-03-13 23:59:59"), utc("2026-03-14 00:00")
    assert [(terms.minutes_late(t), terms.has_closed(t)) for t in (last, after)] == [(0, False), (1, True)]


def test_an_extension_moves_the_closing_time_with_it(load):
    assignment = load(due="2026-03-13 12:00", closes="2026-03-14 12:00", checks=3)
    terms = terms_of(assignment, Allowance(utc("2026-03-20 12:00"), 2))
    assert (terms.due, terms.closes, terms.checks) == (utc("2026-03-20 12:00"), utc("2026-03-21 12:00"), 5)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"timezone": "Europe/Berln"}, "Did you mean 'Europe/Berlin'"),
        ({"timezone": "../../x"}, "no time zone"),
        ({"opens": "Monday"}, "2026-03-13"),
        ({"due": "2026-03-13", "closes": "2026-03-12"}, "before 'due'"),
        ({"checks": "many"}, "unlimited"),
        ({"checks": "2.5"}, "whole number"),
        ({"checks": "-1"}, "at least 0"),
    ],
)
def test_a_fault_says_how_to_mend_it(load, keys, words):
    with pytest.raises(grader.GraderError, match=words):
        load(**keys)
