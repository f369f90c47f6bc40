"""Puts one score into one cell of a gradebook, and keeps a record that holds wherever the server is stopped."""

import json
import sqlite3
import time
from dataclasses import astuple
from typing import NamedTuple

from grader.course.database import Database
from grader.lms.lti.scores import Result, Score, read_result, send_score
from grader.lms.lti.services import Services
from grader.lms.lti.vocabulary import LtiError


class Cell(NamedTuple):
    line_item: int
    sub: str
    accepted: Score | None = None  # none while it is not known what the LMS has
    replaceable: tuple[float, ...] = ()  # marks, as shares, that may be there and are ours to overwrite
    stamp: float = 0.0  # of the last try
    confirmed: bool = False

    @property
    def key(self) -> tuple[int, str]:
        return self.line_item, self.sub

    def holds(self, score: Score) -> bool:
        return self.confirmed and self.accepted == score


class OtherMark(LtiError):
    """The gradebook holds a mark that someone gave there."""

    def __init__(self, found: Result) -> None:
        super().__init__(f"The gradebook has {found}, which was entered there. It is left as it is.")
        self.found = found


class Cells:
    def __init__(self, database: Database) -> None:
        self._database = database

    def of(self, line_item: int) -> dict[str, Cell]:
        """Those that were ever tried, by `sub`."""
        rows = self._database.rows("SELECT * FROM lti_scores WHERE line_item = ?", line_item)
        return {row["sub"]: _cell(row) for row in rows}

    def deliver(self, services: Services, url: str, cell: Cell, score: Score) -> None:
        """Canvas would overwrite a teacher's own mark and Moodle silently keep it, so the cell is read both times."""
        found = read_result(services, url, cell.sub)
        if found and not any(map(found.is_share, (score.share, *cell.replaceable))):
            raise OtherMark(found)
        if cell.accepted != score:
            # A score may arrive although no answer does. So from here on, the cell may hold the old one or the new.
            stamp = max(time.time(), cell.stamp + 1)
            cell = self._save(Cell(cell.line_item, cell.sub, None, (*{*cell.replaceable, score.share},), stamp))
            send_score(services, url, cell.sub, score, stamp)
            cell = self._save(cell._replace(accepted=score))
            found = read_result(services, url, cell.sub)
        if found and not found.is_share(score.share):
            self._save(cell._replace(accepted=None))
            raise LtiError(f"The LMS took the mark, but still shows {found}. Remove the override or the lock there.")
        self._save(cell._replace(replaceable=(score.share,), confirmed=True))

    def let_overwrite(self, cell: Cell, found: Result) -> None:
        self._save(Cell(cell.line_item, cell.sub, None, (*cell.replaceable, found.points / found.out_of), cell.stamp))

    def _save(self, cell: Cell) -> Cell:
        accepted = json.dumps(cell.accepted and astuple(cell.accepted))
        values = cell.line_item, cell.sub, accepted, json.dumps(cell.replaceable), cell.stamp, cell.confirmed
        self._database.write("REPLACE INTO lti_scores VALUES (?, ?, ?, ?, ?, ?)", *values)
        return cell


def _cell(row: sqlite3.Row) -> Cell:
    line_item, sub, accepted, replaceable, stamp, confirmed = row
    score = json.loads(accepted)
    return Cell(line_item, sub, score and Score(*score), tuple(json.loads(replaceable)), stamp, bool(confirmed))
