"""Common LaTeX as plain notation."""

import re

from grader.core.patterns import regex
from grader.notation import units
from grader.notation.expressions.symbols import GREEK
from grader.notation.unreadable import MAX_NESTING, NotationError, too_deep

_TOKEN = regex(r"\\(?:begin|end)\s*\{\w+\*?\}(?:\[[lcr]\]|\{[lcr| ]+\})?|\\\\(?:\[\w+\])?|\\[A-Za-z]+|\\.|.", re.DOTALL)
_SPELLINGS = {
    "*": "times cdot ast",
    "/": "div per",
    "∞": "infty",
    "≈": "approx simeq sim cong",
    "±": "pm mp",
    "°": "circ degree textdegree",
    "°C": "celsius degreeCelsius",
    "^2": "squared",
    "^3": "cubed",
    "-": "textminus",
    ";": "cr",
    "[": "lbrack lbrace",
    "]": "rbrack rbrace",
    "↺": "circlearrowleft curvearrowleft",
    "↻": "circlearrowright curvearrowright",
    "→": "to implies rightarrow Rightarrow longrightarrow",
    "←": "leftarrow gets Leftarrow longleftarrow",
    "↑": "uparrow",
    "↓": "downarrow",
    "|": "vert lvert rvert",
    "<": "langle",
    ">": "rangle",
    "T": "top intercal",
    "l": "ell",
    "φ": "varphi",
    "ε": "varepsilon",
    "θ": "vartheta",
    "μ": "micro textmu upmu",
    " ": ", ; : quad qquad space thinspace",
    "": "! ( ) [ ] left right big Big bigg Bigg bigl bigr Bigl Bigr displaystyle textstyle rm bf it hline limits "
    "therefore nonumber",
}
_PLAIN = GREEK | {command: plain for plain, commands in _SPELLINGS.items() for command in commands.split()}
_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac", "sfrac", "nicefrac")
_UNPRINTED = regex(r"[hv]?phantom|[hv]space|(?:text)?color|label|tag")
_MIXED_NUMBER = regex(r"(?<![\w.,^])(?<!\^-)(\d+)(?:\\[,;!]| )?\\[dt]?frac ?(?:\{(\d+)\}|(\d)) ?(?:\{(\d+)\}|(\d))")
_ARGUMENT_OPTIONS = regex(r"(\\(?:SI|si|qty|num|unit))\[[^\]]*\]")
_STYLES = regex(r"text\w*|math\w+|operatorname|boxed|[mh]box|bm|boldsymbol|vec|underline|si|unit|num")
_DEGREE_SIGN = regex(r"\^\s*(?:°|\(°\))")
_ROUND_MATRIX = regex(r"(?:[(\[{]\s*)?⟦([^⟦⟧]*)⟧(?:\s*[)\]}])?")


def from_latex(text: str) -> str:
    """The text without LaTeX's commands. Text that has none comes back as it is."""
    if not re.search(r"[\\$]|[_^]\{|\{,\}", text):
        return text
    text = _MIXED_NUMBER.sub(_mixed_number, _ARGUMENT_OPTIONS.sub(r"\1", text))
    text = re.sub(r"&\s*(?==|\\approx)|\\\\\s*(?=&\s*=)", " ", text)  # an aligned chain of equations
    tokens = _TOKEN.findall(re.sub(r"\\(?:left|right)\.", "", text.replace("{,}", ",").replace("$", "")))
    tokens.reverse()
    plain = _until("", tokens, -1)
    return _DEGREE_SIGN.sub("°", _ROUND_MATRIX.sub(_bracketed, plain)).strip()


def _mixed_number(found: re.Match[str]) -> str:
    above, below = found[2] or found[3], found[4] or found[5]
    return f"({found[1]}+{above}/{below})" if float(above) < float(below) else found[0]


