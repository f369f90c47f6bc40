import csv
import io

import pytest

from grader.core.safe_text import MAX_CELL_LENGTH, cell_text, csv_bytes, csv_text, printable, safe_file_name


@pytest.mark.parametrize("text", ["=1+1", " =1+1", "+A1", "-2+3", "@SUM(A1)", "＝1", "\tx"])
def test_what_a_spreadsheet_would_run_stays_text(text):
    assert csv_text(text) == "'" + text


@pytest.mark.parametrize("text", ["-5", "+1.5e-3", "-0,25", "Pat = Sam"])
def test_a_number_or_plain_text_is_left_alone(text):
    assert csv_text(text) == text


def test_rows_come_back_as_they_were_written():
    rows = [["Placeholder, Pat", 'a "b"', "two\nlines"], ["Zoë", "", "7"]]
    assert list(csv.reader(io.StringIO(csv_bytes(rows).decode(), newline=""))) == rows


def test_a_cell_holds_no_more_than_excel_counts():
    assert len(cell_text("😀" * 20_000).encode("utf-16-le")) <= 2 * MAX_CELL_LENGTH
    assert cell_text("a\x00b") == "a\ufffdb"


def test_text_cannot_steer_a_terminal():
    assert printable("a\x1b[2J\nb") == "a\\x1b[2J b"
    assert printable("x" * 50, 10) == "xxxxxxx..."


def test_file_names_are_valid_everywhere_and_differ():
    ids = ["ab", "AB", "a/b", "a\\b", "..", "con", "nul.txt", "", "é", "x" * 300]
    names = [safe_file_name(each) for each in ids]
    assert len({name.casefold() for name in names}) == len(ids)
    assert all(0 < len(name) <= 60 and not set(name) & set("/\\.:") and name != "con" for name in names)
