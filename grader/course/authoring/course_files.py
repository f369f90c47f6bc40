"""The problem and assignment files of the course folder, as text. An edit made elsewhere is never overwritten."""

import hashlib
import os
import re
import shutil
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from grader.bank.documents.document import MAX_BYTES, Document, decode_text, parse_document, read_document
from grader.bank.loading.assignment_file import is_assignment
from grader.core.safe_text import safe_file_name
from grader.course.folder import Folder, authored_files, is_authored
from grader.course.refusals import Conflict, NotSaved, TooLarge, Unknown
from grader.errors import GraderError

ABSENT = ""  # the version of a file that is not there


class Opened(NamedTuple):
    text: str
    version: str


class Listed(NamedTuple):
    name: str  # its path within the course folder, or its id in the bank
    title: str
    is_assignment: bool = False
    questions: int = 0
    has_figure: bool = False
    is_faulty: bool = False


def listed(name: str, path: Path) -> Listed:
    """Reads the file, and solves nothing."""
    try:
        document = read_document(path)
    except GraderError:
        return Listed(name, name, is_faulty=True)
    data: dict[str, Any] = document.data
    title = str(data.get("title") or data.get("id") or name)
    has_figure = "model" in data or "image" in data
    return Listed(name, title, is_assignment(document), len(data.get("questions") or ()), has_figure)


def version_of(path: Path) -> str:
    return _version(path.read_bytes()) if path.is_file() else ABSENT


def open_text(path: Path) -> Opened:
    data = path.read_bytes()
    return Opened(re.sub(r"\r\n?", "\n", decode_text(data, path.name)), _version(data))


def as_if_saved(path: Path, text: str) -> Callable[[Path], Document]:
    """Reads files as they would be with this text at `path`."""
    if len(text) > MAX_BYTES:
        raise TooLarge(f"The text is over the limit of {MAX_BYTES // 1_000_000} MB.")
    return lambda asked: parse_document(text, str(asked)) if asked.resolve() == path.resolve() else read_document(asked)


class CourseFiles:
    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._writing = threading.Lock()

    def all(self) -> dict[str, Path]:
        """By their paths within the folder. Nothing else can be opened from the browser."""
        root = self._folder.path
        folders = [root, *sorted(path for path in root.glob("*/") if not path.name.startswith("."))]
        in_service = [Path(p.document.name) for each in self._folder.served.values() for p in each.assignment.problems]
        paths = (path.resolve() for path in [*(path for each in folders for path in authored_files(each)), *in_service])
        return {path.relative_to(root).as_posix(): path for path in paths if path.is_relative_to(root)}

    def path(self, name: str) -> Path:
        if (path := self.all().get(name)) and path.is_file():
            return path
        raise Unknown("The course folder has no such problem or assignment file.")

    def name_of(self, path: Path) -> str | None:
        """None for a file outside the course folder, such as one of the bank's."""
        return next((name for name, each in self.all().items() if each == path.resolve()), None)

    def reference(self, name: str, assignment: Path) -> str:
        """How the assignment file at that path lists the problem of this name."""
        return Path(os.path.relpath(self._folder.path / name, assignment.parent)).as_posix()

    def new_path(self, stem: str) -> Path:
        path = self._folder.path / f"{stem}.yaml"
        if safe_file_name(stem.lower()) != stem.lower():
            raise GraderError("Give a short name of letters, digits and hyphens, such as hw2 or roof-truss.")
        if path.exists() or not is_authored(path):
            raise Conflict(f"The name {path.name} is taken. Choose another.")
        return path

    def write_text(self, path: Path, text: str, version: str) -> str:
        """With the line ends that the file has."""
        ending = "\r\n" if path.is_file() and b"\r\n" in path.read_bytes() else "\n"
        return self.write(path, re.sub(r"\r\n?|\n", ending, text).encode("utf-8", "replace"), version)

    def write(self, path: Path, data: bytes, version: str) -> str:
        """Only over that version, and whole or not at all. Gives the new version, once it is in service."""
        partial = path.with_name(f".{path.name}.{os.getpid()}.part")
        with self._writing:
            try:
                with partial.open("wb") as file:
                    file.write(data)
                    file.flush()
                    os.fsync(file.fileno())
                with suppress(FileNotFoundError):
                    shutil.copymode(path, partial)
                require_version(path, version)
                partial.replace(path)
            except OSError as error:
                raise NotSaved(error.strerror) from error
            finally:
                partial.unlink(missing_ok=True)
        self._folder.refresh(wait=True)
        return _version(data)


def require_version(path: Path, version: str) -> None:
    if version_of(path) != version:
        raise Conflict(
            f"Nothing was saved, because {path.name} was changed elsewhere after this page was opened. "
            "Open it again in a new tab, and make your change there."
        )


def _version(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()
