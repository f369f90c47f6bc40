"""The instructor's page of every problem with its figures, its key and its working."""

from markupsafe import Markup

from grader.bank import Assignment, Key
from grader.reporting.pages.problem_html import key_html, problem_html, prompt_html
from grader.reporting.templating import macros, render
from grader.reporting.worked.worked_parts import sample_note, worked_parts


def solution_page(assignment: Assignment, variant: int | None) -> str:
    problems = []
    for key in assignment.keys_of(variant):
        answers = [(q.id, prompt_html(key, q.form.prompt), key_html(key, q)) for q in key.problem.questions]
        problems.append((key.problem, problem_html(key, results=True), answers, worked_html(key)))
    return render("solution.html", assignment=assignment, variant=variant, problems=problems)


def worked_html(key: Key) -> Markup:
    return macros("blocks").worked_solution(sample_note(key), worked_parts(key))
