"""An answer that is a formula, or a matrix of formulas."""

import re
from functools import lru_cache

from grader.core.patterns import regex
from grader.notation import units
from grader.notation.ambiguity import Decisions
from grader.notation.answers.arithmetic import check_kind
from grader.notation.answers.formula_parser import alphabet_of, join_symbols, parse_formula
from grader.notation.answers.matrix.arrangement import Grid, Vocabulary, arrange, fits, length_of, read_entries
from grader.notation.answers.number import ZERO_WORDS
from grader.notation.expressions.author_parser import parse_unit
from grader.notation.expressions.parser import INFINITY, number
from grader.notation.expressions.plain_text import starts_negative, to_text
from grader.notation.expressions.symbols import Alphabet
from grader.notation.expressions.tree import Binary, Matrix, Negate, Node, Number
from grader.notation.readings import Context, EntryDecisions, Formula, Reader, every_reading, one_of_several
from grader.notation.typed.cell_text import Cell, text_of
from grader.notation.typed.statements import is_unbounded, plain_cell, read_statement
from grader.notation.unreadable import MAX_VALUE_LENGTH, NotationError, check_length, quote

_ZERO = regex(rf"(?i){ZERO_WORDS}")
# A formula, and then what it comes to with the problem's numbers.
_WORKED_OUT = regex(
    r"((?:[^=≈]*=)?[^=≈]*[*/][^=≈]*?) ?[=≈] ?[-+]?(?=[0.,]*[1-9])[\d.,]+(?:[eE][-+]?\d+)? ?([^\W\d][\w/^]*|)"
)
_STATED_AGAIN = regex(r"(.*[^-+*/^(\s]) \((?:[=≈] ?)?-?[\d.]++(?:e-?\d+)?+ ?([^-+()]+)\)")  # P/2 (0.5P)
_TWO_LINES = regex(r"(.*[\w)])\n([\w(].*)")
_ENDS_IN_NUMBER = regex(r"(?<![\w^.])[\d.]+$")
_LAST_UNIT = regex(
    r"(?:^|(?<=[^\s*/^+-]) |(?<=\d))(?P<bare>[^\W\d][\w/^]*)$|(?<![*/^+-]) ?[(\[](?P<held>[\w/^ ]+)[)\]]$"
)


def read_formula(
    cell: Cell, symbols: tuple[str, ...], context: Context, shape: tuple[int, ...] = (), grid: Grid = ()
) -> tuple[Formula, ...]:
    """The ways to read a formula, likeliest first: `PL/EA` is (PL)/(EA) before it is (PL/E)A.

    With a `shape` the tree is a Matrix, with any common factor worked into its entries. A vector is one row.
    """
    return _readings(cell, tuple(symbols), context, tuple(shape), tuple(map(tuple, grid)))


@lru_cache(maxsize=2048)
def _readings(
    cell: Cell, symbols: tuple[str, ...], context: Context, shape: tuple[int, ...], grid: Grid
) -> tuple[Formula, ...]:
    alphabet = alphabet_of(symbols)

    def read(reader: Reader) -> Formula:
        formula = _matrix(cell, grid, shape, alphabet, reader) if shape else _single(cell, alphabet, reader)
        return formula._replace(note=reader.note, doubt=reader.doubt)

    by_text: dict[str, Formula] = {}
    for formula in every_reading(read, context, length_of(cell, grid)):
        by_text.setdefault(formula.shown, formula)
    first, *others = by_text.values()
    typed = "The grid" if grid else str(cell)
    return first, *(other._replace(note=one_of_several(typed, other.shown, other.note)) for other in others)


