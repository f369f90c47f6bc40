"""A student's formula in the declared symbols, as engineers write it."""

import itertools
import re
from functools import lru_cache

from grader.core.patterns import regex
from grader.notation import units
from grader.notation.ambiguity import Decisions
from grader.notation.expressions.parser import PI, number
from grader.notation.expressions.student_parser import FUNCTIONS, StudentParser, plain_functions
from grader.notation.expressions.symbols import Alphabet, Piece, pretty_symbol
from grader.notation.expressions.tokens import Token
from grader.notation.expressions.tree import Name, Node, Number
from grader.notation.readings import Reader
from grader.notation.typed.digits import plain_numerals
from grader.notation.unreadable import MAX_VALUE_LENGTH, NotationError, check_length, quote

_TIMES = regex(r"(?<=[\d)])[xX](?=[\d(])|(?<=\S) [xX] (?=[^\s*/^+])|(?<=\d) ?[xX] ?(?=10\^)")
_DOT_PRODUCT = regex(r"(?<=[^\W\d]|\))\.(?=[^\W\d]|\()|\.(?=[*/^])(?<!\d\.)")
_INDEXED = regex(r"(?<![^\W\d])([^\W\d]+)_?[(\[](\w{1,3})[)\]]")
_SPACED_CHANGE = regex(r"(Δ|[dD]elta|δ)[ *](\w+)")
_AT_INFINITY = regex(r"(?<![^\W\d_])([^\W\d_]+)_? ?(?:\(∞\)|∞|infinity|infty|oo\b|(?<= )inf\b)")
_LATIN_ANGLE = regex(r"((?i:sin|cos|tan|sec|csc|cot)(?!h|d\()(?:\^\d)? ?\(?\d?)([a-z])\b")


@lru_cache(maxsize=256)
def alphabet_of(symbols: tuple[str, ...]) -> Alphabet:
    return Alphabet(symbols, FUNCTIONS, any_case=True)


def parse_formula(text: str, alphabet: Alphabet, reader: Reader, decisions: Decisions) -> Node:
    check_length(text, MAX_VALUE_LENGTH)
    if not alphabet.symbol("x"):
        text = _TIMES.sub("*", text)
    elif re.search(r"\d ?x ?10\^", text) and not reader.decide("times"):
        text = re.sub(r"(?<=\d) ?x ?(?=10\^)", "*", text)
    text = _LATIN_ANGLE.sub(lambda angle: angle[1] + alphabet.greek_for(angle[2]), text)
    text = _INDEXED.sub(lambda parts: parts[0] if alphabet.splits(parts[1]) else _joined(parts, alphabet), text)
    text = _DOT_PRODUCT.sub(lambda dot: "" if dot.string[dot.end()] in "*/^" else " ", plain_functions(text))
    return _FormulaParser(plain_numerals(text, reader), decisions, alphabet, reader).parse()


def join_symbols(text: str, alphabet: Alphabet) -> str:
    """`delta T` and `T∞` as one word each, before labels are looked for, so that T is not taken for tension."""
    check_length(text, MAX_VALUE_LENGTH)
    text = _AT_INFINITY.sub(lambda parts: f"{parts[1]}_inf " if alphabet.spells(parts[1] + "_inf") else parts[0], text)
    return _SPACED_CHANGE.sub(lambda parts: _joined(parts, alphabet), text).strip()


def _joined(parts: re.Match[str], alphabet: Alphabet) -> str:
    """`k(1)` and `Δ T` are single symbols, where those are declared."""
    word = parts[1] + parts[2]
    return (
        word + " " * parts.string[parts.end() :][:1].isalnum()
        if alphabet.splits(word) and not alphabet.symbol(parts[1])
        else parts[0]
    )


