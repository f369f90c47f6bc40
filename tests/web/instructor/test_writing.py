"""Problems, assignments and the roster, written from the browser."""

import io

import pytest
from openpyxl import Workbook

import grader
from grader.bank import bank_files
from grader.course.authoring.top_level_keys import with_keys
from tests.courses import ADA, PNG, answers, write_assignment

EDITOR = "/instructor/editor?file=bracket.yaml"
ROD = """format: 1
id: rod
title: Sizing a rod
image: rod.png
image_alt: A rod
parameters: {P: 12 kN, A: 100 mm^2}
questions:
  sigma: {ask: P/A, unit: MPa}
"""


@pytest.fixture
def text(teacher, folder):
    return (folder / "bracket.yaml").read_text("utf-8")


def preview(teacher, page=EDITOR, **changes):
    fields = teacher.form(page, "/editor").fields | changes
    return teacher.client.post("/instructor/editor/preview", data=fields).json


def test_the_preview_shows_the_key_and_saves_nothing(teacher, folder, text):
    found = preview(teacher, text=text.replace("value: 12 kN", "value: 24 kN"))
    assert "-32 kN" in found["html"] and "<svg" in found["html"]
    lines = text.splitlines()
    assert [lines[each["line"] - 1].split(":")[0].strip() for each in found["faults"]] == [
        "u2",
        "v2",
        "F1",
        "F2",
        "stress2",
    ]
    assert (folder / "bracket.yaml").read_text("utf-8") == text


@pytest.mark.parametrize("broken", ["", "a: [", "format: 1\nid: x\n", "- 1", "format: 1\nproblems: [nothing]\nid: x"])
def test_any_text_gives_faults_with_lines(teacher, broken):
    found = preview(teacher, text=broken)
    assert found["html"] is None and found["faults"] and all(each["line"] for each in found["faults"])


def test_a_variant_is_the_one_that_a_student_has_and_an_answer_is_tried_on_it(teacher, folder, ada):
    write_assignment(folder, problems="[bracket.yaml]", variants="{count: 9, seed: autumn}")
    assignment = grader.load(folder / "hw1.yaml")
    variant = assignment.variant_of(ADA)
    load = assignment.keys_of(variant)[0].instance.values["P"] / 1000
    assert f"hold {load:g} kN" in ada.get("/assignments/hw1/problems/bracket").text and load != 12
    html = preview(teacher, variant=variant, **{"answer:F2": str(load * 5 / 3)})["html"]
    assert f"hold {load:g} kN" in html and "✓ Correct" in html


def test_every_problem_of_the_bank_is_listed_with_a_preview(teacher):
    library = teacher.page("/instructor/problems")
    for name in (name for name, path in bank_files().items() if path.parent.name != "assignments"):
        found = preview(teacher, f"/instructor/editor?bank={name}")
        assert f"editor?bank={name}" in library and "Try an answer" in found["html"], name
        assert not [each for each in found["faults"] if not each["is_warning"]]


def test_a_problem_with_a_picture_and_no_model(teacher, folder):
    teacher.form(EDITOR, "/copy")(id="rod", text=ROD)
    page = "/instructor/editor?file=rod.yaml"
    assert "rod.png" in preview(teacher, page)["faults"][0]["message"]
    add = teacher.form(page, "/picture")
    assert [add(file=["rod.yaml", ("Rod.PNG", data)])["name"] for data in (PNG, PNG + b"1")] == ["rod.png", "rod-2.png"]
    html = preview(teacher, page, **{"answer:sigma": "120"})["html"]
    assert "data:image/png" in html and "✓ Correct" in html
    figure = teacher.client.get("/instructor/problems/figure?file=rod.yaml")
    assert figure.data == PNG and "sandbox" in figure.headers["Content-Security-Policy"]


def test_an_edit_made_elsewhere_is_never_overwritten(teacher, folder, text):
    save, set_up = teacher.form(EDITOR, "/editor"), teacher.form("/setup", "/setup")
    theirs = {name: (folder / name).read_bytes() + b"# theirs\n" for name in ("bracket.yaml", "hw1.yaml")}
    for name, data in theirs.items():
        (folder / name).write_bytes(data)
    assert "changed elsewhere" in save(409, text=text + "# mine\n", confirmed="yes") + set_up(409, title="Mine")
    assert "taken" in teacher.form(EDITOR, "/copy")(409, id="hw1")
    assert {name: (folder / name).read_bytes() for name in theirs} == theirs
    assert preview(teacher, version=save.fields["version"])["changed_elsewhere"]


def test_only_the_course_s_own_problems_and_assignments_can_be_opened(teacher, folder):
    (folder.parent / "outside.yaml").write_text(ROD, "utf-8")
    for name in ("../outside.yaml", str(folder.parent / "outside.yaml"), "course.db", "lti.yaml", ""):
        assert teacher.client.get("/instructor/editor", query_string={"file": name}).status_code == 404
    for name, status in (("../x", 400), ("con", 400), ("", 400), ("lti", 409)):
        teacher.form(EDITOR, "/copy")(status, id=name)


