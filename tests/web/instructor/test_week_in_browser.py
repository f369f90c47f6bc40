"""An instructor runs a whole homework in a real browser, with no terminal."""

import csv
import io
import zipfile

import pytest
from playwright.sync_api import expect

from tests.courses import BRACKET, ROOT, answers, as_csv, hours_from_now, new_course, serving
from tests.web.browsing import LAPTOP, PHONE, assert_accessible, tab
from tests.web.instructor.pages import WHY

ZOE, PAT, SAM, OTHER_SAM, LI = "1000001", "0012345", "1000003", "1000004", "1000005"


@pytest.fixture
def server(tmp_path):
    with serving(new_course(tmp_path / "course")) as server:
        yield server


def look(page):
    for screen in (PHONE, LAPTOP):
        page.set_viewport_size(screen)
        assert_accessible(page)


def go(page, link):
    page.get_by_role("link", name=link, exact=True).first.click()


def press(page, button):
    page.get_by_role("button", name=button, exact=True).click()


def see(page, text):
    expect(page.get_by_role("main")).to_contain_text(text)


def see_item(page, title):
    expect(page.get_by_role("heading", name=title, exact=True)).to_be_visible()


def type_mark(page, *keys):
    """Waits for the script, as a person's hands would."""
    page.wait_for_load_state()
    for each in keys:
        page.keyboard.press(each) if each == "Enter" else page.keyboard.type(each)


def work(**changes):
    return answers(hoist=BRACKET | changes)


def canvas_zip(pdf):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("samplesam_4103_88005_hw2.csv", as_csv(work(why="it holds the load up")))
        archive.writestr("samplesam_4103_88006_working.pdf", pdf)
        archive.writestr("samplesam_4104_88003_scan.pdf", pdf)
    return content.getvalue()


def drop(page, name, data):
    expect(page.locator("form.drop")).to_be_visible()
    page.wait_for_load_state()
    make = "([name, data]) => { const own = new DataTransfer(); own.items.add(new File([new Uint8Array(data)], name));"
    dragged = page.evaluate_handle(make + " return own; }", [name, list(data)])
    page.dispatch_event("form.drop", "drop", {"dataTransfer": dragged})


def write_a_problem(page):
    go(page, "Problems")
    look(page)
    go(page, "A wall bracket")
    page.get_by_text("Make a copy").click()
    page.get_by_label("Name").fill("hoist")
    press(page, "Copy")
    editor = page.get_by_label("The text of hoist.yaml")
    text = editor.input_value().replace("A wall bracket", "A hoist") + WHY
    editor.fill(text.replace("ask: force(2)", "ask: force(7)"))
    line = text[: text.index("ask: force(2)")].count("\n") + 1
    press(page, f"Line {line}")
    assert editor.evaluate("box => box.value.slice(box.selectionStart, box.selectionEnd)").startswith("  F2:")
    look(page)
    # The key of F1 is left wrong, to be mended once the class has answered.
    editor.fill(text.replace("force(1), unit: kN, expect: -16", "force(2), unit: kN, prompt: Force in the bar"))
    see(page, "Why is the tie in tension?")
    page.get_by_text("Try an answer").click()
    page.locator('[name="answer:v2"]').fill("3.15")
    page.keyboard.press("Enter")
    expect(page.locator('[data-id="v2"] .verdict')).to_contain_text("sign")
    look(page)
    page.get_by_label("Numbers").select_option("3")
    expect(page.locator("#preview .statement")).not_to_contain_text("12 kN")
    page.keyboard.press("Control+s")
    see(page, "Saved.")


def set_the_homework(page):
    go(page, "Assignments")
    go(page, "New assignment")
    page.get_by_label("Title").fill("HW 2")
    page.get_by_label("Short name").fill("hw2")
    press(page, "Add a problem")
    page.get_by_label("Problem", exact=True).last.select_option("hoist.yaml")
    page.get_by_label("Due").fill(hours_from_now(30).replace(" ", "T"))
    page.get_by_label("Time zone").fill("Chicago")
    press(page, "Create it")
    expect(page.get_by_role("alert")).to_contain_text("'Chicago' is no time zone")
    page.get_by_label("Time zone").fill("UTC")
    press(page, "Create it")
    see(page, "Saved.")
    look(page)


