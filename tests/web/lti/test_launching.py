"""Who gets in by a launch, and as whom."""

import base64
import io
import json
import time
from dataclasses import replace
from random import Random

import jwt
import pytest
from werkzeug import Response

from tests.courses import ADA, BO, PNG, as_csv, bracket, hours_from_now, write_assignment
from tests.lms.lti.mock_lms import AGS, CLAIM, DL, ROLE, MockLms, User, private_key, write_platforms
from tests.web.lti.launches import ADA_THERE, TEACHER, field, is_signed_in, launch, launch_form, log_in, words

INSTITUTION = "http://purl.imsglobal.org/vocab/lis/v2/institution/person#"
ASSISTANT = "http://purl.imsglobal.org/vocab/lis/v2/membership/Instructor#TeachingAssistant"
FRAMED = {"Sec-Fetch-Dest": "iframe"}


def students(course):
    return {each.person.id: each.standing for each in course.accounts.all("student")}


def test_a_login_by_either_method_is_a_plain_redirect_with_the_hints_unchanged(client, lms, course):
    by_get = client.get("/lti/login", query_string=lms.login(client_id=""))
    assert by_get.status_code == 302 and by_get.location.startswith(f"{lms.url}/auth?")
    asked = log_in(client, lms, target_link_uri="https://elsewhere.example/")
    assert asked["redirect_uri"] == f"{course.url}/lti/launch"
    assert (asked["login_hint"], asked["lti_message_hint"]) == ("hint", '{"a": "b&c"}')
    assert asked["nonce"] != log_in(client, lms)["nonce"] and lms.calls == []


@pytest.mark.parametrize(
    ("change", "why"),
    [
        ({"iss": "https://x.example"}, "https://x.example"),
        ({"client_id": "9"}, "'9'"),
        ({"login_hint": ""}, "login_hint"),
    ],
)
def test_a_login_that_is_refused_says_why(client, lms, change, why):
    response = client.post("/lti/login", data=lms.login(**change))
    assert response.status_code == 400 and why in words(response)


def test_a_student_has_the_same_numbers_and_work_by_link_and_by_launch(client, lms, ada, folder):
    write_assignment(folder, problems="[bracket.yaml, two-bar-sideways]", variants="{seed: 5, count: 20}")
    receipt = ada.api("/hw1/hand-in", json=bracket()).json["receipt"]
    landed = launch(client, lms, lms.claims(ADA_THERE))
    assert landed.request.path == "/assignments/hw1" and "Ada Example" in words(landed)
    assert client.get(f"/receipts/{receipt}").status_code == 200
    assert words(landed) == words(ada.get("/assignments/hw1"))
    problem = "/assignments/hw1/problems/two-bar-sideways"
    assert client.get(problem).status_code == 200 and words(client.get(problem)) == words(ada.get(problem))


@pytest.mark.parametrize(
    ("changes", "why"),
    [
        ({"iss": "https://other.example"}, "issuer"),
        ({"aud": "another tool"}, "audience"),
        ({"aud": ["10000000000001", "another tool"]}, "audience"),
        ({"azp": "another tool"}, "audience"),
        ({"aud": None}, "audience"),
        ({"exp": 1000}, "expired"),
        ({"exp": None}, "iat and exp"),
        ({"exp": float("nan")}, "iat and exp"),
        ({"iat": "today"}, "iat and exp"),
        ({"nbf": 1e11}, "future"),
        ({"nonce": "another"}, "nonce"),
        ({"nonce": None}, "nonce"),
        ({"sub": None}, "no user"),
        ({CLAIM + "version": "1.1"}, "version"),
        ({CLAIM + "message_type": "LtiSubmissionReviewRequest"}, "message type"),
        ({CLAIM + "deployment_id": "8"}, "deployment '8'"),
        ({CLAIM + "deployment_id": None}, "deployment"),
        ({CLAIM + "context": {"id": "9"}}, "course '9'"),
        ({CLAIM + "context": None}, "no course"),
        ({CLAIM + "resource_link": None}, "resource link"),
        ({CLAIM + "roles": [ROLE + "Mentor"]}, "role"),
        ({CLAIM + "roles": [INSTITUTION + "Instructor", INSTITUTION + "Administrator"]}, "role"),
        ({CLAIM + "custom": {"assignment": "hw9"}}, "'hw9'"),
    ],
)
def test_a_launch_with_one_thing_wrong_is_refused_and_says_which(client, lms, changes, why):
    response = launch(client, lms, lms.claims(ADA_THERE) | changes)
    assert response.status_code in (400, 403) and why in words(response) and not is_signed_in(client)
    assert "frame-ancestors *" in response.headers["Content-Security-Policy"]


