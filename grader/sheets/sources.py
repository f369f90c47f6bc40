"""Files, folders and zips to a flat list of files. Nothing is extracted to disk."""

import io
import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import IO, cast

from grader.core.patterns import regex
from grader.errors import GraderError
from grader.sheets import file_limits
from grader.sheets.file_limits import UnreadableFile
from grader.sheets.formats import zips
from grader.sheets.formats.detect import is_document, numbers_document

_LITTER = regex(
    r"(?:^|/)(?:__macosx|\.git|\.ipynb_checkpoints|\.trashes|\.spotlight-v100|\.fseventsd|\$recycle\.bin)(?:/|$)"
    r"|(?:^|/)(?:~\$[^/]*|\.~lock\.[^/]*|\._[^/]*|\.ds_store|(?:eh)?thumbs\.db|desktop\.ini|icon\r"
    r"|\.gitkeep|\.gitignore|\.directory|\.localized)$",
    re.IGNORECASE,
)
_PAST_ALLOWANCE = (
    f"The zip unpacks to more than {file_limits.ZIP_ALLOWANCE_BYTES // file_limits.MEGABYTE} MB plus "
    f"{file_limits.MAX_ZIP_RATIO} times its own size, which is the limit. Unpack it, and give the folder."
)
# Members with these endings are not opened to see whether they are archives: that would unpack the class twice.
_NEVER_ARCHIVES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv", ".txt", ".pdf", ".jpg", ".jpeg", ".png", ".html")


@dataclass(frozen=True, slots=True)
class Source:
    """One file to read, on disk or inside a zip. It can be sent to another process."""

    name: str  # for people: its path within the folder or zip that was given
    container: str  # the name of that folder or zip; empty for a file that was given itself
    path: Path
    members: tuple[zips.Member, ...] = ()  # the way in from `path`, through one zip after another
    refusal: str = ""  # why it cannot be read, where listing it has already shown that

    def read(self) -> bytes:
        """The file's bytes. Raises UnreadableFile."""
        if self.refusal:
            raise UnreadableFile(self.refusal)
        try:
            size = self.members[-1].size if self.members else self.path.stat().st_size
            if size > file_limits.MAX_FILE_BYTES:
                raise file_limits.too_large(file_limits.MAX_FILE_BYTES)
            return _stream(self.path, self.members).read() if self.members else self.path.read_bytes()
        except OSError as error:
            raise _cannot_open(error) from error


def _cannot_open(error: OSError) -> UnreadableFile:
    reason = error.strerror or "no reason was given"
    return UnreadableFile(f"It could not be opened ({reason}). Close any program that has it open, and try again.")


class _OpenedPerRead(io.RawIOBase):
    """A file that holds no handle between reads. Windows would lock an open one, and forked workers would share it."""

    def __init__(self, path: Path) -> None:
        self._path, self._position, self._size = path, 0, path.stat().st_size

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = max(0, offset + (0, self._position, self._size)[whence])
        return self._position

    def read(self, size: int = -1) -> bytes:
        with self._path.open("rb", buffering=0) as file:
            file.seek(self._position)
            data = file.read(size)
        self._position += len(data)
        return data


def _stream(path: Path, members: tuple[zips.Member, ...]) -> IO[bytes]:
    if not members:
        return cast(IO[bytes], _OpenedPerRead(path))
    status = path.stat()
    archive = _archive(path, members[:-1], (status.st_mtime_ns, status.st_size))
    return io.BytesIO(archive.read(members[-1], "file in the zip"))


@lru_cache(maxsize=file_limits.MAX_ZIP_DEPTH)
def _archive(path: Path, members: tuple[zips.Member, ...], _version: tuple[int, int]) -> zips.Archive:
    """Neighbouring files share their zip's directory. A zip that has changed has another version, and is read anew."""
    return zips.Archive(_stream(path, members), "zip", file_limits.MAX_MEMBERS)


def find_sources(paths: Sequence[Path], skip: Sequence[Path] = ()) -> list[Source]:
    """Every file in `paths`, in a fixed order, without looking into `skip`.

    Only an operating system's litter is left out. What cannot be read is listed, and its `read` says why.
    """
    seen = {Path(path).resolve() for path in skip}
    sources: list[Source] = []
    for path in map(Path, paths):
        if not path.exists():
            raise GraderError(f"{path}: there is no such file or folder. Check the spelling and the current folder.")
        real = path.resolve()
        if path.is_dir():
            seen.add(real)
            sources += _in_folder(real, "", _readable(real.name), seen)
        elif real not in seen and not _LITTER.search(path.name):
            seen.add(real)
            name = _readable(path.name)
            sources += _expand(Source(name, "", real), "", name)
    _archive.cache_clear()
    return _with_unique_names(_with_bundles_whole(sources))


def _readable(name: str) -> str:
    """A name from the disk may be decomposed (macOS) or hold bytes that are not text."""
    return unicodedata.normalize("NFC", re.sub("[\ud800-\udfff]", "\ufffd", name))


