"""Brought-in files, following the class, and returning its marks."""

import io
import threading
import zipfile

import grader
from grader.course import jobs
from grader.course.grading import background
from grader.reporting.results_file import student_record
from tests.courses import ADA, BO, CY, DI, PNG, ROOT, as_csv, bracket, hours_from_now, write_assignment
from tests.web.instructor.pages import HW1

SAMPLES = ROOT / "tests/lms/samples"
RIGHT, ONE_WRONG = as_csv(bracket()), as_csv(bracket(u2="77"))


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()


def test_the_example_class_gets_the_marks_that_the_command_gives(teacher, folder, tmp_path):
    example = (ROOT / "problems/assignments/example-class.yaml").read_text("utf-8")
    (folder / "hw1.yaml").write_text(example.replace("id: example-class", "id: hw1").replace("../", ""), "utf-8")
    files = {path.name: path.read_bytes() for path in (ROOT / "submissions").iterdir() if path.is_file()}
    (tmp_path / "class.zip").write_bytes(zipped(files))
    teacher.bring({"class.zip": zipped(files)})
    by_command = grader.grade(folder / "hw1.yaml", tmp_path / "class.zip", roster=folder / "roster.csv")
    here = teacher.results()
    assert len(here["students"]) > 5 and here["students"] == list(map(student_record, by_command.students))
    assert [each["message"] for each in here["review"]] == [each.message for each in by_command.review]
    for at in range(len(by_command.review)):
        teacher.page(f"/review?at={at}")
    for name in files:
        teacher.page(f"/file?path={name}")


def test_files_join_the_hand_ins_and_a_hand_in_counts_until_the_file_is_chosen(teacher, ada, bo):
    ada.api("/hw1/hand-in", json=bracket())
    teacher.bring({f"{ADA}.csv": ONE_WRONG, f"{BO}.csv": ONE_WRONG})
    assert teacher.totals() == {ADA: 5.5, BO: 4.5} and "the file would earn 4.5" in teacher.page("/review")
    assert [each["id"] for each in teacher.results()["not_submitted"]] == [CY, DI]
    teacher.form("/review", "/decisions")()
    assert teacher.totals() == {ADA: 4.5, BO: 4.5} and "Nothing waits" in teacher.page("/review")
    teacher.form("/return", "/release")()
    assert bo.api("/hw1/mine").json["result"]["score"] == 4.5
    teacher.form("/return", "/withdraw")()
    assert "result" not in bo.api("/hw1/mine").json


def test_a_file_is_given_to_a_student_marked_by_hand_or_left_out(teacher):
    teacher.bring({"answers.csv": RIGHT, "photo.png": PNG, "junk.docx": b"junk"})
    assert "Nobody in this course" in teacher.form("/file?path=answers.csv", "/decisions")(428, student="99")
    teacher.form("/file?path=answers.csv", "/decisions")(student=f"{int(ADA)}; {BO}")
    teacher.form("/file?path=photo.png", "/decisions")(student=CY, score="3")
    teacher.form("/file?path=junk.docx", "/decisions")(action="ignore")
    assert teacher.totals() == {ADA: 5.5, BO: 5.5, CY: 3} and "Nothing waits" in teacher.page("/review")


def test_a_second_file_of_one_name_loses_nothing_and_the_same_file_counts_once(teacher):
    own = {who: f"Student ID,{who},\n".encode() + data for who, data in ((ADA, RIGHT), (BO, ONE_WRONG))}
    for who in (ADA, BO, ADA):
        teacher.bring({"answers.csv": own[who]})
    assert teacher.totals() == {ADA: 5.5, BO: 4.5} and "2 of 2 files marked" in teacher.page("/files")
    remove = teacher.form("/files", "/batches/1/remove")
    remove(428)
    remove(confirmed="yes")
    assert teacher.totals() == {ADA: 5.5, BO: 4.5}
    teacher.bring({"answers.csv": own[BO]}, earlier="replace")
    assert teacher.totals() == {BO: 4.5}


def test_a_progress_bar_stands_in_while_the_class_is_marked(teacher, monkeypatch):
    teacher.bring({f"{ADA}.csv": RIGHT})
    go_on, mark = threading.Event(), jobs.mark_brought
    monkeypatch.setattr(jobs, "mark_brought", lambda *arguments: go_on.wait() and mark(*arguments))
    monkeypatch.setattr(background, "PATIENCE_SECONDS", 0)
    waiting, stage = teacher.client.get(HW1), teacher.client.get(f"{HW1}/progress").json["stage"]
    go_on.set()
    assert waiting.status_code == 202 and "<progress" in waiting.text and stage
    monkeypatch.setattr(background, "PATIENCE_SECONDS", 300)
    assert "5.5 / 7.5" in teacher.page("") and teacher.client.get(f"{HW1}/progress").json == {"stage": None}


