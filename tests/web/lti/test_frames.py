"""In Chromium with third-party cookies blocked: the LMS is at localhost, and the real server at 127.0.0.1."""

import pytest
from playwright.sync_api import expect
from werkzeug import Response

from tests.courses import ADA, BO, BRACKET, CY, bracket, new_course, serving, write_assignment
from tests.lms.lti.mock_lms import MockLms, User, write_platforms
from tests.web.browsing import LAPTOP, PHONE, assert_accessible, chromium, tab
from tests.web.lti.launches import ADA_THERE, BO_THERE, TEACHER

both = pytest.mark.parametrize("kind", ["moodle", "canvas"])


@pytest.fixture(scope="module")
def browser():
    with chromium("--test-third-party-cookie-phaseout") as browser:
        yield browser


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = new_course(tmp_path_factory.mktemp("frames") / "course")
    write_assignment(folder, problems="[bracket.yaml]")
    return folder


@pytest.fixture(scope="module")
def server(folder):
    with serving(folder) as server:
        yield server


@pytest.fixture
def lms(kind, folder, server):
    with MockLms(kind).running() as lms:
        lms.tool_url = server.url
        write_platforms(folder, lms.entry())
        yield lms


@pytest.fixture
def page(browser):
    with tab(browser) as page:
        yield page


def open_in_frame(page, lms, claims):
    page.goto(lms.page_for(claims))
    return page.frame_locator("[name=tool]")


def open_without_cookies(page, lms, claims, before_launch=lambda: None):
    """As in a browser that keeps not even a partitioned cookie in a frame."""
    lms.auto_submit = False
    go = (frame := open_in_frame(page, lms, claims)).get_by_role("button", name="Go")
    go.wait_for()
    page.context.clear_cookies()
    before_launch()
    go.click()
    return frame


@both
def test_a_student_checks_and_hands_in_within_the_frame(page, lms, server):
    frame = open_in_frame(page, lms, lms.claims(ADA_THERE))
    expect(frame.get_by_role("heading", level=1)).to_have_text("Homework hw1")
    kept = page.frame("tool").evaluate("""() => {
        document.cookie = "plain=1; Secure; SameSite=None";
        document.cookie = "partitioned=1; Secure; SameSite=None; Partitioned";
        return document.cookie }""")
    assert kept == "partitioned=1", "third-party cookies are not blocked, so this test shows nothing"
    frame.locator("a[href*='/problems/']").first.click()
    frame.locator("input[name*=u2]").fill(BRACKET["u2"])
    frame.get_by_role("button", name="Check").click()
    expect(frame.get_by_text("9 checks left").first).to_be_visible()
    frame.get_by_role("link", name="Hand in").first.click()
    frame.get_by_role("button", name="Hand in").click()
    expect(frame.get_by_text("Receipt", exact=True)).to_be_visible()
    expect(frame.get_by_text(server.ask(ADA, "/hw1/mine")[1]["receipt"]).first).to_be_visible()
    assert page.url.startswith(lms.url) and len(page.context.pages) == 1


@both
def test_with_no_cookies_at_all_a_new_window_opens(page, lms):
    frame = open_without_cookies(page, lms, lms.claims(ADA_THERE))
    with page.context.expect_page() as opened:
        frame.get_by_role("button", name="Open in a new window").click()
    expect(opened.value.get_by_role("heading", level=1)).to_have_text("Homework hw1")


@pytest.mark.parametrize("kind", ["canvas"])
def test_a_launch_that_the_platforms_storage_does_not_confirm_goes_no_further(page, lms):
    def keep(value):
        storage = page.frame("post_message_forwarding")
        return lambda: storage.evaluate("value => { for (const key in kept) kept[key] = value }", value)

    frame = open_without_cookies(page, lms, lms.claims(ADA_THERE), lambda: keep(None)())
    expect(frame.get_by_role("alert")).to_contain_text("could not confirm")
    frame = open_without_cookies(page, lms, lms.claims(ADA_THERE), lambda: keep("another browser's")())
    with page.context.expect_page() as opened:
        frame.get_by_role("button", name="Open in a new window").click()
    expect(opened.value.get_by_text("state is not this browser's")).to_be_visible()


