"""The parts of the reports that pages show, typeset once for all who share them."""

from functools import lru_cache

from markupsafe import Markup

from grader.reporting.pages.feedback_page import FeedbackPages, reading_body
from grader.reporting.pages.problem_html import problem_html
from grader.workflows.self_check import Checked

statement = lru_cache(maxsize=2048)(problem_html)
feedback_pages = lru_cache(maxsize=16)(FeedbackPages)


def checked_body(checked: Checked) -> Markup:
    if checked.assignment is None:
        return reading_body(checked.student)
    return feedback_pages(checked.assignment, checked.level, self_check=True).body(checked.shown)
