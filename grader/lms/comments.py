"""A student's result in words, for places that take only text."""

import html

from grader.core.points import points_text
from grader.core.records import AnswerResult, StudentResult
from grader.core.safe_text import csv_text

_OPENING = "Marked automatically:"


def summary_lines(student: StudentResult, out_of: float | None = None) -> list[str]:
    """The total and what bears on it, then each problem's root cause. `out_of` is the LMS's own maximum."""
    scale = out_of / student.max_score if out_of and student.max_score else 1.0
    lines = [f"{points_text(scale * student.score)} out of {points_text(scale * student.max_score)}."]
    if student.excused:
        lines.append("You are excused from this assignment.")
    if student.penalty:
        lines.append(f"Late penalty: {points_text(scale * student.penalty)}.")
    causes = (f"{each.problem}: {each.summary}" for each in student.problems if each.summary)
    return [line for line in (*lines, student.comment, *student.messages, *causes) if line]


def answer_text(answer: AnswerResult) -> str:
    return " ".join(filter(None, (answer.feedback, answer.comment)))


def comment_cell(student: StudentResult, existing: str, out_of: float | None) -> str:
    """The HTML for a comment box. What a person wrote there stays; what an earlier export added is replaced."""
    remarks = [f"{each.problem} {each.question}: {each.comment}" for each in student.answers if each.comment]
    text = " ".join(" ".join([_OPENING, *summary_lines(student, out_of), *remarks]).split())
    return csv_text(f"{existing.partition(_OPENING)[0].strip()} {html.escape(text, quote=False)}".lstrip())
