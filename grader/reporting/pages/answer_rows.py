"""A student's answers as the rows of a table: as typed, as read, and the verdict.

A large class has a million, so they are plain strings, and all that recurs is made once.
"""

from collections.abc import Iterable
from functools import lru_cache
from html import escape
from typing import NamedTuple

from grader.core.points import points_text
from grader.core.records import AnswerResult
from grader.core.safe_text import cell_text

NOT_READ = ("missing", "unreadable")
_VERDICT_CELLS = {
    verdict: f"<td class={style}>{words}"
    for verdict, (style, words) in {
        "correct": ("good", "✓ Correct"),
        "follow_through": ("warn", "↳ Follows from an earlier error"),
        "partial": ("warn", "◐ Partial credit"),
        "wrong": ("bad", "✗ Not right"),
        "missing": ("bad", "○ No answer"),
        "unreadable": ("bad", "? Could not be read"),
        "manual": ("muted", "… To be marked by your instructor"),
        "unchecked": ("muted", "– Not checked"),
        "marked": ("muted", "✎ Marked by your instructor"),
        "dropped": ("muted", "– Not counted"),
        "read": ("muted", "• Read"),
    }.items()
}


class Asked(NamedTuple):
    """What every student with the same numbers is shown of a question, as HTML."""

    prompt: str = ""
    key: str = ""
    worth_points: bool = False  # so that one marked out of 0 was dropped, and is not just for practice


def marked_table(rows: Iterable[tuple[AnswerResult, Asked]]) -> str:
    return _table("Mark", [_marked_row(answer, asked) for answer, asked in rows])


def reading_table(answers: Iterable[AnswerResult]) -> str:
    """With no word on whether an answer is right."""
    rows = []
    for answer in answers:
        verdict = answer.verdict if answer.verdict in NOT_READ else "read"
        remark = _remark(answer.feedback) if answer.verdict in (*NOT_READ, "unchecked") else ""
        rows.append(f"{_as_typed(answer, '')}{_VERDICT_CELLS[verdict]}<td>{remark}")
    return _table("", rows)


@lru_cache(maxsize=1024)
def mark_text(score: float | None, max_score: float) -> str:
    return f"{'–' if score is None else points_text(score)} / {points_text(max_score)}" if max_score else ""


@lru_cache(maxsize=16_384)
def text_html(text: str) -> str:
    return escape(cell_text(text), quote=False)


def _table(last_heading: str, rows: list[str]) -> str:
    header = f"<tr><th>Question<th>Your answer<th>Result<th>{last_heading}"
    return f"<table class=answers><thead>{header}<tbody>{''.join(rows)}</table>"


@lru_cache(maxsize=32_768)
def _marked_row(answer: AnswerResult, asked: Asked) -> str:
    verdict = _verdict(answer, asked)
    mark = mark_text(None if verdict == "manual" else answer.score, answer.max_score)
    row = f"{_as_typed(answer, asked.prompt)}{_VERDICT_CELLS[verdict]}<td>{mark}"
    # Once a person has settled an answer, the automatic remark on it may no longer be true.
    overruled = verdict == "marked" and (answer.verdict == "manual" or answer.score >= answer.max_score)
    if answer.feedback and not overruled and verdict != "dropped":
        row += _remark(answer.feedback)
    if answer.comment:
        row += f"<td class=comment><b>Your instructor:</b> {text_html(answer.comment)}"
    return f"{row}<td class=key><b>Key:</b> {asked.key}" if asked.key and verdict != "dropped" else row


def _verdict(answer: AnswerResult, asked: Asked) -> str:
    if asked.worth_points and not answer.max_score and answer.verdict != "unchecked":
        return "dropped"
    if answer.auto_score is not None:
        return "marked"
    return "partial" if answer.verdict == "wrong" and answer.score > 0 else answer.verdict


def _as_typed(answer: AnswerResult, prompt: str) -> str:
    given, read_as, where = answer.given, answer.read_as, text_html(answer.where)
    if read_as:
        reading = "Read as typed" if read_as == given else f"Read as <bdi>{text_html(read_as)}</bdi>"
        where = f"{reading} · {where}" if where else reading
    typed = f"<samp>{text_html(given)}</samp>" if given else ""
    return f"<tr><td><code>{text_html(answer.question)}</code> {prompt}<td>{typed}<small>{where}</small>"


def _remark(text: str) -> str:
    return f"<td>{text_html(text)}" if text else ""