def _in_folder(folder: Path, prefix: str, container: str, seen: set[Path]) -> Iterator[Source]:
    try:
        children = sorted(folder.iterdir(), key=lambda child: child.name)
    except OSError as error:
        yield Source(prefix.rstrip("/") or container, container, folder, refusal=str(_cannot_open(error)))
        return
    for child in children:
        if child in seen or _LITTER.search(child.name):
            continue
        seen.add(child)
        source = Source(prefix + _readable(child.name), container, child)
        try:
            if child.is_file():
                yield from _expand(source, source.name + "/", container)
            elif not child.is_dir():
                yield replace(source, refusal="This is a broken link or a device, not a file. Replace or remove it.")
            elif not child.is_symlink():
                yield from _in_folder(child, source.name + "/", container, seen)
            elif (target := child.resolve()) not in seen:
                seen.add(target)
                yield from _in_folder(target, source.name + "/", container, seen)
        except OSError as error:
            yield replace(source, refusal=str(_cannot_open(error)))


@dataclass
class _Allowance:
    """What a zip, with all the zips inside it, may still unpack to."""

    size: int
    members: int = file_limits.MAX_MEMBERS

    @classmethod
    def of(cls, packed_size: int) -> "_Allowance":
        return cls(file_limits.ZIP_ALLOWANCE_BYTES + file_limits.MAX_ZIP_RATIO * packed_size)

    def spend(self, members: list[zips.Member]) -> set[zips.Member]:
        """Return those that do not fit. The smallest go first, so that a huge file does not crowd out the rest."""
        self.members -= len(members)
        refused = set()
        for member in sorted(members, key=lambda member: member.size):
            if member.size > self.size:
                refused.add(member)
            else:
                self.size -= member.size
        return refused


def _expand(source: Source, prefix: str, container: str, allowance: _Allowance | None = None) -> list[Source]:
    """The files in `source` if it is an archive, else `source` itself."""
    try:
        members = _archive_members(source, allowance.members if allowance else file_limits.MAX_MEMBERS)
        if members is None:
            return [source]
        packed_size = source.members[-1].packed_size if source.members else source.path.stat().st_size
    except OSError as error:
        return [replace(source, refusal=str(_cannot_open(error)))]
    except UnreadableFile as error:
        return [replace(source, refusal=str(error))]
    allowance = allowance or _Allowance.of(packed_size)
    refused = allowance.spend(members)
    sources = []
    for member in sorted(members):
        name = prefix + ("/".join(part for part in member.name.split("/") if part not in ("", ".")) or "unnamed")
        inner = Source(name, container, source.path, (*source.members, member))
        if member in refused:
            sources.append(replace(inner, refusal=_PAST_ALLOWANCE))
        else:  # each student's own zip has its own allowance, so that one cannot use up the others'
            sources += _expand(inner, name + "/", container, allowance if source.members else None)
    return sources


def _archive_members(source: Source, most: int) -> list[zips.Member] | None:
    named_zip = source.name.lower().endswith(".zip")
    if source.members:
        if source.name.lower().endswith(_NEVER_ARCHIVES):
            return None
        if source.members[-1].size > (file_limits.MAX_INNER_ZIP_BYTES if named_zip else file_limits.MAX_FILE_BYTES):
            return None
    elif source.container and source.name.lower().endswith(_NEVER_ARCHIVES):
        return None
    with _stream(source.path, source.members) as stream:
        if not stream.read(4).startswith(zips.SIGNATURES):
            return None
        members = zips.Archive(stream, "zip" if named_zip else "file", most).members
    if is_document({member.name for member in members}):
        return None
    if len(source.members) >= file_limits.MAX_ZIP_DEPTH:
        raise UnreadableFile(
            f"Zips are nested more than {file_limits.MAX_ZIP_DEPTH} deep here.", file_limits.ASK_FOR_SHEET
        )
    members = [member for member in members if not _LITTER.search(member.name)]
    if not members:
        raise UnreadableFile("The zip has no files in it.", file_limits.ASK_AGAIN)
    return members


def _with_bundles_whole(sources: list[Source]) -> list[Source]:
    """Numbers can save a document as a folder, which is one file to whoever made it."""
    kept: list[Source] = []
    for source in sources:
        bundle, inside, _ = source.name.partition(".numbers/")
        if not inside:
            kept.append(source)
        elif not kept or kept[-1].name != f"{bundle}.numbers":
            kept.append(replace(source, name=f"{bundle}.numbers", refusal=str(numbers_document())))
    return kept


def _with_unique_names(sources: list[Source]) -> list[Source]:
    """Put a repeated name under its folder or zip, which leaves the file's own name as an LMS wrote it."""
    taken: set[str] = set()
    copies: dict[str, int] = {}
    unique = []
    for source in sources:
        name, home = source.name, source.container or _readable(source.path.parent.name)
        while name in taken:
            copy = copies[f"{home}/{source.name}"] = copies.get(f"{home}/{source.name}", 0) + 1
            name = f"{home}/{source.name}" if copy == 1 else f"{home} ({copy})/{source.name}"
        taken.add(name)
        unique.append(source if name == source.name else replace(source, name=name))
    return unique
