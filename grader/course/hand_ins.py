"""Hand-ins. Every one is kept, with its files, and a student's latest counts."""

import json
import logging
import secrets
import sqlite3
from collections.abc import Sequence
from typing import Literal, NamedTuple

from grader.bank import Assignment
from grader.core.safe_text import printable
from grader.course import jobs, quotas
from grader.course.accounts import Account
from grader.course.answers import Answer, File, Sent, restored
from grader.course.database import Database
from grader.course.dispatch import Dispatcher
from grader.course.refusals import Forbidden, TooLarge, TooOften, Unknown
from grader.course.terms import Allowances
from grader.course.workers import JobFailed
from grader.errors import GraderError

# How each kind of file that is taken as working begins. A name proves nothing.
_SIGNATURES = {
    "application/pdf": (0, b"%PDF-"),
    "image/jpeg": (0, b"\xff\xd8\xff"),
    "image/png": (0, b"\x89PNG\r\n\x1a\n"),
    "image/gif": (0, b"GIF8"),
    "image/webp": (8, b"WEBP"),
    "image/heic": (4, b"ftyp"),
}
_RECEIPT_LETTERS = "23456789ABCDEFGHJKMNPQRSTUVWXYZ"  # none that look alike
_COLUMNS = "number, receipt, assignment, person, time"

log = logging.getLogger(__name__)


class HandIn(NamedTuple):
    number: int
    receipt: str
    assignment: str
    student: int  # the number of their account
    time: float


class StoredFile(NamedTuple):
    number: int
    kind: Literal["answers", "working"]
    name: str
    size: int


def media_type(data: bytes) -> str | None:
    """Of a photo or a PDF."""
    return next((kind for kind, (at, start) in _SIGNATURES.items() if data.startswith(start, at)), None)


class HandIns:
    def __init__(self, database: Database, dispatcher: Dispatcher, allowances: Allowances) -> None:
        self._database, self._dispatcher, self._allowances = database, dispatcher, allowances

    def take(self, assignment: Assignment, student: Account, sent: Sent, working: Sequence[File], now: float) -> HandIn:
        """Returns only once it is on disk. Nothing is marked here, so no fault in marking can lose it."""
        if self._allowances.terms(assignment, student).has_closed(now):
            raise Forbidden(f"{assignment.title} has closed, and takes no more hand-ins. Ask your instructor.")
        if not sent and not working:
            raise GraderError("There is nothing to hand in. Give at least one answer.")
        _check_working(working)
        answers = json.dumps(self._answers_in(assignment, student, sent))
        files = [*([("answers", *sent)] if isinstance(sent, File) else []), *(("working", *each) for each in working)]
        receipt = "-".join("".join(secrets.choice(_RECEIPT_LETTERS) for _ in range(4)) for _ in range(3))
        with self._database.transaction() as connection:
            _check_room(connection, assignment, student, len(answers) + sum(len(data) for _, _, data in files))
            values = receipt, assignment.id, student.number, now
            number = connection.execute(
                "INSERT INTO hand_ins VALUES (NULL, ?, ?, ?, ?, ?)", (*values, answers)
            ).lastrowid
            connection.executemany("INSERT INTO files VALUES (NULL, ?, ?, ?, ?)", [(number, *each) for each in files])
        assert number is not None
        return HandIn(number, *values)

    def of(self, assignment: Assignment, student: Account) -> list[HandIn]:
        """The latest first."""
        query = f"SELECT {_COLUMNS} FROM hand_ins WHERE assignment = ? AND person = ? ORDER BY time DESC, number DESC"
        return [HandIn(*row) for row in self._database.rows(query, assignment.id, student.number)]

    def latest(self, assignment: Assignment) -> dict[int, HandIn]:
        """Each student's, by their number."""
        query = f"SELECT {_COLUMNS} FROM hand_ins WHERE assignment = ? ORDER BY person, time, number"
        return {row["person"]: HandIn(*row) for row in self._database.rows(query, assignment.id)}

    def by_receipt(self, receipt: str, asker: Account) -> HandIn:
        """To a student, another's hand-in is as unknown as one that was never made."""
        row = self._database.row(f"SELECT {_COLUMNS} FROM hand_ins WHERE receipt = ?", receipt)
        if row is None or (asker.role == "student" and row["person"] != asker.number):
            raise Unknown("There is no hand-in with that receipt.")
        return HandIn(*row)

    def answers(self, hand_in: HandIn) -> list[Answer]:
        rows = self._database.rows("SELECT answers FROM hand_ins WHERE number = ?", hand_in.number)
        return list(map(restored, json.loads(rows[0][0])))

    def sent(self, hand_in: HandIn) -> Sent:
        """What is to be marked."""
        row = self._database.row("SELECT name, data FROM files WHERE hand_in = ? AND kind = 'answers'", hand_in.number)
        return File(*row) if row else self.answers(hand_in)

    def files(self, hand_in: HandIn) -> list[StoredFile]:
        query = "SELECT number, kind, name, length(data) FROM files WHERE hand_in = ? ORDER BY number"
        return [StoredFile(*row) for row in self._database.rows(query, hand_in.number)]

    def with_working(self, assignment: Assignment) -> set[str]:
        """The ids of the students who have sent a photo or a PDF."""
        query = """SELECT id FROM files JOIN hand_ins ON hand_in = hand_ins.number JOIN people ON person = people.number
                   WHERE assignment = ? AND kind = 'working'"""
        return {row[0] for row in self._database.rows(query, assignment.id)}

    def file(self, hand_in: HandIn, number: int) -> File:
        if number not in (each.number for each in self.files(hand_in)):
            raise Unknown("This hand-in has no such file.")
        return File(*self._database.rows("SELECT name, data FROM files WHERE number = ?", number)[0])

    def _answers_in(self, assignment: Assignment, student: Account, sent: Sent) -> Sequence[Answer]:
        """Raises GraderError for what is plainly unusable, so that it does not take the place of good work."""
        questions = assignment.points()
        if not isinstance(sent, File) and all(answer[:2] in questions for answer in sent):
            return sent
        try:
            read = self._dispatcher.run(jobs.read_back, assignment, student, sent).answers
        except (JobFailed, TooOften) as error:
            log.error("A hand-in to %s is kept, but could not be read: %s", assignment.id, error)
            read = ()
        return [Answer(*answer[:3]) for answer in read if answer.given] if isinstance(sent, File) else sent


def _check_working(working: Sequence[File]) -> None:
    if len(working) > quotas.WORKING_FILES:
        raise TooLarge(f"A hand-in takes up to {quotas.WORKING_FILES} files of working. Join them into one PDF.")
    for file in working:
        if not media_type(file.data):
            raise GraderError(f"{printable(file.name, 80)} is no photo or PDF. Save it as one, and hand in again.")


def _check_room(connection: sqlite3.Connection, assignment: Assignment, student: Account, size: int) -> None:
    query = """SELECT total(length(answers) + (SELECT total(length(data)) FROM files WHERE hand_in = hand_ins.number))
               FROM hand_ins WHERE assignment = ? AND person = ?"""
    if connection.execute(query, (assignment.id, student.number)).fetchone()[0] + size > quotas.STORED_BYTES:
        raise TooLarge(
            f"Your hand-ins to one assignment may take up to {quotas.STORED_BYTES // quotas.MEGABYTE} MB in all, "
            "and this would go past that. Hand in without your working: what you sent before is kept."
        )
