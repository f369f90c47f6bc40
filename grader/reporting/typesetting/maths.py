"""LaTeX as MathML and as plain Unicode. What is not sound LaTeX is shown as it was written."""

import re
import unicodedata
from functools import lru_cache
from html import escape, unescape
from xml.etree.ElementTree import Element

from grader.core.safe_text import cell_text

# LaTeX can also ask for links and styles, which would let a page reach the network.
_ATTRIBUTES = re.compile(
    r"accent(under)?|column(align|spacing)|displaystyle|fence|form|linethickness|[lr]space|m(ax|in)size|mathvariant"
    r"|movablelimits|notation|scriptlevel|stretchy|width"
)
_CHILDREN = {"mfrac": 2, "mroot": 2, "msub": 2, "msup": 2, "mover": 2, "munder": 2, "msubsup": 3, "munderover": 3}
_FUNCTION = re.compile(r"[a-z]{2,}")
_RAISED = dict(zip("0123456789+−-nT∘′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻ⁿᵀ°′", strict=True))
_LOWERED = dict(zip("0123456789", "₀₁₂₃₄₅₆₇₈₉", strict=True))
_ACCENTS = {"¯": "\u0304", "―": "\u0304", "^": "\u0302", "~": "\u0303", "˙": "\u0307", "→": "\u20d7"}
_RELATIONS = frozenset("=<>≤≥≠≈≡→")


def latex_html(latex: str, display: bool) -> str:
    tree = _parsed(latex)
    if tree is None:
        return escape(cell_text(latex))
    body = "".join(map(_mathml, tree))
    return f'<math display="block">{body}</math>' if display else f"<math>{body}</math>"


def latex_text(latex: str) -> str:
    tree = _parsed(latex)
    return latex if tree is None else _linear(tree).strip()


@lru_cache(maxsize=4096)
def _parsed(latex: str) -> Element | None:
    from latex2mathml.converter import convert_to_element

    try:
        tree = convert_to_element(latex)
    except Exception:  # It has an error class for each fault and no common one, and some faults are IndexErrors.
        return None
    for node in tree.iter():
        unknown_command = node.tag == "mi" and (node.text or "").startswith("\\")
        if unknown_command or len(node) != _CHILDREN.get(node.tag, len(node)):
            return None
    return tree


def _text(node: Element) -> str:
    return cell_text(unescape(node.text or ""))


def _mathml(node: Element) -> str:
    text, attributes = _text(node), {name: value for name, value in node.items() if _ATTRIBUTES.fullmatch(name)}
    if node.tag == "mi" and _FUNCTION.fullmatch(text):
        return f'<mo lspace="0.1em" rspace="0.17em">{text}</mo>'
    if node.tag == "mi" and len(text) == 1 and "Α" <= text <= "Ω":
        attributes["mathvariant"] = "normal"
    written = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
    return f"<{node.tag}{written}>{escape(text)}{''.join(map(_mathml, node))}</{node.tag}>"


def _linear(node: Element) -> str:
    parts = [_linear(child) for child in node]
    match node.tag:
        case "mfrac":
            return "/".join(map(_grouped, parts))
        case "msqrt":
            return "√" + _grouped("".join(parts))
        case "mroot":
            return f"{_grouped(parts[0])}^(1/{parts[1]})"
        case "mover" if parts[1].strip() in _ACCENTS:
            return parts[0] + _ACCENTS[parts[1].strip()]
        case "msub" | "munder" | "msup" | "mover" | "msubsup" | "munderover":
            below = _script(parts[1], _LOWERED, "_") if node.tag not in ("msup", "mover") else ""
            above = _script(parts[-1], _RAISED, "^") if node.tag not in ("msub", "munder") else ""
            return parts[0].rstrip() + below + above + (" " if parts[0].endswith(" ") else "")
        case "mtable" | "mtr":
            return ("; " if node.tag == "mtable" else ", ").join(parts)
        case "mspace":
            return " "
    # Bold and script letters are characters of their own, which a spreadsheet's fonts lack.
    text = "".join(unicodedata.normalize("NFKC", c) if c > "\uffff" else c for c in _text(node))
    if text in _RELATIONS or (node.tag != "mtext" and _FUNCTION.fullmatch(text)):
        return f" {text} "
    return ", " if text == "," else text + "".join(parts)


def _script(text: str, table: dict[str, str], mark: str) -> str:
    text = text.strip()
    if all(character in table for character in text):
        return "".join(table[character] for character in text)
    return mark + (text if text.isalnum() else f"({text})")


def _grouped(text: str) -> str:
    text = text.strip()
    return text if re.fullmatch(r"[\d.]+|\w[₀-₉]*", text) else f"({text})"
