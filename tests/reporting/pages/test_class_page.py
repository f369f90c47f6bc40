import html
import re
import shutil
import subprocess
from typing import get_args

import pytest

from grader.core.records import Person, ReviewItem, ReviewKind
from grader.reporting.pages.class_page import class_body, class_page, student_flags
from grader.reporting.statistics import class_statistics
from tests.invented_results import answer, class_with_marks, results, simulated_class, student


def page(graded, changes=(), titles=None):
    return class_page(graded, class_statistics(graded), titles or {}, changes, "overrides.xlsx")


def words(source):
    return " ".join(html.unescape(re.sub(r"(?s)<(style|script)>.*?</\1>|<[^>]+>", " ", source)).split())


def test_what_needs_attention_comes_first():
    text = words(page(simulated_class(12), ["0012345 Pat: 5.5 -> 6"], titles={"sign": "Wrong sign"}))
    parts = ["Two students are called", "scan.pdf: This is a PDF", "why: 12 to mark", "Alex Absent", "5.5 -> 6"]
    positions = [text.index(part) for part in [*parts, "Median", "Wrong sign", "Discrimination", "Flags"]]
    assert positions == sorted(positions)


def test_no_review_item_is_lost_in_a_long_list():
    review = tuple(ReviewItem(f"{kind}-{n}.csv", "Look.", kind) for kind in get_args(ReviewKind) for n in range(20))
    source = page(results(review=review))
    assert all(f"{item.file}: Look." in source for item in review)
    assert source.count("<summary>15 more") == len(get_args(ReviewKind))


def test_the_statistics_and_a_doubted_key_are_shown():
    text = words(page(class_with_marks([[1, 1]] * 2 + [[0, 0]] * 3)))
    assert "Mean 0.8 Median 0" in text
    assert "q0 1 40% 1.00 2 0 3 0 0" in text
    assert "bar q0: 3 of the 5 who answered agree on '1.5'" in text


def test_each_student_links_to_their_page():
    assert '<a href="./feedback/a%20%23b.html">0012345</a>' in page(results(student(page="feedback/a #b.html")))


@pytest.mark.parametrize(
    "graded", [results(), results(student()), results(student(excused=True)), class_with_marks([[1, 1]] * 6)]
)
def test_small_and_uniform_classes_show_no_undefined_number(graded):
    text = words(page(graded))
    assert "Needs your attention Nothing" in text
    assert not re.search(r"\b(nan|inf|None)\b", text)


def test_students_text_stays_text():
    text = '"><img src=x>\udc80'
    one = student(text, [answer(score=0, given=text)], name=text, instructor_notes=(text,), causes=[text])
    graded = results(one, one, one, review=(ReviewItem(text, text, student=text),), not_submitted=(Person(text, text),))
    source = page(graded, [text])
    assert "<img" not in source
    assert "<img src=x>" in words(source)


def test_flags():
    answers = [answer(score=0, verdict=verdict) for verdict in ("manual", "unreadable")] + [answer(auto_score=0)]
    flagged = student(answers=answers, late=True, penalty=0.5)
    assert student_flags(flagged) == ["1 to mark", "1 unreadable", "late (−0.5)", "1 marked by hand"]
    assert student_flags(student()) == []


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_in_a_browser_the_page_fits_a_phone_and_finds_a_student(tmp_path):
    graded = results(*simulated_class(9).students, student("x" * 60, name="y" * 60), review=(ReviewItem("z" * 99, ""),))
    probe = """const frame = document.querySelector("iframe").contentDocument, box = frame.getElementById("find");
        const width = frame.documentElement.scrollWidth;
        box.value = "0012347"; box.dispatchEvent(new Event("input"));
        document.title = `${width <= 360} ${frame.querySelectorAll("#students tbody tr:not([hidden])").length}`;"""
    phone = tmp_path / "phone.html"
    frame = f'<iframe width="360" srcdoc="{html.escape(page(graded))}" onload="{html.escape(probe)}"></iframe>'
    phone.write_text(f'<meta charset="utf-8">{frame}', encoding="utf-8")
    command = ["chromium", "--headless", "--no-sandbox", f"--user-data-dir={tmp_path / 'browser'}", "--dump-dom"]
    shown = subprocess.run([*command, phone.as_uri()], check=True, capture_output=True, encoding="utf-8").stdout
    assert re.search("<title>(.*?)</title>", shown)[1] == "true 1"


def test_follow_through_is_not_counted_as_right():
    graded = results(student("1", [answer(verdict="follow_through")]), student("2"), student("3"))
    assert "Right Follow-through Wrong Missing Unreadable bar u2 1 100% – 2 1 0 0 0" in words(page(graded))


def test_the_parts_for_a_server_link_shared_answers_and_need_no_inline_style():
    graded = results(
        *(student(name, [answer(score=0, given="7", value=7)], name=name, causes=["sign"]) for name in "ab")
    )
    body = class_body(graded, class_statistics(graded), {}, lambda each: f"/students/{each.id}")
    assert "bar u2 = 7 2 students a , b" in words(body)
    assert '<a href="/students/b">' in body
    assert not re.search(r"\sstyle=|\son\w+=|<script|<style", body)
