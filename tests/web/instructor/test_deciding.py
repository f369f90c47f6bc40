"""The review queue, and decisions. The bracket is worth 5.5 points, and its question in words 2 more."""

import re

import pytest

import grader
from tests.courses import ADA, BO, CY, DI, PNG, as_csv, bracket, hours_from_now, write_assignment
from tests.web.instructor.pages import HW1, as_field

STUDENT = f"/students/{ADA}"


@pytest.fixture
def handed_in(teacher, visit):
    for who, why in ((ADA, "It holds the load."), (BO, "it holds  the load"), (CY, "It is long")):
        assert visit(who).api("/hw1/hand-in", json=bracket(why=why)).status_code == 201
    return teacher


def edit(path, old, new):
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


def test_one_mark_and_comment_serves_equal_answers(handed_in):
    handed_in.form("/review", "/answers")(score="75%", comment="Say why.")
    assert handed_in.totals() == {ADA: 7, BO: 7, CY: 5.5}
    assert [each["answers"][-1].get("comment") for each in handed_in.results()["students"]] == [*["Say why."] * 2, None]
    assert handed_in.form("/review", "/answers").fields["students"] == [CY]


def test_one_of_a_group_can_be_marked_alone(handed_in):
    handed_in.form("/review", "/answers")(score="1", only=BO)
    assert handed_in.totals() == {ADA: 5.5, BO: 6.5, CY: 5.5}


def test_an_answer_with_a_number_is_not_grouped_across_variants(teacher, folder, visit):
    write_assignment(folder, problems="[bracket.yaml]", variants="{count: 40}")
    assignment = grader.load(folder / "hw1.yaml")
    assert len({assignment.keys_of(assignment.variant_of(who))[0].parameter_text("P") for who in (ADA, BO)}) == 2
    for why, groups in (("It holds the load", 1), ("It carries 20 kN", 2)):
        for who in (ADA, BO):
            visit(who).api("/hw1/hand-in", json=bracket(why=why))
        assert teacher.page("/questions/bracket/why").count("alike=") == groups


def test_two_tabs_do_not_overwrite_each_other(handed_in):
    first, second = (handed_in.form("/review", "/answers") for _ in range(2))
    own_page, other = (handed_in.form(f"/questions/bracket/why/{who}", "/answers") for who in (BO, CY))
    first(score="2")
    assert "mark 2" in second(409, score="0") and "another tab" in own_page(409, score="1")
    other(score="1")
    assert handed_in.totals() == {ADA: 7.5, BO: 7.5, CY: 6.5}
    before_undoing = handed_in.form(f"/questions/bracket/why/{BO}", "/answers")
    handed_in.form("/decisions", "/1/undo")()
    assert "Undone" in before_undoing(409, score="1")


def test_a_mark_never_lands_on_an_answer_that_was_not_seen(handed_in, ada):
    stale = handed_in.form("/review", "/answers")
    ada.api("/hw1/hand-in", json=bracket(why=""))
    assert "has changed" in stale(409, score="2")
    handed_in.form(f"/questions/bracket/why/{ADA}", "/answers")(score="1")
    ada.api("/hw1/hand-in", json=bracket(why="Something else"))
    assert handed_in.totals()[ADA] == 5.5 and "has changed since you marked it" in handed_in.page("/review")


def test_undoing_brings_back_the_decision_before_and_keeps_both_times(handed_in):
    for score in ("1", "2"):
        handed_in.form(f"/questions/bracket/why/{ADA}", "/answers")(score=score)
    handed_in.form("/decisions", "/2/undo")()
    assert handed_in.totals()[ADA] == 6.5
    assert len(re.findall(r"\d\d:\d\d(?::\d\d)? UTC, by Instructor", handed_in.page("/decisions"))) == 3
    handed_in.form(f"/questions/bracket/why/{ADA}", "/answers")(score="1", clear="yes")
    assert handed_in.totals()[ADA] == 5.5


@pytest.mark.parametrize(
    ("page", "having", "changes", "totals"),
    [
        (STUDENT, {}, {"score": "3"}, {ADA: 3}),
        (STUDENT, {"problem": "bracket"}, {"score": "6"}, {ADA: 6}),
        (f"/students/{DI}", {}, {"score": "4"}, {DI: 4}),
        ("/questions/bracket/why", {"student": "everyone"}, {"score": "1"}, {ADA: 6.5, BO: 6.5, CY: 6.5}),
        (
            "/questions/bracket/u2",
            {"student": "everyone"},
            {"student": "", "action": "drop"},
            {ADA: 4.5, BO: 4.5, CY: 4.5},
        ),
    ],
)
def test_what_the_sheet_can_decide_a_form_can(handed_in, page, having, changes, totals):
    handed_in.form(page, "/decisions", **having)(**changes)
    assert handed_in.totals() == {ADA: 5.5, BO: 5.5, CY: 5.5} | totals


def test_excusing_forgiving_and_another_variant(teacher, folder, ada):
    keys = {"variants": "{count: 40}", "due": hours_from_now(-1), "late_penalty": "{once: 50%}"}
    write_assignment(folder, problems="[bracket.yaml]", **keys)
    assignment = grader.load(folder / "hw1.yaml")
    ada.api("/hw1/hand-in", json=bracket())
    offered = teacher.form("/review", "/decisions")
    assert assignment.keys_of(int(offered.fields["variant"][0]))[0].parameter_text("P") == "12 kN"
    offered()
    assert "Nothing waits" in teacher.page("/review")
    assert teacher.totals() == {ADA: 2.75}
    teacher.form(STUDENT, "/decisions")(action="waive late", comment="Get well.")
    teacher.form("/return", "/release")(confirmed="yes")
    assert ada.api("/hw1/mine").json["result"]["score"] == teacher.totals()[ADA] == 5.5
    assert "no variant 41" in teacher.form(STUDENT, "/decisions")(400, variant="41")
    teacher.form(STUDENT, "/decisions")(action="excuse")
    assert teacher.results()["students"][0]["excused"]