def test_only_the_platforms_own_signature_counts(client, lms):
    claims = lms.claims(ADA_THERE)
    assert "signature" in words(launch(client, lms, claims, key="a stranger's"))
    form = launch_form(client, lms, claims)
    head, body, signature = form["id_token"].split(".")
    sound = jwt.decode(form["id_token"], options={"verify_signature": False})
    altered = base64.urlsafe_b64encode(json.dumps(sound | {"sub": "3"}).encode()).decode().rstrip("=")
    unsigned, shared = jwt.encode(sound, None, "none"), jwt.encode(sound, "k" * 32, "HS256", {"kid": "present"})
    for token in (
        f"{head}.{altered}.{signature}",
        f"{head}.{body}.",
        unsigned,
        shared,
        "",
        "a.b.c",
        "é",
        "W10.W10.W10",
    ):
        response = client.post("/lti/launch", data=form | {"id_token": token})
        assert response.status_code == 400 and "signature" in words(response), token
    assert not is_signed_in(client)


def test_no_shape_of_any_claim_is_a_fault_of_ours(app, lms):
    random, shapes = Random(1), [None, 7, True, "", "\ud800", "x" * 3000, [], [{}], {}, {"id": []}, 1e400]
    for _ in range(60):
        claims = lms.claims(TEACHER if (picking := random.random() < 0.3) else ADA_THERE, picking=picking)
        inner = [each for each in claims.values() if isinstance(each, dict)]
        for part in (claims, random.choice(inner)):
            part[random.choice(list(part))] = random.choice(shapes)
        assert launch(app.test_client(), lms, claims).status_code < 500, claims


def test_a_launch_works_once_even_with_its_cookie(client, lms, course):
    form = launch_form(client, lms, lms.claims(ADA_THERE))
    cookies = "; ".join(f"{each.key}={each.value}" for each in client._cookies.values())
    assert client.post("/lti/launch", data=form).status_code == 303
    del course.lti  # as after a restart
    again = client.application.test_client(use_cookies=False).post(
        "/lti/launch", data=form, headers={"Cookie": cookies}
    )
    assert again.status_code == 400 and "used already" in words(again) and "Set-Cookie" not in again.headers


def test_a_launch_needs_the_state_of_a_recent_login_in_this_browser(app, client, lms, monkeypatch):
    form, other = launch_form(client, lms, lms.claims(ADA_THERE)), app.test_client()
    own_state = log_in(other, lms)["state"]
    for headers in ({}, FRAMED, FRAMED | {"Origin": "https://elsewhere.example"}, {"Origin": lms.url}):
        response = other.post("/lti/launch", data=form, headers=headers)
        assert response.status_code == 400 and "state" in words(response)
    assert "nonce" in words(other.post("/lti/launch", data=form | {"state": own_state}))
    for state in ("", form["state"][:-1], "é.é"):
        assert "state" in words(client.post("/lti/launch", data=form | {"state": state}))
    with monkeypatch.context() as patch:
        later = time.time() + 601
        patch.setattr(time, "time", lambda: later)
        assert "state" in words(client.post("/lti/launch", data=form))
    assert not is_signed_in(client) and not is_signed_in(other)
    assert client.post("/lti/launch", data=form).status_code == 303


def test_two_frames_may_launch_at_once(client, lms):
    forms = [launch_form(client, lms, lms.claims(ADA_THERE)) for _ in range(2)]
    assert [client.post("/lti/launch", data=form).status_code for form in forms] == [303, 303]


