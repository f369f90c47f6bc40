import re
from contextlib import closing

import pytest
from flask.testing import FlaskClient

from grader.course.course import Course
from grader.course.workers import Workers
from grader.web.app import create_app
from tests.courses import ADA, BO, new_course
from tests.web.browsing import chromium


class Visitor(FlaskClient):
    """One person, with their session open and their token to hand."""

    token = csrf = ""

    def sign_in(self, link):
        self.token = link.token
        self.csrf = re.search(
            'name="csrf" value="(\\w+)"', self.get(f"/link/{link.token}", follow_redirects=True).text
        )[1]
        return self

    def api(self, address="", method=None, **options):
        method = method or ("POST" if options else "GET")
        headers = {"Authorization": f"Bearer {self.token}"}
        return self.open(f"/api/assignments{address}", method=method, headers=headers, **options)

    def submit(self, address, fields=None, **options):
        """Sends a form as a page of this session would."""
        return self.post(address, data={"csrf": self.csrf, **(fields or {})}, follow_redirects=True, **options)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def folder(tmp_path):
    return new_course(tmp_path / "course")


@pytest.fixture
def jobs_in_process(monkeypatch):
    """Starting workers would take longer than most tests do."""
    monkeypatch.setattr(Workers, "run", lambda self, job, *arguments, **options: job(*arguments, **options))


@pytest.fixture
def course(folder, jobs_in_process):
    with closing(Course(folder)) as course:
        course.folder.refresh()
        yield course


@pytest.fixture
def app(course):
    app = create_app(course)
    app.test_client_class = Visitor
    return app


@pytest.fixture
def visit(app, course):
    """Gives the person with an id."""
    return lambda who: app.test_client().sign_in(next(link for link in course.links() if link.id == who))


@pytest.fixture
def ada(visit):
    return visit(ADA)


@pytest.fixture
def bo(visit):
    return visit(BO)


@pytest.fixture
def instructor(visit):
    return visit("instructor")
