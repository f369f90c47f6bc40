"""Where we call, and where we do not. Every address that is tried is a mock's own, or is stopped short of a socket."""

import socket

import pytest
from werkzeug import Response
from werkzeug.serving import make_ssl_devcert
from werkzeug.utils import redirect

from grader.lms.lti import transport
from grader.lms.lti.members import students_at
from grader.lms.lti.platform_file import Platform
from grader.lms.lti.scores import Activity, find_line_item
from grader.lms.lti.services import Services
from grader.lms.lti.signatures import ToolKey
from grader.lms.lti.transport import Rejected, Unavailable, call, origin
from grader.lms.lti.vocabulary import LtiError
from tests.lms.lti.mock_lms import MockLms


@pytest.fixture
def lms():
    with MockLms("canvas").running() as lms:
        yield lms


@pytest.mark.parametrize(
    ("url", "expected"),
    [
        ("https://LMS.example.edu:443/a?b", "https://lms.example.edu"),
        ("https://lms.example.edu:8443", "https://lms.example.edu:8443"),
        ("http://localhost:80/", "http://localhost"),
        ("http://127.0.0.1:8000/", "http://127.0.0.1:8000"),
        ("http://[::1]:8000/", "http://[::1]:8000"),
    ],
)
def test_an_origin_is_written_as_a_browser_would(url, expected):
    assert origin(url) == expected


@pytest.mark.parametrize(
    "url",
    [
        "http://lms.example.edu/",
        "http://localhost.example.edu/",
        "http://127.0.0.1.example.edu/",
        "http://localhost@lms.example.edu/",
        "https://lms.example.edu/a b",
        "https://lms.example.edu/\r\nHost: a",
        "https://[/",
        "https:///",
        "ftp://localhost/",
        "lms.example.edu",
        "",
    ],
)
def test_only_https_and_loopback_are_called(url, monkeypatch):
    opened = []
    monkeypatch.setattr("urllib.request.OpenerDirector.open", lambda *call, **_: opened.append(call))
    with pytest.raises(LtiError, match="https://"):
        call(url, {})
    assert opened == []


def test_no_redirect_or_link_leads_our_token_to_another_site(lms, tmp_path):
    key = ToolKey(tmp_path)
    lms.tool_key, entry = key.public_pem(), lms.entry(deployment_ids=(), courses=())
    services = Services(Platform(**entry), key, tuple(lms.scopes))
    with MockLms("canvas").running() as other:
        answers = {
            "/moved": redirect(f"{other.url}/members", 307),
            "/members": Response('{"members": []}', headers={"Link": f'<{other.url}/members>; rel="next"'}),
            "/lineitems": Response(f'[{{"resourceId": "hw1", "id": "{other.url}/lineitems/7"}}]'),
        }
        lms.interfere = lambda request: answers.get(request.path)
        with pytest.raises(Rejected, match="307"):
            students_at(services, f"{lms.url}/moved")
        with pytest.raises(LtiError, match="points away"):
            students_at(services, f"{lms.url}/members")
        with pytest.raises(LtiError, match="points away"):
            find_line_item(services, f"{lms.url}/lineitems", Activity("hw1", "Homework", 6), "")
        assert other.calls == []


def test_a_platform_that_is_silent_or_says_too_much_is_given_up(lms, monkeypatch):
    monkeypatch.setattr(transport, "_ANSWER_BYTES", 1000)
    lms.interfere = lambda request: Response(b" " * 1001)
    with pytest.raises(Unavailable, match="too long"):
        call(lms.url, {})
    monkeypatch.setattr(transport, "TIMEOUT_SECONDS", 0.05)
    with socket.create_server(("127.0.0.1", 0)) as silent, pytest.raises(Unavailable, match="timed out"):
        call(f"http://127.0.0.1:{silent.getsockname()[1]}/", {})


def test_https_needs_a_certificate_that_the_machine_trusts(tmp_path, monkeypatch):
    files = make_ssl_devcert(str(tmp_path / "own"), "localhost")
    with MockLms("canvas").running(files) as lms:
        address = lms.url.replace("http:", "https:") + "/jwks"
        with pytest.raises(Unavailable, match="certificate"):
            call(address, {})
        monkeypatch.setenv("SSL_CERT_FILE", files[0])
        assert call(address, {}).json["keys"]


@pytest.mark.parametrize(
    ("status", "body", "kind", "said"),
    [
        (422, '{"errors": {"type": "x", "message": "Unpublished."}}', Rejected, "422: Unpublished.$"),
        (422, '{"errors": [{"field": "a", "message": "Must be web"}]}', Rejected, "422: Must be web"),
        (400, '{"error": "invalid_request", "error_description": "Bad aud"}', Rejected, "400: Bad aud"),
        (404, "<html>A long page</html>", Rejected, "404: NOT FOUND"),
        (403, "403 Forbidden (Rate Limit Exceeded)", Unavailable, "403"),
        (502, "", Unavailable, "502"),
    ],
)
def test_a_failure_has_the_platforms_own_sentence(lms, status, body, kind, said):
    lms.interfere = lambda request: Response(body, status)
    with pytest.raises(kind, match=said):
        call(lms.url, {})