def test_the_downloaded_sheet_gives_the_command_the_same_marks(teacher, folder, tmp_path):
    files = {f"{who}.csv": as_csv(bracket(why=why, u2="?!")) for who, why in ((ADA, "=1+1"), (BO, "=1+1"), (CY, "So"))}
    teacher.bring(files)
    teacher.form(f"/questions/bracket/why/{ADA}?alike", "/answers")(score="1.5", comment="Yes")
    teacher.form(f"/students/{CY}", "/decisions")(score="1")
    teacher.form("/questions/bracket/v2", "/decisions", student="everyone")(student="", action="drop")
    sheet = teacher.client.get(f"{HW1}/overrides.xlsx").data
    (tmp_path / "class").mkdir()
    for name, data in {"../overrides.xlsx": sheet, **files}.items():
        (tmp_path / "class" / name).write_bytes(data)
    options = {"roster": folder / "roster.csv", "overrides": tmp_path / "overrides.xlsx"}
    by_command = grader.grade(folder / "hw1.yaml", tmp_path / "class", **options)
    assert {each.id: each.score for each in by_command.students} == teacher.totals() == {ADA: 5, BO: 5, CY: 1}
    assert "nothing new" in teacher.form("/decisions", "/overrides.xlsx")(400, file=("overrides.xlsx", sheet))


def test_a_sheet_is_one_decision_and_asks_before_it_replaces_another(handed_in):
    handed_in.form(f"/questions/bracket/why/{ADA}", "/answers")(score="2")
    sheet = ("mine.csv", f"student_id,question,score\n{int(ADA)}; {BO},WHY,1\n".encode())
    send = handed_in.form("/decisions", "/overrides.xlsx")
    assert "mark 2" in send(428, file=sheet)
    assert "C2" in send(400, file=("mine.csv", b"student_id,question,score\n10001,why,nine\n"))
    send(file=sheet, confirmed="yes")
    assert handed_in.totals() == {ADA: 6.5, BO: 6.5, CY: 5.5}
    handed_in.form("/decisions", "/2/undo")()
    assert handed_in.totals() == {ADA: 7.5, BO: 5.5, CY: 5.5}


def test_mending_a_key_keeps_the_decisions_and_shows_whose_marks_changed(teacher, folder, ada, bo):
    ada.api("/hw1/hand-in", json=bracket(why="So"))
    bo.api("/hw1/hand-in", json=bracket(why="So", u2="-0.7"))
    teacher.form("/review", "/answers")(score="2")
    edit(folder / "bracket.yaml", "ask: u(2),", "ask: u(2), tolerance: {relative: 0.2},")
    page = teacher.page("/changes")
    assert "1 mark changed" in page and re.search(r"Bo Placeholder.*6\.5.*7\.5", page) and "Ada" not in page
    assert teacher.totals() == {ADA: 7.5, BO: 7.5}


def test_a_decision_that_no_longer_fits_is_listed_and_the_rest_hold(handed_in, folder):
    handed_in.form("/review", "/answers")(score="2")
    handed_in.form("/review", "/answers")(score="0.5")
    edit(folder / "bracket.yaml", "points: 2", "points: 1")
    assert handed_in.totals() == {ADA: 5.5, BO: 5.5, CY: 6}
    assert "Decision 1: 2 is above the maximum" in handed_in.page("/review")
    handed_in.form(f"/questions/bracket/why/{ADA}?alike", "/answers")(score="1")
    assert "Nothing waits" in handed_in.page("/review")


def test_photos_alone_wait_for_a_person_until_they_are_seen(teacher, ada):
    sent = {"file": ("a.csv", b"problem,question,answer\nbracket,u2,\n"), "working": ("w.png", PNG)}
    assert ada.api("/hw1/hand-in", data={name: as_field(file) for name, file in sent.items()}).status_code == 201
    page = teacher.page("/review")
    assert "handed in no answers" in page and '<img class="photo"' in page
    teacher.form("/review", "/dismiss")()
    teacher.form("/review", "/answers", question="why")(score="2")  # The box is empty, and the photo may answer it.
    assert "Nothing waits" in teacher.page("/review") and teacher.totals() == {ADA: 2}
    for number in (1, 2):
        teacher.form("/decisions", f"/{number}/undo")()
    assert "handed in no answers" in teacher.page("/review")


def test_what_students_wrote_stays_text_and_a_form_leads_nowhere_else(teacher, ada):
    ada.api("/hw1/hand-in", json=bracket(why="<i>x</i>"))
    assert all("<i>" not in teacher.page(each) for each in ("/review", STUDENT, "/questions/bracket/why"))
    assert teacher.form("/review", "/answers")(score="1", then="//example.org")["next"].startswith(HW1)


def test_releasing_the_key_is_warned_of_until_the_assignment_closes(teacher, folder):
    write_assignment(folder, feedback="key")
    assert "would then have seen the key" in teacher.page("/return")
    write_assignment(folder, feedback="key", closes=hours_from_now(-1))
    assert "would then have seen the key" not in teacher.page("/return")
