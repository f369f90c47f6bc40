"""What Moodle and Canvas really do, where a tool that only follows the specification goes wrong."""

import time
from dataclasses import replace

import jwt
import pytest
from cryptography.hazmat.primitives.serialization import load_pem_public_key
from werkzeug import Response

from tests.courses import ADA, BO, bracket, write_assignment
from tests.lms.lti.mock_lms import CLAIM, MockLms, User, write_platforms
from tests.web.lti.launches import ADA_THERE, BO_THERE, TEACHER, field, launch, launch_form, words

both = pytest.mark.parametrize("kind", ["moodle", "canvas"])
canvas = pytest.mark.parametrize("kind", ["canvas"])
MARKS = "/instructor/lms/marks/hw1"
ONE_BLANK = bracket(state1="")  # five points of six, which is 25 of the column's 30


@pytest.fixture
def handed_in(come, ada):
    come(ADA_THERE)
    ada.api("/hw1/hand-in", json=bracket())


def test_01_cookies_in_a_frame_are_partitioned(client, lms):
    """test_frames.py shows the rest in a browser."""
    login = client.post("/lti/login", data=lms.login())
    form = launch_form(client, lms, lms.claims(ADA_THERE))
    entry = client.post("/lti/launch", data=form, headers={"Sec-Fetch-Dest": "iframe"})
    for cookie in (login.headers.getlist("Set-Cookie")[0], entry.headers.getlist("Set-Cookie")[-1]):
        assert all(flag in cookie for flag in ("Partitioned", "SameSite=None", "Secure", "HttpOnly"))
    offered = client.post("/lti/login", data=lms.login(lti_storage_target="_parent"))
    assert offered.status_code == 200 and '"target": "_parent"' in offered.text


def test_02_a_mark_that_is_not_final_is_not_sent(handed_in, lms, send, ada, folder, instructor):
    send()
    problem = folder / "bracket.yaml"
    problem.write_text(problem.read_text("utf-8") + "  why: {manual: true, prompt: Explain.}\n", "utf-8")
    ada.api("/hw1/hand-in", json=bracket(why="It is a truss."))
    send()
    assert [score["gradingProgress"] for score in lms.scores] == ["FullyGraded"] and lms.grade(ADA_THERE).shown == 30
    assert "waits for your mark. The LMS still has the 6" in words(instructor.get(MARKS))


@both
def test_03_each_try_has_a_new_timestamp_a_second_after_the_last(handed_in, lms, send, ada, clock):
    for answers, points in ((ONE_BLANK, 25), (bracket(), 30), (ONE_BLANK, 25)):
        ada.api("/hw1/hand-in", json=answers)
        send()
        assert lms.grade(ADA_THERE).shown == points
    lms.grade(ADA_THERE).changed += 1.5  # The LMS touches the grade, so one try is too old.
    ada.api("/hw1/hand-in", json=bracket())
    for clock.ahead in (0, 2, 6):
        send()
    assert lms.grade(ADA_THERE).shown == 30


@canvas
def test_04_a_regrade_uses_no_attempt_and_is_not_late(handed_in, lms, send, ada, course, folder, instructor, clock):
    lms.published, lms.attempts_allowed = False, 0
    send()
    assert "422: This assignment is still unpublished" in words(instructor.get(MARKS))
    lms.published, clock.ahead = True, 2
    send()
    write_assignment(folder, problems="[bracket.yaml]", due="2020-01-01 12:00", late_penalty="{per_day: 10%, max: 50%}")
    send()
    grade, [hand_in] = lms.grade(ADA_THERE), course.hand_ins.latest(course.folder.served["hw1"].assignment).values()
    assert (grade.shown, grade.attempts) == (15, 0) and grade.submitted == pytest.approx(hand_in.time, abs=0.002)


