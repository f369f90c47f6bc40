"""Files that the instructor brings in: an LMS's zip, or loose ones. They are unpacked once, and kept."""

import hashlib
import threading
import time
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from grader.bank import Assignment
from grader.core.phrases import joined
from grader.course.answers import File
from grader.course.database import Database
from grader.course.hand_ins import media_type
from grader.course.quotas import MEGABYTE
from grader.course.refusals import Unknown
from grader.errors import GraderError
from grader.sheets import Source, UnreadableFile, find_sources

_BYTES_AT_ONCE = 8 * MEGABYTE  # Students' hand-ins wait while a transaction is written.


class Batch(NamedTuple):
    number: int
    name: str
    time: float
    files: int


class BroughtFile(NamedTuple):
    number: int
    name: str
    digest: str
    media_type: str | None  # of a photo or a PDF


class Unpacked(NamedTuple):
    """A file's content, to be read as a `Source` is."""

    name: str
    data: bytes
    refusal: str = ""

    def read(self) -> bytes:
        if self.refusal:
            raise UnreadableFile(self.refusal)
        return self.data


class BroughtIn:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._adding = threading.Lock()

    def add(self, assignment: Assignment, paths: Sequence[Path], in_place_of_earlier: bool = False) -> None:
        """All of them, or none."""
        sources = find_sources(paths)
        if not sources:
            raise GraderError("There are no files in that. Choose the LMS's zip, or the students' files.")
        with self._adding:
            with self._database.transaction() as connection:
                connection.execute("DELETE FROM batches WHERE time IS NULL")  # left by a failure
                values = assignment.id, joined([path.name for path in paths], 3)
                batch = connection.execute("INSERT INTO batches VALUES (NULL, ?, ?, NULL)", values).lastrowid
            self._store(batch or 0, map(_unpacked, sources), () if in_place_of_earlier else self.files(assignment))
            with self._database.transaction() as connection:
                if in_place_of_earlier:
                    statement = "DELETE FROM batches WHERE assignment = ? AND number != ?"
                    connection.execute(statement, (assignment.id, batch))
                connection.execute("UPDATE batches SET time = ? WHERE number = ?", (time.time(), batch))

    def remove(self, assignment: Assignment, batch: int) -> None:
        self._database.write("DELETE FROM batches WHERE assignment = ? AND number = ?", assignment.id, batch)

    def batches(self, assignment: Assignment) -> list[Batch]:
        query = """SELECT number, name, time, (SELECT count(*) FROM brought_files WHERE batch = batches.number)
                   FROM batches WHERE assignment = ? AND time IS NOT NULL ORDER BY number"""
        return [Batch(*row) for row in self._database.rows(query, assignment.id)]

    def files(self, assignment: Assignment) -> tuple[BroughtFile, ...]:
        """A file that was brought in twice is listed once."""
        query = """SELECT min(file.number), file.name, digest, media_type
                   FROM brought_files AS file JOIN batches ON batch = batches.number
                   WHERE assignment = ? AND time IS NOT NULL GROUP BY file.name ORDER BY 1"""
        return tuple(BroughtFile(*row) for row in self._database.rows(query, assignment.id))

    def content(self, assignment: Assignment, number: int) -> Unpacked:
        query = """SELECT file.name, data, refusal FROM brought_files AS file JOIN batches ON batch = batches.number
                   WHERE assignment = ? AND file.number = ?"""
        if row := self._database.row(query, assignment.id, number):
            return Unpacked(*row)
        raise Unknown("There is no such file. It may have been removed.")

    def file(self, assignment: Assignment, number: int) -> File:
        name, data, _ = self.content(assignment, number)
        return File(name.rpartition("/")[2], data)

    def _store(self, batch: int, files: Iterable[Unpacked], earlier: Sequence[BroughtFile]) -> None:
        """Decisions name files, so a name stands for one content. Another goes into a folder, under its own name."""
        digests = {file.name: file.digest for file in earlier}
        rows, size = [], 0
        for file in files:
            name, digest, copy = file.name, hashlib.sha256(file.data).hexdigest(), 1
            while digests.setdefault(name, digest) != digest:
                copy += 1
                name = f"({copy})/{file.name}"
            rows.append((batch, name, digest, media_type(file.data), file.refusal, file.data))
            if (size := size + len(file.data)) >= _BYTES_AT_ONCE:
                self._insert(rows)
                rows, size = [], 0
        self._insert(rows)

    def _insert(self, rows: Sequence[tuple[object, ...]]) -> None:
        with self._database.transaction() as connection:
            connection.executemany("INSERT INTO brought_files VALUES (NULL, ?, ?, ?, ?, ?, ?)", rows)


def _unpacked(source: Source) -> Unpacked:
    try:
        return Unpacked(source.name, source.read())
    except UnreadableFile as error:
        return Unpacked(source.name, b"", str(error))
