"""The instructor's decisions, as rows of the overrides sheet. Each keeps its time, and can be undone."""

import json
import threading
import time
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from grader.bank import Assignment
from grader.core.identity import exact_id, loose_id
from grader.core.records import ReviewItem
from grader.course.accounts import Account
from grader.course.database import Database
from grader.course.refusals import Conflict, Unknown
from grader.errors import GraderError
from grader.overrides.apply import Overrides
from grader.overrides.record import EVERYONE, OverrideRow

Subject = tuple[str, str, str, str]  # student, problem, question and file

_SOURCE = "your decisions"
_NEW = "this decision"
_HISTORIES_KEPT = 12


class LogEntry(NamedTuple):
    number: int
    time: float
    author: str
    summary: str
    rows: tuple[OverrideRow, ...]  # One that is blank clears what was decided about its subject.
    dismisses: str  # the key of an item of the review queue
    undoes: int | None


class Decided(NamedTuple):
    overrides: Overrides
    set_aside: tuple[ReviewItem, ...]  # decisions that an edit of the assignment has made unusable


def subject_of(row: OverrideRow) -> Subject:
    """What a row is about. A later decision on the same subject takes the place of an earlier one."""
    if row.file and not (row.problem or row.question):
        return "", "", "", row.file
    return EVERYONE if row.is_for_everyone else exact_id(row.student_id), row.problem, row.question, ""


def variant_count(assignment: Assignment) -> int:
    return len(assignment.variant_numbers()) if assignment.varies else 0


