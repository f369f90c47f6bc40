"""The instructor's files, read again whenever they change. One that has faults leaves its last good version."""

import hashlib
import json
import logging
import threading
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from grader.bank import Assignment, AuthoringError, load_assignment
from grader.bank.documents.document import Document, read_document
from grader.bank.loading.assignment_file import assignment_of, is_assignment
from grader.bank.loading.problem_file import interpret_problem
from grader.course.accounts import Accounts
from grader.course.database import Database
from grader.course.refusals import NotSaved
from grader.errors import GraderError
from grader.lms import Roster, read_roster
from grader.workflows.validation import validate

ROSTER_NAME = "roster.csv"
_ASSIGNMENT_FOLDERS = (".", "assignments")
_SUFFIXES = (".yaml", ".yml")
_OTHER_SETTINGS = ("lti.yaml",)

_Stamps = dict[Path, tuple[int, ...]]  # what changes when a file does

log = logging.getLogger(__name__)


class Served(NamedTuple):
    """An assignment in service. `assignment` is the same object for as long as its files say the same."""

    file: str  # within the course folder
    assignment: Assignment
    digest: str  # of all that its files say
    sources: tuple[Path, ...]  # those files


class Folder:
    def __init__(self, path: Path, database: Database, accounts: Accounts) -> None:
        self.path, self._database, self._accounts = path, database, accounts
        self.served: dict[str, Served] = {}  # by the assignment's id
        self.roster: Roster | None = None  # the last that could be read
        self.on_replacing: Callable[[Assignment], None] = lambda earlier: None
        self._faults: dict[str, list[str]] = {}
        self._roster_faults: list[str] = []
        self._roster_stamp: object = None
        self._stamps: _Stamps = {}
        self._refreshing = threading.Lock()

    @property
    def faults(self) -> dict[str, list[str]]:
        """What the instructor must mend, by file."""
        return self._faults | ({ROSTER_NAME: self._roster_faults} if self._roster_faults else {})

    def refresh(self, wait: bool = False) -> None:
        """Cheap where nothing has changed. Without `wait`, leaves the work to a thread that is already at it."""
        if not self._refreshing.acquire(blocking=wait):
            return
        try:
            before = self.faults
            with suppress(NotSaved):  # It is tried again at the next request.
                self.refresh_roster()
            self._refresh_assignments()
            for file, faults in self.faults.items():
                if faults != before.get(file):
                    log.warning("%s has faults. Its last good version, if any, stays in service.", file)
                    log.warning("%s", AuthoringError(*faults))
        finally:
            self._refreshing.release()

    def refresh_roster(self) -> None:
        path = self.path / ROSTER_NAME
        if (stamp := _stamps([path])) == self._roster_stamp:
            return
        try:
            roster = read_roster(path) if path.exists() else None
            self._roster_faults = []
        except GraderError as error:
            roster, self._roster_faults = None, [str(error)]
        if roster:
            self._accounts.follow_roster(roster.people)
            self.roster = roster
        self._roster_stamp = stamp

    def _refresh_assignments(self) -> None:
        files = [path for name in _ASSIGNMENT_FOLDERS for path in authored_files(self.path / name)]
        # What a faulty assignment lists is not known, and its mending may be a new file in any folder.
        folders = [self.path, *self.path.glob("*/")] if self._faults else []
        elsewhere = [path for each in folders for path in (each, *authored_files(each))]
        in_service = [path for each in self.served.values() for path in each.sources]
        if (stamps := _stamps([*files, *elsewhere, *in_service])) == self._stamps:
            return
        before = {each.file: each for each in self.served.values()}
        served: dict[str, Served] = {}
        faults: dict[str, list[str]] = {}
        names = [path.relative_to(self.path).as_posix() for path in files]
        stored = {row["file"] for row in self._database.rows("SELECT file FROM last_good")}
        unchanged = {name for name, each in before.items() if self._is_unchanged(each, stamps)}
        # Work is kept under the id. Where two files have the same, the one that was in service with it keeps it.
        for name in sorted(names, key=lambda name: (name not in unchanged, name not in stored)):
            found = last_good = before.get(name) or self._restore(name)
            try:
                if name not in unchanged:
                    found = self._load(name, found, served)
            except GraderError as error:
                faults[name] = list(error.faults) if isinstance(error, AuthoringError) else [str(error)]
            except Exception as error:  # One file must not take the course down.
                faults[name] = [f"{name}: the grader failed on it ({type(error).__name__}: {error}). Please report it."]
            if last_good and found and found.assignment is not last_good.assignment:
                self.on_replacing(last_good.assignment)
            if found:
                served.setdefault(found.assignment.id, found)
        self.served, self._faults, self._stamps = served, faults, stamps

    def _is_unchanged(self, served: Served, stamps: _Stamps) -> bool:
        same = all(path in stamps and stamps[path] == self._stamps.get(path) for path in served.sources)
        return same and served.file not in self._faults

    def _load(self, name: str, last_good: Served | None, served: dict[str, Served]) -> Served | None:
        """None for a file that is no assignment. Raises GraderError."""
        path = self.path / name
        if not is_assignment(read_document(path)):
            if last_good:
                raise AuthoringError(f"{path}, line 1: it has no 'problems' any more. List them, or remove the file.")
            return None
        assignment = load_assignment(path)
        if twin := served.get(assignment.id):
            raise AuthoringError(f"{path}: {twin.file} has the id '{assignment.id}' too. Give this one another.")
        if last_good and last_good.digest == _digest(_as_json(assignment)):
            return last_good._replace(sources=_sources(assignment))
        validation = validate(str(path))
        if validation.faults or validation.assignment is None:
            raise AuthoringError(*validation.faults)
        documents = _as_json(validation.assignment)
        with suppress(NotSaved):  # It is served all the same.
            self._database.write("REPLACE INTO last_good VALUES (?, ?)", name, documents)
        return Served(name, validation.assignment, _digest(documents), _sources(validation.assignment))

    def _restore(self, name: str) -> Served | None:
        """The version that was in service when the server last ran."""
        row = self._database.row("SELECT documents FROM last_good WHERE file = ?", name)
        if row is None:
            return None
        own, *listed = (Document(file, data) for file, data in json.loads(row[0]))
        try:
            assignment = assignment_of(own, list(map(interpret_problem, listed)))
        except GraderError:
            return None
        return Served(name, assignment, _digest(row[0]), _sources(assignment))


def _documents_of(assignment: Assignment) -> list[Document]:
    return list(filter(None, [assignment.document, *(problem.document for problem in assignment.problems)]))


def _sources(assignment: Assignment) -> tuple[Path, ...]:
    return tuple(path for document in _documents_of(assignment) for path in (Path(document.name), *document.embedded))


def _as_json(assignment: Assignment) -> str:
    return json.dumps([[document.name, document.data] for document in _documents_of(assignment)])


def _digest(documents: str) -> str:
    return hashlib.sha256(documents.encode()).hexdigest()


def authored_files(folder: Path) -> list[Path]:
    try:
        paths = [path for path in folder.iterdir() if path.suffix.lower() in _SUFFIXES]
    except (FileNotFoundError, NotADirectoryError, PermissionError):
        return []
    return sorted(path for path in paths if is_authored(path))


def is_authored(path: Path) -> bool:
    return not path.name.startswith((".", "~")) and path.name.lower() not in _OTHER_SETTINGS


def _stamps(paths: Iterable[Path]) -> _Stamps:
    stamps: _Stamps = {}
    for path in set(paths):
        with suppress(OSError):
            status = path.stat()
            stamps[path] = status.st_mtime_ns, status.st_ctime_ns, status.st_size
    return stamps
