"""The pieces of a problem that the handout, the feedback and the solution have in common, as HTML."""

from html import escape

import numpy as np

from grader.bank import Key, Question
from grader.notation import parse_expression
from grader.reporting.figures import draw
from grader.reporting.given_data import given_data
from grader.reporting.question_wording import capitalised
from grader.reporting.typesetting.block_html import block_html, cell_html
from grader.reporting.typesetting.blocks import Grid, factored
from grader.reporting.typesetting.prose import inline_html, paragraphs_html


def prompt_html(key: Key, text: str) -> str:
    return inline_html(key.fill(text))


def statement_html(key: Key) -> str:
    return f'<div class="statement">{paragraphs_html(key.fill(key.problem.statement))}</div>'


def problem_html(key: Key, results: bool = False) -> str:
    """The statement, then the figure and data of each case. A case with no figure may give an answer away."""
    html = [statement_html(key)]
    for case, structure in key.problem.structures.items():
        if structure.figure or results:
            title = escape(capitalised(structure.title))
            data = "".join(map(block_html, given_data(key, case)))
            heading = f"<h3>{title}</h3>" if case else ""
            lead = "<p class=muted>As first given, except:</p>" if case and data else ""
            figure = f"<figure>{draw(key, case, results=results)}</figure>"
            html.append(f'<div class="model">{heading}{figure}<div class="given">{lead}{data}</div></div>')
    return "".join(html)


def key_html(key: Key, question: Question) -> str:
    """The right answer, with formulas typeset and matrices laid out."""
    form, value = question.form, key.plain(question)
    if form.symbols and value == question.expect and value.lower() != "unbounded":
        return f'<div class="scroll">{cell_html(parse_expression(value, key.problem.parameters))}</div>'
    if form.shape and not form.symbols and isinstance(value, list):
        factor, rows = factored(np.array(value))
        return block_html(
            Grid(None, factor, rows if len(form.shape) == 2 else [[row[0] for row in rows]], form.unit.text)
        )
    return prompt_html(key, key.text(question)) if form.kind in ("choice", "text") else escape(key.text(question))
