"""The templates' filters."""

import os
import re
from collections.abc import Callable
from typing import Any

from grader.bank import Assignment
from grader.core.phrases import counted
from grader.core.points import points_text
from grader.course.quotas import MEGABYTE
from grader.course.terms import on_course_clock
from grader.reporting.typesetting.prose import cell_html
from grader.web.access import course

_ADVICE = (
    (r" To mark it on those numbers, type the action .*", ""),
    (r"until they are in the overrides sheet", "until you mark them"),
    (r" in (this file's row of )?the overrides sheet|; see index\.html", ""),
    (r"grade again with this roster as --roster", "give this export under Files too"),
    (r"(?s)Give --column with one of these:.*", "Choose the column."),
    (r"give --column", "choose another"),
    (r"(ive) --roster", r"\1"),
    (r"give the assignment its `due`", "give the assignment its deadline"),
    (r" as --roster|,? or(, [^,]*,)? grade with (a )?--roster[^.]*", ""),
)


def when(time: float, assignment: Assignment) -> str:
    """On the course's clock, which it names: a student may be anywhere."""
    moment = on_course_clock(assignment, time)
    clock = f"{moment:%H:%M:%S}" if moment.second else f"{moment:%H:%M}"
    return f"{moment:%a} {moment.day} {moment:%b %Y}, {clock} {moment:%Z}"


def duration(minutes: int) -> str:
    """In its two largest units."""
    parts = zip((minutes // 1440, minutes // 60 % 24, minutes % 60), ("day", "hour", "minute"), strict=True)
    return " ".join([counted(count, unit) for count, unit in parts if count][:2])


def size(count: int) -> str:
    return f"{count / MEGABYTE:.3g} MB" if count >= MEGABYTE else f"{max(1, round(count / 1024))} kB"


def for_time_box(time: float | None, assignment: Assignment) -> str:
    return f"{on_course_clock(assignment, time):%Y-%m-%dT%H:%M}" if time else ""


def without_folder(message: str) -> str:
    """Files are named by their paths within the course folder."""
    return message.replace(f"{course().path}{os.sep}", "")


def for_browser(message: str) -> str:
    """The commands' messages, without their advice on flags and sheets, in place of which the pages have forms."""
    for advice, in_browser in _ADVICE:
        message = re.sub(advice, in_browser, message)
    return without_folder(message)


FILTERS: dict[str, Callable[..., Any]] = {
    "when": when,
    "duration": duration,
    "size": size,
    "for_time_box": for_time_box,
    "for_browser": for_browser,
    "points": points_text,
    "counted": counted,
    "cell": cell_html,
}
