"""problems.html: the page that students work from. It holds no answer."""

import re
from collections.abc import Iterable

from markupsafe import Markup

from grader.bank import Assignment, Key
from grader.bank.quantities.quantity import Sign
from grader.core.records import Person
from grader.reporting.figures import conventions
from grader.reporting.pages.problem_html import answer_form_html, problem_html, question_html
from grader.reporting.question_wording import varying
from grader.reporting.templating import macros, render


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
    return render(
        "handout.html",
        assignment=assignment,
        person=person,
        problems=problems,
        total=sum(points.values()),
        guide=guide_html(assignment),
        stored={"pieces": list(store.pieces), "problems": store.problems} if store.problems else None,
    )


def guide_html(assignment: Assignment) -> Markup:
    """The signs, and how to type the kinds of answer that this assignment has."""
    structures = [structure for problem in assignment.problems for structure in problem.structures.values()]
    questions = [question for problem in assignment.problems for question in problem.questions]
    quantities = (reference.quantity for question in questions for reference in question.references)
    numberings = (
        key.instance.solution(case).numbering
        for key in assignment.keys_of(None)
        for case, structure in key.problem.structures.items()
        if structure.elements
    )
    return macros("problem").guide(
        freedoms={name for each in numberings for node in each.nodes for name in each.freedoms_at(node)},
        # The signs of what belongs to a node follow from its freedoms.
        rules=dict.fromkeys(
            each.sign.rule for each in quantities if each.subject != "node" and each.sign.rule != Sign().rule
        ),
        given={name for structure in structures for element in structure.elements.values() for name in element.values},
        conventions=conventions(assignment.keys_of(None)),
        forms=[question.form for question in questions],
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
        split = (re.split(r"(?=<[^/])", str(_body(self._assignment, key))) for key in numbers)
        renderings = [[self.pieces.setdefault(piece, len(self.pieces)) for piece in pieces] for pieces in split]
        self.problems.append({"renderings": renderings, "byVariant": by_variant})


def _body(assignment: Assignment, key: Key) -> Markup:
    weight = assignment.weights.get(key.problem.id, 1.0)
    rows = [(q.id, question_html(key, q), answer_form_html(q), q.form.points * weight) for q in key.problem.questions]
    return problem_html(key) + macros("problem").questions(rows)
