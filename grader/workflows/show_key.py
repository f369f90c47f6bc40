"""The key, for an instructor."""

from typing import Any

import numpy as np

from grader.bank import Assignment


def key_rows(assignment: Assignment, student_id: str | None) -> list[dict[str, Any]]:
    rows = []
    for key in assignment.keys_of(assignment.variant_of(student_id)):
        for question in key.problem.questions:
            value = key.plain(question)
            unit = "" if isinstance(value, str) else question.form.unit.text
            rows.append({"problem": key.problem.id, "question": question.id, "value": value, "unit": unit})
            if question.form.entry_units and unit:
                texts = [each.text for each in question.form.entry_units]
                rows[-1]["entry_units"] = np.reshape(texts, question.form.shape).tolist()
    return rows


def key_text(assignment: Assignment, student_id: str | None, worked: bool) -> str:
    lines = []
    if assignment.varies:
        variant = f"Variant {assignment.variant_of(student_id)} is student {student_id}'s." if student_id else ""
        lines += [variant or "These are the problems' own numbers. For a student's, add --student ID.", ""]
    for key in assignment.keys_of(assignment.variant_of(student_id)):
        problem = key.problem
        lines.append(f"{problem.id}: {problem.title}")
        if assignment.varies and problem.varied:
            lines.append("  with " + ", ".join(f"{name} = {key.parameter_text(name)}" for name in problem.varied))
        width = max(len(question.id) for question in problem.questions)
        lines += [f"  {question.id:<{width}}  {key.text(question)}" for question in problem.questions]
        if worked:
            from grader.reporting.worked.worked_text import worked_text

            lines += ["", worked_text(key)]
        lines.append("")
    return "\n".join(lines).rstrip()


def key_page(assignment: Assignment, student_id: str | None) -> str:
    from grader.reporting.pages.solution_page import solution_page

    return solution_page(assignment, assignment.variant_of(student_id))
