"""Who gets in where."""

import io
import re

import pytest
from flask import Flask, Response, url_for

from grader.course import quotas
from grader.web import access
from tests.courses import ADA, BO, PNG, as_csv, bracket

# Written out here, and not read from the guards, so that a wrong guard fails the test. The first match decides.
WHO_MAY = [
    (r"/healthz|/link/<token>|/static/.*|/lti/.*", "anyone"),
    (r"/|/sign-out|/receipts/<receipt>/files/.*|/api/assignments", "student instructor"),
    (r"/instructor.*|/api/assignments/<id:name>/(results|release)", "instructor"),
    (r"/assignments.*|/receipts/.*|/api/assignments/.*", "student"),
]
ARGUMENTS = {"name": "hw1", "problem": "bracket", "number": 1}  # Any other is "1".


def every_route(app):
    for rule in app.url_map.iter_rules():
        who = next((who for pattern, who in WHO_MAY if re.fullmatch(pattern, rule.rule)), None)
        assert who, f"Say in WHO_MAY whom {rule.rule} is for."
        with app.test_request_context():
            address = url_for(rule.endpoint, **{name: ARGUMENTS.get(name, "1") for name in rule.arguments})
        for method in rule.methods - {"HEAD"}:
            yield method, address, who.split()


def test_every_route_lets_in_its_own_roles_and_nobody_else(app, visit):
    for method, address, allowed in every_route(app):
        if allowed == ["anyone"]:
            continue
        for role, who in (("student", ADA), ("instructor", "instructor")):
            visitor, stranger = visit(who), app.test_client()
            bearer, csrf = {"Authorization": f"Bearer {visitor.token}"}, {"X-CSRF-Token": visitor.csrf}

            def status(client, headers, method=method, address=address):
                return client.open(address, method=method, headers=headers).status_code

            where = f"{method} {address} as {role}"
            assert status(stranger, csrf) == 401, where
            assert status(stranger, {"Authorization": "Bearer " + "0" * 40}) == 401, where
            if address.startswith("/api/"):
                assert status(visitor, csrf) == 401, f"a cookie opens {where}"
                found = status(stranger, bearer)
            else:
                assert status(stranger, bearer) == 401, f"a token opens {where}"
                if method != "GET":
                    assert status(visitor, {}) == 403, f"no CSRF token is needed for {where}"
                    assert status(visitor, {"X-CSRF-Token": visit(BO).csrf}) == 403, where
                found = status(visitor, csrf)
            assert (found not in (401, 403) and found < 500) if role in allowed else found == 403, where


def test_a_route_with_no_guard_stops_the_server_from_starting():
    app = Flask(__name__, static_folder=None)
    app.get("/open")(lambda: "")
    with pytest.raises(TypeError, match="whom"):
        access.guards(app)


def test_every_answer_carries_the_content_policy(app, ada):
    for method, address, _ in every_route(app):
        headers = ada.open(address, method=method).headers
        policy = headers["Content-Security-Policy"]
        assert "default-src 'none'" in policy and "unsafe" not in policy and "frame-ancestors" in policy
        assert (headers["X-Content-Type-Options"], headers["Referrer-Policy"]) == ("nosniff", "no-referrer")


def test_a_link_opens_a_session_and_leaves_the_address(app, course):
    token = course.links()[1].token
    response = app.test_client().get(f"/link/{token}")
    assert (response.status_code, response.location) == (303, "/assignments")
    cookie = response.headers.getlist("Set-Cookie")[-1]
    assert "HttpOnly" in cookie and "SameSite=Lax" in cookie and token not in cookie
    assert app.test_client().get(f"/link/{token[:-1]}").status_code == 401


def test_cookies_are_secure_behind_https_and_partitioned_in_a_frame(app, course):
    course.move_to("https://fem.example.edu")
    with app.test_request_context():
        own, framed = (
            access.open_session(Response(), course.accounts.find(ADA), framed).headers.getlist("Set-Cookie")[-1]
            for framed in (False, True)
        )
    assert own.startswith("__Host-") and "Secure" in own and "Partitioned" not in own
    assert "SameSite=None" in framed and "Secure" in framed and "Partitioned" in framed


def test_without_an_lms_no_site_may_frame_the_pages(ada):
    assert "frame-ancestors 'none'" in ada.get("/assignments").headers["Content-Security-Policy"]


def test_renewing_ends_one_persons_link_and_sessions(course, ada, bo):
    course.accounts.renew(course.accounts.find("10001"))
    assert [ada.get("/assignments").status_code, ada.api().status_code] == [401, 401]
    assert [bo.get("/assignments").status_code, bo.api().status_code] == [200, 200]


def test_a_session_ends_on_signing_out_and_with_age(course, ada, bo):
    name = access.cookie_name(course)
    kept = ada.get_cookie(name).value
    ada.submit("/sign-out")
    ada.set_cookie(name, kept)
    assert ada.get("/assignments").status_code == 401
    course.database.write("UPDATE sessions SET expires = expires - 31 * 24 * 3600")
    assert bo.get("/assignments").status_code == 401


def test_anothers_receipt_and_files_are_unknown(ada, bo, instructor):
    files = {"file": (io.BytesIO(as_csv(bracket())), "a.csv"), "working": (io.BytesIO(PNG), "w.png")}
    receipt = ada.api("/hw1/hand-in", data=files).json["receipt"]
    own = bo.api("/hw1/hand-in", json=bracket()).json["receipt"]
    address = f"/receipts/{receipt}/files/2"
    assert ada.get(address).data == instructor.get(address).data == PNG
    for address in (f"/receipts/{receipt}", f"/receipts/{receipt}/files/2", f"/receipts/{own}/files/2"):
        assert bo.get(address).status_code == 404


def test_an_upload_is_served_so_that_it_cannot_run(ada):
    script = b"<script>alert(1)</script>"
    files = {
        "file": (io.BytesIO(as_csv(bracket(u2=script.decode()))), "a.html"),
        "working": (io.BytesIO(PNG + script), '../"><b>.svg'),
    }
    receipt = ada.api("/hw1/hand-in", data=files).json["receipt"]
    sheet, photo = (ada.get(f"/receipts/{receipt}/files/{number}") for number in (1, 2))
    assert sheet.mimetype == "application/octet-stream" and "attachment" in sheet.headers["Content-Disposition"]
    assert photo.mimetype == "image/png"
    assert all("sandbox" in each.headers["Content-Security-Policy"] for each in (sheet, photo))
    page = ada.get(f"/receipts/{receipt}").text
    assert "&lt;script&gt;alert" in page and "<b>" not in page


def test_too_many_requests_of_one_kind_do_not_stop_a_hand_in_or_another_student(ada, bo):
    statuses = [ada.api().status_code for _ in range(quotas.REQUESTS_A_MINUTE + 1)]
    assert statuses == [200] * quotas.REQUESTS_A_MINUTE + [429]
    assert ada.api("/hw1/hand-in", json=bracket()).status_code == 201
    assert bo.api().status_code == 200
