"""The instructor's pages: write, follow, bring files in, review and return."""

from grader.web.instructor import (
    bringing_in,
    deciding,
    editor,
    following,
    home,
    library,
    people,
    returning,
    reviewing,
    setting_up,
)

BLUEPRINTS = tuple(
    each.blueprint
    for each in (home, people, library, editor, setting_up, following, bringing_in, reviewing, deciding, returning)
)