@both
def test_05_a_teachers_own_mark_is_kept_and_shown(handed_in, lms, send, ada, instructor, kind):
    send()
    ada.api("/hw1/hand-in", json=bracket())
    send()
    grade = lms.grade(ADA_THERE)
    assert len(lms.scores) == len(grade.comments) == 1, "the same mark adds no second comment"
    setattr(grade, "points" if kind == "canvas" else "override", 28)
    ada.api("/hw1/hand-in", json=ONE_BLANK)
    send()
    page = instructor.get(MARKS)
    assert grade.shown == 28 and "The gradebook has 28 out of 30, which was entered there" in words(page)
    instructor.submit(f"{MARKS}/columns/1/retry", {"overwrite": field(page, "overwrite")})
    send()
    if kind == "canvas":
        assert grade.shown == 25 and "Arrived: 1" in words(instructor.get(MARKS))
    else:
        assert "took the mark, but still shows 28 out of 30" in words(instructor.get(MARKS))


def test_06_a_score_goes_before_the_query_with_its_type_its_maximum_and_a_comment(
    handed_in, lms, send, ada, instructor
):
    ada.api("/hw1/hand-in", json=ONE_BLANK)
    send()
    assert lms.called("/lineitems/7/lineitem/scores") == 1
    assert (lms.scores[0]["scoreGiven"], lms.scores[0]["scoreMaximum"], lms.grade(ADA_THERE).shown) == (5, 6, 25)
    assert lms.grade(ADA_THERE).comments[0].startswith("5 out of 6.") and "Arrived: 1" in words(instructor.get(MARKS))


@both
def test_07_a_teacher_who_tries_the_link_gets_no_score_and_holds_nobody_up(
    come, lms, send, ada, bo, course, instructor
):
    for user in (replace(TEACHER, number=ADA), ADA_THERE, BO_THERE):
        come(user)
    for student in (ada, bo):
        student.api("/hw1/hand-in", json=bracket())
    lms.users[ADA_THERE.sub] = replace(ADA_THERE, role="Instructor")  # She was promoted after her launch.
    send()
    assert [score["userId"] for score in lms.scores] == [BO_THERE.sub] and lms.called("/scores") == 2
    assert "is not a student" in (page := words(instructor.get(MARKS))) and "Tess" not in page


@both
def test_08_a_long_class_list_is_read_to_its_end_in_its_own_media_type(come, lms, course, folder, instructor, kind):
    (folder / "roster.csv").unlink()
    come(TEACHER)
    lms.users |= {f"u{n}": User(f"u{n}", f"Student {n}", f"77{n:03}") for n in range(120)}
    assert "The LMS lists 120 students" in words(instructor.submit("/instructor/lms/roster"))
    assert lms.called("/members") == (3 if kind == "canvas" else 1)
    assert {each.person.id for each in course.accounts.all("student") if each.standing == "listed"} == {
        f"77{n:03}" for n in range(120)
    }


def test_09_a_member_is_the_same_person_as_in_a_launch(come, lms, course, instructor):
    come(TEACHER)
    others = User("21", "A & B O'Neil"), User("22", "C. Unnumbered"), User("23", "Gone", status="Inactive")
    lms.users |= {user.sub: user for user in (ADA_THERE, *others)}
    instructor.submit("/instructor/lms/roster")
    assert [each.person.name for each in course.lti.enrolment.unmatched()] == ["A & B O'Neil", "C. Unnumbered"]
    for user in (ADA_THERE, *others[:2], User("24", "D. Unnumbered"), User("25", "E. Unnumbered")):
        assert user.name in words(come(user)), "'$Person.sourcedId' is nobody's number"
    assert len(course.lti.enrolment.unmatched()) == 4
    assert instructor.get("/lti/canvas.json").json["extensions"][0]["privacy_level"] == "public"


@canvas
def test_10_keys_are_chosen_by_kid_and_fetched_again_on_a_miss(come, lms):
    for kid in lms.kids:
        lms.signing = kid
        assert come(ADA_THERE).status_code == 200
    assert lms.called("/jwks") == 1
    lms.kids, lms.signing = ["present", "future", "next"], "next"
    assert come(ADA_THERE).status_code == 200 and lms.called("/jwks") == 2
    lms.signing = "past"
    assert {come(ADA_THERE).status_code for _ in range(15)} == {400}
    assert lms.called("/jwks") <= 11, "an unknown key cannot make us flood the LMS"


