import shutil
import subprocess
from dataclasses import replace

import openpyxl
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from grader.core.records import Person, ReviewItem
from grader.overrides.apply import Overrides, read_overrides
from grader.overrides.offer import offer_overrides_sheet
from grader.overrides.write import overrides_sheet, waiting_rows
from grader.workflows.staging import staged
from tests.invented_results import HOSTILE_TEXTS, answer, results, student

QUESTIONS = {("bar", "u2"): 1.0, ("bar", "why"): 2.0}
HEADER_ROW = 5


def writer(student_id, text="Because.", verdict="correct"):
    first = answer(score=float(verdict == "correct"), verdict=verdict)
    return student(student_id, [first, answer("why", 0.0, max_score=2.0, verdict="manual", given=text)])


def fill_in(path, row, **values):
    """Type into the table's `row`, counted from 1, and save."""
    book = openpyxl.load_workbook(path)
    headers = [cell.value for cell in book.active[HEADER_ROW]]
    for header, value in values.items():
        book.active.cell(HEADER_ROW + row, headers.index(header) + 1, value)
    book.save(path)


def listed(path):
    return [(row.student_id or row.file, row.question, row.score) for row in read_overrides(path, QUESTIONS).rows]


def grade(out, *students):
    """A run, which applies the folder's own sheet. Returns the name of the sheet that it wrote."""
    sheet = out / "overrides.xlsx"
    overrides = read_overrides(sheet, QUESTIONS) if sheet.exists() else Overrides()
    graded = results(*(overrides.apply(each, 0) for each in students))
    with staged(out) as staging:
        return offer_overrides_sheet(graded, out, staging, overrides.rows)


def test_the_sheet_lists_what_waits_and_can_be_filled_in(tmp_path):
    path = tmp_path / "overrides.xlsx"
    students = writer("001", verdict="unreadable"), writer("002")
    review = ReviewItem("a.csv", "Whose?", "identity"), ReviewItem("a.csv", "No id.", "identity"), ReviewItem("b", "")
    path.write_bytes(overrides_sheet(results(*students, review=review)))
    assert listed(path) == [("a.csv", "", ""), ("b", "", ""), ("001", "why", ""), ("002", "why", ""), ("001", "u2", "")]
    assert not read_overrides(path, QUESTIONS)
    fill_in(path, 1, student_id="003")
    fill_in(path, 2, student_id="004", score=2)
    fill_in(path, 4, score=1.5, comment="Nearly.")
    fill_in(path, 6, student_id="001", action="excuse")
    overrides = read_overrides(path, QUESTIONS)
    first, second = (overrides.apply(each, 0) for each in students)
    assert overrides.owners == {"a.csv": "003", "b": "004"}
    assert overrides.for_absent(Person("004")).score == 2
    assert (first.excused, second.score, second.answers[1].comment) == (True, 2.5, "Nearly.")


@settings(derandomize=True, deadline=None, max_examples=25)
@given(st.lists(st.text(st.characters(), min_size=1), min_size=1, max_size=8))
@example([*HOSTILE_TEXTS, "long " * 9000, "a\u200bb\r\nc\x00\udc80", "#DIV/0!", "'quoted", "score"])
def test_a_mark_beside_any_text_is_applied(tmp_path_factory, texts):
    path = tmp_path_factory.getbasetemp() / "any-text.xlsx"
    students = [writer(f"s{number}", text) for number, text in enumerate(texts)]
    path.write_bytes(overrides_sheet(results(*students)))
    rows = [replace(row, score="2") for row in read_overrides(path, QUESTIONS).rows]
    path.write_bytes(overrides_sheet(results(), rows))
    overrides = read_overrides(path, QUESTIONS)
    assert [overrides.apply(each, 0).score for each in students] == [3] * len(texts)


def test_a_teams_answer_is_marked_once():
    team = [replace(writer(own), teammates=(other,)) for own, other in (("pat", "sam"), ("sam", "pat"))]
    graded = results(*team, writer("kim"))
    rows = Overrides.from_sheet(overrides_sheet(graded), "overrides.xlsx", QUESTIONS).rows
    assert [row.student_id for row in rows] == ["pat; sam", "kim"]
    overrides = Overrides.from_rows([replace(rows[0], score="2")], QUESTIONS)
    assert [overrides.apply(each, 0).score for each in graded.students] == [3, 3, 1]
    assert [row.student_id for row in waiting_rows(graded, rows[:1])] == ["kim"]


def test_a_sheet_that_nobody_saved_is_kept_up_to_date(tmp_path):
    assert grade(tmp_path, writer("1")) == "overrides.xlsx"
    assert grade(tmp_path, writer("1"), writer("2")) == "overrides.xlsx"
    assert listed(tmp_path / "overrides.xlsx") == [("1", "why", ""), ("2", "why", "")]


@pytest.mark.parametrize("edit", [{"score": 2}, {"automatic": "typed in the wrong column"}])
def test_a_saved_sheet_is_never_replaced(tmp_path, edit):
    sheet = tmp_path / "overrides.xlsx"
    grade(tmp_path, writer("1"), writer("2"))
    fill_in(sheet, 1, **edit)
    saved = sheet.read_bytes()
    assert grade(tmp_path, writer("1"), writer("2")) is None
    assert grade(tmp_path, writer("1"), writer("2"), writer("3")) == "overrides-new.xlsx"
    assert sheet.read_bytes() == saved


def test_new_rows_come_in_a_second_sheet_with_the_edits_carried_over(tmp_path):
    sheet, new = tmp_path / "overrides.xlsx", tmp_path / "overrides-new.xlsx"
    grade(tmp_path, writer("1"))
    fill_in(sheet, 1, score=2)
    grade(tmp_path, writer("1"), writer("2"))
    assert listed(new) == [("2", "why", ""), ("1", "why", "2")]
    new.replace(sheet)
    assert grade(tmp_path, writer("1"), writer("2")) is None
    assert listed(sheet) == [("2", "why", ""), ("1", "why", "2")]


def test_the_second_sheet_is_removed_when_out_of_date_but_not_when_saved(tmp_path):
    new = tmp_path / "overrides-new.xlsx"
    grade(tmp_path, writer("1"))
    fill_in(tmp_path / "overrides.xlsx", 1, score=2)
    assert grade(tmp_path, writer("1", "A second attempt.")) == new.name
    assert grade(tmp_path, writer("1")) is None
    assert not new.exists()
    grade(tmp_path, writer("1"), writer("2"))
    fill_in(new, 1, score=1)
    assert grade(tmp_path, writer("1"), writer("2")) == "overrides-new-2.xlsx"
    assert listed(new) == [("2", "why", "1"), ("1", "why", "2")]


@pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
@pytest.mark.parametrize("extension", ["xlsx", "ods", "csv"])
def test_marks_survive_saving_in_libreoffice(tmp_path, extension):
    students = [writer(f"00{number}", text) for number, text in enumerate(HOSTILE_TEXTS, start=1)]
    path = tmp_path / "overrides.xlsx"
    path.write_bytes(overrides_sheet(results(*students)))
    path.write_bytes(
        overrides_sheet(results(), [replace(row, score="2") for row in read_overrides(path, QUESTIONS).rows])
    )
    profile = f"-env:UserInstallation={(tmp_path.parent / 'overrides-office').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", extension, "--outdir", tmp_path / "saved", path]
    subprocess.run(command, check=True, capture_output=True)
    overrides = read_overrides(tmp_path / "saved" / f"overrides.{extension}", QUESTIONS)
    assert [overrides.apply(each, 0).score for each in students] == [3] * len(students)