def test_without_its_cookie_a_launch_goes_on_only_from_our_own_page_and_once(app, client, lms, course):
    form, blocked = launch_form(client, lms, lms.claims(ADA_THERE)), app.test_client()
    offer = blocked.post("/lti/launch", data=form, headers=FRAMED | {"Origin": lms.url})
    assert "new window" in words(offer) and not is_signed_in(blocked)

    def go_on(origin, address="/lti/continue"):
        return blocked.post(address, data={"ticket": field(offer, "ticket")}, headers={"Origin": origin}).status_code

    assert go_on("https://elsewhere.example") == go_on(course.url, "/lti/pick") == 400
    assert [go_on(course.url), go_on(course.url)] == [303, 400]


@pytest.mark.parametrize(
    ("roles", "lands"),
    [
        ([ROLE + "Learner", INSTITUTION + "Instructor"], "/assignments/hw1"),
        ([ROLE + "Learner", ASSISTANT], "/assignments/hw1"),
        (["Learner"], "/assignments/hw1"),
        ([ROLE + "Instructor", INSTITUTION + "Student"], "/instructor"),
        ([ASSISTANT], "/instructor"),
    ],
)
def test_the_role_in_the_course_decides_what_is_seen(client, lms, roles, lands):
    assert launch(client, lms, lms.claims(ADA_THERE) | {CLAIM + "roles": roles}).request.path == lands
    assert client.get("/instructor/lms").status_code == (200 if lands == "/instructor" else 403)


def test_a_teacher_who_becomes_a_student_loses_the_instructors_pages(come):
    assert come(TEACHER).request.path == "/instructor"
    assert come(replace(TEACHER, role="Learner")).request.path == "/assignments/hw1"


def test_a_launch_shows_nothing_of_an_assignment_that_has_not_opened(come, folder):
    write_assignment(folder, opens=hours_from_now(5))
    assert come(ADA_THERE).status_code == 404
    assert come(ADA_THERE, {CLAIM + "custom": None}).request.path == "/assignments"


def test_students_are_joined_by_number_else_by_email_else_added(come, course, folder, instructor):
    roster = f"student_id,name,email\n{ADA},Ada Example,ada@example.edu\n{BO},Bo Placeholder,Bo@Example.edu\n"
    (folder / "roster.csv").write_text(roster, "utf-8")
    assert "Ada Example" in words(come(User("11", number=ADA.lstrip("0"), email="bo@example.edu")))
    assert "Bo Placeholder" in words(come(User("12", email="bo@example.EDU")))
    assert "Ada Example" in words(come(User("11", number=BO))), "she is known by her sub"
    assert "Bo Placeholder" not in words(come(User("13", "Eve Extra", email="bo@example.edu")))
    assert "Bo Placeholder" not in words(come(User("14", "Flo Fresh", BO.lstrip("0"))))
    come(User("15", "Gil Guest", "-"))
    assert "Gil Guest" not in words(come(User("16", "Hal Hidden", "-")))
    assert list(students(course).values()).count("added") == 4
    assert "Not on your roster" in (page := words(instructor.get("/instructor/lms"))) and "Eve Extra" in page


def test_the_instructor_can_say_who_an_unmatched_student_is(come, course, instructor):
    stranger = User("13", "A. Example", email="private@example.org")
    come(stranger)
    page = instructor.submit(f"/instructor/lms/students/{course.lti.enrolment.unmatched()[0].number}", {"student": ADA})
    assert "Not on your roster" not in words(page) and "Ada Example" in words(come(stranger))


def test_a_student_taken_off_the_roster_cannot_launch(come, folder):
    come(ADA_THERE)
    (folder / "roster.csv").write_text(f"student_id,name\n{BO},Bo Placeholder\n", "utf-8")
    assert "no longer on this course's roster" in words(come(ADA_THERE))


