"""What students have typed so far. Each answer is saved apart, so that two devices do not undo each other's work."""

import json
import time
from collections.abc import Sequence
from contextlib import suppress

from grader.bank import Assignment
from grader.course.accounts import Account
from grader.course.answers import Answer, restored
from grader.course.database import Database
from grader.course.refusals import NotSaved

Answers = dict[tuple[str, str], Answer]  # by problem and question


class Drafts:
    def __init__(self, database: Database) -> None:
        self._database = database

    def of(self, assignment: Assignment, student: Account) -> Answers:
        """In the assignment's order, without blanks."""
        return self._column("answer", assignment, student)

    def last_checked(self, assignment: Assignment, student: Account) -> Answers:
        return self._column("checked", assignment, student)

    def changed(self, assignment: Assignment, student: Account) -> float:
        """When an answer last changed; 0 for never."""
        query = "SELECT max(changed) FROM drafts WHERE assignment = ? AND person = ?"
        return self._database.rows(query, assignment.id, student.number)[0][0] or 0.0

    def note_opened(self, assignment: Assignment, student: Account) -> None:
        """They have seen their numbers. A full disk must not keep the page from them."""
        key = assignment.id, student.number
        if not self._database.row("SELECT 1 FROM openings WHERE assignment = ? AND person = ?", *key):
            with suppress(NotSaved):
                self._database.write("INSERT OR IGNORE INTO openings VALUES (?, ?)", *key)

    def started(self, assignment: Assignment) -> set[int]:
        """The numbers of the students who have opened, typed, checked or handed in any of it."""
        tables = "openings", "drafts", "checks", "hand_ins"
        query = " UNION ".join(f"SELECT person FROM {table} WHERE assignment = ?" for table in tables)
        return {row[0] for row in self._database.rows(query, *[assignment.id] * len(tables))}

    def save(self, assignment: Assignment, student: Account, answers: Sequence[Answer]) -> None:
        statement = """INSERT INTO drafts VALUES (?, ?, ?, ?, ?, ?, NULL)
                       ON CONFLICT (assignment, person, problem, question)
                       DO UPDATE SET answer = excluded.answer, changed = excluded.changed
                       WHERE answer != excluded.answer"""
        saved = self.of(assignment, student)
        news = [each for each in answers if not each.is_blank or each[:2] in saved]
        rows = [(assignment.id, student.number, *each[:2], json.dumps(each), time.time()) for each in news]
        with self._database.transaction() as connection:
            connection.executemany(statement, rows)

    def note_checked(self, assignment: Assignment, student: Account, problem: str, answers: Answers) -> None:
        where, key = "assignment = ? AND person = ? AND problem = ?", (assignment.id, student.number, problem)
        rows = [(json.dumps(each), *key, each.question) for each in answers.values() if each.problem == problem]
        with self._database.transaction() as connection:
            connection.execute(f"UPDATE drafts SET checked = NULL WHERE {where}", key)
            connection.executemany(f"UPDATE drafts SET checked = ? WHERE {where} AND question = ?", rows)

    def _column(self, column: str, assignment: Assignment, student: Account) -> Answers:
        query = f"SELECT {column} FROM drafts WHERE assignment = ? AND person = ? AND {column} IS NOT NULL"
        answers = (restored(json.loads(row[0])) for row in self._database.rows(query, assignment.id, student.number))
        saved = {answer[:2]: answer for answer in answers if not answer.is_blank}
        return {question: saved[question] for question in assignment.points() if question in saved}
