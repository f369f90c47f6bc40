"""`{parameter}` in a statement or a prompt, beside `$maths$`, whose braces belong to LaTeX."""

import re
from collections.abc import Callable

from grader.core.patterns import regex

MATHS = regex(r"(?<!\\)\$\$(.+?)\$\$|(?<!\\)\$(?!\s)([^$]+?)(?<!\s)\$", re.DOTALL)
_PLACEHOLDER = regex(r"\{([^\W\d]\w*)\}")
# In maths, braces straight after a command, a script mark or another group are that command's argument.
_IN_MATHS = regex(r"(?:(?:\\[A-Za-z]+|[_^}\]])\{\w*\}(?:\{\w*\})*)|" + _PLACEHOLDER.pattern)


def substitute(text: str, in_text: Callable[[str], str], in_maths: Callable[[str], str]) -> str:
    def plain(part: str) -> str:
        return _PLACEHOLDER.sub(lambda match: in_text(match[1]), part)

    parts, position = [], 0
    for maths in MATHS.finditer(text):
        parts += [
            plain(text[position : maths.start()]),
            _IN_MATHS.sub(lambda m: in_maths(m[1]) if m[1] else m[0], maths[0]),
        ]
        position = maths.end()
    return "".join([*parts, plain(text[position:])])


def embellished(text: str) -> list[str]:
    """The names in attempts such as {F:.1f} or {2*L}, which would reach students as they stand."""
    attempts = re.findall(r"\{([^{}]*[:*/][^{}]*)\}", MATHS.sub("", text))
    return [name for attempt in attempts for name in re.findall(r"[^\W\d]\w*", attempt)]


def inserted_in(text: str) -> frozenset[str]:
    """The names in braces, in maths or outside it."""
    in_maths = (name for maths in MATHS.finditer(text) for name in _IN_MATHS.findall(maths[0]) if name)
    return frozenset((*outside_maths(text), *in_maths))


def outside_maths(text: str) -> list[str]:
    """The names in braces that cannot be LaTeX's, and so must be parameters."""
    return _PLACEHOLDER.findall(MATHS.sub(" ", text))
