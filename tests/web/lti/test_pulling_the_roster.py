"""The LMS's class list, beside the course's roster."""

import pytest
from werkzeug import Response

from tests.courses import ADA, BO, CY, bracket
from tests.lms.lti.mock_lms import User
from tests.web.lti.launches import ADA_THERE, BO_THERE, TEACHER, words


@pytest.fixture(autouse=True)
def handed_in(come, ada):
    come(ADA_THERE)
    ada.api("/hw1/hand-in", json=bracket())


def test_a_pull_changes_the_roster_only_when_asked_and_keeps_the_old_one(come, lms, course, folder, instructor, ada):
    come(TEACHER)
    lms.users["40"], before = User("40", "=Nia New", "0010040"), (folder / "roster.csv").read_bytes()
    page = words(instructor.submit("/instructor/lms/roster"))
    assert "Not on your roster: =Nia New" in page and "not in the LMS: Bo Placeholder" in page
    assert (folder / "roster.csv").read_bytes() == before
    instructor.submit("/instructor/lms/roster", {"as_roster": ""})
    assert [link.id for link in course.links() if link.role == "student"] == [ADA, "0010040"]
    assert [path.read_bytes() for path in folder.glob("roster-until-*.csv")] == [before]
    assert ",'=Nia New" in (folder / "roster.csv").read_text("utf-8") and ada.api("/hw1/mine").json["receipt"]


def test_a_pull_without_student_numbers_is_put_right_by_the_next_unless_they_have_launched(
    come, lms, course, instructor
):
    unnumbered = User("12", "Bo Placeholder"), User("13", "Cy Invented")
    lms.users |= {user.sub: user for user in unnumbered}
    instructor.submit("/instructor/lms/roster")
    come(unnumbered[1])
    lms.users |= {"12": BO_THERE, "13": User("13", "Cy Invented", CY)}
    instructor.submit("/instructor/lms/roster")
    assert [each.person.name for each in course.lti.enrolment.unmatched()] == ["Cy Invented"]
    assert course.lti.enrolment.subs(course.lti.contexts.allowed()[0])[course.accounts.find(BO).number] == "12"


def test_a_pull_that_fails_half_way_changes_nothing(lms, course, instructor):
    lms.is_canvas = True
    lms.users |= {f"u{n}": User(f"u{n}") for n in range(60)}
    lms.interfere = lambda request: "from" in request.args and Response(status=503)
    assert "was not pulled" in words(instructor.submit("/instructor/lms/roster", {"as_roster": ""}))
    assert [each.standing for each in course.accounts.all("student")] == ["listed"] * 4
