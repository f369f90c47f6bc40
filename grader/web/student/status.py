"""Where a student stands with one assignment, which every one of its pages shows."""

import time
from dataclasses import dataclass
from functools import cached_property

from grader.bank import Assignment
from grader.course.drafts import Answers
from grader.course.hand_ins import HandIn
from grader.course.terms import Terms
from grader.web.access import course, visitor
from grader.web.addresses import assignment_named


@dataclass
class Status:
    """Of the visitor, for one request."""

    assignment: Assignment

    @cached_property
    def terms(self) -> Terms:
        return course().allowances.terms(self.assignment, visitor())

    @cached_property
    def hand_ins(self) -> list[HandIn]:
        return course().hand_ins.of(self.assignment, visitor())

    @cached_property
    def draft(self) -> Answers:
        return course().drafts.of(self.assignment, visitor())

    @cached_property
    def checks_left(self) -> dict[str, int | None]:
        return course().checks.left(self.assignment, visitor())

    @cached_property
    def marks_are_out(self) -> bool:
        return course().marks.are_out(self.assignment, visitor())

    @cached_property
    def answers_handed_in(self) -> int:
        return sum(not each.is_blank for latest in self.hand_ins[:1] for each in course().hand_ins.answers(latest))

    @property
    def is_closed(self) -> bool:
        return self.terms.has_closed(time.time())

    @property
    def minutes_late(self) -> int:
        """If they were to hand in now."""
        return self.terms.minutes_late(time.time())

    @property
    def has_changes(self) -> bool:
        """Whether they have typed on since they handed in, and may think that it counts."""
        return bool(self.hand_ins) and course().drafts.changed(self.assignment, visitor()) > self.hand_ins[0].time

    def answered(self, problem: str) -> int:
        return sum(answer.problem == problem for answer in self.draft.values())

    def points(self, problem: str) -> float:
        return sum(points for (name, _), points in self.assignment.points().items() if name == problem)


def status_of(name: str) -> Status:
    return Status(assignment_named(name))