def _bracketed(matrix: re.Match[str]) -> str:
    """An environment is its own pair of brackets, and its rows end only at a double backslash."""
    before, after = matrix[0].split("⟦")[0], matrix[0].split("⟧")[1]
    body = " ".join(matrix[1].split())
    return f"[{body}]" if before and after else f"{before}[{body}]{after}"


def _next(tokens: list[str], depth: int) -> str:
    """Take one character, group or command with its arguments from the end of the reversed tokens."""
    if depth > MAX_NESTING:
        raise too_deep()
    token = tokens.pop()
    if token == "{":
        inside = _until("}", tokens, depth)
        return f"({inside})" if inside.strip() else ""
    if token == "_" and tokens:
        return "_" + re.sub(r"[\s,]", "", _argument(tokens, depth)) + ("" if tokens[-1:] != ["{"] else " ")
    if token == "^" and tokens[-1:] == ["{"]:
        power = _argument(tokens, depth).strip()
        ends_here = re.fullmatch(r"[-+]?\d+|T", power) and not (tokens and tokens[-1].isdigit())
        return f"^{power}" if ends_here else f"^({power})"
    if not token.startswith("\\"):
        return " " if token == "~" else token
    return _command(token[1:], tokens, depth)


def _command(name: str, tokens: list[str], depth: int) -> str:
    if name.startswith(("begin", "end")) and "{" in name:
        return "" if re.search("equation|align|math", name) else "⟦" if name[0] == "b" else "⟧"
    if name.startswith("\\"):
        return ";"
    if name in _FRACTIONS:
        return f"(({_argument(tokens, depth)})/({_argument(tokens, depth)}))"
    if name == "sqrt":
        if tokens[-1:] != ["["]:
            return f"(√({_argument(tokens, depth)}))"
        tokens.pop()
        root = _until("]", tokens, depth)
        return f"(({_argument(tokens, depth)})^(1/({root})))"
    if name in ("SI", "qty"):
        return f"{_argument(tokens, depth)} {_argument(tokens, depth)}"
    if _UNPRINTED.fullmatch(name):
        _argument(tokens, depth)
        return ""
    if name in ("square", "cubic", "ang"):
        return _argument(tokens, depth) + {"square": "^2 ", "cubic": "^3 ", "ang": "°"}[name]
    if name.endswith("matrix") and tokens[-1:] == ["{"]:
        return f"⟦{_argument(tokens, depth)}⟧"
    if name.isalpha() and name in units.spellings() and name not in _PLAIN:  # siunitx runs \newton\meter together
        return name + " " * (tokens[-1:] not in (["\\squared"], ["\\cubed"]))
    if _STYLES.fullmatch(name) and name not in _PLAIN:
        return _argument(tokens, depth)
    if name in ("Delta", "delta", "mu", "micro") and tokens[-1:] == [" "]:
        tokens.pop()  # the space only ends the command's name
    return _PLAIN.get(name, name)


def _argument(tokens: list[str], depth: int) -> str:
    while tokens and tokens[-1].isspace():
        tokens.pop()
    if not tokens:
        raise NotationError("A LaTeX command lacks its argument. Complete it, or type plain text such as P*L/(E*A).")
    if tokens[-1] != "{":
        return _next(tokens, depth + 1)
    tokens.pop()
    return _until("}", tokens, depth)


def _until(closer: str, tokens: list[str], depth: int) -> str:
    """All that is left of a group, or with no `closer` of the text. `\\over` divides the whole of it."""
    parts = [""]
    while tokens and tokens[-1] != closer:
        if tokens[-1] == r"\over":
            tokens.pop()
            parts.append("")
        else:
            parts[-1] += _next(tokens, depth + 1)
    if closer and not tokens:
        raise NotationError(f"A bracket is never closed. Add its '{closer}'.")
    del tokens[-1:]
    name, equals, parts[0] = parts[0].rpartition("=")
    return name + equals + (parts[0] if len(parts) == 1 else "/".join(f"({part})" for part in parts))
