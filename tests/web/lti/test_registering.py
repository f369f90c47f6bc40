"""Connecting an LMS."""

import html
import re

import pytest
import yaml

from tests.lms.lti.mock_lms import TOOL, MockLms
from tests.web.lti.launches import ADA_THERE, TEACHER, field, launch, words


@pytest.fixture
def unknown(lms, folder):
    (folder / "lti.yaml").unlink()
    return lms


def invitation(instructor):
    return html.unescape(re.search(r"/lti/register\?[^<]+", instructor.get("/instructor/lms/connect").text)[0])


@pytest.mark.parametrize("kind", ["moodle", "canvas"])
def test_from_an_invitation_to_a_students_launch(unknown, client, instructor, come, course, folder):
    address = f"{invitation(instructor)}&{unknown.registration_query()}"
    assert "is registered" in words(client.get(address))
    asked = unknown.registration
    assert (asked["jwks_uri"], asked["redirect_uris"]) == (f"{course.url}/lti/jwks", [f"{course.url}/lti/launch"])
    assert set(asked["scope"].split()) == set(unknown.scopes) and "email" in asked[TOOL]["claims"]
    assert come(TEACHER).status_code == 403
    instructor.submit("/instructor/lms/refused/1/allow")
    assert come(ADA_THERE).status_code == 200
    assert yaml.safe_load((folder / "lti.yaml").read_text("utf-8")) == {"format": 1, "platforms": [unknown.entry()]}
    calls = len(unknown.calls)
    assert client.get(address).status_code == 403 and len(unknown.calls) == calls, "an invitation works once"


def test_nobody_else_can_make_us_call_an_address(app, lms, client, ada, instructor):
    teacher = app.test_client()
    launch(teacher, lms, lms.claims(TEACHER))
    with MockLms("moodle").running() as other:
        for visitor in (client, ada, teacher):
            for start in ("/lti/register?", f"{invitation(instructor)}0&", "/lti/register?invitation=&"):
                assert visitor.get(start + other.registration_query()).status_code == 403
        assert teacher.get("/instructor/lms/connect").status_code == 403
        asking = instructor.get(f"/lti/register?{other.registration_query()}")
        assert other.url in words(asking) and other.calls == []
        assert "frame-ancestors *" not in asking.headers["Content-Security-Policy"]
        confirmed = {name: field(asking, name) for name in ("invitation", "openid_configuration", "registration_token")}
        assert "is registered" in words(instructor.get("/lti/register", query_string=confirmed))


def test_a_site_cannot_register_as_another_and_the_invitation_stays_good(unknown, client, instructor, folder):
    address, unknown.issuer = f"{invitation(instructor)}&{unknown.registration_query()}", "https://lms.example.edu"
    assert "speaks for another site" in words(client.get(address))
    assert unknown.calls == ["/configuration"] and not (folder / "lti.yaml").exists()
    unknown.issuer = unknown.url
    assert client.get(address).status_code == 200


def test_values_can_be_pasted_and_a_wrong_one_loses_none(unknown, instructor, come):
    typed = unknown.entry(deployment_ids="1", client_id=f" {unknown.client_id} ")
    refused = instructor.submit("/instructor/lms/connect", typed | {"jwks_url": "http://lms.example.edu/keys"})
    assert refused.status_code == 400 and "https://" in words(refused) and field(refused, "issuer") == unknown.issuer
    assert "No course is allowed yet" in words(instructor.submit("/instructor/lms/connect", typed))
    assert come(TEACHER).status_code == 403
    removed = instructor.submit("/instructor/lms/remove", {"issuer": unknown.issuer, "client_id": unknown.client_id})
    assert "No LMS is connected" in words(removed)


def test_what_canvas_is_given_names_our_public_address_and_never_the_requests(client, course):
    course.move_to("https://fem.example.edu/statics")
    given = client.get("/lti/canvas.json", headers={"Host": "elsewhere.example"}).json
    assert given["oidc_initiation_url"] == "https://fem.example.edu/statics/lti/login"
    assert given["public_jwk_url"] == "https://fem.example.edu/statics/lti/jwks"
    assert {each["message_type"] for each in given["extensions"][0]["settings"]["placements"]} == {
        "LtiDeepLinkingRequest"
    }
