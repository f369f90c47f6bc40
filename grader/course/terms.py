"""An assignment's dates and checks as they hold for one student."""

from dataclasses import dataclass
from datetime import UTC, datetime

from grader.bank import Assignment
from grader.course.accounts import Account
from grader.course.database import Database


@dataclass(frozen=True, slots=True)
class Allowance:
    """What the instructor has granted one student on one assignment."""

    due: float | None = None  # their own deadline
    extra_checks: int = 0  # of each problem


@dataclass(frozen=True, slots=True)
class Terms:
    """Times are seconds since 1970."""

    opens: float | None
    due: float | None
    closes: float | None
    checks: int | None  # of each problem; none for unlimited
    extended: bool

    def has_opened(self, now: float) -> bool:
        return self.opens is None or now >= self.opens

    def has_closed(self, now: float) -> bool:
        """Where it closes on a whole minute, that minute still counts, as it does for the deadline."""
        return self.closes is not None and now >= self.closes + (0 if self.closes % 60 else 60)

    def minutes_late(self, time: float) -> int:
        """In whole minutes: 23:59:40 is in time for 23:59."""
        return 0 if self.due is None else max(0, int((time - self.due) // 60))


def terms_of(assignment: Assignment, allowance: Allowance | None = None) -> Terms:
    """An extension moves the closing time as far as it moves the deadline."""
    allowance = allowance or Allowance()
    opens, due, closes = (t.timestamp() if t else None for t in (assignment.opens, assignment.due, assignment.closes))
    if allowance.due is not None and closes is not None:
        closes += max(0.0, allowance.due - (closes if due is None else due))
    checks = None if assignment.checks is None else assignment.checks + allowance.extra_checks
    return Terms(opens, due if allowance.due is None else allowance.due, closes, checks, allowance.due is not None)


def on_course_clock(assignment: Assignment, time: float) -> datetime:
    return datetime.fromtimestamp(time, UTC).astimezone(assignment.timezone)


class Allowances:
    def __init__(self, database: Database) -> None:
        self._database = database

    def terms(self, assignment: Assignment, student: Account) -> Terms:
        query = "SELECT due, extra_checks FROM allowances WHERE assignment = ? AND person = ?"
        row = self._database.row(query, assignment.id, student.number)
        return terms_of(assignment, Allowance(*row) if row else None)

    def all(self, assignment: Assignment) -> dict[int, Allowance]:
        """By the student's number."""
        query = "SELECT person, due, extra_checks FROM allowances WHERE assignment = ?"
        return {person: Allowance(*rest) for person, *rest in self._database.rows(query, assignment.id)}

    def grant(self, assignment: Assignment, student: Account, allowance: Allowance) -> None:
        """In place of any earlier one."""
        values = assignment.id, student.number, allowance.due, allowance.extra_checks
        self._database.write("REPLACE INTO allowances VALUES (?, ?, ?, ?)", *values)
