import csv
import io

import openpyxl
import pytest

from grader.errors import GraderError
from grader.lms import read_roster
from grader.lms.platforms.registry import PLATFORMS
from tests.lms.importers import IMPORTERS
from tests.lms.sample_class import ARCHIVES, EVERY_ROSTER, NAMES, ROSTERS, SAMPLES, edited, roster, written

CSV_ROSTERS = [name for _, name in EVERY_ROSTER if name.endswith(".csv")]


def cells_of(name):
    return list(csv.reader(io.StringIO((SAMPLES / name).read_text(encoding="utf-8-sig"))))


def test_every_lms_has_samples_and_import_rules():
    assert set(PLATFORMS) == set(ROSTERS) == set(IMPORTERS) == {lms for lms, names in ARCHIVES.items() if names}


@pytest.mark.parametrize(("lms", "name"), EVERY_ROSTER)
def test_an_export_gives_the_class_by_institutional_number_without_the_test_student(lms, name):
    found = roster(name)
    assert found.lms == lms
    assert [(person.id, person.name) for person in found.people] == list(NAMES.items())


@pytest.mark.parametrize(
    ("lms", "key"), [("canvas", "4102"), ("moodle", "7302"), ("blackboard", "pat_placeholder"), ("brightspace", "")]
)
def test_the_lms_key_is_kept_beside_the_number(lms, key):
    assert roster(ROSTERS[lms][0]).people[1].lms_key == key


@pytest.mark.parametrize("name", CSV_ROSTERS)
@pytest.mark.parametrize(("separator", "encoding"), [(";", "utf-8-sig"), ("\t", "utf-16"), (",", "utf-8")])
def test_separator_encoding_title_and_empty_rows_change_nothing(tmp_path, name, separator, encoding):
    rows = cells_of(name)
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows([["ENGR 101"], [], *rows, [""] * len(rows[0])])
    assert read_roster(written(tmp_path, text.getvalue(), encoding=encoding)).people == roster(name).people


@pytest.mark.parametrize("name", CSV_ROSTERS)
def test_an_export_saved_as_a_workbook_reads_the_same(tmp_path, name):
    book = openpyxl.Workbook()
    for row in cells_of(name):
        book.active.append([None, *(int(text) if text.isdigit() and text[0] != "0" else text for text in row)])
    book.save(tmp_path / "roster.xlsx")
    assert read_roster(tmp_path / "roster.xlsx").people == roster(name).people


@pytest.mark.parametrize(
    "text",
    [
        "id,name\n0012345,Pat Placeholder\n1000003,Sam Sample\n",
        'No.,Name,Student Number\n1,"Placeholder, Pat",0012345\n2,"Sample, Sam",1000003\n',
        "Nachname;Vorname;Matrikelnummer\nPlaceholder;Pat;0012345\nSample;Sam;1000003\n",
        "STUDENT_ID,First,Last\n'0012345,Pat,Placeholder\n1000003,Sam,Sample\n2 students in all,,\n",
        "id,name\n0012345,Pat Placeholder\n1000003,Sam Sample\n0012345,Pat Placeholder\n",
        "id,name,section,quiz (10)\n0012345,Pat Placeholder,A,7\n1000003,Sam Sample,B,8\n",
        "student,name\n0012345,Pat Placeholder\n1000003,Sam Sample\n",
        "Row,Kennziffer,Name\n1,0012345,Pat Placeholder\n2,1000003,Sam Sample\n",
        "0012345,Pat Placeholder\n1000003,Sam Sample\n",
        '"Placeholder, Pat",0012345,pat@example.edu\n"Sample, Sam",1000003,sam@example.edu\n',
    ],
)
def test_plain_lists(tmp_path, text):
    found = read_roster(written(tmp_path, text))
    assert found.lms == ""
    assert [(each.id, each.name) for each in found.people] == [
        ("0012345", "Pat Placeholder"),
        ("1000003", "Sam Sample"),
    ]


def test_a_list_of_ids_alone(tmp_path):
    assert [each.id for each in read_roster(written(tmp_path, "0012345\ns1003\n")).people] == ["0012345", "s1003"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("colour,size\nred,3\n", "no row of headings"),
        ("0012345,5550101\n1000003,5550102\n", "no row of headings"),
        ("id,name\n", "no students"),
        ("", "cannot be read|no row of headings"),
        ("%PDF-1.7\n", "cannot be read"),
        ("id,name\n17,Pat Placeholder\n17,Sam Sample\n", "rows 2 and 3.*cannot be told apart"),
        ("name\nSam Sample\nSam Sample\n", "cannot be told apart"),
        ("id,name\n2.02601E+11,Pat Placeholder\n", "row 2.*rounded"),
    ],
)
def test_an_unusable_roster_says_why(tmp_path, text, message):
    with pytest.raises(GraderError, match=message):
        read_roster(written(tmp_path, text))


def test_a_missing_roster_says_so(tmp_path):
    with pytest.raises(GraderError, match="cannot be opened"):
        read_roster(tmp_path / "none.csv")


def test_without_a_number_the_login_is_the_id(tmp_path):
    assert read_roster(edited(tmp_path, "canvas_gradebook.csv", ("0012345", ""))).people[1].id == "pat_placeholder"


def test_a_translated_test_student_is_dropped_but_a_class_with_hashed_logins_is_not(tmp_path):
    assert len(read_roster(edited(tmp_path, "canvas_gradebook.csv", ("Student, Test", "Testperson"))).people) == 5
    text = f"Student,ID,SIS Login ID,Section\nPat Placeholder,4102,{'a' * 40},A\nSam Sample,4103,{'b' * 40},A\n"
    assert len(read_roster(written(tmp_path, text)).people) == 2


@pytest.mark.parametrize("name", ["canvas_gradebook.csv", "blackboard_gradebook.csv", "brightspace_gradebook.csv"])
@pytest.mark.parametrize("change", [lambda row: row[::-1], lambda row: [text.lower() for text in row]])
def test_the_maximum_survives_reordered_columns_and_another_case(tmp_path, name, change):
    text = io.StringIO()
    csv.writer(text).writerows(map(change, cells_of(name)))
    columns = read_roster(written(tmp_path, text.getvalue())).columns
    assert {column.title.upper(): column.maximum for column in columns} == {"HW 1": 10, "HW 2": 10}


@pytest.mark.parametrize(
    "footer", ["Total,2", ",Average", "Total:,2 students", "Class average,7.123456", "Number of students: 2,", "合计,2"]
)
@pytest.mark.parametrize("header", ["id,name\n", "Kennziffer,name\n", ""])
def test_a_row_that_sums_up_is_no_student(tmp_path, header, footer):
    found = read_roster(written(tmp_path, f"{header}0012345,Pat Placeholder\n1000003,Sam Sample\n{footer}\n"))
    assert [each.id for each in found.people] == ["0012345", "1000003"]


@pytest.mark.parametrize(("above", "below"), [("```", "```"), ("```csv", "```"), ("~~~", "~~~"), ("-----", "==,==")])
@pytest.mark.parametrize("header", ["id,name\n", "id,name\n---,---\n", ""])
def test_a_fence_or_a_rule_is_no_student(tmp_path, header, above, below):
    text = f"{above}\n{header}0012345,Pat Placeholder\n1000003,Sam Sample\n{below}\n"
    assert [each.id for each in read_roster(written(tmp_path, text)).people] == ["0012345", "1000003"]


def test_a_student_may_be_called_like_a_footer(tmp_path):
    found = read_roster(written(tmp_path, "name,id\nSum,1000003\nMean Invented,7\n"))
    assert [each.id for each in found.people] == ["1000003", "7"]
