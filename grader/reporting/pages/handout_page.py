"""problems.html: the page that students work from. It holds no answer."""

import math
import re
from collections.abc import Iterable
from html import escape

from grader.bank import Assignment, Key, Question
from grader.core.points import points_text
from grader.core.records import Person
from grader.notation import Name
from grader.reporting.pages.problem_html import problem_html, prompt_html
from grader.reporting.question_wording import dof_order, shape_words, varying, word_options
from grader.reporting.templating import render
from grader.reporting.typesetting.block_html import cell_html
from grader.reporting.typesetting.prose import quantity_html


def handout_page(assignment: Assignment, person: Person | None = None) -> str:
    """With variants and no person, the page asks for a student id and then shows that student's numbers."""
    variant = assignment.variant_of(person.id) if person else None
    store, problems, points = _Renderings(assignment), [], assignment.points()
    for problem in assignment.problems:
        body = ""
        if assignment.variants and not person and varying(assignment, problem):
            store.add(assignment.key(problem, number) for number in range(1, assignment.variants.count + 1))
        else:
            body = _body(assignment, assignment.key(problem, variant))
        problems.append((problem, sum(points[problem.id, question.id] for question in problem.questions), body))
    structures = [structure for problem in assignment.problems for structure in problem.structures.values()]
    return render(
        "handout.html",
        assignment=assignment,
        person=person,
        problems=problems,
        total=sum(points.values()),
        dimensions=max(structure.dimensions for structure in structures),
        distributed=any(element.q for structure in structures for element in structure.elements.values()),
        forms=[question.form for problem in assignment.problems for question in problem.questions],
        stored={"pieces": list(store.pieces), "problems": store.problems} if store.problems else None,
    )


class _Renderings:
    """Each distinct rendering of a problem once, as a list of the tags that it is made of, each of those once too."""

    def __init__(self, assignment: Assignment) -> None:
        self._assignment = assignment
        self.pieces: dict[str, int] = {}
        self.problems: list[dict[str, list]] = []

    def add(self, keys: Iterable[Key]) -> None:
        """One problem, from its key in each variant."""
        numbers: dict[Key, int] = {}
        by_variant = [numbers.setdefault(key, len(numbers)) for key in keys]
        split = (re.split(r"(?=<[^/])", _body(self._assignment, key)) for key in numbers)
        renderings = [[self.pieces.setdefault(piece, len(self.pieces)) for piece in pieces] for pieces in split]
        self.problems.append({"renderings": renderings, "byVariant": by_variant})


def _body(assignment: Assignment, key: Key) -> str:
    weight = assignment.weights.get(key.problem.id, 1.0)
    rows = "".join(
        f"<tr><th><code>{escape(question.id)}</code><td>{_asked(key, question)}<td>{_answer_form(question)}"
        f"<td class=number>{points_text(question.form.points * weight)}"
        for question in key.problem.questions
    )
    header = "<tr><th>Id<th>Question<th>Unit or form<th class=number>Points"
    return f'{problem_html(key)}<table class="questions"><thead>{header}<tbody>{rows}</table>'


def _asked(key: Key, question: Question) -> str:
    form = question.form
    html = prompt_html(key, form.prompt)
    if form.kind == "choice":
        choices = (f"<li><b>{escape(name)}</b> {prompt_html(key, text)}" for name, text in form.options.items())
        html += f'<ul class="choices">{"".join(choices)}</ul>'
    if math.prod(form.shape) > 1:
        order = dof_order(key, question)
        words = f", in the order {', '.join(map(cell_html, order))}" if order else ""
        if any(symbol.letter == "u′" for symbol in order):
            words += " (<var>u′</var> is along the slope)"
        html += f"<small>{shape_words(form.shape)}{words}</small>"
    return html


def _answer_form(question: Question) -> str:
    form = question.form
    if form.symbols:
        return "formula in " + ", ".join(cell_html(Name(symbol)) for symbol in form.symbols)
    if options := word_options(form):
        return escape(" / ".join(options))
    words = {"set": "a list, or “none”", "text": "in words", "number": "a number"}
    return quantity_html(form.unit.text) or words.get(form.kind, "numbers")
