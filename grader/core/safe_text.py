"""Keep untrusted text as text: in CSV files, workbooks, the terminal and file names."""

import csv
import hashlib
import io
import re
import unicodedata
from collections.abc import Iterable, Sequence

from grader.core.patterns import regex

MAX_CELL_LENGTH = 32_767  # Excel's own limit
_MAX_STEM_LENGTH = 60

# Spreadsheets skip leading white space, and some take the full-width signs too.
_STARTS_FORMULA = regex(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
_PLAIN_NUMBER = regex(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_ILLEGAL_IN_XML = regex("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_PLAIN_NAME = regex(r"[a-z0-9_](?:[a-z0-9_.@-]*[a-z0-9_])?")
_RESERVED_NAME = regex(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)")


def csv_text(text: str) -> str:
    """Text for a CSV cell that a spreadsheet will not run as a formula. A plain number such as -5 is left alone."""
    text = cell_text(text)
    if _STARTS_FORMULA.match(text) and not _PLAIN_NUMBER.fullmatch(text):
        return "'" + text
    return text


def cell_text(text: str) -> str:
    """Text that a workbook cell or a page can hold. The caller must still write it as a string, not a formula."""
    if not text.isprintable():
        text = _ILLEGAL_IN_XML.sub("\ufffd", text)
    if len(text) <= MAX_CELL_LENGTH // 2:
        return text
    units = text.encode("utf-16-le")  # Excel counts an emoji as two characters
    if len(units) <= 2 * MAX_CELL_LENGTH:
        return text
    return units[: 2 * (MAX_CELL_LENGTH - 1)].decode("utf-16-le", "ignore") + "…"


def printable(text: str, limit: int = 1000) -> str:
    """One line of at most `limit` characters that cannot steer a terminal: controls are shown as escapes."""
    shown = text[: limit + 1]
    if not shown.isprintable():
        shown = "".join(map(_visible, shown))
    return shown if len(shown) <= limit else shown[: max(limit - 3, 0)] + "..."


def _visible(character: str) -> str:
    if character.isprintable():
        return character
    if character in "\t\n\r" or unicodedata.category(character).startswith("Z"):
        return " "
    return character.encode("unicode_escape").decode("ascii")


def safe_file_name(text: str) -> str:
    """A file name, without extension, that is valid everywhere and differs for every different `text`.

    A plain lower-case id is kept. Any other gets a digest, since many file systems ignore case.
    """
    if len(text) <= _MAX_STEM_LENGTH and _PLAIN_NAME.fullmatch(text) and not _RESERVED_NAME.match(text):
        return text
    letters = "".join(c for c in unicodedata.normalize("NFKD", text[:200]) if not unicodedata.combining(c))
    stem = re.sub(r"[^A-Za-z0-9_-]+", "_", letters).strip("_-")[: _MAX_STEM_LENGTH - 13] or "id"
    digest = hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()[:12]
    return f"{stem}~{digest}"


def csv_bytes(
    rows: Iterable[Sequence[str]], *, quote_all: bool = False, separator: str = ",", encoding: str = "utf-8"
) -> bytes:
    """The cells are written as they are, so untrusted ones must have been through `csv_text`."""
    text = io.StringIO()
    csv.writer(text, delimiter=separator, quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL).writerows(rows)
    return text.getvalue().encode(encoding, "replace")