def load_the_roster(page):
    go(page, "Students")
    page.get_by_text("Load a roster").click()
    page.get_by_label("The roster").set_input_files(ROOT / "tests/lms/samples/canvas_gradebook.csv")
    press(page, "Load it")
    expect(page.get_by_role("alert")).to_contain_text("lacks 4 students")
    look(page)
    press(page, "Go ahead")
    see(page, "5 students")
    return {row["id"]: row["token"] for row in downloaded(page, "Download their links")}


def downloaded(page, link):
    with page.expect_download() as download:
        go(page, link)
    return list(csv.DictReader(io.StringIO(download.value.path().read_text("utf-8-sig"))))


def review(page):
    go(page, "Review")
    see(page, "samplesam_4104_88003_scan.pdf")
    expect(page.locator("iframe")).to_be_visible()
    look(page)
    type_mark(page, "t", "6", "Enter")
    see_item(page, "Is the key right?")
    look(page)
    press(page, "Mend the key")
    editor = page.get_by_label("The text of hoist.yaml")
    text = editor.input_value().replace("F1: {ask: force(2)", "F1: {ask: force(1)")
    editor.fill(text.replace("value: 12 kN", "value: 15 kN"))
    press(page, "Save")
    expect(page.get_by_role("alert")).to_contain_text("would change their numbers")
    press(page, "Cancel")
    editor.fill(text)
    press(page, "Save")
    go(page, "See whose marks changed in HW 2")
    see(page, "4 marks changed")
    look(page)
    go(page, "Review")
    see_item(page, "hoist why: 3 equal answers")
    type_mark(page, "n")
    see(page, "2 of 3")
    type_mark(page, "n")
    expect(page.locator(".sheet mark")).to_have_text("it holds the load up")
    look(page)
    type_mark(page, "0", "Enter")
    see_item(page, "hoist why: 1 answer")
    type_mark(page, "u")
    see_item(page, "hoist why: 3 equal answers")
    type_mark(page, "f", "c", "Just so.", "Enter")
    see_item(page, "hoist why: 1 answer")
    type_mark(page, "9", "Enter")
    expect(page.get_by_role("alert")).to_contain_text("9 is above the maximum")
    page.get_by_label("Mark of 2").fill("25%")
    page.keyboard.press("Enter")
    see(page, "Nothing waits for you")
    look(page)


def test_from_writing_a_problem_to_the_exported_sheet(browser, server):
    with tab(browser) as page:
        hosts = set()
        page.on("request", lambda request: hosts.add("/".join(request.url.split("/")[:3])))
        page.goto(server.links["instructor"].link)
        pdf = page.pdf()
        write_a_problem(page)
        set_the_homework(page)
        tokens = load_the_roster(page)
        for who, sent in (
            (ZOE, work(why="It holds the load up.")),
            (PAT, work(why="It holds  the load up", v2="0.123")),
            (LI, work(why="It is long")),
        ):
            headers = {"Authorization": f"Bearer {tokens[who]}"}
            assert page.request.post(f"{server.url}/api/assignments/hw2/hand-in", data=sent, headers=headers).ok
        go(page, "Assignments")
        look(page)
        go(page, "HW 2")
        go(page, "Files")
        drop(page, "submissions.zip", canvas_zip(pdf))
        see(page, "1 of 3 files marked")
        look(page)
        review(page)
        for link, text in (
            ("Class", "5 handed in"),
            ("Pat Placeholder", "Just so."),
            ("Their marked page", "Your instructor: Just so."),
            ("Pat Placeholder", "Extension and checks"),
            ("v2", "0.123"),
            ("All answers to this question", "3 students"),
            ("Statistics", "Difficulty"),
            ("Decisions", "Undone on"),
            ("Return", "Release the marks"),
        ):
            go(page, link)
            see(page, text)
            page.evaluate("document.querySelectorAll('details').forEach(each => each.open = true)")
            look(page)
        press(page, "Release the marks")
        see(page, "The marks were released")
        rows = downloaded(page, "Download the grade sheet")
        assert {host for host in hosts if host.startswith("http")} == {server.url}
    # Canvas's column is out of 10, and the homework out of 5.5 + 2. Pat lost 1, and Li 1.5.
    marks = {row["SIS User ID"]: row["HW 2 (502)"] for row in rows if row["SIS User ID"]}
    assert marks == {ZOE: "10", PAT: "8.67", SAM: "10", OTHER_SAM: "8", LI: "8"}