def test_the_class_page_says_who_has_started_and_the_commonest_mistake(teacher, ada, bo):
    ada.api("/hw1/hand-in", json=bracket(v2="3.15"))
    bo.get("/assignments/hw1/problems/bracket")
    assert "sign" in teacher.page("").lower()
    for query, name in (("state=handed+in", "Ada"), ("state=started", "Bo "), ("find=inv+CY", "Cy ")):
        page = teacher.page(f"?{query}")
        assert [each for each in ("Ada", "Bo ", "Cy ", "Di ") if each in page] == [name]


def test_an_extension_and_more_checks(teacher, folder, ada):
    keys = {"due": hours_from_now(-2), "closes": hours_from_now(-1), "late_penalty": "{once: 50%}", "checks": 1}
    write_assignment(folder, problems="[bracket.yaml]", **keys)
    grant = teacher.form(f"/students/{ADA}", "/allowance")
    assert ada.api("/hw1/hand-in", json=bracket()).status_code == 403
    for bad in ({"due": "soon"}, {"due": hours_from_now(-9)}, {"checks": "-1"}):
        grant(400, **bad)
    grant(due=hours_from_now(5), checks="2")
    ada.api("/hw1/hand-in", json=bracket())
    assert teacher.totals() == {ADA: 5.5} and ada.api("/hw1").json["checks_left"] == {"bracket": 3}


def test_an_lms_zip_is_late_until_extended_and_goes_back_as_the_command_sends_it(teacher, folder, tmp_path):
    write_assignment(folder, problems="[bracket.yaml]", due="2026-01-01", late_penalty="{once: 20%}")
    roster = SAMPLES / "canvas_gradebook.csv"
    teacher.form("/instructor/students", "/roster")(file=("export.csv", roster.read_bytes()), confirmed="yes")
    (tmp_path / "s.zip").write_bytes(zipped({"placeholderpat_LATE_4102_88007_hw2.csv": RIGHT}))
    teacher.bring({"s.zip": (tmp_path / "s.zip").read_bytes()})
    assert teacher.totals() == {"0012345": 4.4}
    grader.export(
        grader.grade(folder / "hw1.yaml", tmp_path / "s.zip", roster=roster),
        "canvas",
        tmp_path / "g.csv",
        roster=roster,
    )
    assert teacher.client.get(f"{HW1}/grade-sheet").data == (tmp_path / "g.csv").read_bytes()
    assert b"HW 2 (502)" in teacher.client.get(f"{HW1}/grade-sheet?column=HW 2 (502)").data
    for query, name in (("?lms=canvas", "placeholderpat_LATE_4102_88007_hw2.csv"), ("", "0012345.html")):
        assert zipfile.ZipFile(io.BytesIO(teacher.client.get(f"{HW1}/feedback.zip{query}").data)).namelist() == [name]
    assert zipfile.is_zipfile(io.BytesIO(teacher.client.get(f"{HW1}/gradebook.xlsx").data))
    assert all("--" not in teacher.page(f"/return?lms={lms}") for lms in grader.lms.LMS_NAMES)
    teacher.form("/students/0012345", "/allowance")(due="2026-01-05T12:00")
    assert teacher.totals() == {"0012345": 5.5}


def test_an_export_for_the_assignment_knows_the_same_students_by_their_addresses(teacher, folder):
    (folder / "roster.csv").write_text("id,name,email\n77001,Pat Placeholder,pat@example.edu\n", "utf-8")
    worksheet = (
        b"Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed,Last modified (grade)\n"
        b"Participant 501,Pat Placeholder,pat@example.edu,Submitted for grading,,7.50,Yes,-\n"
    )
    teacher.form("/files", "/lms-export")(file=("worksheet.csv", worksheet))
    teacher.bring({"s.zip": zipped({"Pat Placeholder_501_assignsubmission_file/a.csv": RIGHT})})
    assert teacher.totals() == {"77001": 5.5}
    assert b"Participant 501" in teacher.client.get(f"{HW1}/grade-sheet").data
