"""Fill in the HTML templates. Every value is escaped unless it is wrapped in `markupsafe.Markup`."""

from functools import cache
from pathlib import Path

import jinja2

from grader.core.phrases import counted
from grader.core.points import points_text
from grader.core.safe_text import cell_text

_TEMPLATES = Path(__file__).with_name("templates")


def render(template_name: str, **values: object) -> str:
    """The page that a template in `templates/` gives for these values."""
    return _environment().get_template(template_name).render(values)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {"points": points_text, "counted": counted, "clean": cell_text}
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    return environment