def _single(cell: Cell, alphabet: Alphabet, reader: Reader) -> Formula:
    if not isinstance(cell, str):
        tree = _number(cell)
        return Formula(tree, to_text(tree))
    text = join_symbols(plain_cell(cell), alphabet)
    if is_unbounded(text):
        return Formula(INFINITY, "unbounded")
    if (worked := _WORKED_OUT.fullmatch(text)) and (
        _is_unit(worked[2], alphabet) or not (worked[2] or reader.decide("worked out"))
    ):
        text = worked[1]
    text, sign = read_statement(text, reader, alphabet.spells)
    if is_unbounded(text):
        return Formula(INFINITY, "unbounded")
    again = _STATED_AGAIN.fullmatch(text)
    if again and (_is_unit(again[2], alphabet) or "." in text[again.end(1) :]):
        reader.guess(f"{quote(text)} may give two values.", "Give one formula.")
        text = text if reader.decide("stated twice") else again[1]
    if lines := _TWO_LINES.fullmatch(text):  # a copied fraction loses its bar
        reader.guess("The formula stands on two lines.", "Type it on one, with / for a fraction.")
        text = text if reader.decide("two lines") else f"({lines[1]})/({lines[2]})"
    text = "0" if _ZERO.fullmatch(text) else _without_unit(text, alphabet, reader) or text
    # With many slashes the limit cuts the mixed readings off, so all of them the other way is one early choice.
    in_step = text.count("/") > 2 and reader.decide("in step")
    tree = parse_formula(text, alphabet, reader, _SecondOptions() if in_step else reader.decisions)
    typed_sign = _sign(tree)
    conflict = typed_sign < 0 < sign
    # A difference that is marked C may be the size of the compression, or the force with its sign.
    if sign < 0 and (typed_sign > 0 or (not typed_sign and starts_negative(tree) == bool(reader.decide("label")))):
        tree = tree if _is_zero(tree) else Negate(tree)
    return Formula(tree, to_text(tree), conflict=conflict)


class _SecondOptions(Decisions):
    """Always the second option."""

    def among(self, count: int) -> int:
        return min(1, count - 1)


def _number(cell: float) -> Node:
    text = text_of(cell)
    if not text[-1].isdigit():
        raise NotationError("The cell holds no finite number. Type the formula in it.")
    return Negate(number(text[1:])) if text[0] == "-" else number(text)


def _is_zero(node: Node) -> bool:
    return isinstance(node, Number) and not node.value


def _sign(node: Node) -> int:
    """The sign that a formula has when its symbols are positive, or 0 where that depends on their sizes."""
    match node:
        case Negate(operand):
            return 0 if _is_zero(operand) else -_sign(operand)
        case Binary("*" | "/", left, right):
            return _sign(left) * _sign(right)
        case Binary("+" | "-" as op, left, right):
            first = _sign(left)
            return first if first == _sign(right) * (1 if op == "+" else -1) else 0
    return 1


def _without_unit(text: str, alphabet: Alphabet, reader: Reader) -> str:
    """A formula needs no unit, but may be given one: `PL/EA [m]`. In `P/EA*500 mm` it is the last number's own."""
    check_length(text, MAX_VALUE_LENGTH)
    last = _LAST_UNIT.search(text)
    if not last or not _is_unit(unit := last["bare"] or last["held"], alphabet):
        return text
    rest = text[: last.start()].strip()
    if last["bare"] and _ENDS_IN_NUMBER.search(rest) and reader.decide("own unit"):
        return text
    if reader.context.unit.text and not reader.context.entry_units:
        check_kind(parse_unit(unit), reader.context)
    return rest


def _is_unit(text: str, alphabet: Alphabet) -> bool:
    words = re.findall(r"[^\W\d]+", text)
    if all(alphabet.splits(word) for word in words) or any(len(word) == 1 and word not in "mN" for word in words):
        return False
    try:
        parse_unit(text)
    except NotationError:
        return False
    return all({word, word.removesuffix("s")} & units.spellings().keys() for word in words)


def _matrix(cell: Cell, grid: Grid, shape: tuple[int, ...], alphabet: Alphabet, reader: Reader) -> Formula:
    def entry(typed: Cell) -> Node:
        if not isinstance(typed, str):
            return _number(typed)
        return parse_formula(join_symbols(typed, alphabet), alphabet, reader, EntryDecisions(reader))

    arrangement = arrange(cell, grid, shape, reader, Vocabulary(lambda piece: False, alphabet.spells))
    arrangement = arrangement._replace(after=_without_unit(arrangement.after, alphabet, reader))
    rows = read_entries(arrangement.rows, entry)
    if fits(rows, shape) or (len(shape) == 1 and len(rows[0]) == 1):
        flat = [node for row in rows for node in row]
        width = shape[1] if len(shape) == 2 else len(flat)
        rows = [flat[start : start + width] for start in range(0, len(flat), width)]
    tree = Matrix(tuple(map(tuple, rows)))
    if not arrangement.factor:
        return Formula(tree, to_text(tree))
    factor = parse_formula(join_symbols(arrangement.factor, alphabet), alphabet, reader, reader.decisions)
    scaled = Matrix(tuple(tuple(node if _is_zero(node) else Binary("*", factor, node) for node in row) for row in rows))
    return Formula(scaled, f"({to_text(factor)})*{to_text(tree)}")
