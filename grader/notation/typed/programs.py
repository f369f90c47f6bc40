"""Strip what a program prints round a value: prompts, headers, constructors and its own spelling of numbers."""

import re

from grader.core.patterns import regex
from grader.notation.unreadable import NotationError

_PROMPT = regex(r"(?m)^[ \t]*(?:>>>?|(?:octave|julia)[:\w]*>|In ?\[\d+\]:=?|\(%i\d+\)|>(?=.*;$))[ \t]*(.*)\n?")
_TYPE = r"(?:sparse |complex )?(?:double|single|logical|sym(?:bolic)?|int\d+|matrix|vector|array)\b"
_SIZE = regex(r"(?:^|(?<==))\s*(\d+) ?[*x] ?(\d+)\s+(?:10\^?(-?\d+) ?[*x]\s+)?(?=[-\d.])")
_COLUMNS = regex(r"Columns? \d+(?: (?:through|and|to) \d+)?:?")
_FRACTION_BAR = regex(r"(.++)\n(.*= *)?(- )?-+\n(.+)")
_PLAIN = regex(r"(?!logical)[A-Za-z]+|\[?-?\d[-+\d.e,; ]*(?<=\d)\]?|-?[\d.]+ ?(?!mat)[A-Za-z]{1,3}(?: \([TC]\))?")
_REWRITES = [
    (regex(pattern), plain)
    for pattern, plain in (
        # Labels of output, and headers.
        (r"^'{3}\w*\n|\n'{3}$", ""),
        (r"(?m)^(?:Out ?\[\d*\](?://\w+)?[:=]|\(%o\d+\)|\[1\](?= +-?\d))", ""),
        (rf"(?i)(?:^|(?<==))\s*(?:(?:\d+[*x]\d+|\d+-element) (?:{_TYPE} ?)+(?:\{{\w+\}})?:?|logical\b)", " "),
        (r"(?<==)\s*\(sym(?: \d+[*x]\d+ matrix)?\)|Diagonal Matrix|Compressed Column Sparse \(.*\)", " "),
        (r"<Compressed Sparse[^>]*>|Coords\s+Values|\[,\d+\]|(?m:^\[\d+,\])", " "),
        (r"(?m)^\|[-:| ]+\|\n", ""),
        (r"(?<=\d)\\(?=-?\d)", " "),  # between the columns of a spreadsheet's array
        # Constructors, with their sizes and options.
        (r"(?i)\b(?:math|np|numpy|sp|sympy|sym|smp)\.(?=[a-z]{2})", ""),
        (r"(?<=True|alse)_|,\s*(?:dtype|shape|storage|datatype|order|precision) ?= ?(?:\(.*?\)|[\w\[\]]+)", ""),
        (r" ?// ?(?:\w+Form|N|\w*Simplify)\b", ""),
        (r"\b(?:float|int)\d+\(([^()]*)\)|\b(?:Float|Decimal|Integer|mpf|Symbol)\('?([^()']*)'?\)", r"\1\2"),
        (r"\b(?:Rational|Fraction)[(\[](-?\d+), ?(\d+)[)\]]", r"(\1/\2)"),
        (r"""<?Quantity[(\[]([^,]{1,40}), ?["']([^"']*)["'][)\]]>?""", r"\1 \2"),
        (r"(?:Units:-)?Unit\('?([^()']*)'?\)", r" \1"),
        (r"\bEq\((\w+), (.*)\)", r"\1 = \2"),
        (r"\\[pb]?matrix(?=\()", "■"),
        (r"\bMatrix\(\d+, ?\d+, ?\[([^\[\]]*)\]\)", r"\1"),
        (r"\b(Matrix|Vector)(?:\[\w+\])?\((?:\d+, ?){1,2}(?=[\[{])", r"\1("),
        (r"(?s)\b(?:\w*Matrix|Vector(?:\[\w+\])?|[Aa]rray|matrix|vector|mat) ?\((.*)\)", r"(\1)"),
        (r"(?s)\b(?:Matrix|Table)Form\[(.*)\]", r"\1"),
        (r"(?i)\b(?:matrix|vector|array|mat) ?(?=\[)", ""),
        (r"(?s)^[\[{]+ ?(\w+) ?(?:->|→|:) ?([^,]*?)[\]}]+$", r"\1 = \2"),
        (r"\b(Sqrt|Abs|Exp|Log|Sin|Cos|Tan|Sec|Csc|Cot)\[((?:[^\[\]]|\[[^\[\]]*\])*)\]", r"\1(\2)"),
        (r"\\\[([A-Z][a-z]+)\]", r" \1 "),
        (r"Subscript\[ ?(\w+) ?, ?(\w+)\]", r"\1_\2"),
        # Word's equation editor.
        (r"〖([^〖〗]*)〗(?=[\^_])", r" \1"),  # the brackets are invisible, so 〖2×10〗^5 looks like 2×10⁵
        (r"〖([^〖〗]*)〗", r"(\1)"),
        (r"[├┤▒]|(?<=[■█])\d(?=\()|#\(\d+\)$", ""),
        (r"""(?<=[\d)\] ])"( ?[^\W\d][^"]*)"(?!\w)""", r" \1"),
        # Numbers, as Mathematica and calculators show them.
        (r"(?<=[\d.])\*\^(?=[-+]?\d)", "e"),
        (r"(?<=[\d.]) ?(?:(?i:exp) ?(?=[-+]?\d)|EXP ?(?=\()|_x_?10\^?)", "e"),
        (r"(?<=\d)[⌟┘」](\d{1,9})[⌟┘」]", r" \1/"),
        (r"(\.\d*)(?:\\(?:overline|bar|dot)\{(\d+)\}|(\d)(?:[\u0305\u0307]| recurring))", r"\1" + r"\2\3" * 6),
        (r"(?<=\d)[⌟┘」](?=\d)", "/"),
        (r"(?<=[\d.]) ?[-+] ?0(?:\.0*)?(?:e\+00)?[ij]\b", ""),
    )
]


