import pytest

from tests.sheets.invented_files import HEADER, ROWS, answers, book_of, read, read_one, saved, text_file, workbook


def by_student(data):
    return [(student.student_id, student.name, answers(student)) for student in read(data)]


@pytest.mark.parametrize(
    "top",
    [
        [["Student ID", "0012345"], ["Name", "Pat Placeholder"]],
        [["Name:", "Pat Placeholder", "", "Student no.:", "0012345"]],
        [["Student ID: 0012345"], ["Name: Pat Placeholder"]],
        [["ID", "Name"], ["0012345", "Pat Placeholder"]],
        [["student_id", "'0012345"], ["First name", "Pat"], ["Surname", "Placeholder"]],
        [["Student ID", '="0012345"'], ["Name", "", " Pat  Placeholder "]],
    ],
)
@pytest.mark.parametrize("write", [text_file, workbook])
def test_id_and_name_above_the_header(top, write):
    submission = read_one(write([*top, [], HEADER, *ROWS]))
    assert (submission.student_id, submission.name, submission.notices) == ("0012345", "Pat Placeholder", ())


@pytest.mark.parametrize("name", ["Ex", "Mark", "Nom", "Ans", "Key", "Valor", "Student"])
def test_a_name_that_is_also_a_heading_does_not_hide_the_id(name):
    submission = read_one(text_file([["Student ID", "7"], ["Name", name], HEADER, *ROWS]))
    assert (submission.student_id, len(submission.entries)) == ("7", 5)


def test_labels_left_blank_take_nothing_from_their_neighbours():
    submission = read_one(text_file([["Student ID", ""], ["Name", "____"], ["Fill in every row"], HEADER, *ROWS]))
    assert (submission.student_id, submission.name) == ("", "")


def test_an_id_on_a_cover_sheet():
    submission = read_one(workbook({"Cover": [["Student ID", 12345], ["Name", "Pat"]], "Mine": [HEADER, *ROWS]}))
    assert (submission.student_id, submission.name) == ("12345", "Pat")


@pytest.mark.parametrize(
    ("number", "code", "shown"),
    [(12345, "0000000", "0012345"), (12345, "000-0000", "001-2345"), (202412345678, "General", "202412345678")],
)
def test_an_id_that_is_a_number_reads_as_it_shows(number, code, shown):
    book = book_of([["Student ID", number], HEADER, *ROWS])
    book.active["B1"].number_format = code
    assert read_one(saved(book)).student_id == shown


@pytest.mark.parametrize("rounded", ["2.02412E+11", "2,02412E+11", "2E+11"])
def test_an_id_that_a_spreadsheet_rounded_is_not_used(rounded):
    submission = read_one(text_file([["Student ID", rounded], HEADER, *ROWS]))
    assert submission.student_id == ""
    assert "rounded" in submission.notices[0]


TWO = [("007", "Pat", {"bar P2": "1", "truss R1": "2"}), ("7", "Sam", {"bar P2": "3", "truss R1": "4"})]


@pytest.mark.parametrize(
    "text",
    [
        "student_id,name,question,answer\n007,Pat,P2,1\n007,Pat,R1,2\n7,Sam,P2,3\n7,Sam,R1,4",
        "student_id,name,question,answer\n007,Pat,P2,1\n7,Sam,P2,3\n007,Pat,R1,2\n7,Sam,R1,4",
        "student_id,name,question,answer\n007,Pat,P2,1\n,,R1,2\n7,Sam,P2,3\n,,R1,4",
        "student_id,name,question,answer\n007,Pat,P2,1\n,Pat,R1,2\n7,Sam,P2,3\n7,,R1,4",
        "student_id,name,question,answer\n007,Pat,,\n,,P2,1\n,,R1,2\n7,Sam,,\n,,P2,3\n,,R1,4",
        "question,answer,name,id\nP2,1,Pat,007\nR1,2,Pat,007\nP2,3,Sam,7\nR1,4,Sam,7",
        "ID,007\nName,Pat\nquestion,answer\nP2,1\nR1,2\n\nID,7\nName,Sam\nquestion,answer\nP2,3\nR1,4",
    ],
)
def test_many_students_in_one_file(text):
    assert by_student(text) == TWO


def test_a_sheet_per_student():
    sheets = {
        "A": [["Student ID", "007"], ["Name", "Pat"], ["question", "answer"], ["P2", 1], ["R1", 2]],
        "B": [["Student ID", "7"], ["Name", "Sam"], ["question", "answer"], ["P2", 3], ["R1", 4]],
    }
    assert by_student(workbook(sheets)) == TWO


def test_rows_without_an_owner_are_given_to_nobody():
    *_, nobody = read("student_id,question,answer\n1,P2,1\n1,R1,2\n2,P2,3\n2,R1,4\n,idle,5")
    assert (nobody.student_id, answers(nobody)) == ("", {"truss idle": "5"})
    assert "no student id" in nobody.notices[0]


def test_a_student_who_left_the_id_out_is_not_joined_to_the_one_above():
    text = "".join(f"ID,{own}\nquestion,answer\nP2,{place}\n\n" for place, own in enumerate(["7", "8", ""]))
    assert by_student(text) == [("7", "", {"bar P2": "0"}), ("8", "", {"bar P2": "1"}), ("", "", {"bar P2": "2"})]


def test_one_id_under_two_names_is_reported():
    students = read("student_id,name,question,answer\n1,Pat Placeholder,P2,1\n1,Sam Sample,R1,2\n")
    assert all("different names" in student.notices[0] for student in students)


def test_an_id_that_was_dragged_down_and_counted_up_is_reported():
    text = "student_id,name,question,answer\n1001,Pat,P2,1\n1002,Pat,R1,2\n1003,Pat,state2,C\n"
    ((student_id, name, found),) = by_student(text)
    assert (student_id, name, len(found)) == ("1001", "Pat", 3)
    assert "1001 to 1003" in read_one(text).notices[0]


@pytest.mark.parametrize("text", ["Name,Student name,P2\n,Pat,15", "Name,,Student name,Pat\nquestion,answer\nP2,15"])
def test_of_two_places_for_a_name_the_filled_one_counts(text):
    assert read_one(text).name == "Pat"
