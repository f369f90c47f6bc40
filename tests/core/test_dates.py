from datetime import datetime

import pytest

from grader.core.dates import read_time, sort_keys


@pytest.mark.parametrize(
    ("text", "time"),
    [
        ("Mar 13, 2026 1115 AM", (3, 13, 11, 15)),
        ("Mar 13, 2026 1205 AM", (3, 13, 0, 5)),
        ("March 3, 2026 12:05 PM", (3, 3, 12, 5)),
        ("Sep 3, 2026 1_10\u202fPM", (9, 3, 13, 10)),
        ("Freitag, 13. März 2026, 21:30", (3, 13, 21, 30)),
        ("13 juillet 2026 21 h 30", (7, 13, 21, 30)),
        ("2026-03-13-21-30-09", (3, 13, 21, 30, 9)),
        ("03/04/2026 10:00", None),
        ("Feb 30, 2026 410 PM", None),
    ],
)
def test_dates(text, time):
    assert read_time(text) == (time and datetime(2026, *time))


@pytest.mark.parametrize(
    ("stamps", "order"),
    [
        (["3/4/2026 9:00:05", "3/4/2026 9:00:01", "3/4/2026 1:00:00 PM"], [1, 0, 2]),
        (["30/03/26 10:00", "02/04/26 10:00"], [0, 1]),
        (["12.03.2026", "01.04.2026", "02.04.2026"], [0, 1, 2]),
        (["2026-03-13T21:30:09", "2026/03/12 9:30:00 pm GMT+1"], [1, 0]),
        (["Mar 13, 2026 930 PM", "Mar 13, 2026 1000 AM"], [1, 0]),
        (["46094.9", "46094.25"], [1, 0]),
        (["3/5/2026", "yesterday", "3/4/2026"], [0, 1, 2]),
    ],
)
def test_rows_are_ordered_by_time_or_else_left_as_they_are(stamps, order):
    assert sorted(range(len(stamps)), key=sort_keys(stamps).__getitem__) == order
