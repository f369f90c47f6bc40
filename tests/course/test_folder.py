"""The instructor's files, edited while they are served."""

from contextlib import closing

import pytest

from grader.course.course import Course
from tests.courses import ADA, BO, PNG, new_course, write_assignment


@pytest.fixture
def course(tmp_path):
    with closing(Course(new_course(tmp_path))) as course:
        course.folder.refresh()
        yield course


def edit(course, file, old, new):
    text = (course.path / file).read_text("utf-8")
    assert old in text
    (course.path / file).write_text(text.replace(old, new), "utf-8")
    course.folder.refresh()


def hw1(course):
    return course.folder.served["hw1"].assignment


def test_an_edit_goes_into_service_and_leaves_other_assignments_as_they_are(course):
    write_assignment(course.path, "hw2", "[heated-bar]")
    course.folder.refresh()
    other = course.folder.served["hw2"].assignment
    edit(course, "bracket.yaml", "A wall bracket", "A shelf")
    assert hw1(course).problems[0].title == "A shelf" and course.folder.served["hw2"].assignment is other
    (course.path / "hw2.yaml").unlink()
    course.folder.refresh()
    assert list(course.folder.served) == ["hw1"]


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("hw1.yaml", "problems: [", "problems: [[ "),
        ("hw1.yaml", "problems:", "problms:"),
        ("hw1.yaml", "UTC", "Mars/Olympus"),
        ("bracket.yaml", "expect: -16", "expect: 16"),
        ("bracket.yaml", "{1: pin, 3: pin}", "{1: pin}"),
    ],
)
def test_a_fault_leaves_the_last_good_version_even_over_a_restart(course, file, old, new):
    good = hw1(course)
    edit(course, file, old, new)
    assert hw1(course) is good and file in course.folder.faults["hw1.yaml"][0]
    with closing(Course(course.path)) as restarted:
        restarted.folder.refresh()
        assert hw1(restarted).points() == good.points() and restarted.folder.faults == course.folder.faults
    edit(course, file, new, old)
    assert course.folder.faults == {}


def test_a_new_assignment_is_served_once_its_problem_in_another_folder_is_mended(course):
    (course.path / "problems").mkdir()
    text = (course.path / "bracket.yaml").read_text("utf-8")
    (course.path / "problems" / "p.yaml").write_text(text.replace("E: 200 GPa", "E: 200 Gpax"), "utf-8")
    write_assignment(course.path, "hw2", "[problems/p.yaml]")
    for _ in range(2):
        course.folder.refresh()
    assert list(course.folder.faults) == ["hw2.yaml"]
    edit(course, "problems/p.yaml", "Gpax", "GPa")
    assert "hw2" in course.folder.served


def test_a_picture_goes_into_service_when_it_arrives_and_when_it_changes(course):
    edit(course, "bracket.yaml", "parameters:", "image: bracket.png\nparameters:")
    pictures = [hw1(course).problems[0].image]
    for content in (PNG, PNG + b"more"):
        course.folder.refresh()
        (course.path / "bracket.png").write_bytes(content)
        course.folder.refresh()
        pictures.append(hw1(course).problems[0].image)
    assert len(set(pictures)) == 3 and course.folder.faults == {}


def test_a_copy_with_the_same_id_does_not_take_the_originals_place(course):
    write_assignment(course.path, "hw1", "[heated-bar]", file="copy of hw1.yaml")
    course.folder.refresh()
    assert course.folder.served["hw1"].file == "hw1.yaml" and list(course.folder.faults) == ["copy of hw1.yaml"]


def test_nor_does_an_assignment_that_is_given_its_id(course):
    write_assignment(course.path, "hw0", "[heated-bar]")
    course.folder.refresh()
    edit(course, "hw0.yaml", "id: hw0", "id: hw1")
    assert {name: each.file for name, each in course.folder.served.items()} == {"hw0": "hw0.yaml", "hw1": "hw1.yaml"}
    assert list(course.folder.faults) == ["hw0.yaml"]


def test_whoever_leaves_the_roster_is_locked_out_and_returns_to_the_same_link(course):
    token = next(link.token for link in course.links() if link.id == BO)
    edit(course, "roster.csv", f"{BO},Bo Placeholder", "0010005,Eli New")
    assert course.accounts.by_token(token) is None and "0010005" in [link.id for link in course.links()]
    edit(course, "roster.csv", "0010005,Eli New", f"{BO},Bo Married")
    assert course.accounts.by_token(token).person.name == "Bo Married"


def test_a_roster_that_has_lost_its_zeros_keeps_everyones_account(course):
    before = course.accounts.find(ADA).number, [link.token for link in course.links()]
    edit(course, "roster.csv", "001000", "1000")
    assert (course.accounts.find("10001").number, [link.token for link in course.links()]) == before


def test_a_roster_with_faults_locks_nobody_out(course):
    before = course.links()
    edit(course, "roster.csv", BO, ADA)
    assert course.links() == before and list(course.folder.faults) == ["roster.csv"]
