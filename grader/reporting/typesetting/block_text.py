"""Tables and matrices as lines for a console."""

import re
import textwrap
from collections.abc import Callable, Sequence

from grader.core.safe_text import printable
from grader.notation import to_text
from grader.reporting.typesetting.blocks import Block, Cell, Sentence, Symbol, Table

_WIDTH = 79
_ASCII = str.maketrans(
    {"α": "alpha", "Δ": "d", "Σ": "sum ", "σ": "stress", "θ": "theta", "φ": "phi", "μ": "u", "°": "deg", "′": "'"}
    | {"−": "-", "×": "x", "·": "*", "²": "^2", "³": "^3", "ᵀ": "^T", "…": "...", "–": "-"}
    | {"⁴": "^4", "⁻": "^-", "∞": "inf", "ν": "nu", "ε": "eps", "γ": "gamma", "τ": "tau", "ξ": "xi", "η": "eta"}
    | {"β": "beta", "π": "pi", "″": "''", "√": "sqrt", "±": "+-"}
    | dict(zip("₀₁₂₃₄₅₆₇₈₉", "0123456789", strict=True))
)


def block_lines(block: Block) -> list[str]:
    """Plain ASCII, but for what an author wrote in another script, so that any console can show it."""
    if isinstance(block, Sentence):
        block = "".join(map(str, block.parts))
    if isinstance(block, str):
        return textwrap.wrap(console_text(block), _WIDTH - 2)
    if isinstance(block, Table):
        header, *rows = _aligned([block.header, *block.rows], str.ljust)
        return [line.rstrip() for line in (header, "-" * len(header), *rows)]
    unit = f" ({block.unit})" if block.unit else ""
    lead = (f"{block.name}{unit} = " if block.name else "") + (f"{block.factor} ×" if block.factor else "")
    rows = _aligned(block.entries, str.rjust)
    labels = list(map(str, block.labels)) or [""] * len(rows)
    return [
        console_text(lead),
        *(console_text(f"  [ {row} ] {label}") for row, label in zip(rows, labels, strict=True)),
    ]


def console_text(text: str) -> str:
    return printable(re.sub(r"(?<=\d)°", " deg", text).translate(_ASCII), 10_000).rstrip()


def _aligned(rows: Sequence[Sequence[Cell]], pad: Callable[[str, int], str]) -> list[str]:
    texts = [[console_text(str(c) if isinstance(c, str | Symbol) else to_text(c)) for c in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    return ["  ".join(map(pad, row, widths)) for row in texts]
