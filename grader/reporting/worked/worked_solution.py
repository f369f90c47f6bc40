"""The worked solution, for a terminal and for pages."""

from functools import lru_cache
from html import escape

from grader.bank import Assignment, Key
from grader.reporting.typesetting.block_html import block_html
from grader.reporting.typesetting.block_text import block_lines, console_text
from grader.reporting.worked.hand_steps import sample_note, worked_parts


def worked_text(key: Key) -> str:
    """The working as plain lines, without the problem's title."""
    paragraphs = [block_lines(note)] if (note := sample_note(key)) else []
    for part in worked_parts(key):
        if title := console_text(part.title):
            paragraphs.append([title, "=" * len(title)])
        for number, step in enumerate(part.steps, 1):
            first, *rest = (["  " + line for line in block_lines(block)] for block in step.blocks)
            paragraphs += [[f"{number}. {step.title}", *first], *rest]
    return "\n\n".join(map("\n".join, paragraphs))


@lru_cache(maxsize=4096)
def worked_html(key: Key) -> str:
    html = [block_html(note)] if (note := sample_note(key)) else []
    for part in worked_parts(key):
        if part.title:
            html.append(f"<h3>{escape(part.title)}</h3>")
        for number, step in enumerate(part.steps, 1):
            html += [f"<h4>{number}. {step.title}</h4>", *map(block_html, step.blocks)]
    return f'<div class="worked">{"".join(html)}</div>'


def solution_page(assignment: Assignment, variant: int | None) -> str:
    """Every problem with its figures, its key and its working."""
    # Imported here, so that a self-check in a terminal loads neither the templates nor the figures.
    from grader.reporting.pages.problem_html import key_html, problem_html, prompt_html
    from grader.reporting.templating import render

    problems = []
    for problem in assignment.problems:
        key = assignment.key(problem, variant)
        answers = [(q.id, prompt_html(key, q.form.prompt), key_html(key, q)) for q in problem.questions]
        problems.append((problem, problem_html(key, results=True), answers, worked_html(key)))
    return render("solution.html", assignment=assignment, variant=variant, problems=problems)