def test_11_the_public_key_is_offered_to_paste(handed_in, lms, send, instructor, client):
    page = instructor.get("/instructor/lms/connect").text
    pasted = page[page.index("-----BEGIN PUBLIC KEY") : page.index("END PUBLIC KEY-----") + 19]
    lms.tool_key, [published] = load_pem_public_key(pasted.encode()), client.get("/lti/jwks").json["keys"]
    send()
    assert lms.grade(ADA_THERE).shown == 30 and "PRIVATE" not in page
    assert jwt.PyJWK(published).key.public_numbers() == lms.tool_key.public_numbers()


def test_12_ids_count_only_within_their_own_issuer_and_client(app, lms, folder, come):
    with MockLms("canvas").running() as twin, MockLms("moodle").running() as other:
        twin.issuer, twin.client_id, twin.deployment, twin.course = lms.issuer, "20000000000002", "5", "6"
        twin.kids, twin.signing = ["next"], "next"
        write_platforms(folder, lms.entry(), twin.entry(), other.entry())
        assert "Ada Example" in words(come(ADA_THERE))
        assert "Ada Example" in words(launch(app.test_client(), twin, twin.claims(ADA_THERE)))
        assert come(ADA_THERE, {CLAIM + "deployment_id": "5", CLAIM + "context": {"id": "6"}}).status_code == 403
        assert "signature" in words(launch(app.test_client(), twin, twin.claims(ADA_THERE), key="present"))
        assert "several" in words(app.test_client().post("/lti/login", data=lms.login(client_id="")))
        namesake = User(ADA_THERE.sub, "Bo Placeholder", BO)
        assert "Bo Placeholder" in words(launch(app.test_client(), other, other.claims(namesake)))


@pytest.mark.parametrize(("ahead", "status"), [(0.15, 200), (55, 200), (-105, 200), (90, 400), (-130, 400)])
def test_13_a_clock_may_be_a_minute_out(come, ahead, status):
    now = time.time() + ahead
    assert come(ADA_THERE, {"iat": now, "exp": now + 60}).status_code == status


@canvas
def test_14_throttling_is_obeyed_and_a_token_is_used_until_it_ends(handed_in, come, lms, send, ada, bo, clock):
    come(BO_THERE)
    bo.api("/hw1/hand-in", json=bracket())
    lms.interfere = lambda request: request.path.endswith("/scores") and Response("", 429, {"Retry-After": "30"})
    for clock.ahead in (0, 29):
        send()
    assert lms.called("/scores") == 1
    lms.interfere, clock.ahead = lambda request: None, 30
    send()
    assert len(lms.scores) == 2 and lms.called("/token") == 1
    lms.tokens.clear()
    ada.api("/hw1/hand-in", json=ONE_BLANK)
    send()
    assert lms.grade(ADA_THERE).shown == 25 and lms.called("/token") == 2


def test_15_deep_linking_gives_a_resource_link_with_its_column_and_a_lower_case_name(come, lms, client, course, folder):
    write_assignment(folder, "HW-2", "[bracket.yaml]")
    ticket = field(come(TEACHER, picking=True), "ticket")
    reply = client.post("/lti/pick", data={"ticket": ticket, "assignment": "HW-2"})
    [link] = lms.read_reply(field(reply, "JWT"))
    assert (link["custom"], link["url"]) == ({"assignment": "HW-2"}, f"{course.url}/lti/launch")
    assert (link["lineItem"]["scoreMaximum"], link["title"]) == (6, "Homework HW-2")
    assert come(ADA_THERE, {CLAIM + "custom": link["custom"]}).request.path == "/assignments/HW-2"
    assert lms.read_reply(field(client.post("/lti/pick", data={"ticket": ticket}), "JWT")) == []
