import subprocess
import sys

import pytest

from grader.sheets import UnreadableFile, file_limits, read_submissions, read_tables
from tests.sheets.invented_files import (
    ANSWERS,
    HEADER,
    OUTLINE,
    ROWS,
    answers,
    text_file,
    unzipped,
    with_sheet_data,
    workbook,
    zipped,
)

WORKBOOK = workbook([HEADER, *ROWS])
COMPOUND_FILE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


def ods(rows):
    table = f'<table:table table:name="S">{rows}</table:table>'
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": table})


def ods_block(rows, columns):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>x</text:p></table:table-cell>'
    return ods(f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>')


UNREADABLE = {
    "no bytes": (b"", "empty"),
    "only a mark": (b"\xef\xbb\xbf\r\n", "empty"),
    "only separators": (b",,,\n,,,\n", "empty"),
    "zeros": (bytes(5000), "empty"),
    "blank workbook": (workbook([]), "empty"),
    "half a workbook": (WORKBOOK[:2000], "cut short"),
    "half a sheet": (zipped(unzipped(WORKBOOK) | {"xl/worksheets/sheet1.xml": "<worksheet><c><v>1"}), "cut short"),
    "half an xls": (COMPOUND_FILE + "Workbook\0".encode("utf-16-le"), "cut short"),
    "password": (COMPOUND_FILE + "EncryptedPackage\0".encode("utf-16-le"), "without a password"),
    "ods password": (zipped({"content.xml": "?", "META-INF/manifest.xml": "<encryption-data/>"}), "without a password"),
    "pdf": (b"%PDF-1.7\n", "a PDF"),
    "jpeg": (b"\xff\xd8\xff\xe0", "photo"),
    "png": (b"\x89PNG\r\n", "photo"),
    "heic": (b"\0\0\0\x18ftypheic", "photo"),
    "numbers": (zipped({"Index/Document.iwa": "?"}), "Export To > Excel"),
    "word": (zipped({"[Content_Types].xml": "", "word/document.xml": ""}), "Word"),
    "xlsb": (zipped({"[Content_Types].xml": "", "xl/workbook.bin": ""}), "xlsb"),
    "rar": (b"Rar!\x1a\x07", "archive"),
    "web page": (b"<!DOCTYPE html>\n<html><body>Sign in</body></html>", "web page"),
    "noise": (bytes(range(256)) * 8, "unknown kind"),
    "entities": (with_sheet_data("", **{"xl/workbook.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}), "damaged"),
    "deep nesting": (with_sheet_data("<a>" * 500 + "<c><v>1</v></c>" + "</a>" * 500), "damaged"),
    "repeated cells": (ods_block(100_000, 16_000), "2,000,000 cells"),
    "repeated rows": (ods_block(1_000_000, 1), "500,000 rows"),
    "text columns": (b"1," * 20_000, "16,384 columns"),
    "empty cells": (with_sheet_data("<c/>" * 1_500_000 + "<c><v>1</v></c>"), "1,500,000 cells and formatting"),
    "text cells": (b"1," * 2_100_000, "2,000,000 cells"),
}


@pytest.mark.parametrize("kind", UNREADABLE)
def test_a_refusal_says_what_the_file_is_and_what_to_ask_for(kind):
    data, words = UNREADABLE[kind]
    with pytest.raises(UnreadableFile, match=f"(?s)(?=.*{words}).*Ask for"):
        read_submissions(data, "answers.csv", OUTLINE)


@pytest.mark.parametrize(
    ("limit", "value", "data", "words"),
    [
        ("MAX_FILE_BYTES", 1000, WORKBOOK, "is more than"),
        ("MAX_WORKBOOK_BYTES", 1000, WORKBOOK, "unpacks to more than"),
        ("MAX_WORKBOOK_PARTS", 3, WORKBOOK, "3 files"),
        ("MAX_CELLS", 10, WORKBOOK, "10 cells"),
        ("MAX_AREA", 1000, with_sheet_data('<row><c r="XFD1"><v>1</v></c></row>'), "1,000 cells"),
        ("MAX_SHEETS", 1, workbook({"a": [], "b": []}), "1 sheets"),
        ("MAX_CELLS", 10, b"1,,1,,1\n" * 4, "10 cells"),
        ("MAX_ROWS", 3, text_file(ROWS), "3 rows"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_each_limit_is_held(limit, value, data, words, monkeypatch):
    monkeypatch.setattr(file_limits, limit, value)
    with pytest.raises(UnreadableFile, match=words):
        read_tables(data, "answers")


@pytest.mark.parametrize(("data", "name"), [(WORKBOOK, "a.csv"), (text_file([HEADER, *ROWS]), "a.xlsx")], ids=[0, 1])
def test_the_content_decides_the_format(data, name):
    assert answers(read_submissions(data, name, OUTLINE)[0]) == ANSWERS


def test_reading_needs_no_heavy_library():
    script = "import sys, grader.sheets as s; s.read_tables(sys.stdin.buffer.read(), ''); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], input=WORKBOOK, capture_output=True, check=True).stdout
    assert not {b"scipy", b"pandas", b"openpyxl", b"xlrd"} & set(loaded.split())


def test_a_header_below_the_rows_that_are_searched_names_the_limit():
    with pytest.raises(UnreadableFile, match="first 2,000 filled rows"):
        read_submissions(b"x,1\n" * 2000 + text_file([HEADER, *ROWS]), "answers.csv", OUTLINE)
