"""One student's page: the mark, the cause of each problem's trouble, and every answer as it was read."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from markupsafe import Markup

from grader.bank import Assignment, AuthoringError, Key, Problem
from grader.core.phrases import capitalised, joined
from grader.core.points import is_pending
from grader.core.records import AnswerResult, ProblemResult, StudentResult
from grader.reporting.pages.problem_html import diagrams_html, figure_html, key_html, prompt_html, statement_html
from grader.reporting.pages.solution_page import worked_html
from grader.reporting.question_wording import varying, with_symbols
from grader.reporting.templating import macros, out_of, render
from grader.reporting.typesetting.prose import inline_html


class _Asked(NamedTuple):
    """What every student with the same numbers is shown of a question."""

    prompt: str = ""
    key: str = ""
    worth_points: bool = False  # so that one marked out of 0 was dropped, and is not just for practice


class _Shown(NamedTuple):
    """The same, of a problem."""

    statement: str
    questions: dict[str, _Asked]
    worked: str = ""


class FeedbackPages:
    """`shows` is hints, key (also the right answers and the solved figure) or full (also the worked solution).

    Keep one for a class: what its students have in common is typeset once.
    """

    def __init__(self, assignment: Assignment, shows: str, self_check: bool = False) -> None:
        self._assignment, self._shows, self._self_check = assignment, shows, self_check
        self._with_key = shows in ("key", "full")
        self._problems = {problem.id: (number, problem) for number, problem in enumerate(assignment.problems, 1)}
        self._key = lru_cache(1024)(self._find_key)
        self._shown = lru_cache(1024)(self._typeset)
        self._figure = lru_cache(1024)(self._draw)
        self._row = lru_cache(16_384)(_marked_row)

    def page(self, student: StudentResult) -> str:
        kind = "self-check" if self._self_check else "feedback"
        return render(
            "feedback.html", title=self._assignment.title, kind=kind, student=student, body=self.body(student)
        )

    def body(self, student: StudentResult) -> Markup:
        """The total, then each problem."""
        open_answers = [answer for answer in student.answers if answer.verdict in ("manual", "unchecked")]
        unchecked = sum(answer.verdict == "unchecked" for answer in open_answers) if self._self_check else 0
        total = macros("answers").total(student, self._self_check, list(filter(is_pending, open_answers)), unchecked)
        answers = _by_problem(student.answers)
        results = (result for result in student.problems if result.problem in self._problems)
        return _joined([total, *(self._section(each, answers[each.problem], student.variant) for each in results)])

    def problem(self, student: StudentResult, problem: str) -> Markup:
        result = next(result for result in student.problems if result.problem == problem)
        return self._section(result, _by_problem(student.answers)[problem], student.variant)

    def _section(self, result: ProblemResult, answers: Sequence[AnswerResult], variant: int | None) -> Markup:
        number, problem = self._problems[result.problem]
        key = self._key(problem, variant)
        statement, asked, worked = self._shown(problem, key)
        all_right = not (result.summary or result.checks) and all(map(_is_plainly_right, answers))
        figure = self._figure(key, result.case, result.members, result.nodes) if key and not all_right else ""
        plots = _diagrams(key, result.case, answers) if key and self._with_key else ""
        unknown = _Asked()
        rows = _joined([self._row(answer, asked.get(answer.question, unknown)) for answer in answers])
        return macros("answers").marked_problem(
            number, problem.title, result, all_right, figure, statement, plots, rows, worked
        )

    def _find_key(self, problem: Problem, variant: int | None) -> Key | None:
        """The student's key.

        None where it has no solution, or their numbers are unknown: the nominal ones would mislead.
        """
        if variant is None and varying(self._assignment, problem):
            return None
        try:
            return self._assignment.key(problem, variant)
        except AuthoringError:
            return None

    def _typeset(self, problem: Problem, key: Key | None) -> _Shown:
        can_drop = not self._self_check and self._assignment.weights.get(problem.id, 1) > 0
        asked = {}
        for question in problem.questions:
            text = question.form.prompt
            prompt = prompt_html(key, text) if key else inline_html(with_symbols(text, problem.parameters))
            has_key = question.ask or question.answer or question.expect
            answer = key_html(key, question) if key and self._with_key and has_key else ""
            asked[question.id] = _Asked(prompt, answer, can_drop and question.form.points > 0)
        if key is None:
            return _Shown("", asked)
        return _Shown(statement_html(key), asked, worked_html(key) if self._shows == "full" else "")

    def _draw(self, key: Key, case: str, members: tuple[str, ...], nodes: tuple[str, ...]) -> Markup:
        """The figure. It is solved only beside the key, since states and the deformed shape are answers too."""
        if not (self._with_key or key.problem.structures[case].figure):
            case, members, nodes = "", (), ()  # The handout keeps this case back, as it would give an answer away.
        if not (svg := figure_html(key, case, self._with_key, members, nodes)):
            return svg
        places = ", and at ".join(
            f"{noun}{'s' * (len(ids) > 1)} {joined(sorted(ids, key=lambda name: (len(name), name)), len(ids))}"
            for noun, ids in (("element", members), ("node", nodes))
            if ids
        )
        return macros("answers").marked_figure(svg, capitalised(key.problem.structures[case].title), places)


def _diagrams(key: Key, case: str, answers: Sequence[AnswerResult]) -> Markup:
    """The diagrams, marked with each of the student's values that is not the key's."""
    differing = (answer for answer in answers if answer.verdict != "correct")
    return diagrams_html(key, case, {answer.question: answer.value for answer in differing if answer.value is not None})


def reading_page(student: StudentResult, title: str) -> str:
    kind = "how your answers were read"
    return render("feedback.html", title=title, kind=kind, student=student, body=reading_body(student))


def reading_body(student: StudentResult) -> Markup:
    """For a self-check that has no model: how each cell was read, and what is missing or unreadable."""
    rows = {problem: _joined(map(_reading_row, answers)) for problem, answers in _by_problem(student.answers).items()}
    return macros("answers").reading(student, rows)


def _reading_row(answer: AnswerResult) -> Markup:
    verdict = answer.verdict if answer.verdict in ("missing", "unreadable") else "read"
    remark = answer.feedback if answer.verdict in (verdict, "unchecked") else ""
    return macros("answers").row(answer, verdict, remark=remark)


def _marked_row(answer: AnswerResult, asked: _Asked) -> Markup:
    verdict = _verdict(answer, asked)
    mark = out_of(None if verdict == "manual" else answer.score, answer.max_score)
    # Once a person has settled an answer, the automatic remark on it may no longer be true.
    overruled = verdict == "marked" and (answer.verdict == "manual" or answer.score >= answer.max_score)
    remark, key = ("", "") if verdict == "dropped" else ("" if overruled else answer.feedback, asked.key)
    return macros("answers").row(answer, verdict, asked.prompt, mark, remark, key)


def _verdict(answer: AnswerResult, asked: _Asked) -> str:
    if asked.worth_points and not answer.max_score and answer.verdict != "unchecked":
        return "dropped"
    if answer.auto_score is not None:
        return "marked"
    return "partial" if answer.verdict == "wrong" and answer.score > 0 else answer.verdict


def _is_plainly_right(answer: AnswerResult) -> bool:
    return answer.verdict == "correct" and answer.score == answer.max_score and not (answer.comment or answer.feedback)


def _by_problem(answers: Iterable[AnswerResult]) -> dict[str, list[AnswerResult]]:
    grouped: dict[str, list[AnswerResult]] = {}
    for answer in answers:
        grouped.setdefault(answer.problem, []).append(answer)
    return grouped


def _joined(parts: Iterable[Markup]) -> Markup:
    """Markup's own join would escape each part again, which takes longer than making it."""
    return Markup("".join(parts))
