"""Put the overrides sheet into a results folder, without ever replacing one that a person has saved."""

import hashlib
import io
import re
import zipfile
from collections.abc import Sequence
from pathlib import Path

from grader.core.records import Results
from grader.errors import GraderError
from grader.overrides.record import OverrideRow
from grader.overrides.write import overrides_sheet, waiting_rows

SHEET_NAME = "overrides.xlsx"

_SHEET_NAMES = re.compile(r"overrides(?P<new>-new(?:-(?P<number>[0-9]+))?)?\.xlsx")
_COPYING_SECONDS = 5  # A folder's files get new times, in any order, when it is copied.


def saved_sheet(out: Path) -> Path | None:
    """The sheet in `out` that holds a person's decisions. Each that is offered takes over from the one before."""
    saved = [path for _, path in _saved_sheets(out)]
    for earlier in saved[:-1]:
        if earlier.stat().st_mtime > saved[-1].stat().st_mtime + _COPYING_SECONDS:
            raise GraderError(
                f"{saved[-1]} took over from {earlier.name}, but that has been saved since, and only one can be "
                "applied. Copy what you need into one of them and move the other out of the folder, or name one "
                "with --overrides."
            )
    return saved[-1] if saved else None


def offer_overrides_sheet(results: Results, out: Path, staging: Path, rows: Sequence[OverrideRow] = ()) -> str | None:
    """Write into `staging` the sheet that the folder `out` needs, if any, and return its name.

    That is overrides.xlsx until a person has saved it. After that it is overrides-new.xlsx, and only when there is
    something to decide that `rows`, those of the sheet that this run applied, lack. Their edits are carried over.
    """
    saved = _saved_sheets(out)
    if not saved:
        _write_sealed(overrides_sheet(results, rows), staging / SHEET_NAME)
        return SHEET_NAME
    last, _ = saved[-1]
    name = f"overrides-new{f'-{last + 1}' if last else ''}.xlsx"
    if not waiting_rows(results, rows):
        (out / name).unlink(missing_ok=True)  # our own, and out of date
        return None
    _write_sealed(overrides_sheet(results, rows), staging / name)
    return name


def _write_sealed(sheet: bytes, path: Path) -> None:
    content = io.BytesIO(sheet)
    with zipfile.ZipFile(content, "a") as archive:
        archive.comment = _seal(archive, path.name)
    path.write_bytes(content.getvalue())


def _saved_sheets(out: Path) -> list[tuple[int, Path]]:
    """The saved sheets, in the order offered: overrides.xlsx is 0, overrides-new.xlsx 1, and so on."""
    matches = filter(None, (_SHEET_NAMES.fullmatch(path.name) for path in out.glob("overrides*.xlsx")))
    places = ((int(match["number"] or bool(match["new"])), out / match[0]) for match in matches)
    return sorted((place, path) for place, path in places if not _may_replace(path))


def _seal(archive: zipfile.ZipFile, name: str) -> bytes:
    """A zip comment that holds only while the workbook is neither saved again nor renamed."""
    contents = [name, *((member.filename, member.CRC) for member in archive.infolist())]
    return b"grader " + hashlib.sha256(ascii(contents).encode()).hexdigest().encode()


def _may_replace(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment == _seal(archive, path.name)
    except FileNotFoundError:
        return True
    except (OSError, zipfile.BadZipFile):
        return False
