"""Replace the files of an output folder all together, or not at all.

A run writes into a hidden work folder inside the output folder. Its files are then swapped in by renaming, under a
journal from which the swap can be undone: by this run if it fails, or by the next if this one is killed. A manifest
lists what runs have written, so that nothing else is ever deleted.
"""

import errno
import filecmp
import itertools
import json
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath

from grader.errors import GraderError

MANIFEST = ".grader-files.json"
_FORMAT = 1
_WORK_PREFIX = ".grader-run-"
_JOURNAL = "journal.json"
_CLAIM = "claim"  # disappears if another run clears this one's work folder away
_UNCHANGED = "The previous results are unchanged."


@contextmanager
def staged(out: Path) -> Iterator[Path]:
    """Yield an empty folder whose files replace those in `out` when the block ends without an exception.

    In each subfolder that the run makes, files of earlier runs that it did not write again are removed. All else in
    `out` stays. A file that no run wrote, and whose name is needed, is kept as NAME.previous.EXT.
    """
    work = _begin(out)
    try:
        try:
            yield work / "new"
        except OSError as error:
            _check_claim(work, out)
            if error.errno == errno.ENOSPC or work.name in str(error.filename):
                raise GraderError(f"{out}: cannot write the results ({error.strerror}). {_UNCHANGED}") from error
            raise
        _check_claim(work, out)
        _swap_in(work, out)
    finally:
        _clear_away(work, out)


def _begin(out: Path) -> Path:
    work = out / f"{_WORK_PREFIX}{secrets.token_hex(4)}"
    try:
        out.mkdir(parents=True, exist_ok=True)
        for leftover in sorted(out.glob(f"{_WORK_PREFIX}*/")):
            _clear_away(leftover, out)
        (work / "new").mkdir(parents=True)
        (work / _CLAIM).touch()
    except OSError as error:
        reason = "it is a file" if out.is_file() else error.strerror
        raise GraderError(f"{out}: cannot write into this folder ({reason}). Choose another with --out.") from error
    return work


def _check_claim(work: Path, out: Path) -> None:
    if not (work / _CLAIM).exists():
        raise GraderError(f"{out}: another run started writing into this folder. Let it finish, then run again.")


def _swap_in(work: Path, out: Path) -> None:
    new = work / "new"
    target = out
    try:
        stale = _plan(new, out)
        incoming = {name: _stamp(new / name) for name in _files_in(new)}
        _write_json(work / "draft", {"incoming": incoming})
        (work / "draft").replace(work / _JOURNAL)
        # All leave before any arrives, so old and new never stand together. Those that may be open in Excel go first.
        for name in sorted([*incoming, *stale], key=lambda name: "/" in name):
            if (target := out / name).is_file():
                _move(target, work / "old" / name)
        for folder in filter(Path.is_dir, new.iterdir()):
            (target := out / folder.name).mkdir(exist_ok=True)
        for name in incoming:
            _move(new / name, target := out / name)
        (work / _JOURNAL).unlink()
    except OSError as error:
        raise GraderError(f"{_obstacle(target, error)} {_UNCHANGED}") from error


def _plan(new: Path, out: Path) -> list[str]:
    """Add the manifest to `new`, with copies of others' files that are in the way. Return the stale files."""
    earlier = _read_manifest(out)
    written = _files_in(new)
    folders = [folder.name for folder in new.iterdir() if folder.is_dir()]
    present = {f"{folder}/{name}" for folder in folders for name in _files_in(out / folder)}
    stale = (earlier & present).difference(written)
    ours = {name.casefold() for name in earlier}  # many file systems ignore case
    for name in written:
        if name.casefold() not in ours and (out / name).is_file() and not filecmp.cmp(out / name, new / name, False):
            shutil.copy2(out / name, new / _spare_name(out, PurePosixPath(name)))
    _write_json(new / MANIFEST, {"files": sorted((earlier - stale).union(written))})
    return sorted(stale)


def _spare_name(out: Path, name: PurePosixPath) -> PurePosixPath:
    spares = (name.with_stem(f"{name.stem}.previous{n if n > 1 else ''}") for n in itertools.count(1))
    return next(spare for spare in spares if not (out / spare).exists())


def _clear_away(work: Path, out: Path) -> None:
    """Undo an unfinished swap, and only then delete the work folder."""
    if (work / _JOURNAL).exists():
        _undo(work, out)
    with suppress(OSError):
        (work / _CLAIM).unlink()
    shutil.rmtree(work, ignore_errors=True)


def _undo(work: Path, out: Path) -> None:
    target = out
    try:
        for name, stamp in json.loads((work / _JOURNAL).read_bytes())["incoming"].items():
            # A file that somebody has edited since it was put in place is theirs now.
            if not (work / "new" / name).exists() and (target := out / name).is_file() and _stamp(target) == stamp:
                _move(target, work / "new" / name)
        for name in _files_in(work / "old"):
            if not (target := out / name).exists():
                _move(work / "old" / name, target)
        (work / _JOURNAL).unlink()
    except OSError as error:
        raise GraderError(f"{_obstacle(target, error)} That run will first put the previous results back.") from error


def _obstacle(target: Path, error: OSError) -> str:
    if isinstance(error, PermissionError) and target.is_file():
        return f"{target} is open in another program, such as Excel, or is protected. Close it and run again."
    if isinstance(error, FileExistsError | IsADirectoryError | NotADirectoryError):
        return f"{target} is in the way of the results. Move or rename it and run again."
    return f"{target} cannot be written ({error.strerror}). Mend that, or choose another --out, and run again."


def _move(source: Path, target: Path) -> None:
    try:
        source.replace(target)
    except FileNotFoundError:
        target.parent.mkdir(parents=True, exist_ok=True)
        source.replace(target)


def _files_in(folder: Path) -> list[str]:
    return sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())


def _stamp(path: Path) -> list[int]:
    status = path.stat()
    return [status.st_size, status.st_mtime_ns]


def _read_manifest(out: Path) -> set[str]:
    try:
        return set(map(str, json.loads((out / MANIFEST).read_bytes())["files"]))
    except (OSError, ValueError, KeyError, TypeError):
        return set()  # then nothing counts as ours


def _write_json(path: Path, content: dict[str, object]) -> None:
    path.write_text(json.dumps({"format": _FORMAT, **content}, indent=0) + "\n", encoding="utf-8", newline="\n")
