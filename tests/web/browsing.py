"""A real browser: the machine's own Chromium, with axe-core."""

from contextlib import contextmanager

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect, sync_playwright

from tests.browser import QUIET_FLAGS, find_chromium

PHONE, LAPTOP = {"width": 360, "height": 740}, {"width": 1280, "height": 800}
_PATIENCE_MS = 90_000  # The machine may be busy, and no test here is about speed.


@contextmanager
def chromium(*flags):
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=[*QUIET_FLAGS, *flags])


@contextmanager
def tab(browser, screen=LAPTOP, **options):
    """A page with cookies of its own. A script's error fails the test, as does all that the content policy blocks."""
    with browser.new_context(viewport=screen, **options) as context:
        context.set_default_timeout(_PATIENCE_MS)
        page, faults = context.new_page(), []
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        yield page
        assert faults == []


def assert_accessible(page):
    """It passes axe-core, and fits the screen's width."""
    violations = Axe().run(page).response["violations"]
    assert not violations, (page.url, [(each["id"], each["nodes"][0]["html"][:150]) for each in violations])
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url
