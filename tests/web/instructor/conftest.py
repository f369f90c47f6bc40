import pytest

from grader.course.grading import background
from tests.courses import write_assignment
from tests.web.instructor.pages import WHY, Instructor


@pytest.fixture
def teacher(instructor, folder, monkeypatch):
    """Of a homework with one problem, whose last question is marked by hand."""
    monkeypatch.setattr(background, "PATIENCE_SECONDS", 300)  # A busy machine must not bring up the progress bar.
    with (folder / "bracket.yaml").open("a", encoding="utf-8") as file:
        file.write(WHY)
    write_assignment(folder, problems="[bracket.yaml]")
    return Instructor(instructor)