def test_a_text_with_faults_is_saved_with_its_line_ends_and_students_keep_the_last_good(teacher, folder, text, ada):
    (folder / "bracket.yaml").write_bytes(text.replace("\n", "\r\n").encode())
    assert "Saved, with faults" in teacher.form(EDITOR, "/editor")(text=text + "oops: [\n")["html"]
    assert (folder / "bracket.yaml").read_bytes() == (text + "oops: [\n").replace("\n", "\r\n").encode()
    assert "12 kN" in ada.get("/assignments/hw1/problems/bracket").text


@pytest.mark.parametrize(
    ("old", "new", "asks"),
    [
        ("E: 200 GPa", "E: 210 GPa", True),
        ("[4 m, 0]", "[5 m, 0]", True),
        ("id: bracket", "id: other", True),
        ("at node 2.", "at node 2, 30 cm up.", True),
        ("A level bar", "A horizontal bar", False),
        ("ask: u(2),", "ask: u(2), tolerance: 5%,", False),
        ("E: 200 GPa", "E: 200 GPa\n  spare: 3 m", False),
        ("to: 24", "to: 30", False),  # There are no variants.
    ],
)
def test_changing_the_numbers_of_students_who_have_started_asks_first(teacher, folder, text, ada, old, new, asks):
    ada.api("/hw1/workbook")
    save, edited = teacher.form(EDITOR, "/editor"), text.replace(old, new)
    if asks:
        assert "Ada Example" in save(428, text=edited) and (folder / "bracket.yaml").read_text("utf-8") == text
    save(text=edited, confirmed="yes" if asks else "")
    assert (folder / "bracket.yaml").read_text("utf-8") == edited != text


def test_variants_may_change_freely_until_somebody_starts(teacher, ada):
    teacher.form("/setup", "/setup")(**{"variants.count": "20"})
    ada.get("/assignments/hw1/problems/bracket")
    teacher.form("/setup", "/setup")(428, **{"variants.count": ""})
    teacher.form("/setup", "/setup")(title="Renamed")


def test_the_form_changes_only_the_keys_that_were_changed(teacher, folder):
    before = (
        "# Week 1\nformat: 1\nid: hw1\nproblems:\n  - bracket.yaml  # easy\n  - {problem: heated-bar, weight: 2}\n"
        "\n# Agreed with the office\ndue: 2026-03-13\nfeedback: key  # for now\nvariants: {count: 3, seed: spring}\n"
    )
    (folder / "hw1.yaml").write_text(before, "utf-8")
    save = teacher.form("/setup", "/setup")
    assert "before 'due'" in save(400, closes="2026-03-01T10:00")
    save(**{"feedback": "full", "variants.count": "4", "late_penalty.once": "5%", "title": "One: #1"})
    after = before.replace("key ", "full ").replace("count: 3", "count: 4")
    assert (folder / "hw1.yaml").read_text("utf-8") == after + 'title: "One: #1"\nlate_penalty: {once: 5%}\n'


@pytest.mark.parametrize(
    ("before", "changes", "after"),
    [
        ("a:\n- 1\n- 2\n# kept\nb: 3", {"a": ["x"], "b": None}, "a:\n  - x\n# kept\n"),
        ("a: |\n  é😀\nb: 3\n", {"a": "x", "b": "4"}, "a: x\nb: 4\n"),
        ("a:\nb: 3\n", {"a": "x"}, "a: x\nb: 3\n"),
        ('{"a": {"k": [1]}, "b": 2}', {"b": "2026-03-13 23:59"}, "a: {k: [1]}\nb: 2026-03-13 23:59\n"),
    ],
)
def test_keys_are_changed_in_any_layout(before, changes, after):
    assert with_keys(before, changes) == after


def test_mending_a_key_from_the_bank_copies_it_and_keeps_the_work(teacher, folder, ada):
    write_assignment(folder, problems="[{problem: two-bar-sideways, points: 8}]")
    ada.api("/hw1/hand-in", json=answers(two_bar_sideways={"u1": "0.12 in"}))
    assert teacher.form("/questions/two-bar-sideways/u1", "/adopt/hw1")()["next"].endswith("=two-bar-sideways.yaml")
    assert "{problem: two-bar-sideways.yaml, points: 8}" in (folder / "hw1.yaml").read_text("utf-8")
    assert teacher.totals() == {ADA: 2}


def test_a_roster_may_be_a_workbook_and_a_bad_one_changes_nothing(teacher, folder, ada):
    book, content = Workbook(), io.BytesIO()
    for row in (("Student ID", "Name"), (ADA, "Ada Example"), ("0020001", "Zoë, Newcomer")):
        book.active.append(row)
    book.save(content)
    send, before = teacher.form("/instructor/students", "/roster"), (folder / "roster.csv").read_bytes()
    send(400, file=("photo.png", PNG))
    assert "lacks 3 students" in send(428, file=("class.xlsx", content.getvalue()))
    assert (folder / "roster.csv").read_bytes() == before
    send(file=("class.xlsx", content.getvalue()), confirmed="yes")
    assert "0020001" in (folder / "roster.csv").read_text("utf-8") and ada.api().status_code == 200
    teacher.form("/instructor/students", "/renew", student=ADA)(confirmed="yes")
    assert ada.api().status_code == 401


def test_keys_are_changed_in_any_text_that_loads():
    text = "title: Träger, 20 °C, 𝜃\nquestions: {why: {prompt: Why so?, manual: true}}\nid: old  # kept\n"
    assert with_keys(text, {"id": "new"}) == text.replace("old", "new")
