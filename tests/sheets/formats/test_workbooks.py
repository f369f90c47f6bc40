import datetime
import io

import pytest
import xlsxwriter

from grader.sheets import read_tables
from tests.sheets.invented_files import (
    ANSWERS,
    HEADER,
    ROWS,
    book_of,
    clean_answers,
    needs_soffice,
    outline,
    read_one,
    saved,
    through_libreoffice,
    unzipped,
    with_sheet_data,
    workbook,
    zipped,
)


def entry_of(value, code="General"):
    book = book_of({"Mine": [["question", "answer"], ["P2", value]], "My data": [[3], [-4], ["=A1*A2"], ["text"]]})
    book["Mine"]["B2"].number_format = code
    (entry,) = read_one(saved(book)).entries
    return entry


def cells_of(data):
    return [row.cells for row in read_tables(data, "a.xlsx")[0].rows]


@pytest.mark.parametrize(
    ("value", "code"),
    [(0, "General"), (1.23456789e-12, "0.00"), (0.0005, "0.00%"), (-15, '0.0 "days"'), (1500, "#,##0;[Red]-#,##0"),
     (0.5, "# ?/?"), (2e7, "0.00E+00"), (15, '[$-409]General')],
)  # fmt: skip
def test_a_number_counts_by_its_value_however_it_is_shown(value, code):
    assert entry_of(value, code)[2:] == (value, "", "Mine!B2", (), "", "", "")


def test_true_and_false_are_words():
    assert [entry_of(value).cell for value in (True, False)] == ["TRUE", "FALSE"]


def test_a_formula_counts_by_its_saved_value():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["question", "P2", "state2", "R1"])
        sheet.write("B1", "answer")
        sheet.write_formula("B2", "=VLOOKUP(1,X:Y,2)", value=-15)
        sheet.write_formula("B3", '=IF(B2<0,"C","T")', value="C")
        sheet.write_formula("B4", "=2*20")  # saved as 0, for Excel to work out on opening
    assert clean_answers(stream.getvalue()) == {"bar P2": "-15", "bar state2": "C", "truss R1": "=2*20"}


@pytest.mark.parametrize(
    ("formula", "recovered"),
    [
        ("=15", 15),
        ("=30/2", "=30/2"),
        ("=SQRT(2)*PI()", "=sqrt(2)*pi"),
        ("='My data'!A2", -4),
        ("='My data'!$A$3/2", "=(3*(-4))/2"),
        ("=SUM('My data'!A1:A2)", "=(3+(-4))"),
        ('="C"', "C"),
    ],
)
def test_a_formula_with_no_saved_value_is_recovered_where_that_is_certain(formula, recovered):
    entry = entry_of(formula)
    assert (entry.cell, entry.fault) == (recovered, "")
    assert "no saved value" in entry.note


@pytest.mark.parametrize(
    "formula", ["=B2", "=B2+1", "=Z9", "=VLOOKUP(1,X:Y,2)", "=-2^2", "=2^3^2", "=Gone!A1", "='My data'!A4*2"]
)
def test_any_other_formula_with_no_saved_value_is_reported(formula):
    entry = entry_of(formula)
    assert (entry.cell, entry.where) == (formula, "Mine!B2")
    assert "no saved value" in entry.fault


def text_cell_entry(typed):
    book = book_of([["question", "answer", "", 3], ["P2", typed, "", 4]])
    book.active["B2"].data_type = "s"
    return read_one(saved(book)).entries[0]


def test_a_formula_that_stayed_text_in_a_cell_formatted_as_text_is_worked_out():
    assert [text_cell_entry(typed).cell for typed in ("=D1*D2", "=d2")] == ["=3*4", 4]


@pytest.mark.parametrize("typed", ["=k1+k2", "=E*A1/L", "=30/2", "=D1*x"])
def test_algebra_in_a_cell_formatted_as_text_stays_as_typed(typed):
    assert text_cell_entry(typed)[2:] == (typed, "", "Sheet1!B2", (), "", "", "")