def test_an_unlisted_course_is_refused_until_the_link_holder_allows_it(app, come, lms, course, instructor):
    colleague, elsewhere = app.test_client(), {CLAIM + "context": {"id": "9", "title": "<b>Statics</b>"}}
    colleague.csrf = field(launch(colleague, lms, lms.claims(TEACHER)), "csrf")
    elsewhere |= {CLAIM + "deployment_id": "4"}
    assert come(User("77", "Una Unknown", role="Instructor"), elsewhere).status_code == 403
    assert len(course.accounts.all("instructor")) == 2
    assert "<b>Statics</b> was refused" in words(instructor.get("/instructor"))
    assert "refused" not in words(colleague.get("/instructor/lms"))
    assert colleague.submit("/instructor/lms/refused/1/allow").status_code == 403
    assert "refused" not in words(instructor.submit("/instructor/lms/refused/1/allow"))
    assert come(ADA_THERE, elsewhere).status_code == 200

    instructor.submit(
        "/instructor/lms/remove", {"issuer": lms.issuer, "client_id": lms.client_id, "course": lms.course}
    )
    assert come(ADA_THERE).status_code == 403 and not is_signed_in(colleague)


def test_only_the_lmss_own_sites_may_frame_a_students_pages(come, lms):
    own = {CLAIM + "launch_presentation": {"return_url": "https://school.example.edu/courses/2"}}
    come(ADA_THERE, {CLAIM + "launch_presentation": {"return_url": "https://a.example; script-src *"}})
    policy = come(ADA_THERE, own).headers["Content-Security-Policy"]
    assert policy.endswith(f"frame-ancestors {lms.url} https://school.example.edu")


def test_a_students_working_may_be_shown_in_a_page_that_is_in_the_lmss_frame(lms, ada, instructor):
    sent = {"file": (io.BytesIO(as_csv(bracket())), "a.csv"), "working": (io.BytesIO(PNG), "a.png")}
    receipt = ada.api("/hw1/hand-in", data=sent).json["receipt"]
    policy = instructor.get(f"/receipts/{receipt}/files/2").headers["Content-Security-Policy"]
    assert f"frame-ancestors 'self' {lms.url}" in policy


def test_a_launch_that_is_not_verified_makes_us_call_nothing_that_it_names(client, lms, come, ada, send, folder):
    ada.api("/hw1/hand-in", json=bracket())
    with MockLms("canvas").running() as other:
        named = {AGS: other.claims(ADA_THERE)[AGS]}
        form = launch_form(client, lms, lms.claims(ADA_THERE))
        token = jwt.encode({}, private_key("a stranger's"), "RS256", {"kid": "new", "jku": f"{other.url}/jwks"})
        assert client.post("/lti/launch", data=form | {"id_token": token}).status_code == 400
        assert launch(client, lms, lms.claims(ADA_THERE) | named, key="a stranger's").status_code == 400
        assert come(ADA_THERE, named | {CLAIM + "context": {"id": "9"}}).status_code == 403
        assert client.post("/lti/login", data=other.login()).status_code == 400
        send()
        assert other.calls == []


def test_keys_that_cannot_be_fetched_are_named_as_the_cause(come, lms):
    lms.interfere = lambda request: Response(status=503)
    assert "without the LMS's keys" in words(come(ADA_THERE))
    lms.interfere = lambda request: None
    assert come(ADA_THERE).status_code == 200


def test_a_faulty_file_leaves_the_last_good_platforms_and_tells_the_instructor(come, lms, folder, instructor):
    come(ADA_THERE)
    write_platforms(folder, lms.entry(token_url="http://lms.example.edu/token"))
    assert come(ADA_THERE).status_code == 200
    assert "lti.yaml, line 3: 'token_url'" in words(instructor.get("/instructor/lms"))


def test_only_a_teacher_may_pick_and_only_where_a_link_is_taken(come, lms):
    assert come(ADA_THERE, picking=True).status_code == 403
    settings = {"accept_types": ["file"], "deep_link_return_url": lms.url}
    assert "takes no links" in words(come(TEACHER, {DL + "deep_linking_settings": settings}, picking=True))
    settings = {"accept_types": ["ltiResourceLink"], "deep_link_return_url": "javascript:alert(1)"}
    assert "https://" in words(come(TEACHER, {DL + "deep_linking_settings": settings}, picking=True))