def from_program(text: str) -> str:
    """The value as a person would type it. Text that no program printed comes back as it is."""
    if _PLAIN.fullmatch(text):  # Nearly every cell is, and is spared the rules.
        return text
    # Of a transcript, the output counts. With no output, the commands are the answer.
    output = _PROMPT.sub(lambda line: "" if line[1].count("[") == line[1].count("]") else line[1] + "\n", text)
    text = output if output.strip() else _PROMPT.sub(r"\1\n", text)
    for pattern, plain in _REWRITES:
        text = pattern.sub(plain, text).strip()
    return _without_bar(_without_size(_join_columns(text)))


def _lines(text: str) -> list[str]:
    return [line.strip() for line in text.split("\n") if line.strip()]


def _join_columns(text: str) -> str:
    """MATLAB prints a wide matrix in blocks, each under `Columns 1 through 6`."""
    head, *blocks = _COLUMNS.split(text)
    if len(blocks) < 2:
        return text
    first, *others = map(_lines, blocks)
    tail = others[-1][len(first) :]  # a unit, typed under the last block
    if any(len(block) != len(first) for block in others[:-1]) or len(others[-1]) < len(first):
        raise NotationError("The blocks of columns differ in their number of rows. Paste the whole matrix again.")
    return "\n".join([head.strip(), *map("  ".join, zip(first, *others, strict=False)), *tail]).strip()


def _without_size(text: str) -> str:
    """The `3×1` over a matrix is its size if that many numbers follow it."""
    if size := _SIZE.search(text):
        count = len(re.findall(r"(?<!\S)-?[\d.][\d.eE+-]*(?![^\s,;])(?! \*)", text[size.end() :]))
        if count == int(size[1][:4]) * int(size[2][:4]) > 1:
            factor = f"1e{size[3]} *\n" if size[3] else ""
            return text[: size.start()] + factor + text[size.end() :]
    return text


def _without_bar(text: str) -> str:
    """A fraction that is drawn on three lines. Anything taller has lost its alignment in the cell."""
    lines = "\n".join(_lines(text))
    if (drawn := _FRACTION_BAR.fullmatch(lines)) and not re.search(r"  |\d \d|=", drawn[1] + "\n" + drawn[4]):
        return f"{drawn[2] or ''}{drawn[3] or ''}({drawn[1]})/({drawn[4]})"
    if "\n" in lines and re.search(r"---|___|\n-+\n", lines):
        raise NotationError("This is drawn over several lines. Type it on one line, as in P*L^3/(3*E*I).")
    return text
