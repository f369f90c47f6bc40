"""Which account each of an LMS's people has here."""

import csv
import hashlib
import io
import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from grader.core.identity import exact_id, is_rounded_id, loose_id, names_clash
from grader.core.records import Person
from grader.core.safe_text import csv_text
from grader.course.accounts import Account
from grader.course.authoring.course_files import ABSENT, version_of
from grader.course.folder import ROSTER_NAME
from grader.course.lti.contexts import Context, Contexts
from grader.errors import GraderError
from grader.lms.lti.members import Member, students_at

if TYPE_CHECKING:
    from grader.course.course import Course


class Pulled(NamedTuple):
    """How the LMS's class list compares with the roster."""

    students: int
    not_on_roster: list[Person]
    not_in_lms: list[Person]
    written: bool  # whether it is now the roster
    old_roster: str  # the file in which the one before is kept


class Enrolment:
    def __init__(self, course: "Course", contexts: Contexts) -> None:
        self._course, self._contexts = course, contexts
        self._database, self._accounts = course.database, course.accounts
        self._joining = threading.Lock()

    def launch(self, context: Context, member: Member) -> Account:
        """Whoever has launched before keeps their account, whatever the LMS now says of them."""
        return self._join(context, [member], time.time())[0]

    def subs(self, context: Context) -> dict[int, str]:
        """The LMS's id for each account's number. Of one student's two ids there, the one that launched last counts."""
        query = "SELECT person, sub FROM lti_members WHERE context = ? ORDER BY launched"
        return {row[0]: row[1] for row in self._database.rows(query, context.number)}

    def unmatched(self) -> list[Account]:
        """Students who came from an LMS, and are not on the roster."""
        joined = {row[0] for row in self._database.rows("SELECT person FROM lti_members")}
        return [each for each in self._accounts.all("student") if each.standing == "added" and each.number in joined]

    def identify(self, added: Account, listed: Account) -> None:
        """The instructor says who an unmatched student is. Their work was done on other numbers, and stays apart."""
        if added not in self.unmatched() or (listed.role, listed.standing) != ("student", "listed"):
            raise GraderError("Choose a student who is not on the roster, and the one on the roster who they are.")
        with self._joining:
            self._move(added, listed)

    def sign_out_former_teachers(self) -> None:
        """End the links and sessions of teachers whose course is no longer allowed."""
        allowed = {number for context in self._contexts.allowed() for number in self.subs(context)}
        for (number,) in self._database.rows("SELECT DISTINCT person FROM lti_members"):
            if number not in allowed and (account := self._accounts.numbered(number)).role == "instructor":
                self._accounts.renew(account)

    def pull(self, as_roster: bool) -> Pulled:
        """Join the students of every allowed course. Where the folder has no roster, they become it in any case."""
        contexts = [context for context in self._contexts.allowed() if context.members_url]
        if not contexts:
            raise GraderError(
                "No launch has said where the class list is. Let the tool read it in the LMS, and open a link there."
            )
        lists = [students_at(self._contexts.class_list(context), context.members_url) for context in contexts]
        if not any(lists):
            raise GraderError("The LMS lists no students in the course, so nothing was changed.")
        people = {
            account.number: replace(account.person, email=account.person.email or member.email)
            for context, members in zip(contexts, lists, strict=True)
            for member, account in zip(members, self._join(context, members), strict=True)
        }
        written = as_roster or not (self._course.path / ROSTER_NAME).exists()
        old_roster = self._write_roster(people.values()) if written else ""
        listed = {each.number: each.person for each in self._accounts.all("student") if each.standing == "listed"}
        only_there = [person for number, person in people.items() if number not in listed]
        only_here = [person for number, person in listed.items() if number not in people]
        return Pulled(len(people), only_there, only_here, written, old_roster)

    def _join(self, context: Context, members: Sequence[Member], launched: float = 0) -> list[Account]:
        issuer = context.platform.issuer
        students = cache(lambda: _Students(self._accounts.all("student"), self._joined(issuer)))
        statement = """INSERT INTO lti_members VALUES (?, ?, ?, ?) ON CONFLICT (sub, context)
                       DO UPDATE SET person = excluded.person, launched = max(launched, excluded.launched)"""
        with self._joining:
            accounts = [self._account(issuer, member, students) for member in members]
            rows = [(context.number, m.sub, a.number, launched) for m, a in zip(members, accounts, strict=True)]
            with self._database.transaction() as connection:
                connection.executemany(statement, rows)
        return accounts

    def _account(self, issuer: str, member: Member, students: Callable[[], "_Students"]) -> Account:
        query = """SELECT person, launched FROM lti_members JOIN people ON person = people.number
                   JOIN lti_contexts ON lti_members.context = lti_contexts.number
                   WHERE sub = ? AND issuer = ? AND role = ? ORDER BY launched DESC"""
        row = self._database.row(query, member.sub, issuer, member.role)
        known = self._accounts.numbered(row["person"]) if row else None
        if row and known and (row["launched"] or known.standing != "added"):
            return known
        if member.role == "instructor":
            teacher = Person(_own_id(issuer, member), member.name or "Teacher", email=member.email)
            return self._accounts.add(teacher, "instructor")
        found = students().find(member)
        if known:  # Only a pull has added them, perhaps before the LMS was set to share student numbers.
            if not (found and found.standing == "listed"):
                return known
            self._move(known, found)
        account = found or self._accounts.add(students().newcomer(issuer, member), "student")
        students().note(account, joined=True)
        return account

    def _move(self, added: Account, listed: Account) -> None:
        with self._database.transaction() as connection:
            connection.execute("UPDATE lti_members SET person = ? WHERE person = ?", (listed.number, added.number))
            connection.execute("UPDATE people SET standing = 'removed' WHERE number = ?", (added.number,))

    def _joined(self, issuer: str) -> set[int]:
        query = "SELECT person FROM lti_members JOIN lti_contexts ON lti_members.context = number WHERE issuer = ?"
        return {row[0] for row in self._database.rows(query, issuer)}

    def _write_roster(self, people: Iterable[Person]) -> str:
        """Everyone keeps their id, and so their numbers. Gives the name under which the old file is kept."""
        text, path = io.StringIO(), self._course.path / ROSTER_NAME
        rows = (map(csv_text, (each.id, each.name, each.email, each.username, each.team)) for each in people)
        csv.writer(text).writerows([("student_id", "name", "email", "username", "team"), *rows])
        old, version = path.with_stem(f"{path.stem}-until-{datetime.now():%Y-%m-%d-%H%M%S}"), version_of(path)
        if version != ABSENT:
            self._course.files.write(old, path.read_bytes(), ABSENT)
        self._course.files.write(path, text.getvalue().encode("utf-8-sig"), version)
        return "" if version == ABSENT else old.name


class _Students:
    """The course's students, by what an LMS may know of them."""

    def __init__(self, accounts: Iterable[Account], joined: set[int]) -> None:
        self._by_id: dict[str, set[Account]] = defaultdict(set)
        self._by_email: dict[str, set[Account]] = defaultdict(set)
        self._joined = joined
        for account in accounts:
            self.note(account)

    def note(self, account: Account, joined: bool = False) -> None:
        person = account.person
        self._by_id[loose_id(person.id)].add(account)
        for address in (person.email, person.id, person.username):
            if "@" in address:
                self._by_email[address.casefold()].add(account)
        if joined:
            self._joined.add(account.number)

    def find(self, member: Member) -> Account | None:
        """Nobody, rather than a guess. An address never leads to a student whom another of the LMS's users is."""
        alike = self._by_id[loose_id(_number(member))] if _number(member) else set()
        exact = [each for each in alike if exact_id(each.person.id) == exact_id(member.student_number)]
        respelt = [
            each for each in alike if each.standing == "listed" and not names_clash(each.person.name, member.name)
        ]
        addressed = self._by_email[member.email.casefold()]
        addressed = {each for each in addressed if each.standing == "listed"} or addressed
        unclaimed = [each for each in addressed if each.number not in self._joined] if len(addressed) == 1 else []
        return next((found[0] for found in (exact, respelt, unclaimed) if len(found) == 1), None)

    def newcomer(self, issuer: str, member: Member) -> Person:
        """Under the id that a later roster is likeliest to give them, if nobody has it."""
        for wanted in filter(None, (_number(member), member.email)):
            if all(exact_id(each.person.id) != exact_id(wanted) for each in self._by_id[loose_id(wanted)]):
                return Person(wanted, member.name, email=member.email)
        return Person(_own_id(issuer, member), member.name, email=member.email)


def _number(member: Member) -> str:
    """Empty for what many students may share: a dash, a zero, or a number that a spreadsheet has rounded."""
    number = member.student_number
    is_filler = loose_id(number).strip("-.") in ("", "0", "n/a", "none", "null")
    return "" if is_filler or is_rounded_id(number) else number


def _own_id(issuer: str, member: Member) -> str:
    return "lms-" + hashlib.sha256(f"{issuer} {member.sub}".encode()).hexdigest()[:12]
