"""The templates' filters."""

from collections.abc import Callable
from typing import Any

from grader.bank import Assignment
from grader.core.phrases import counted
from grader.core.points import points_text
from grader.course.quotas import MEGABYTE
from grader.course.terms import on_course_clock
from grader.reporting.typesetting.prose import cell_html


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


FILTERS: dict[str, Callable[..., Any]] = {
    "when": when,
    "duration": duration,
    "size": size,
    "points": points_text,
    "counted": counted,
    "cell": cell_html,
}
