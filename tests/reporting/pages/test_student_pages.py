"""What holds for every page that a student gets, as a browser lays it out."""

import re
from dataclasses import replace

import pytest

from grader.bank import Assignment
from grader.core.records import Person
from grader.reporting.pages.feedback_page import FeedbackPages, reading_page
from grader.reporting.pages.handout_page import handout_page
from grader.reporting.pages.solution_page import solution_page
from tests.browser import look_at
from tests.reporting.invented_problems import assignment_of
from tests.reporting.invented_students import wrong_throughout

MARKUP = '</td></samp><marquee>"&amp;</marquee><script>document.title = "ran"</script>'
WIDTHS = (320, 720)  # the narrowest screen, and the narrowest with columns
WIDEST = ("heated-bar", "three-bar-fan", "settling-support", "tower", "long-names")
_LOOK = """
document.querySelectorAll("details").forEach(details => details.open = true);
const root = document.documentElement;
return {
  sideways: root.scrollWidth - root.clientWidth,
  fetched: window.performance.getEntriesByType("resource").map(entry => entry.name),
  injected: document.querySelectorAll("marquee, merror").length + (document.title == "ran"),
  typed: document.querySelector("samp")?.textContent,
};
"""


@pytest.fixture(scope="module")
def pages():
    problems = [assignment_of(name).problems[0] for name in WIDEST]
    problems[0] = replace(problems[0], title=MARKUP, statement=MARKUP + " $x" + "+x" * 60 + "$ " + "w" * 200)
    assignment = Assignment("all", MARKUP, tuple(problems))
    person = Person(MARKUP, "N" * 150 + MARKUP)
    texts = {"files": (MARKUP,), "comment": MARKUP, "messages": (MARKUP,)}
    student = wrong_throughout(assignment, MARKUP + "9" * 300, person=person, **texts)
    first = student.answers[0]._replace(read_as=MARKUP, where=MARKUP, feedback=MARKUP, comment=MARKUP)
    cause = student.problems[0]._replace(summary=MARKUP, checks=(MARKUP,), members=(MARKUP,))
    student = replace(student, answers=(first, *student.answers[1:]), problems=(cause, *student.problems[1:]))
    return {
        "handout": handout_page(assignment, person),
        "feedback": FeedbackPages(assignment, "full").page(student),
        "reading": reading_page(student, MARKUP),
        "solution": solution_page(assignment, None),
    }


@pytest.fixture(scope="module")
def seen(pages):
    cases = [(name, width) for name in pages for width in WIDTHS]
    return dict(zip(cases, look_at([(pages[name], width) for name, width in cases], _LOOK), strict=True))


def test_no_page_scrolls_sideways(seen):
    assert {case: found["sideways"] for case, found in seen.items()} == dict.fromkeys(seen, 0)


def test_no_page_fetches_anything(pages, seen):
    assert not [found["fetched"] for found in seen.values() if found["fetched"]]
    for page in pages.values():
        assert not re.search(r'\ssrc=|href="(?!data:)|url\(|@import', page)


def test_text_stays_text(seen):
    assert not any(found["injected"] for found in seen.values())
    assert seen["feedback", 320]["typed"] == seen["reading", 320]["typed"] == MARKUP + "9" * 300


def test_a_strict_content_policy_would_block_nothing_in_the_content(pages):
    for page in pages.values():
        assert not re.search(r"<[^>]*\s(style|on\w+)=|<script|<style", page[page.index("<main>") :])
