"""The course's one SQLite file: its connections, transactions, migrations and backups."""

import os
import sqlite3
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from queue import Empty, LifoQueue
from typing import Any

from grader.course.refusals import NotSaved
from grader.errors import GraderError

DATABASE_NAME = "course.db"
# The nth file takes the schema from version n - 1 to n. One that has been released is never edited.
MIGRATIONS = sorted(Path(__file__).with_name("migrations").glob("*.sql"))

_PRIVATE = 0o600  # It holds everyone's link.
_BUSY_SECONDS = 20


class Database:
    """Any thread may use it, and other processes may have the file open too."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._idle: LifoQueue[sqlite3.Connection] = LifoQueue()
        # SQLite makes a second writer sleep and retry. Our own threads do better to queue.
        self._writing = threading.Lock()
        if not path.exists():
            path.touch(_PRIVATE)
        try:
            self._migrate()
        except sqlite3.DatabaseError as error:
            raise GraderError(
                f"{path} cannot be used as a database ({error}). If it is damaged, put a backup in its place."
            ) from None

    def rows(self, query: str, *values: Any) -> list[sqlite3.Row]:
        with self._connection() as connection:
            return connection.execute(query, values).fetchall()

    def row(self, query: str, *values: Any) -> sqlite3.Row | None:
        return next(iter(self.rows(query, *values)), None)

    def write(self, statement: str, *values: Any) -> None:
        with self.transaction() as connection:
            connection.execute(statement, values)

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        """All or nothing, one at a time, and on disk when the block ends. Raises NotSaved. Do not nest them."""
        try:
            with self._writing, self._connection() as connection, connection:
                connection.execute("BEGIN IMMEDIATE")
                yield connection
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_ERROR:  # a fault in the statement, and not of the disk
                raise
            raise NotSaved(error) from error

    def setting(self, name: str) -> str | None:
        row = self.row("SELECT value FROM settings WHERE name = ?", name)
        return row[0] if row else None

    def set(self, name: str, value: str) -> None:
        if self.setting(name) != value:
            self.write("REPLACE INTO settings VALUES (?, ?)", name, value)

    def back_up(self, path: Path) -> None:
        """Write a whole copy, as of one moment, while others go on writing."""
        if path.exists():
            raise GraderError(f"{path} is already there. Give the backup a new name.")
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f"{path.name}.{os.getpid()}.partial")
        partial.touch(_PRIVATE)
        try:
            with self._connection() as connection, closing(sqlite3.connect(partial)) as copy:
                connection.backup(copy)
                copy.execute("PRAGMA journal_mode = DELETE")  # so that the backup is one file
            partial.replace(path)
        except sqlite3.Error as error:
            raise GraderError(f"{path}: the backup could not be written ({error}). Try another place.") from None
        finally:
            partial.unlink(missing_ok=True)

    def close(self) -> None:
        while not self._idle.empty():
            self._idle.get().close()

    @contextmanager
    def _connection(self) -> Iterator[sqlite3.Connection]:
        try:
            connection = self._idle.get_nowait()
        except Empty:
            connection = sqlite3.connect(self.path, _BUSY_SECONDS, isolation_level=None, check_same_thread=False)
            connection.row_factory = sqlite3.Row
            # FULL waits for the disk at each commit, which is what a receipt promises.
            connection.executescript("PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON")
        try:
            yield connection
        finally:
            self._idle.put(connection)

    def _migrate(self) -> None:
        version = self.rows("PRAGMA user_version")[0][0]
        if version > len(MIGRATIONS):
            raise GraderError(f"{self.path} was written by a newer grader. Upgrade grader to use it.")
        self.rows("PRAGMA journal_mode = WAL")
        if version == len(MIGRATIONS):
            return
        with self.transaction() as connection:
            version = connection.execute("PRAGMA user_version").fetchone()[0]  # Another process may have been first.
            for migration in MIGRATIONS[version:]:
                for statement in _statements(migration.read_text("utf-8")):
                    connection.execute(statement)
            connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")


def _statements(script: str) -> Iterator[str]:
    """One by one, since `executescript` would commit the transaction that they run in."""
    statement = ""
    for line in script.splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""