class _FormulaParser(StudentParser):
    def __init__(self, text: str, decisions: Decisions, alphabet: Alphabet, reader: Reader) -> None:
        super().__init__(text, decisions)
        self.reader = reader
        self.alphabet = alphabet

    def resolve(self, index: int) -> list[Token]:
        word = self.tokens[index].text
        after_number = index and self.tokens[index - 1].text[-1:] in "0123456789)"
        if word == "°" or (after_number and word.lower() in ("deg", "degree", "degrees")):
            return [Token("unit", word, node=units.DEGREE)]
        splits = [split for split in self.alphabet.splits(word) if _has_sound_digits(split, self.alphabet)]
        if not splits and self.is_own_unit(index):
            return self.resolve_unit(word)
        if not splits:
            raise self.unknown(word)
        splits[1:] = [split for split in splits[1:] if not self.alphabet.symbol(word) and _is_rival(split, word)]
        tokens: list[Token] = []
        for kind, text in splits[self.decisions.among(len(splits))]:
            if kind == "digits" and tokens and isinstance(tokens[-1].node, Name):
                self.reader.guess(
                    f"{quote(tokens[-1].text + text)} was read as {tokens[-1].text}^{text}.", "Write a power with ^."
                )
                tokens.append(Token("sign", "^"))
            tokens.append(_token(kind, text))
        return tokens

    def is_own_unit(self, index: int) -> bool:
        """Whether the word is the unit of a number among the symbols, as in `P*(2 m)/EA`. `2m` is an unknown symbol."""
        word, before = self.tokens[index], self.tokens[max(index - 2, 0) : index]
        name = word.text.rstrip("234")
        if not before or name not in units.spellings() or (len(name) == 1 and name not in "mN"):
            return False
        if isinstance(before[-1].node, Number):
            return word.spaced or len(name) > 1
        return before[-1].kind == "unit" or (before[0].kind == "unit" and before[-1].text in ("*", "/"))

    def resolve_number(self, index: int) -> list[Token]:
        """`2E1` is twice E1 where that is a symbol, and `2E+3` is always 2000."""
        parts = re.fullmatch(r"([\d.]+)([eE]\d+)", self.tokens[index].text)
        if parts and (name := self.alphabet.symbol(parts[2])) and not self.decisions.otherwise():
            return [Token("value", parts[1], node=number(parts[1])), Token("value", name, node=Name(name))]
        return super().resolve_number(index)

    def unknown(self, word: str) -> NotationError:
        indexed = re.search(r"[^\W\d]_?\d+", word) if self.alphabet.splits(word) else None
        part = indexed[0] if indexed else self.alphabet.unknown_part(word)
        allowed = ", ".join(map(_spelt, self.alphabet.symbols))
        fix = f"Write the answer in terms of {allowed}." if allowed else "Write the answer as a number."
        return NotationError(f"{quote(part)} is not a symbol of this question. {fix}")


def _is_rival(split: tuple[Piece, ...], word: str) -> bool:
    """A second way to split a word does not bend its case to make or break a function: `Acos` is no arccosine."""
    if word in FUNCTIONS:
        return "".join(piece.text for piece in split) == word
    return all(piece.kind != "function" or piece.text in word for piece in split)


def _token(kind: str, text: str) -> Token:
    if kind == "function":
        return Token("function", FUNCTIONS[text])
    return Token("value", text, node=Name(text) if kind == "name" else PI if kind == "constant" else number(text))


def _spelt(name: str) -> str:
    printed = pretty_symbol(name)
    return name if printed[0].isascii() else f"{name} ({printed})"


def _has_sound_digits(split: tuple[Piece, ...], alphabet: Alphabet) -> bool:
    """Pasting flattens `PL³` to `PL3`. Where symbols have subscripts, such a digit is likelier an unknown one."""
    has_subscripts = any(name[-1].isdigit() for name in alphabet.symbols)
    return all(
        piece.kind != "digits" or before.kind == "function" or (piece.text in ("2", "3", "4") and not has_subscripts)
        for before, piece in itertools.pairwise(split)
    )
