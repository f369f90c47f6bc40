"""The LMS's courses, which LTI calls contexts: those that were refused, and what launches told of the others."""

import time
from functools import cache
from typing import NamedTuple

from grader.course.database import Database
from grader.course.refusals import Unknown
from grader.lms.lti.launch import Launch
from grader.lms.lti.platform_file import Platform, PlatformFile
from grader.lms.lti.services import Services
from grader.lms.lti.signatures import ToolKey
from grader.lms.lti.vocabulary import MEMBERS_SCOPE, SCORE_SCOPE

_REFUSALS_KEPT = 20


class Context(NamedTuple):
    number: int
    platform: Platform
    id: str
    title: str
    members_url: str
    line_items_url: str
    scopes: tuple[str, ...]
    origins: tuple[str, ...]


class LineItem(NamedTuple):
    """A column of a context's gradebook."""

    number: int
    context: Context
    assignment: str
    url: str | None  # until it has been found or made
    link_id: str
    title: str


class Refusal(NamedTuple):
    number: int
    issuer: str
    client_id: str
    deployment: str
    context: str
    title: str
    who: str
    time: float


class Contexts:
    def __init__(self, database: Database, platforms: PlatformFile, key: ToolKey) -> None:
        self._database, self._platforms = database, platforms
        self._services = cache(lambda platform, scopes: Services(platform, key, scopes))

    def allowed(self) -> list[Context]:
        """Those that have launched, and that lti.yaml still lists. No other is ever called."""
        platforms = self._platforms.all()
        rows = self._database.rows("SELECT * FROM lti_contexts ORDER BY number") if platforms else []
        return [
            Context(number, platform, id, title or id, members, items, tuple(scopes.split()), tuple(origins.split()))
            for number, issuer, client_id, id, title, members, items, scopes, origins in rows
            if (platform := platforms.get((issuer, client_id))) and id in platform.courses
        ]

    def frame_origins(self) -> list[str]:
        """The sites that may show our pages in a frame."""
        registered = {origin for platform in self._platforms.all().values() for origin in platform.origins}
        return sorted(registered.union(*(context.origins for context in self.allowed())))

    def gradebook(self, context: Context) -> Services:
        return self._services(context.platform, context.scopes or (SCORE_SCOPE,))

    def class_list(self, context: Context) -> Services:
        return self._services(context.platform, (MEMBERS_SCOPE,))

    def learn(self, launch: Launch) -> Context:
        """What this launch leaves out stays as an earlier one told it."""
        key = *launch.platform, launch.course
        where = "WHERE issuer = ? AND client_id = ? AND context = ?"
        with self._database.transaction() as connection:
            connection.execute("INSERT OR IGNORE INTO lti_contexts (issuer, client_id, context) VALUES (?, ?, ?)", key)
            number, origins = connection.execute(f"SELECT number, origins FROM lti_contexts {where}", key).fetchone()
            told = {
                "title": launch.course_title,
                "members_url": launch.members_url,
                "line_items_url": launch.line_items_url,
                "scopes": " ".join(launch.scopes),
                "origins": " ".join(sorted({*origins.split(), *launch.origins})),
            }
            for column, value in told.items():
                if value:
                    connection.execute(f"UPDATE lti_contexts SET {column} = ? WHERE number = ?", (value, number))
        return self.numbered(number)

    def numbered(self, number: int) -> Context:
        for context in self.allowed():
            if context.number == number:
                return context
        raise Unknown("That course of the LMS is not allowed here any more.")

    def line_items(self, assignment: str) -> list[LineItem]:
        contexts = {context.number: context for context in self.allowed()}
        rows = self._database.rows("SELECT * FROM lti_line_items WHERE assignment = ? ORDER BY number", assignment)
        return [LineItem(number, contexts[context], *rest) for number, context, *rest in rows if context in contexts]

    def learn_line_item(self, context: Context, launch: Launch) -> None:
        if launch.line_item_url:
            self.set_line_item(context, launch.assignment, launch.line_item_url, launch.link_id, launch.link_title)
        elif launch.line_items_url:
            self.want_line_item(context, launch.assignment, launch.link_id, launch.link_title)

    def want_line_item(self, context: Context, assignment: str, link_id: str = "", title: str = "") -> None:
        """Unless one is known, a column is to be found or made when there are marks for it."""
        statement = """INSERT INTO lti_line_items SELECT NULL, ?, ?, NULL, ?, ?
                       WHERE NOT EXISTS (SELECT 1 FROM lti_line_items WHERE context = ? AND assignment = ?)"""
        self._database.write(statement, context.number, assignment, link_id, title, context.number, assignment)

    def set_line_item(self, context: Context, assignment: str, url: str, link_id: str, title: str) -> None:
        """A column takes one assignment's marks: that of the link as it was last opened."""
        with self._database.transaction() as connection:
            wanted = "DELETE FROM lti_line_items WHERE context = ? AND assignment = ? AND url IS NULL"
            connection.execute(wanted, (context.number, assignment))
            statement = """INSERT INTO lti_line_items VALUES (NULL, ?, ?, ?, ?, ?) ON CONFLICT (context, url)
                           DO UPDATE SET assignment = excluded.assignment, title = excluded.title"""
            connection.execute(statement, (context.number, assignment, url, link_id, title))

    def forget_line_item(self, number: int) -> None:
        self._database.write("DELETE FROM lti_line_items WHERE number = ?", number)

    def note_refusal(self, launch: Launch) -> None:
        member = launch.member
        who = f"{member.name or member.email or 'Someone'} ({member.role or 'guest'})"
        statement = """INSERT INTO lti_refusals VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)
                       ON CONFLICT (issuer, client_id, deployment, context)
                       DO UPDATE SET title = excluded.title, who = excluded.who, time = excluded.time"""
        oldest = (
            "DELETE FROM lti_refusals WHERE number NOT IN (SELECT number FROM lti_refusals ORDER BY time DESC LIMIT ?)"
        )
        with self._database.transaction() as connection:
            values = *launch.platform, launch.deployment, launch.course, launch.course_title, who, time.time()
            connection.execute(statement, values)
            connection.execute(oldest, (_REFUSALS_KEPT,))

    def refusals(self) -> list[Refusal]:
        """Those that would still be refused, the latest first."""
        platforms = self._platforms.all()
        every = (Refusal(*row) for row in self._database.rows("SELECT * FROM lti_refusals ORDER BY time DESC"))
        return [
            each
            for each in every
            if (platform := platforms.get((each.issuer, each.client_id)))
            and not platform.allows(each.deployment, each.context)
        ]

    def allow(self, number: int) -> None:
        for each in self.refusals():
            if each.number == number:
                self._platforms.allow((each.issuer, each.client_id), each.deployment, each.context)
        self.dismiss(number)

    def dismiss(self, number: int) -> None:
        self._database.write("DELETE FROM lti_refusals WHERE number = ?", number)
