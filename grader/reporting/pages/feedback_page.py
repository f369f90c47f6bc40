"""One student's page: the mark, the cause of each problem's trouble, and every answer as it was read."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from grader.bank import Assignment, AuthoringError, Key, Problem
from grader.core.records import AnswerResult, ProblemResult, StudentResult
from grader.reporting.figures import draw
from grader.reporting.pages.answer_rows import NOT_READ, Asked, mark_text, marked_table, reading_table, text_html
from grader.reporting.pages.problem_html import key_html, prompt_html, statement_html
from grader.reporting.question_wording import capitalised, varying, with_symbols
from grader.reporting.templating import render
from grader.reporting.typesetting.prose import inline_html
from grader.reporting.worked.worked_solution import worked_html

_WITH_KEY = ("key", "full")
_UNKNOWN = Asked()


class _Shown(NamedTuple):
    """What every student with the same numbers is shown of a problem."""

    key: Key | None
    statement: str
    questions: dict[str, Asked]
    worked: str = ""


def feedback_page(student: StudentResult, assignment: Assignment, shows: str, self_check: bool = False) -> str:
    """`shows` is hints, key (also the right answers) or full (also the worked solution)."""
    answers, results = _by_problem(student.answers), {result.problem: result for result in student.problems}
    sections = []
    for number, problem in enumerate(assignment.problems, 1):
        if own := answers.get(problem.id):
            result = results.get(problem.id) or _totals(problem.id, own)
            shown = _shown(assignment, problem, student.variant, shows, self_check)
            mark = f"<span class=mark>{mark_text(result.score, result.max_score)}</span>"
            heading = f"<h2><span>{number}. {text_html(problem.title)}</span> {mark}</h2>"
            sections.append(f"<section>{heading}{_body(shown, result, own, shows, self_check)}{shown.worked}</section>")
    return render(
        "feedback.html",
        title=assignment.title,
        student=student,
        self_check=self_check,
        pending=[
            a.max_score for a in student.answers if a.verdict == "manual" and a.auto_score is None and a.max_score
        ],
        unchecked=sum(answer.verdict == "unchecked" for answer in student.answers) if self_check else 0,
        sections=sections,
    )


def reading_page(student: StudentResult, title: str) -> str:
    """For a self-check that has no model: how each cell was read, and what is missing or unreadable."""
    sections = [
        f"<section><h2>{text_html(problem)}</h2>{reading_table(answers)}</section>"
        for problem, answers in _by_problem(student.answers).items()
    ]
    counts = {verdict: sum(answer.verdict == verdict for answer in student.answers) for verdict in NOT_READ}
    return render("reading.html", title=title, student=student, sections=sections, **counts)


def _by_problem(answers: Iterable[AnswerResult]) -> dict[str, list[AnswerResult]]:
    grouped: dict[str, list[AnswerResult]] = {}
    for answer in answers:
        grouped.setdefault(answer.problem, []).append(answer)
    return grouped


def _totals(problem: str, answers: Sequence[AnswerResult]) -> ProblemResult:
    return ProblemResult(problem, sum(a.score for a in answers), sum(a.max_score for a in answers))


@lru_cache(maxsize=8192)
def _shown(assignment: Assignment, problem: Problem, variant: int | None, shows: str, self_check: bool) -> _Shown:
    can_drop = not self_check and assignment.weights.get(problem.id, 1) > 0
    worth = {question.id: can_drop and question.form.points > 0 for question in problem.questions}
    key = _key(assignment, problem, variant)
    if key is None:
        prompts = {q.id: inline_html(with_symbols(q.form.prompt, problem.parameters)) for q in problem.questions}
        return _Shown(None, "", {name: Asked(prompt, "", worth[name]) for name, prompt in prompts.items()})
    answers = _right_answers(key) if shows in _WITH_KEY else {}
    asked = {
        q.id: Asked(prompt_html(key, q.form.prompt), answers.get(q.id, ""), worth[q.id]) for q in problem.questions
    }
    worked = f"<details><summary>Worked solution</summary>{worked_html(key)}</details>" if shows == "full" else ""
    return _Shown(key, statement_html(key), asked, worked)


def _key(assignment: Assignment, problem: Problem, variant: int | None) -> Key | None:
    """None where the student's numbers are unknown, since the nominal ones would mislead, or have no solution."""
    if variant is None and varying(assignment, problem):
        return None
    try:
        return assignment.key(problem, variant)
    except AuthoringError:
        return None


@lru_cache(maxsize=4096)
def _right_answers(key: Key) -> dict[str, str]:
    return {q.id: key_html(key, q) for q in key.problem.questions if q.ask or q.answer or q.expect}


def _body(shown: _Shown, result: ProblemResult, answers: Sequence[AnswerResult], shows: str, self_check: bool) -> str:
    table = marked_table([(answer, shown.questions.get(answer.question, _UNKNOWN)) for answer in answers])
    cause = ""
    if result.summary or result.checks:
        summary = f"<p>{text_html(result.summary)}</p>" if result.summary else ""
        checks = "".join(f"<li>{text_html(check)}" for check in result.checks)
        cause = f'<div class="note warn cause">{summary}{f"<ul>{checks}</ul>" if checks else ""}</div>'
    elif all(a.verdict == "correct" and a.score == a.max_score and not (a.comment or a.feedback) for a in answers):
        return f"<details><summary class=good>✓ Every answer is correct</summary>{shown.statement}{table}</details>"
    if shown.key is None:
        return cause + table
    if shows in _WITH_KEY or shown.key.problem.structures[result.case].figure:
        # The solved figure holds no value, but before the deadline it would give the states away.
        figure = _figure(shown.key, result.case, shows in _WITH_KEY or not self_check, result.members, result.nodes)
    else:  # The handout keeps this case back, as it would give an answer away.
        figure = _figure(shown.key, "", not self_check, (), ())
    return f"{cause}<div class=model>{figure}{shown.statement}</div>{table}"


@lru_cache(maxsize=4096)
def _figure(key: Key, case: str, results: bool, members: tuple[str, ...], nodes: tuple[str, ...]) -> str:
    structure = key.problem.structures[case]
    named = (("element", members), ("node", nodes))
    marked = " and ".join(f"{noun}{'s' * (len(ids) > 1)} {', '.join(ids)}" for noun, ids in named if ids)
    words = ". ".join(filter(None, (capitalised(structure.title), marked and f"Look again at {marked}")))
    caption = f"<figcaption>{text_html(words)}.</figcaption>" if words else ""
    return f"<figure>{draw(key, case, results=results, members=members, nodes=nodes)}{caption}</figure>"
