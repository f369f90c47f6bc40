import csv
import io

import openpyxl
import pytest

from grader.reporting.workbooks.answer_sheet import sheet_as_csv, sheet_as_workbook
from grader.reporting.workbooks.sheet_rows import SheetRow
from grader.sheets import Outline, OutlineProblem, OutlineQuestion, carried_in, read_tables
from tests.sheets.invented_files import (
    grid_text,
    needs_soffice,
    read_one,
    saved,
    text_file,
    through_libreoffice,
)

ROWS = [
    SheetRow("bar", "u2", "Displacement of node 2, along x", "µm", "number", points=2),
    SheetRow("bar", "state2", "Tension or compression?", "", "word", options=("tension", "compression", "zero")),
    SheetRow("bar", "K", "Stiffness matrix", "N/m", "matrix", (2, 2)),
    SheetRow("bar", "F", "Load vector", "kN", "matrix", (3,)),
    SheetRow("3.10", "1-2", "=SUM(A1) is only a prompt", "", "set"),
    SheetRow("3.10", "name", "Answer", "", "formula"),
    SheetRow("3.10", "why", "Explain.", "", "text"),
]
OUTLINE = Outline(
    tuple(
        OutlineProblem(
            name, "", tuple(OutlineQuestion(r.question, r.prompt, r.shape) for r in ROWS if r.problem == name)
        )
        for name in ("bar", "3.10")
    )
)
CARRIED = " =1+1 <&> " * 1500
# What is typed beside each question, and in the rows below it.
TYPED = {
    "u2": [["0.50"]],
    "state2": [["compression"]],
    "K": [["1e7"], ["1", "-1"], ["-1", "2"]],
    "F": [[""], ["0"], ["P cos theta"], ["1/2"]],
    "1-2": [["1-2"]],
    "name": [["-PL/EA"]],
    "why": [["It is heated, so it pushes."]],
}
EXPECTED = [
    ("bar", "u2", "0.50", "", "µm"),
    ("bar", "state2", "compression", "", ""),
    ("bar", "K", "1e7", "1 -1; -1 2", "N/m"),
    ("bar", "F", "", "0; P cos theta; 1/2", "kN"),
    ("3.10", "1-2", "1-2", "", ""),
    ("3.10", "name", "-PL/EA", "", ""),
    ("3.10", "why", "It is heated, so it pushes.", "", ""),
]


@pytest.fixture
def path(tmp_path):
    (tmp_path / "answers.xlsx").write_bytes(sheet_as_workbook("Homework 2", ROWS, CARRIED))
    return tmp_path / "answers.xlsx"


def row_of(sheet, question):
    return next(cell.row for cell in sheet["B"] if cell.value == question)


def filled(path, typed=TYPED):
    book = openpyxl.load_workbook(path)
    sheet = book.active
    sheet["B2"], sheet["B3"] = "0012345", "Pat Placeholder"
    for question, lines in typed.items():
        for row, line in enumerate(lines, row_of(sheet, question)):
            for column, text in enumerate(line, 5):
                sheet.cell(row, column, text or None).data_type = "s"
    return book


def found(data):
    submission = read_one(data, OUTLINE)
    assert (submission.student_id, submission.name, submission.notices) == ("0012345", "Pat Placeholder", ())
    assert not any(entry.fault for entry in submission.entries)
    return [(e.problem, e.question, e.cell, grid_text(e), e.unit) for e in submission.entries]


def test_the_blank_sheets_hold_no_answers_and_raise_no_doubt(path):
    (path.with_suffix(".csv")).write_bytes(sheet_as_csv("Homework 2", ROWS))
    for blank in (path, path.with_suffix(".csv")):
        submission = read_one(blank.read_bytes(), OUTLINE)
        assert (submission.student_id, submission.name, submission.entries, submission.notices) == ("", "", (), ())


def test_the_filled_workbook_reads_back(path):
    data = saved(filled(path))
    assert (found(data), carried_in(read_tables(data, "a.xlsx"))) == (EXPECTED, CARRIED)


def test_a_row_may_be_inserted_anywhere(path):
    book = filled(path)
    sheet = book.active
    sheet.merged_cells.ranges.clear()  # openpyxl does not move them
    for row in range(sheet.max_row, 0, -1):
        sheet.insert_rows(row)
    sheet.cell(row_of(sheet, "u2") + 1, 3, "my own note")
    assert found(saved(book)) == EXPECTED


@needs_soffice
@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_a_round_trip_through_libreoffice(path, ending):
    data = through_libreoffice(path.parent, {"filled.xlsx": saved(filled(path))}, ending)["filled"]
    assert (found(data), carried_in(read_tables(data, "filled"))) == (EXPECTED, CARRIED)


