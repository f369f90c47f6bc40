"""The pieces of a problem that the handout, the feedback and the solution have in common, as HTML."""

import math
from collections.abc import Mapping

import numpy as np
from markupsafe import Markup, escape

from grader.bank import Form, Key, Question
from grader.core.phrases import capitalised
from grader.notation import Name, parse_expression
from grader.reporting.figures import diagrams, draw
from grader.reporting.given_tables import given_data
from grader.reporting.question_wording import dof_order, shape_words, unit_grid, unit_words, word_options
from grader.reporting.templating import macros
from grader.reporting.typesetting.blocks import Grid, factored
from grader.reporting.typesetting.prose import inline_html

_LARGEST_UNIT_GRID = 6  # a wider one would not fit on paper


def prompt_html(key: Key, text: str) -> Markup:
    return inline_html(key.fill(text))


def statement_html(key: Key) -> Markup:
    return macros("problem").statement(key.fill(key.problem.statement))


def problem_html(
    key: Key, results: bool = False, *, case: str = "", members: tuple[str, ...] = (), nodes: tuple[str, ...] = ()
) -> Markup:
    """The statement, then the figure and data of each case. `members` and `nodes` are marked in that of `case`."""
    parts = [statement_html(key)]
    for name, structure in key.problem.structures.items():
        if structure.figure or results:  # A case with no figure may give an answer away.
            figure = figure_html(key, name, results, *((members, nodes) if name == case else ((), ())))
            given = given_data(key, name) if key.problem.given_data else []
            parts.append(macros("problem").model(name, capitalised(structure.title), figure, given))
            parts += [diagrams_html(key, name)] if results else []
    return Markup().join(parts)


def diagrams_html(key: Key, case: str, own: Mapping[str, float] | None = None) -> Markup:
    """The diagrams, which only a page that shows the key may hold. `own` has a student's values, by question."""
    return macros("problem").panels(diagrams(key, case, own), "At the sample values." * bool(key.problem.symbolic))


def figure_html(key: Key, case: str, results: bool, members: tuple[str, ...], nodes: tuple[str, ...]) -> Markup:
    """The author's image stands for the model's figure, except where that is to show the results."""
    problem = key.problem
    has_model = bool(problem.structures[case].nodes)
    if problem.image and not case and not (results and has_model):
        return macros("problem").image(problem.image)
    return Markup(draw(key, case, results=results, members=members, nodes=nodes) if has_model else "")


def question_html(key: Key, question: Question) -> Markup:
    """The prompt, with its choices, or the shape and order of its entries."""
    form = question.form
    choices = {name: prompt_html(key, text) for name, text in form.options.items()} if form.kind == "choice" else {}
    shape = shape_words(form.shape) if math.prod(form.shape) > 1 else ""
    units = unit_grid(form)
    grid = _as_grid(form, "", units, "") if units and max(form.shape) <= _LARGEST_UNIT_GRID else None
    return macros("problem").question(prompt_html(key, form.prompt), choices, shape, dof_order(key, question), grid)


def answer_form_html(question: Question) -> Markup:
    """The unit of the answer, or what else it should look like."""
    form = question.form
    return macros("problem").answer_form(form, unit_words(form), list(map(Name, form.symbols)), word_options(form))


def key_html(key: Key, question: Question) -> Markup:
    """The right answer, with formulas typeset and matrices laid out."""
    form, value = question.form, key.plain(question)
    if form.symbols and value == question.expect and value.lower() != "unbounded":
        return macros("blocks").formula(parse_expression(value, key.problem.parameters))
    if form.shape and not form.symbols and isinstance(value, list):
        factor, rows = factored(np.array(value))
        return macros("blocks").block(_as_grid(form, factor, rows, unit_words(form)))
    return prompt_html(key, key.text(question)) if form.kind in ("choice", "text") else escape(key.text(question))


def _as_grid(form: Form, factor: str, rows: list[list[str]], unit: str) -> Grid:
    """A vector lies flat, to save room."""
    return Grid(None, factor, rows if len(form.shape) == 2 else [[row[0] for row in rows]], unit)