@pytest.mark.parametrize("open_link", [open_in_frame, open_without_cookies])
def test_a_teacher_picks_an_assignment_within_the_frame(page, lms, open_link):
    frame = open_link(page, lms, lms.claims(TEACHER, picking=True))
    if open_link is open_without_cookies:
        frame.get_by_role("button", name="Choose an assignment").click()
    frame.get_by_role("button", name="Choose Homework hw1").click()
    expect(frame.get_by_text("The link is saved")).to_be_visible()
    assert [link["custom"] for link in lms.picked] == [{"assignment": "hw1"}]


@pytest.mark.parametrize("kind", ["canvas"])
def test_a_teachers_links_stay_within_the_frame_and_lose_nothing_unasked(page, lms, server, folder):
    frame = open_in_frame(page, lms, lms.claims(TEACHER))
    expect(frame.get_by_text("Tess Teacher")).to_be_visible()
    page.frame("tool").goto(f"{server.url}/instructor/new-assignment")
    frame.get_by_label("Title").fill("Half done")
    page.once("dialog", lambda dialog: dialog.dismiss())
    with page.expect_event("dialog"):
        frame.get_by_role("link", name="See the problems").click(no_wait_after=True)
    expect(frame.get_by_label("Title")).to_have_value("Half done")
    frame.get_by_label("Title").fill("")
    frame.get_by_role("link", name="See the problems").click()
    frame.locator("a[href$='file=bracket.yaml']").click()
    expect(frame.locator("#lines div").first).to_be_visible()
    with (folder / "bracket.yaml").open("a", encoding="utf-8") as file:
        file.write("# Changed elsewhere.\n")
    page.frame("tool").evaluate("dispatchEvent(new Event('focus'))")
    frame.get_by_role("link", name="Open it as it is now").click()
    expect(frame.locator("#text")).to_contain_text("# Changed elsewhere.")
    assert len(page.context.pages) == 1


@pytest.mark.parametrize("kind", ["canvas"])
def test_from_registration_to_the_gradebook(page, browser, lms, server, folder):
    def look():
        for screen in (PHONE, LAPTOP):
            page.set_viewport_size(screen)
            assert_accessible(page)

    (folder / "lti.yaml").unlink()
    page.goto(server.links["instructor"].link)
    page.get_by_role("link", name="LMS", exact=True).click()
    page.get_by_role("link", name="Connect an LMS").click()
    look()
    address = f"{page.locator('.copy').first.inner_text()}&{lms.registration_query()}"
    listening = "<script>onmessage = event => document.title = event.data.subject</script>"
    admin = Response(f'{listening}<iframe src="{address}"></iframe>', mimetype="text/html")
    lms.interfere = lambda request: request.path == "/admin" and admin
    with tab(browser) as other:
        other.goto(f"{lms.url}/admin")
        expect(other).to_have_title("org.imsglobal.lti.close")
        expect(open_in_frame(other, lms, lms.claims(TEACHER)).get_by_text("not yet allowed")).to_be_visible()
        page.goto(f"{server.url}/instructor")
        page.get_by_role("button", name="Allow this course").click()
        expect(open_in_frame(other, lms, lms.claims(TEACHER)).get_by_text("Tess Teacher")).to_be_visible()
    lms.users |= {each.sub: each for each in (BO_THERE, User("13", "Cy Invented", CY), User("40", "Nia New"))}
    lms.grade(lms.users["13"]).points = 12
    page.reload()
    page.get_by_role("button", name="Pull the roster").click()
    look()
    for student in (BO, CY):
        server.ask(student, "/hw1/hand-in", bracket())
    server.ask("instructor", "/hw1/release", {"now": True})
    page.get_by_role("link", name="Homework hw1").click()
    for _ in range(600):
        if not page.get_by_text("On its way").count():
            break
        page.wait_for_timeout(200)
        page.reload()
    look()
    expect(page.get_by_role("row", name="Bo Placeholder")).to_contain_text("Arrived")
    expect(page.get_by_role("row", name="Cy Invented")).to_contain_text("Marked in the LMS")
    assert lms.grade(BO_THERE).shown == 30