class History:
    """One assignment's log, as of one moment."""

    def __init__(self, assignment: Assignment, entries: Sequence[LogEntry]) -> None:
        self._points, self._variants = assignment.points(), variant_count(assignment)
        self.entries = {entry.number: entry for entry in entries}
        self.revision = max(self.entries, default=0)
        self.undone = {entry.undoes: entry for entry in entries if entry.undoes}
        self.standing = [entry for entry in entries if not entry.undoes and entry.number not in self.undone]
        self.dismissed = {entry.dismisses for entry in self.standing}
        self.in_force: dict[Subject, list[OverrideRow]] = {}
        for entry in self.standing:
            self.in_force |= by_subject(entry.rows)

    @property
    def rows(self) -> list[OverrideRow]:
        """The overrides sheet as it stands."""
        return [row for rows in self.in_force.values() for row in rows if row.is_edit]

    def about(self, student: str = "", problem: str = "", question: str = "", file: str = "") -> OverrideRow:
        """What is in force for one subject, in one row."""
        blank = OverrideRow(student, problem=problem, question=question, file=file)
        rows = self.in_force.get(subject_of(blank), [blank])
        return replace(
            rows[0],
            score=next((row.score for row in rows if row.score), ""),
            comment="\n".join(row.comment for row in rows if row.comment),
            action=", ".join(row.action for row in rows if row.action),
        )

    @cached_property
    def decided(self) -> Decided:
        """Never raises: a decision that no longer fits the assignment must not stop the class."""
        try:
            return Decided(self._overrides(self.rows), ())
        except GraderError:
            set_aside: list[ReviewItem] = []
            alone = [row for row in self.rows if self._usable([row], [], set_aside)]
            return Decided(self._overrides(self._usable(alone, [], set_aside)), tuple(dict.fromkeys(set_aside)))

    def check(self, rows: Sequence[OverrideRow]) -> None:
        """Raises GraderError where these rows are unusable, or at odds with those that would stay."""
        replaced, students = by_subject(rows), {loose_id(row.student_id) for row in rows}
        staying = [row for row in self.decided.overrides.rows if subject_of(row) not in replaced]
        if "" not in students:  # A drop bears on everyone's totals. Else other students' own rows cannot clash.
            staying = [row for row in staying if row.file or loose_id(row.student_id) in students or not row.student_id]
        try:
            self._overrides([*staying, *(replace(row, where=_NEW) for row in rows)])
        except GraderError as error:
            fault = _first_fault(error).removeprefix(f"{_NEW}: ")
            raise GraderError(fault[0].upper() + fault[1:]) from None

    def changed_since(self, revision: int, rows: Sequence[OverrideRow]) -> LogEntry | None:
        """The latest entry after that revision that bears on what these rows are about."""
        subjects = by_subject(rows)
        for entry in reversed(self.entries.values()):
            theirs = self.entries[entry.undoes or entry.number].rows
            if entry.number > revision and any(subject_of(row) in subjects for row in theirs):
                return entry
        return None

    def _overrides(self, rows: Iterable[OverrideRow]) -> Overrides:
        return Overrides.from_rows(rows, self._points, _SOURCE, variants=self._variants)

    def _usable(
        self, rows: list[OverrideRow], beside: list[OverrideRow], set_aside: list[ReviewItem]
    ) -> list[OverrideRow]:
        """Those that can stand beside the others, found by halving."""
        try:
            self._overrides([*beside, *rows])
            return rows
        except GraderError as error:
            if len(rows) == 1:
                message = f"{_first_fault(error)} It no longer fits the assignment, and is not applied."
                set_aside.append(ReviewItem(_SOURCE, message, "override"))
                return []
        first = self._usable(rows[: len(rows) // 2], beside, set_aside)
        return first + self._usable(rows[len(rows) // 2 :], beside + first, set_aside)


class DecisionLog:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._deciding = threading.Lock()
        self._history = lru_cache(maxsize=_HISTORIES_KEPT)(self._read)

    def history(self, assignment: Assignment) -> History:
        """The same object until something is decided."""
        revision = self._database.rows("SELECT max(number) FROM decisions WHERE assignment = ?", assignment.id)[0][0]
        return self._history(assignment, revision or 0)

    def decide(
        self, assignment: Assignment, author: Account, summary: str, rows: Sequence[OverrideRow], seen: int
    ) -> int:
        """`seen` is the revision that the author was shown. Raises Conflict where it is out of date for these rows."""
        with self._deciding:
            history = self.history(assignment)
            if other := history.changed_since(seen, rows):
                raise Conflict(
                    f"Nothing was saved, because {other.author} changed this after your page was opened, perhaps in "
                    f"another tab. ({other.summary}) Reload the page to see it, and decide again."
                )
            history.check(rows)
            return self._add(assignment, author, summary, rows)

    def dismiss(self, assignment: Assignment, author: Account, summary: str, item: str) -> int:
        """Take an item off the review queue, and change no mark."""
        return self._add(assignment, author, summary, dismisses=item)

    def undo(self, assignment: Assignment, author: Account, number: int) -> int:
        """Whatever it took the place of holds again."""
        with self._deciding:
            history = self.history(assignment)
            entry = history.entries.get(number)
            if entry is None or entry.undoes:
                raise Unknown("There is no such decision.")
            if number in history.undone:
                return history.undone[number].number
            return self._add(assignment, author, f"Undone: {entry.summary}", undoes=number)

    def _add(
        self,
        assignment: Assignment,
        author: Account,
        summary: str,
        rows: Sequence[OverrideRow] = (),
        dismisses: str = "",
        undoes: int | None = None,
    ) -> int:
        cells = [{field: text for field, text in asdict(row).items() if text and field != "where"} for row in rows]
        name = author.person.name or author.person.id
        values = assignment.id, time.time(), name, summary, json.dumps(cells), dismisses, undoes
        with self._database.transaction() as connection:
            return connection.execute("INSERT INTO decisions VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)", values).lastrowid or 0

    def _read(self, assignment: Assignment, revision: int) -> History:
        query = "SELECT * FROM decisions WHERE assignment = ? AND number <= ? ORDER BY number"
        entries = []
        for number, _, when, author, summary, cells, *rest in self._database.rows(query, assignment.id, revision):
            rows = tuple(OverrideRow(**each, where=f"Decision {number}") for each in json.loads(cells))
            entries.append(LogEntry(number, when, author, summary, rows, *rest))
        return History(assignment, entries)


def by_subject(rows: Iterable[OverrideRow]) -> dict[Subject, list[OverrideRow]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[subject_of(row)].append(row)
    return dict(grouped)


def _first_fault(error: GraderError) -> str:
    """Without the line above it, which speaks of a sheet."""
    return str(error).splitlines()[1].strip()
