"""Tell a file's format from its content, and read it as tables."""

import re
from collections.abc import Set
from pathlib import PurePosixPath

from grader.core.patterns import regex
from grader.sheets import file_limits
from grader.sheets.file_limits import ASK_AGAIN, ASK_FOR_SHEET, UnreadableFile
from grader.sheets.formats import zips
from grader.sheets.formats.code_pages import decode
from grader.sheets.formats.delimited import read_delimited
from grader.sheets.formats.ods import read_flat_ods, read_ods
from grader.sheets.formats.package import Package
from grader.sheets.formats.xlsx import read_xlsx
from grader.sheets.table import Table

_COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
_NUMBERS = "an Apple Numbers or Pages document (in Numbers, File > Export To > Excel makes a file that can be read)"
_NOT_TABLES = (
    (rb"\s{0,20}%PDF-", "a PDF"),
    (rb"\xff\xd8\xff|\x89PNG|GIF8[79]a|II\*\x00|MM\x00\*|RIFF....WEBP|BM....\x00{4}", "a photo or picture (an image)"),
    (rb"....ftyp(?:hei|mif1|avif)", "a photo or picture (an image)"),
    (rb"....ftyp|RIFF", "a video or a recording"),
    (rb"Rar!\x1a|7z\xbc\xaf|\x1f\x8b|BZh\d1AY|\xfd7zXZ|.{257}ustar", "an archive of another kind than zip"),
    (rb"\{\\rtf", "a rich text document"),
    (rb"(?:\xef\xbb\xbf)?\s{0,20}<(?i:!doctype html|html)", "a web page"),
    (rb"(?:\xef\xbb\xbf)?\s{0,20}<\?xml", "an XML document"),
    (rb"MATLAB \d", "a MATLAB data file"),
    (rb"L\x00\x00\x00\x01\x14\x02|\[InternetShortcut\]|book\x00{4}mark", "a shortcut to a file, without the file"),
    (rb'\s{0,20}\{[^}]{0,400}"doc_id"', "a link to a Google document, without the document"),
    (rb'\s{0,20}\{\s*"cells"', "a Jupyter notebook"),
)
# A part that marks a zip as one document, and what to call the document if it is not a workbook that we read.
_DOCUMENT_PARTS = {
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a PowerPoint presentation",
    "xl/workbook.bin": "an Excel binary workbook (.xlsb)",
    "Index/Document.iwa": _NUMBERS,
    "Index.zip": _NUMBERS,
    "matlab/document.xml": "a MATLAB live script",
    "[Content_Types].xml": "",
    "xl/workbook.xml": "",
    "META-INF/manifest.xml": "",
    "content.xml": "",
}
_WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".ods")
_CONTROLS = regex("[\x00-\x08\x0e-\x19\x1c-\x1f]")


def is_document(member_names: Set[str]) -> bool:
    """Whether a zip is one document, such as a workbook, and not an archive of files."""
    return any(part in member_names for part in _DOCUMENT_PARTS)


def read_tables(data: bytes, name: str) -> list[Table]:
    """A workbook's sheets in order, or a text file's one table. Raises UnreadableFile.

    The content decides the format; `name` only helps to word a refusal.
    """
    if len(data) > file_limits.MAX_FILE_BYTES:
        raise file_limits.too_large(file_limits.MAX_FILE_BYTES)
    ending = PurePosixPath(name).suffix.lower()
    try:
        if data.startswith(zips.SIGNATURES):
            return _read_package(Package(data), ending)
        if data.startswith(_COMPOUND_FILE):
            return _read_compound_file(data)
        if b'office:mimetype="application/vnd.oasis.opendocument.spreadsheet' in data[:10_000]:
            return read_flat_ods(data)
    except (ValueError, LookupError, OverflowError) as error:  # a number that is none, a string that is not there
        raise file_limits.damaged("workbook") from error
    for signature, what in _NOT_TABLES:
        if re.match(signature, data, re.DOTALL):
            raise _not_a_table(what)
    return _read_text(data, ending)


def numbers_document() -> UnreadableFile:
    return _not_a_table(_NUMBERS)


def _not_a_table(what: str) -> UnreadableFile:
    return UnreadableFile(f"This is {what}, not a table that can be read.", ASK_FOR_SHEET)


def _read_package(package: Package, ending: str) -> list[Table]:
    for part, what in _DOCUMENT_PARTS.items():
        if what and part in package:
            raise _not_a_table(what)
    if "xl/workbook.xml" in package or "[Content_Types].xml" in package:
        return read_xlsx(package)
    if "mimetype" in package and b"spreadsheet" not in package.read("mimetype"):
        raise _not_a_table("a text document, drawing or presentation")
    if "content.xml" in package or "encrypted-package" in package:
        return read_ods(package)
    if ending == ".numbers":
        raise numbers_document()
    raise UnreadableFile("This is a zip of other files, not a table. Unpack it, and use the file that is inside.")


def _read_compound_file(data: bytes) -> list[Table]:
    def has_stream(name: str) -> bool:
        return (name + "\0").encode("utf-16-le") in data

    if has_stream("EncryptedPackage") or has_stream("EncryptionInfo"):
        raise file_limits.encrypted()
    if has_stream("WordDocument"):
        raise _not_a_table("a Word document")
    if not has_stream("Workbook") and not has_stream("Book"):
        raise UnreadableFile(
            "This Office file is damaged, encrypted with a password, or not a workbook.",
            "Ask for the answers as an .xlsx or .csv file without a password.",
        )
    from grader.sheets.formats.xls import read_xls

    return read_xls(data)


def _read_text(data: bytes, ending: str) -> list[Table]:
    head = data[:4096].rstrip(b"\x00")
    if len(re.findall(rb"[\x01-\x08\x0e-\x11]", head)) > 3 + len(head) / 30 and head.count(0) < len(head) / 5:
        raise _not_text(ending)
    text = decode(data).rstrip("\x00\x1a")
    if not text or text.isspace():
        raise UnreadableFile("The file is empty.", ASK_AGAIN)
    if len(_CONTROLS.findall(text[:4096])) > 3 + len(text[:4096]) / 30:
        raise _not_text(ending)
    return [read_delimited(text)]


def _not_text(ending: str) -> UnreadableFile:
    if ending in _WORKBOOK_ENDINGS:
        return file_limits.damaged("workbook")
    return _not_a_table(_NUMBERS if ending == ".numbers" else "a file of an unknown kind")