@pytest.mark.parametrize("error", ["#DIV/0!", "#REF!", "#N/A", "#VALUE!"])
def test_an_error_cell_is_reported(error):
    assert error in entry_of(error).fault


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ('t="e"><f>-PL/EA</f><v>#NAME?</v>', "=-PL/EA"),
        ('t="e"><f>-P*L1/(E*A1)</f><v>#NAME?</v>', "=-P*L1/(E*A1)"),
        ('t="e"><f>-F/(K1+K2)</f><v>#NAME?</v>', "=-F/(K1+K2)"),
        ('t="e"><f>-K1*K2/(K1+K2)</f><v>#DIV/0!</v>', "=-K1*K2/(K1+K2)"),
        ('t="n"><f>-K1-K2</f><v>0</v>', "=-K1-K2"),
        ("><f>-P*L/(E*A)</f><v/>", "=-P*L/(E*A)"),
    ],
)
def test_algebra_that_the_spreadsheet_took_for_a_formula(cell, expected):
    (table,) = read_tables(with_sheet_data(f'<row r="9"><c r="A9" {cell}</c></row>'), "a.xlsx")
    assert (table.rows[0].cells[0], table.faults) == (expected, {})


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (datetime.date(2026, 1, 2), "d-mmm", "2026-01-02"),
        (datetime.date(2026, 5, 1), "dd.mm.yyyy", "2026-05-01"),
        (datetime.date(1975, 3, 1), "mmm-yy", "1975-03-01"),
        (datetime.time(1, 2), "h:mm", "01:02:00"),
    ],
)
def test_an_answer_that_became_a_date_is_reported(value, code, shown):
    entry = entry_of(value, code)
    assert entry.cell == shown
    assert "Format the cell as Text" in entry.fault


@pytest.mark.parametrize("value", [0.5, -15, 15, 1250.5, 2e7])
def test_a_number_in_a_cell_that_kept_a_date_format_is_recovered(value):
    entry = entry_of(value, "d-mmm")
    assert (entry.cell, entry.fault) == (value, "")


@pytest.mark.parametrize("text", ["2-Jan", "1/2/2026", "01. Mai", "Mar-75", "2026-01-02", "1月2日"])
def test_a_date_saved_as_text_is_reported(text):
    assert "date" in entry_of(text).fault


@pytest.mark.parametrize("text", ["1/2", "1-2", "1.5", "2/3/4", "1-2-3", "3 marks"])
def test_what_only_resembles_a_date_is_left_alone(text):
    assert entry_of(text).fault == ""


@pytest.mark.parametrize(
    ("xml", "cells"),
    [
        ("<row><c><v>1</v></c><c/><c><v>3</v></c></row>", (1, "", 3)),
        ('<row r="1"><c t="n" s="0" r="B1">\n <v>2</v>\n</c></row>', ("", 2)),
        ('<x:row r="1"><x:c r="A1"><x:v>1</x:v></x:c></x:row>', (1,)),
        ('<row><c r="A1" t="inlineStr"><is><t>a &lt; b &amp;amp; &#8722;1</t></is></c></row>', ("a < b &amp; −1",)),
        ('<row><c r="A1" t="inlineStr"><is><t>a_x000D_b_x005F_x0041_</t></is></c></row>', ("a\rb_x0041_",)),
        ('<row><c r="A1" t="inlineStr"><is><t>山</t><rPh><t>やま</t></rPh></is></c></row>', ("山",)),
        ('<row><c r="A1" t="str"><f>""</f><v></v></c><c r="B1"><v>1</v></c></row>', ("", 1)),
        ('<row><c r="B1"><v>2</v></c><c r="A1"><v>1</v></c></row>', (1, 2)),
        ('<row><c r="A1" cm="1"><f t="array" ref="A1:A2">X</f><v>5</v></c></row>', (5,)),
    ],
)
def test_the_ways_in_which_programs_spell_cells(xml, cells):
    assert cells_of(with_sheet_data(xml)) == [cells]


