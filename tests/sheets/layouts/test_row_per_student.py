import datetime

import pytest

from grader.sheets import UnreadableFile
from tests.sheets.invented_files import answers, clean_answers, outline, read, read_one, text_file, workbook

FORMS = {
    "plain": [["student_id", "name", "bar.u2", "P2"], ["007", "Pat", "0.5", "15"], ["008", "Sam", "", "16"]],
    "Google": [
        ["Timestamp", "Email Address", "Score", "Your student ID", "Full name", "Heated bar: u2", "Force in element 2"],
        ["3/4/2026 9:00:00", "pat@example.edu", "0 / 5", "007", "Pat", "0.5", "15"],
        ["3/4/2026 9:05:00", "sam@example.edu", "0 / 5", "008", "Sam", "", "16"],
    ],
    "Microsoft": [
        ["ID", "Start time", "Completion time", "Email", "Name", "Student number", "bar u2", "Points - bar u2", "P2"],
        ["1", "3/4/26 9:00", "3/4/26 9:01", "anonymous", "Pat", "007", "0.5", "0", "15"],
        ["2", "3/4/26 9:02", "3/4/26 9:03", "anonymous", "Sam", "008", "", "0", "16"],
    ],
    "problems above": [
        ["", "", "bar", ""],
        ["id", "name", "u2", "P2"],
        ["007", "Pat", "0.5", "15"],
        ["008", "Sam", "", "16"],
    ],
    "prompts below": [
        ["id", "name", "bar/u2", "bar/P2"],
        ["", "", "Displacement of node 2", "Force in element 2"],
        ["007", "Pat", "0.5", "15"],
        ["008", "Sam", "", "16"],
    ],
}


@pytest.mark.parametrize("write", [text_file, workbook])
@pytest.mark.parametrize("form", FORMS)
def test_a_row_per_student(form, write):
    found = [(s.student_id, s.name, answers(s), s.notices) for s in read(write(FORMS[form]))]
    assert found == [("007", "Pat", {"bar u2": "0.5", "bar P2": "15"}, ()), ("008", "Sam", {"bar P2": "16"}, ())]


@pytest.mark.parametrize(
    "text",
    [
        "id,P2 (kN),R1 [N]\n7,15,4",
        "id,P2,P2 unit,R1,unit of R1\n7,15,kN,4,N",
        "id,P2,unit,R1,unit\n7,15,kN,4,N",
        "id,P2,R1\n,kN,N\n7,15,4",
        "id,P2,state2,R1\n,kN,-,N\n7,15,,4",
        "id,P2（kN）,R1 （N）\n7,15,4",
        "P2,R1\n15 kN,4 N",
    ],
)
def test_units_in_a_wide_table(text):
    assert clean_answers(text) == {"bar P2": "15 kN", "truss R1": "4 N"}


def test_questions_that_are_numbers():
    found = clean_answers(workbook([["id", 1, 2], ["x7", 2, 1]]), outline(p=["1", "2"]))
    assert found == {"p 1": "2", "p 2": "1"}


def test_a_first_student_whose_answers_look_like_units_is_not_taken_for_a_row_of_units():
    first, _ = read("id,a,b\n7,N,N\n8,Y,N", outline(p=["a", "b"]))
    assert (first.student_id, answers(first)) == ("7", {"p a": "N", "p b": "N"})


@pytest.mark.parametrize(
    ("later", "earlier"),
    [
        ("2026-03-04 10:00", "2026-03-04 09:00"),
        ("3/4/2026 1:00:00 PM", "3/4/2026 11:00:00 AM"),
        ("01.04.2026 08:00", "31.03.2026 09:00"),
        (datetime.datetime(2026, 3, 4, 10), datetime.datetime(2026, 3, 4, 9)),
    ],
)
def test_the_latest_row_of_a_student_counts(later, earlier):
    submission = read_one(workbook([["Timestamp", "Student ID", "P2"], [later, "7", "new"], [earlier, "7", "old"]]))
    assert answers(submission) == {"bar P2": "new"}
    assert "several rows (2, 3)" in submission.notices[0]


def test_two_rows_with_only_a_name_stay_apart():
    assert [answers(student) for student in read("name,P2\nPat,1\nPat,2")] == [{"bar P2": "1"}, {"bar P2": "2"}]


@pytest.mark.parametrize("other", ["Sam Sample", "Sam Placeholder"])
def test_one_id_under_two_names_loses_neither_row(other):
    students = read(f"id,name,P2\n7,Pat Placeholder,1\n7,{other},2")
    assert [answers(student) for student in students] == [{"bar P2": "1"}, {"bar P2": "2"}]
    assert all("different names" in student.notices[0] for student in students)


def test_a_row_without_an_id_is_not_given_to_the_only_other_student():
    known, unknown = read("id,P2,R1\n7,1,\n,,2")
    assert (answers(known), unknown.student_id) == ({"bar P2": "1"}, "")


def test_an_unknown_column_is_reported_with_the_nearest_question():
    (notice,) = read_one("id,P2,stat2\n7,15,C").notices
    assert notice.startswith('C1: "stat2"')
    assert 'nearest is "state2"' in notice


def test_answers_that_a_comma_may_have_moved_are_not_trusted():
    entries = read_one("id,state2,P2,R1\n7,C,1,5,40").entries
    assert [bool(entry.fault) for entry in entries] == [False, True, True]


def test_a_matrix_cut_at_its_commas_is_joined():
    assert clean_answers("id,K,P2\n7,[[1,2],[3,4]],15") == {"bar K": "[[1,2],[3,4]]", "bar P2": "15"}


def test_a_column_per_student_is_not_read_as_one_students_answers():
    with pytest.raises(UnreadableFile, match="No table of answers"):
        read("question,Pat,Sam\nP2,1,2\nR1,3,4")


@pytest.mark.parametrize("label", [",Total,", "Average,,", ",Count: 2,", ",,Class average", ",合计,"])
def test_a_total_under_the_students_is_no_student(label):
    found = read(f"Timestamp,Student ID,Name,P2\n1,7,Pat,15\n2,8,Sam,16\n{label},31")
    assert [(student.student_id, student.notices) for student in found] == [("7", ()), ("8", ())]


def test_a_student_called_max_is_no_maximum():
    assert [student.name for student in read("Student ID,Name,P2\n7,Pat,15\n,Max,16")] == ["Pat", "Max"]


def test_the_handouts_columns_turned_into_rows():
    assert clean_answers("question,P2,R1\nanswer,15,4\nunit,kN,N") == {"bar P2": "15 kN", "truss R1": "4 N"}


def test_a_forms_own_numbering_before_an_id():
    assert clean_answers("Response ID,Student ID,Q4: P2\nR_1,7,15") == {"bar P2": "15"}
