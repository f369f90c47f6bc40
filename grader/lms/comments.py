"""A student's result in words, for places that take only text."""

import html

from grader.core.points import points_text
from grader.core.records import AnswerResult, StudentResult
from grader.core.safe_text import csv_text

_OPENING = "Marked automatically:"


def _total_lines(student: StudentResult) -> list[str]:
    """The total, and what changed it or bears on the whole file."""
    lines = [f"{points_text(student.score)} out of {points_text(student.max_score)}."]
    if student.excused:
        lines.append("You are excused from this assignment.")
    if student.penalty:
        lines.append(f"Late penalty: {points_text(student.penalty)}.")
    return [line for line in (*lines, student.comment, *student.messages) if line]


def summary_lines(student: StudentResult) -> list[str]:
    """The total, then each problem's root cause."""
    return _total_lines(student) + [f"{each.problem}: {each.summary}" for each in student.problems if each.summary]


def answer_text(answer: AnswerResult) -> str:
    return " ".join(filter(None, (answer.feedback, answer.comment)))


def comment_cell(student: StudentResult, existing: str) -> str:
    """The HTML for a comment box. What a person wrote there stays; what an earlier export added is replaced."""
    remarks = [f"{each.problem} {each.question}: {each.comment}" for each in student.answers if each.comment]
    text = " ".join(" ".join([_OPENING, *summary_lines(student), *remarks]).split())
    return csv_text(f"{existing.partition(_OPENING)[0].strip()} {html.escape(text, quote=False)}".lstrip())
