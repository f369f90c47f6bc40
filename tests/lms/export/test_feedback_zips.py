import io
import re
import zipfile

import pytest
from python_calamine import CalamineWorkbook

from grader.core.records import Person
from grader.errors import GraderError
from grader.lms import FEEDBACK_LMS_NAMES, feedback_zip
from tests.invented_results import answer, results, student
from tests.lms.sample_class import ARCHIVES, IDS, MARKS, PAT, ROSTERS, archive, author, graded, roster, upload

CANVAS_PAT = Person(PAT, "Pat Placeholder", "canvas", "4102")


def zipped(marks, lms, class_list=None):
    """The members and the warnings. Each student's page holds their total."""
    data, warnings = feedback_zip(marks, lms, lambda each: f"{each.score:g} out of 10.".encode(), class_list)
    with zipfile.ZipFile(io.BytesIO(data)) as members:
        return {name: members.read(name) for name in members.namelist()}, "\n".join(warnings)


def text_of(data):
    if not data.startswith(b"PK"):
        return data.decode("utf-16" if data.startswith(b"\xff\xfe") else "utf-8-sig")
    return str(CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python())


@pytest.mark.parametrize("lms", FEEDBACK_LMS_NAMES)
@pytest.mark.parametrize("with_roster", [False, True])
def test_each_student_gets_their_own_feedback(lms, with_roster):
    marks = graded(archive(ARCHIVES[lms][0], folder="download/"), roster(ROSTERS[lms][0]) if with_roster else None)
    members, _ = zipped(marks, lms, roster(ROSTERS[lms][0]) if with_roster else None)
    totals = {author(name): re.search(r"([\d.]+) out of 10", text_of(data))[1] for name, data in members.items()}
    assert totals == {student_id: str(MARKS[student_id]) for student_id in IDS}
    if lms == "canvas":
        assert set(members) == {each.file for each in archive(ARCHIVES[lms][0]) if author(each.file)}
    elif lms == "moodle":
        assert all(re.fullmatch(r"[^_/.~][^_/]*_\d+_assignsubmission_file/feedback.html", name) for name in members)


@pytest.mark.parametrize("ending", [".csv", ".tsv", ".txt", ".xls", ".xlsx", ".XLSX", ".xlsm", ".ods"])
def test_canvas_gets_a_file_of_the_type_that_was_handed_in(ending):
    name = f"placeholderpat_4102_88007_hw2{ending}"
    pat = student(answers=[answer(score=0, given="=1+1", feedback="Check σ.")], person=CANVAS_PAT, files=(name,))
    data = zipped(results(pat), "canvas")[0][name]
    assert data.startswith(b"PK") == (ending.lower() in (".xlsx", ".xlsm", ".ods"))
    assert "Check σ." in text_of(data)
    assert "'=1+1" in text_of(data)


def test_canvas_gets_a_zip_for_a_zip():
    name = "placeholderpat_4102_88007_work.zip"
    members, _ = zipped(results(student(person=CANVAS_PAT, files=(f"{name}/a.csv",))), "canvas")
    assert "1 out of 1" in text_of(zipfile.ZipFile(io.BytesIO(members[name])).read("feedback.xlsx"))


def test_canvas_finds_the_user_and_attachment_in_the_first_two_numbers():
    pat = student(person=CANVAS_PAT, files=("team_7_LATE_4102_88007_hw_2.csv",))
    (name,) = zipped(results(pat), "canvas")[0]
    assert [part for part in name.split("_") if part.isdigit()][:2] == ["4102", "88007"]


def test_feedback_on_a_file_handed_in_by_a_friend_does_not_go_to_the_friend():
    with pytest.raises(GraderError, match="no file of their own"):
        zipped(results(student(person=CANVAS_PAT, files=("samplesam_4103_88005_hw2.csv",))), "canvas")


def test_moodle_needs_a_participant_number():
    with pytest.raises(GraderError, match="worksheet"):
        zipped(results(student()), "moodle")
    members, _ = zipped(results(student()), "moodle", roster(ROSTERS["moodle"][0]))
    assert list(members) == ["Pat Placeholder_7302_assignsubmission_file/feedback.html"]


def test_other_systems_take_no_zip():
    with pytest.raises(GraderError, match="canvas, moodle and brightspace"):
        zipped(results(student()), "blackboard")


@pytest.mark.parametrize("file", ["hw2_linkage.csv", "link.csv", "link_2.csv"])
def test_canvas_feedback_does_not_look_like_a_submitted_address(file):
    (name,) = zipped(results(student(person=CANVAS_PAT, files=(f"placeholderpat_4102_88007_{file}",))), "canvas")[0]
    assert name.startswith("placeholderpat_4102_88007_")
    assert not name.split("_")[-1].startswith("link")


@pytest.mark.parametrize("start", ["Placeholder - Mar 14, 2026 204 AM/", "Placeholder- Mar 14, 2026 204 AM - "])
def test_brightspace_feedback_keeps_the_start_of_the_submissions_name(start):
    marks = graded([upload(f"download/61002-52002 - Pat {start}hw2.csv")], roster(ROSTERS["brightspace"][0]))
    assert list(zipped(marks, "brightspace")[0]) == [f"61002-52002 - Pat {start}feedback.html"]
