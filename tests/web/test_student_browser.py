"""A student in a real browser."""

import pytest
from playwright.sync_api import expect

from tests.courses import (
    ADA,
    BO,
    BRACKET,
    CY,
    DI,
    PNG,
    as_csv,
    bracket,
    hours_from_now,
    new_course,
    serving,
    write_assignment,
)
from tests.web.browsing import LAPTOP, PHONE, assert_accessible, tab


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = new_course(tmp_path_factory.mktemp("browser") / "course")
    for name in ("phone", "laptop", "hw1"):
        write_assignment(folder, name, "[bracket.yaml, heated-bar]", due=hours_from_now(30), feedback="full")
    with serving(folder) as server:
        yield server


def box(page, name):
    return page.locator(f'[name="answer:{name}"]')


def open_problem(page, server, who, problem):
    page.goto(server.links[who].link)
    page.goto(f"{server.url}/assignments/hw1/problems/{problem}")


@pytest.mark.parametrize(("name", "screen"), [("phone", PHONE), ("laptop", LAPTOP)])
def test_from_the_link_to_the_marked_page(browser, server, name, screen):
    with tab(browser, screen) as page:
        hosts = set()
        page.on("request", lambda request: hosts.add("/".join(request.url.split("/")[:3])))
        page.goto(server.links[ADA].link)
        assert page.url == f"{server.url}/assignments"
        for link in (f"Homework {name}", "A wall bracket"):
            assert_accessible(page)
            page.get_by_role("link", name=link).click()
        for question, text in (BRACKET | {"F1": "16000 N"}).items():
            box(page, question).select_option(text) if question == "state1" else box(page, question).fill(text)
        expect(page.get_by_text("Read as 16 kN")).to_be_visible()
        plain = page.locator("figure").inner_html()
        page.get_by_role("button", name="Check").click()
        expect(page.locator("#check")).to_contain_text("9 checks left")
        expect(page.locator("#check .cause")).to_be_in_viewport()
        assert "sign" in page.locator("#check").inner_text() and page.locator("figure").inner_html() != plain
        assert_accessible(page)
        page.get_by_role("link", name="Problem 2").click()
        expect(box(page, "K:2:2")).to_be_attached()
        assert_accessible(page)
        page.go_back()
        box(page, "F1").fill("-16")
        page.get_by_role("link", name="Hand in").click()  # before the pause after which it would be saved
        page.get_by_label("Your working").set_input_files(
            {"name": "page 1.png", "mimeType": "image/png", "buffer": PNG}
        )
        assert_accessible(page)
        page.get_by_role("button", name="Hand in").click()
        expect(page.get_by_role("link", name="page 1.png")).to_be_visible()
        assert server.ask(ADA, f"/{name}/mine")[1]["receipt"] in page.inner_text("main")
        assert_accessible(page)
        server.ask("instructor", f"/{name}/release", {"now": True})
        page.reload()
        page.get_by_role("link", name="Marks").click()
        expect(page.locator(".score")).to_contain_text("5.5 /")
        page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
        assert_accessible(page)
        assert hosts == {server.url}


def test_a_grid_by_keyboard_and_by_pasting(browser, server):
    with tab(browser) as page:
        open_problem(page, server, BO, "heated-bar")
        box(page, "k1").focus()
        for text, key in (("1e7", "Tab"), ("1", "ArrowDown"), ("-1", "Enter"), ("1", "ArrowUp"), ("-1", "Enter")):
            page.keyboard.type(text)
            page.keyboard.press(key)
        box(page, "k2:0:0").evaluate("""box => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text", "1e7\\t-1e7\\r\\n-1e7\\t1e7\\r\\n");
            box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
        }""")
        expect(page.get_by_text("10 checks left")).to_be_visible()
        page.get_by_role("button", name="Check").press("Enter")
        # Each element has EA/L = 100 GPa × 1e-4 m² / 1 m.
        expect(page.get_by_text("✓ Correct")).to_have_count(2)


def test_a_draft_survives_a_lost_connection_and_a_reload(browser, server):
    with tab(browser, PHONE) as page:
        open_problem(page, server, CY, "bracket")
        page.context.set_offline(True)
        box(page, "u2").fill("-0.8")
        expect(page.get_by_role("status")).to_contain_text("Not saved yet")
        page.context.set_offline(False)
        box(page, "v2").fill("-3")
        expect(page.get_by_role("status")).to_have_text("Saved")
        page.reload()
        expect(box(page, "u2")).to_have_value("-0.8")


def test_a_page_that_stood_open_keeps_what_was_typed_elsewhere(browser, server):
    with tab(browser) as laptop, tab(browser, PHONE) as phone:
        for page in (laptop, phone):
            open_problem(page, server, ADA, "bracket")
        box(phone, "F1").fill("-16")
        expect(phone.get_by_role("status")).to_have_text("Saved")
        box(laptop, "F2").fill("20")
        laptop.get_by_role("button", name="Check").click()
        expect(laptop.get_by_text("✓ Correct")).to_have_count(2)


def test_a_spreadsheet_is_downloaded_checked_and_handed_in(browser, server):
    with tab(browser, PHONE) as page:
        page.goto(server.links[DI].link)
        page.goto(f"{server.url}/assignments/hw1/sheet")
        with page.expect_download() as download:
            page.get_by_role("link", name="Download your answer sheet").click()
        assert download.value.suggested_filename == "hw1-answers.xlsx"
        file = {"name": "mine.csv", "mimeType": "text/csv", "buffer": as_csv(bracket(F1="16"))}
        for button, words in (("Check", "This is a check, not a grade."), ("Hand in", "Your work is handed in")):
            page.get_by_label("Your answer sheet").set_input_files(file)
            page.get_by_role("button", name=button, exact=True).click()
            expect(page.get_by_text(words)).to_be_visible()
            assert_accessible(page)
        page.get_by_role("button", name="Sign out").click()
        expect(page.get_by_role("heading", name="Please sign in")).to_be_visible()
        assert_accessible(page)
