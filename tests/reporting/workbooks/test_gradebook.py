import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from grader.core.records import Person, ReviewItem
from grader.reporting.statistics import class_statistics
from grader.reporting.workbooks.gradebook import gradebook
from tests.invented_results import HOSTILE_TEXTS, answer, results, simulated_class, student


def write_gradebook(graded, path):
    path.write_bytes(gradebook(graded, class_statistics(graded)))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "gradebook.xlsx"


def rows(path, sheet):
    return list(openpyxl.load_workbook(path)[sheet].values)


def test_each_sheet_of_a_small_class(path):
    waiting = answer("why", 0, problem="truss", max_score=3, verdict="manual", given="Because.")
    dropped = answer("P1", 0, max_score=0, auto_score=1)
    marked = waiting._replace(score=2, auto_score=0, comment="Nearly.")
    pat = student(answers=[answer(), dropped, marked], score=2.5, penalty=0.5, late=True)
    sam = student("007", [answer(score=0.5), dropped, waiting], name="Sam", excused=True)
    review = (ReviewItem("scan.pdf", "A PDF."),)
    write_gradebook(results(pat, sam, review=review, not_submitted=(Person("008", "Alex"),)), path)
    header, *totals = rows(path, "Totals")
    assert header[:7] == ("Student ID", "Name", "Total", "Out of", "Percent", "bar\n(of 1)", "truss\n(of 3)")
    assert totals == [
        ("0012345", "Pat Placeholder", 2.5, 4, 0.625, 1, 2, 1, 2, -0.5, "late (−0.5), 1 marked by hand"),
        ("007", "Sam", "excused", 4, None, 0.5, 0, 0.5, None, None, "excused"),
        ("008", "Alex", *[None] * 8, "handed in nothing"),
    ]
    assert [row[2:] for row in rows(path, "Marks")[1:]] == [(1, "–", 2), (0.5, "–", "to mark")]
    assert rows(path, "By hand")[1:] == [("0012345", "Pat Placeholder", "truss", "why", "Because.", 0, 2, 3, "Nearly.")]
    assert rows(path, "Review")[1][2:] == ("scan.pdf", "A PDF.")
    assert rows(path, "Questions")[1] == ("bar", "u2", 1, 1, None, 1, 0, 0, 0, 0, 0)


def test_cells_keep_their_own_styles_under_a_frozen_header(path):
    write_gradebook(simulated_class(3, problems=6), path)
    book = openpyxl.load_workbook(path)
    assert book.active.title == "Totals"
    assert book.active.freeze_panes == "C2"
    assert [book.active[cell].number_format for cell in ("A4", "C4", "E4")] == ["@", "General", "0%"]
    assert (book["Marks"]["AF4"].value, book["Marks"]["AF4"].fill.fgColor.rgb) == ("to mark", "FFFFF8DC")


def test_students_text_stays_text(path):
    write_gradebook(results(*(student(text, name=text + "\x00") for text in HOSTILE_TEXTS)), path)
    read = CalamineWorkbook.from_path(path).get_sheet_by_name("Totals").to_python()[1:]
    assert [row[:2] for row in read] == [[text, text + "\ufffd"] for text in HOSTILE_TEXTS]
    cells = (cell for sheet in openpyxl.load_workbook(path) for row in sheet for cell in row)
    assert all(cell.data_type != "f" and not cell.hyperlink for cell in cells)


def test_the_same_results_give_the_same_bytes(path, tmp_path):
    write_gradebook(simulated_class(6), path)
    write_gradebook(simulated_class(6), tmp_path / "again.xlsx")
    assert path.read_bytes() == (tmp_path / "again.xlsx").read_bytes()
    assert openpyxl.load_workbook(path).properties.modified.year == 2000


def test_an_empty_class_has_headers_alone(path):
    write_gradebook(results(), path)
    assert [len(sheet["A"]) for sheet in openpyxl.load_workbook(path)] == [1] * 5