def test_the_workbook_saved_as_csv(path):
    assert found(text_file(filled(path).active.values, ";", "cp1252")) == EXPECTED


@pytest.mark.parametrize(
    ("question", "lines", "cell", "grid"),
    [
        ("K", [["[1 -1; -1 2]"]], "[1 -1; -1 2]", ""),
        ("K", [[""], ["[1 -1; -1 2]"]], "[1 -1; -1 2]", ""),
        ("K", [["1", "-1"], ["-1", "2"]], "", "1 -1; -1 2"),
        ("K", [[""], ["", ""], ["", "2"]], "", "_ _; _ 2"),
        ("K", [["5"], ["1", ""], ["", "2"]], "5", "1 _; _ 2"),
        ("K", [[""], ["1", ""], ["", ""]], "", "1 _; _ _"),
        ("F", [[""], [""], ["20"], [""]], "", "_; 20; _"),
        ("F", [["1", "2", "3"]], "", "1 2 3"),
    ],
)
def test_other_ways_to_use_a_grid(path, question, lines, cell, grid):
    assert [entry[2:4] for entry in found(saved(filled(path, {question: lines})))] == [(cell, grid)]


def test_a_vector_that_starts_a_row_too_high_is_not_guessed(path):
    (entry,) = read_one(saved(filled(path, {"F": [["1"], ["2"], ["3"]]})), OUTLINE).entries
    assert "common factor or its first entry" in entry.fault


def test_a_formula_that_uses_another_answer(path):
    typed = {"u2": [["=E10*E9"]], "K": TYPED["K"]}
    assert found(saved(filled(path, typed)))[0][2] == "=(1)*(1e7)"


def test_cells_to_fill_are_marked_and_formatted_as_text(path):
    sheet = openpyxl.load_workbook(path).active
    marked = [cell for row in sheet for cell in row if cell.fill.fgColor.rgb == "FFFFF9DB"]
    assert len(marked) == 2 + 5 + 4 + 3  # id and name, single answers, and the two grids
    assert {cell.number_format for cell in (*marked, sheet["E9"])} == {"@"}
    assert not [cell for row in sheet for cell in row if cell.data_type == "f"]


def test_a_word_has_a_drop_down_that_refuses_nothing(path):
    sheet = openpyxl.load_workbook(path).active
    (menu,) = (rule for rule in sheet.data_validations.dataValidation if rule.type == "list")
    assert (str(menu.sqref), menu.formula1) == (f"E{row_of(sheet, 'state2')}", '"tension,compression,zero"')
    assert not menu.showErrorMessage


def test_options_that_no_drop_down_can_hold_become_a_hint(path):
    (path).write_bytes(sheet_as_workbook("", [SheetRow("p", "q", "", "", "word", options=("a, b", "c"))], ""))
    (rule,) = openpyxl.load_workbook(path).active.data_validations.dataValidation
    assert rule.type != "list"
    assert "a, b / c" in rule.prompt


def test_what_is_carried_is_hidden_and_may_be_left_out(path):
    assert [sheet.sheet_state for sheet in openpyxl.load_workbook(path)] == ["visible", "hidden"]
    (path).write_bytes(sheet_as_workbook("Homework 2", ROWS, "", "0012345", "Pat Placeholder"))
    assert (found(path.read_bytes()), carried_in(read_tables(path.read_bytes(), "a.xlsx"))) == ([], None)


def test_the_same_sheet_gives_the_same_bytes(path):
    (path.with_name("again.xlsx")).write_bytes(sheet_as_workbook("Homework 2", ROWS, CARRIED))
    assert path.with_name("again.xlsx").read_bytes() == path.read_bytes()


def test_the_csv_sheet_says_what_it_cannot_show_and_reads_back(tmp_path):
    (path := tmp_path / "a.csv").write_bytes(sheet_as_csv("Homework 2", ROWS, "0012345", "Pat Placeholder"))
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    records = list(csv.reader(io.StringIO(path.read_text("utf-8-sig"))))
    prompts = {record[1]: record[2] for record in records[5:]}
    assert "tension / compression / zero" in prompts["state2"]
    assert "2 by 2" in prompts["K"]
    assert prompts["1-2"].startswith("'=")

    lines = path.read_text("utf-8-sig").splitlines()
    typed = ["0,5", "C", "[[1, -1], [-1, 2]]", "1, 2, 3", "1, 2", "-PL/EA", "It is hot, so it pushes."]
    text = "\n".join(lines[:5] + [line + answer for line, answer in zip(lines[5:], typed, strict=True)])
    assert [cell or grid for _, _, cell, grid, _ in found(text)] == [*typed[:3], "1 2 3", *typed[4:]]
