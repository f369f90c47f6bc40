import re
import time
from types import SimpleNamespace

import pytest
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from tests.courses import write_assignment
from tests.lms.lti.mock_lms import MockLms, private_key, write_platforms
from tests.web.lti.launches import launch


@pytest.fixture
def folder(folder):
    """With one problem of six points, and a key that is made only once for all tests."""
    write_assignment(folder, problems="[bracket.yaml]")
    problem = folder / "bracket.yaml"
    problem.write_text(re.sub(r", (points|expect): [^,}]+", "", problem.read_text("utf-8")), "utf-8")
    pem = private_key("tool").private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    (folder / "lti-key.pem").write_bytes(pem)
    return folder


@pytest.fixture
def kind():
    """A test may give its own, as a parameter."""
    return "moodle"


@pytest.fixture
def lms(kind, folder):
    with MockLms(kind).running() as lms:
        lms.tool_key = private_key("tool").public_key()
        write_platforms(folder, lms.entry())
        yield lms


@pytest.fixture
def client(app):
    return app.test_client()


@pytest.fixture
def come(app, lms):
    """Launches in a new browser, and gives the page that it ends on."""
    return lambda user, changes=None, **link: launch(app.test_client(), lms, lms.claims(user, **link) | (changes or {}))


@pytest.fixture
def clock(monkeypatch):
    """Lets the queue's waits pass at once."""
    clock = SimpleNamespace(ahead=0, thread_time=time.thread_time, now=time.time())
    clock.time = lambda: clock.now + clock.ahead
    monkeypatch.setattr("grader.course.lti.score_queue.time", clock)
    return clock


@pytest.fixture
def send(course, instructor):
    """Releases the marks and lets the queue look once."""

    def send():
        instructor.api("/hw1/release", "POST")
        course.lti.scores.send_due()

    return send
