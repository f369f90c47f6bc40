"""Cut cleaned text into tokens."""

import re
from typing import NamedTuple

from grader.core.patterns import regex
from grader.notation.expressions.tree import Node

_TOKEN = regex(
    r"""(?P<space>\s*)(?:
      (?P<number>(?:[0-9]+(?:\.(?![K°])[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)
    | (?P<word>°[CFKRcf](?![^\W\d])|[^\W\d]\w*|[°%‰"'\#∞√])
    | (?P<sign><=|>=|==|!=|\S)
    )""",
    re.VERBOSE,
)


class Token(NamedTuple):
    """The tokenizer gives `number`, `word`, `sign` and `end`; a vocabulary turns the first two into the rest."""

    kind: str  # or: value (a number or a name), unit, function
    text: str
    start: int = 0
    spaced: bool = False  # a space stands before it
    node: Node | None = None  # of a value or a unit


def tokenize(text: str) -> list[Token]:
    tokens = []
    for match in _TOKEN.finditer(text.rstrip()):
        kind = str(match.lastgroup)
        tokens.append(Token(kind, match[kind], match.start(kind), bool(match["space"])))
    return [*tokens, Token("end", "", len(text))]