def rich_text_workbook():
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet, up, down = book.add_worksheet(), *(book.add_format({"font_script": n}) for n in (1, 2))
        sheet.write_rich_string("A1", "2×10", up, "-3", " mm", up, "2")
        sheet.write_rich_string("B1", "u", down, "2")
        sheet.write_rich_string("C1", "1", book.add_format({"bold": True}), "5")
        sheet.write_rich_string("D1", "L", up, "1/2")
    return stream.getvalue()


RICH_TEXT = ("2×10⁻³ mm²", "u2", "15", "L^(1/2)")


def test_a_raised_exponent_stays_an_exponent():
    assert cells_of(rich_text_workbook()) == [RICH_TEXT]


def test_a_macro_workbook():
    files = unzipped(workbook([HEADER, *ROWS]))
    assert clean_answers(zipped(files | {"xl/vbaProject.bin": b"\xd0\xcf"})) == ANSWERS


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("libreoffice")


@needs_soffice
@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_every_format_as_libreoffice_saves_it(ending, folder):
    typed = {"a": "=6*7", "b": "=1/0", "c": datetime.date(2026, 1, 2), "d": True, "e": " 1  −2", "f": 0.5, "g": 0.5}
    rows = [["Student ID", 12345], ["question", "answer"], *typed.items(), ["h", '=IF(1>0,"C","T")']]
    book = book_of({"Old": [["question", "answer"], ["a", 1]], "Mine": rows})
    book["Old"].sheet_state, book.active = "hidden", 1
    sheet = book["Mine"]
    sheet["B1"].number_format, sheet["B8"].number_format, sheet["B9"].number_format = "0000000", "0%", "d-mmm"
    sheet["Z65000"] = "stray"
    files = through_libreoffice(folder, {"all.xlsx": saved(book), "rich.xlsx": rich_text_workbook()}, ending)

    submission = read_one(files["all"], outline(p="abcdefgh"))
    cells = [42, "#DIV/0!", "2026-01-02", "TRUE", "1  −2", 0.5, 0.5, "C"]
    assert [entry.cell for entry in submission.entries] == cells
    assert [entry.where for entry in submission.entries if entry.fault] == ["Mine!B4", "Mine!B5"]
    assert submission.student_id == "0012345"
    assert 'hidden sheet "Old"' in submission.notices[0]
    assert cells_of(files["rich"]) == [RICH_TEXT]


@pytest.mark.parametrize(("code", "shown"), [("0\\ \\m\\m", "1500 mm"), ('0.0 "N"', "1500 N"), ('0.0," kN"', "1.5 kN")])
def test_a_unit_that_the_format_shows_counts(code, shown):
    assert entry_of(1500, code).cell == shown


SHOWN_UNITS = {'0" N"_)': "-16000 N", '0.0," kN"': "-16 kN", '[Blue]#,##0" N"_);[Red](#,##0" N")': "-16000 N"}


@pytest.mark.parametrize("code", SHOWN_UNITS)
def test_a_unit_in_a_padded_or_scaled_format(code):
    assert entry_of(-16000, code).cell == SHOWN_UNITS[code]


@needs_soffice
def test_shown_units_and_an_empty_formula_in_an_ods_file(tmp_path):
    book = book_of([*([-16000] for _ in SHOWN_UNITS), ["end", '=IF(1>2,1,"")']])
    for row, code in enumerate(SHOWN_UNITS, 1):
        book.active.cell(row, 1).number_format = code
    (table,) = read_tables(through_libreoffice(tmp_path, {"a.xlsx": saved(book)}, "ods")["a"], "a.ods")
    assert ([row.cells[0] for row in table.rows], table.faults) == ([*SHOWN_UNITS.values(), "end"], {})


@pytest.mark.parametrize("inside", ["<v>20</v><is><t>20</t></is>", "<is><t>20</t></is><v>20</v>"])
def test_a_cell_that_gives_its_value_twice(inside):
    (table,) = read_tables(with_sheet_data(f'<row><c r="A1" t="inlineStr">{inside}</c></row>'), "a.xlsx")
    assert table.rows[0].cells == ("20",)
