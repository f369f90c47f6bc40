import pytest

from grader.core.points import points_text
from grader.reporting.templating import render


@pytest.mark.parametrize(
    ("points", "text"), [(0, "0"), (10, "10"), (100.0, "100"), (5.5, "5.5"), (2 / 3, "0.67"), (0.125, "0.13")]
)
def test_points_have_at_most_two_decimals(points, text):
    assert points_text(points) == text


def test_the_base_page_holds_its_own_style():
    page = render("base.html", styles=[])
    assert page.startswith("<!DOCTYPE html>")
    assert '"Segoe UI"' in page
    assert "http" not in page
