import pytest

from tests.sheets.invented_files import grid_text, plain, read_one, text_file, workbook


def rows_of(text):
    return [line.split("|") for line in f"question|unit|answer / {text} / R1||40".split(" / ")]


@pytest.mark.parametrize("write", [text_file, workbook])
@pytest.mark.parametrize(
    ("text", "factor", "grid", "unit"),
    [
        ("K|N/m|1|-1 / ||-1|2", "", "1 -1; -1 2", "N/m"),
        ("K|N/m| / ||1|-1 / ||-1|2", "", "1 -1; -1 2", "N/m"),
        ("K|N/m|1e7 / ||1|-1 / ||-1|2", "1e7", "1 -1; -1 2", "N/m"),
        ("K||EA/L|1|-1 / |||-1|2", "EA/L", "1 -1; -1 2", ""),
        ("K|| / ||1|-1 /  /  / ||-1|2", "", "1 -1; -1 2", ""),
        ("K|| / |||1|-1 / |||-1|2", "", "1 -1; -1 2", ""),
        ("K||1|-1|kN/m / ||-1|2", "", "1 -1; -1 2", "kN/m"),
        ("K||1|-1||99 / ||-1|2", "", "1 -1; -1 2", ""),
        ("K||1|-1 / |||2", "", "1 -1; _ 2", ""),
        ("K||1|-1 / ||sym|2", "", "1 -1; sym 2", ""),
        ("K||1|2|3 / ||4|5|6 / ||7|8|9", "", "1 2 3; 4 5 6; 7 8 9", ""),
        ("K||1 -1 / ||-1 2", "[1 -1; -1 2]", "", ""),
        ("K|| / ||[1 -1; -1 2]", "[1 -1; -1 2]", "", ""),
        ("K||1 000|-1 000 / ||-1 000|2 000", "", "1 000 -1 000; -1 000 2 000", ""),
        ("K||l^2|lm / ||lm|m^2", "", "l^2 lm; lm m^2", ""),
        ("K||1e7|N/m / ||1|-1 / ||-1|2", "1e7", "1 -1; -1 2", "N/m"),
        ("F||0 / ||EA cos alpha / ||sin theta", "", "0; EA cos alpha; sin theta", ""),
        ("F|N|1|2|3", "", "1 2 3", "N"),
        ("F|N|1 / ||2 / ||3", "", "1; 2; 3", "N"),
        ("F|N|10 / ||1 / ||2 / ||3", "10", "1; 2; 3", "N"),
        ("F|N|10 / ||1|2|3", "10", "1 2 3", "N"),
        ("F|N|1 000 / ||2 000 / ||0", "", "1 000; 2 000; 0", "N"),
    ],
)
def test_a_matrix_spread_over_cells(text, factor, grid, unit, write):
    submission = read_one(write(rows_of(text)))
    matrix, after = submission.entries
    assert (plain(matrix.cell), grid_text(matrix), matrix.unit, matrix.fault) == (factor, grid, unit, "")
    assert (after.cell, submission.notices) == ("40", ())


def test_an_error_in_a_grid_is_reported_by_its_cell():
    matrix, _ = read_one(workbook(rows_of("K||1|-1 / ||#REF!|2"))).entries
    assert matrix.fault.startswith("Sheet1!C3: The cell shows the error #REF!")


def test_a_date_in_the_grid_of_a_text_file_is_reported():
    matrix, _ = read_one(text_file(rows_of("K||1|2-Jan / ||1|2"))).entries
    assert matrix.fault.startswith("D2: This is a date")


def test_entries_with_different_units_keep_their_own():
    vector, _ = read_one(workbook(rows_of("F||1|kN / ||200|N / ||3|kN"))).entries
    assert vector.grid == (("1 kN",), ("200 N",), ("3 kN",))


def test_units_in_the_unit_column_of_a_grid_are_not_lost():
    vector, _ = read_one(workbook(rows_of("F|N| / |kN|1 / |kN|2 / |kN|3"))).entries
    assert (grid_text(vector), vector.unit) == ("1; 2; 3", "kN")
