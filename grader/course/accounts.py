"""Who may come in: the people of a course, their private links and their sessions."""

import hashlib
import json
import re
import secrets
import sqlite3
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Literal

from grader.core.identity import exact_id, loose_id, names_clash
from grader.core.records import Person
from grader.course.database import Database
from grader.course.refusals import Unknown

Role = Literal["instructor", "student"]
Standing = Literal["listed", "added", "removed"]  # on the roster; let in without being on it; taken off it

SESSION_SECONDS = 30 * 24 * 3600
_MOST_SESSIONS = 100  # of one person. A new one ends the oldest.
_TOKEN_BYTES = 20
TOKEN = re.compile(f"[0-9a-f]{{{2 * _TOKEN_BYTES}}}")
_INSTRUCTOR = Person("instructor", "Instructor")


@dataclass(frozen=True, slots=True)
class Account:
    number: int  # what the other tables know them by
    role: Role
    standing: Standing
    person: Person


class Accounts:
    def __init__(self, database: Database) -> None:
        self._database = database
        if not self.all("instructor"):
            self.add(_INSTRUCTOR, "instructor")

    def all(self, role: Role) -> list[Account]:
        """In the order in which they came, with those who were removed."""
        return list(map(_account, self._database.rows("SELECT * FROM people WHERE role = ? ORDER BY number", role)))

    def link_holder(self) -> Account:
        """The instructor whose link the server prints. Any other came from an LMS."""
        return self.all("instructor")[0]

    def numbered(self, number: int) -> Account:
        if row := self._database.row("SELECT * FROM people WHERE number = ?", number):
            return _account(row)
        raise Unknown("There is no such person in this course.")

    def find(self, person_id: str) -> Account:
        """By an id as somebody typed it."""
        everyone = [*self.all("instructor"), *self.all("student")]
        for spelling in (exact_id, loose_id):
            if len(found := [each for each in everyone if spelling(each.person.id) == spelling(person_id)]) == 1:
                return found[0]
        raise Unknown(f"Nobody in this course has the id '{person_id}'. `grader links` lists the ids.")

    def add(self, person: Person, role: Role) -> Account:
        """Let in someone who is not on the roster. Whoever already has that role and id is returned as they are."""
        with self._database.transaction() as connection:
            _insert(connection, person, role, "added")
            query = "SELECT * FROM people WHERE role = ? AND id = ?"
            return _account(connection.execute(query, (role, person.id)).fetchone())

    def follow_roster(self, people: Sequence[Person]) -> None:
        """Make these the listed students. Whoever is dropped keeps their work, and their link for if they return."""
        listed = (each.person for each in self.all("student") if each.standing == "listed")
        if set(map(_columns, listed)) == set(map(_columns, people)):
            return
        with self._database.transaction() as connection:
            known = list(map(_account, connection.execute("SELECT * FROM people WHERE role = 'student'")))
            connection.execute("UPDATE people SET standing = 'removed' WHERE standing = 'listed'")
            for person, account in zip(people, _same_people(people, known), strict=True):
                if account is None:
                    _insert(connection, person, "student", "listed")
                else:
                    statement = "UPDATE people SET standing = 'listed', id = ?, details = ? WHERE number = ?"
                    connection.execute(statement, (*_columns(person), account.number))

    def tokens(self) -> list[tuple[Account, str]]:
        """Of everyone who may come in, instructors first."""
        rows = self._database.rows("SELECT * FROM people WHERE standing != 'removed' ORDER BY role, number")
        return [(_account(row), row["token"]) for row in rows]

    def renew(self, account: Account) -> None:
        """End this person's link and sessions, and give them a new link."""
        with self._database.transaction() as connection:
            statement = "UPDATE people SET token = ?, token_digest = ? WHERE number = ?"
            connection.execute(statement, (*_new_token(), account.number))
            connection.execute("DELETE FROM sessions WHERE person = ?", (account.number,))

    def by_token(self, token: str) -> Account | None:
        # Looked up by digest, so that the time taken says nothing about anyone's token.
        query = "SELECT * FROM people WHERE token_digest = ? AND standing != 'removed'"
        row = self._database.row(query, _digest(token))
        return _account(row) if row else None

    def open_session(self, account: Account) -> str:
        """The secret for the browser's cookie."""
        secret, digest = _new_token()
        with self._database.transaction() as connection:
            older = "SELECT digest FROM sessions WHERE person = ? ORDER BY expires DESC LIMIT -1 OFFSET ?"
            connection.execute(f"DELETE FROM sessions WHERE digest IN ({older})", (account.number, _MOST_SESSIONS - 1))
            connection.execute(
                "INSERT INTO sessions VALUES (?, ?, ?)", (digest, account.number, time.time() + SESSION_SECONDS)
            )
        return secret

    def by_session(self, secret: str) -> Account | None:
        query = """SELECT people.* FROM sessions JOIN people ON person = number
                   WHERE digest = ? AND expires > ? AND standing != 'removed'"""
        row = self._database.row(query, _digest(secret), time.time())
        return _account(row) if row else None

    def end_session(self, secret: str) -> None:
        self._database.write("DELETE FROM sessions WHERE digest = ?", _digest(secret))


def _same_people(people: Sequence[Person], known: Sequence[Account]) -> list[Account | None]:
    """Each person's account. A roster that a spreadsheet has saved again may have lost the ids' leading zeros."""
    by_id = {exact_id(account.person.id): account for account in known}
    exact = [by_id.pop(exact_id(person.id), None) for person in people]
    left = defaultdict(list)
    for account in by_id.values():
        left[loose_id(account.person.id)].append(account)

    def respelt(person: Person) -> Account | None:
        alike = left[loose_id(person.id)]
        return alike.pop() if len(alike) == 1 and not names_clash(alike[0].person.name, person.name) else None

    return [account or respelt(person) for person, account in zip(people, exact, strict=True)]


def _insert(connection: sqlite3.Connection, person: Person, role: Role, standing: Standing) -> None:
    statement = "INSERT OR IGNORE INTO people VALUES (NULL, ?, ?, ?, ?, ?, ?)"
    connection.execute(statement, (role, standing, *_new_token(), *_columns(person)))


def _columns(person: Person) -> tuple[str, str]:
    return person.id, json.dumps({name: value for name, value in asdict(person).items() if value and name != "id"})


def _account(row: sqlite3.Row) -> Account:
    return Account(row["number"], row["role"], row["standing"], Person(row["id"], **json.loads(row["details"])))


def _new_token() -> tuple[str, str]:
    """In hex, which no spreadsheet takes for a formula and no mail program cuts short."""
    token = secrets.token_hex(_TOKEN_BYTES)
    return token, _digest(token)


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode("utf-8", "replace")).hexdigest()
