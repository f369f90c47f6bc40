"""Fills in the HTML templates. Every value is escaped unless it is `markupsafe.Markup`.

`templates/parts/` holds macros with no inline style or script, so that a server with a strict content policy can put
them into its own pages. The templates beside it wrap them into pages that stand alone as one file.
"""

from functools import cache
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from grader.core.phrases import counted
from grader.core.points import points_text
from grader.core.safe_text import cell_text
from grader.reporting.typesetting.prose import cell_html, paragraphs_html

_TEMPLATES = Path(__file__).with_name("templates")
_STYLES = ("base", "problem", "answers", "handout", "solution", "class")


def render(template_name: str, **values: object) -> str:
    """The page that a template in `templates/` gives for these values."""
    return _environment().get_template(template_name).render(values)


@cache
def macros(name: str) -> Any:
    """The macros of `templates/parts/NAME.html`, as functions that return Markup."""
    return _environment().get_template(f"parts/{name}.html").module


@cache
def stylesheet(*names: str) -> Markup:
    """These files of `templates/styles/`; by default, all that the parts need."""
    return Markup("".join((_TEMPLATES / "styles" / f"{name}.css").read_text("utf-8") for name in names or _STYLES))


def out_of(score: float | None, max_score: float) -> str:
    return f"{'–' if score is None else points_text(score)} / {points_text(max_score)}" if max_score else ""


def _without_controls(value: object) -> object:
    return cell_text(value) if type(value) is str else value


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        finalize=_without_controls,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.globals["stylesheet"] = stylesheet
    environment.filters |= {"points": points_text, "out_of": out_of, "counted": counted}
    environment.filters |= {"cell": cell_html, "paragraphs": paragraphs_html}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment
