"""How a symbol may be spelt, and how letters run together split into symbols."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from grader.core.patterns import regex
from grader.notation.unreadable import MAX_OPERANDS

_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma tau upsilon phi "
    "chi psi omega"
)
_SMALL = dict(zip(_NAMES.split(), "αβγδεζηθικλμνξοπρστυφχψω", strict=True))
GREEK = _SMALL | {name.title(): letter.upper() for name, letter in _SMALL.items()}
# Greek and Cyrillic letters that look Latin are Latin; the other Greek ones are spelt out.
_SPELT_OUT = (
    {ord(letter): name for name, letter in GREEK.items()}
    | str.maketrans("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧАВЕКМНРСТХаекрсху", "ABEZHIKMNOPTYXABEKMHPCTXaekpcxy")
    | {ord("_"): "", ord("ɸ"): "phi", ord("ø"): "phi", ord("Ø"): "Phi", ord("ɑ"): "alpha", ord("ß"): "beta"}
)
_CHANGE = regex(r"(?:d|[dD]elta_?|Δ)(?=[A-Z])")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_LONGEST = 40


def symbol_parts(name: str) -> tuple[str, str]:
    """A symbol as printed, and its subscript: `phi1` is φ with 1."""
    change = _CHANGE.match(name)
    rest = name[change.end() :] if change else name
    parts = re.fullmatch(r"([^_]+)_(.+)", rest) or re.fullmatch(r"(\D+)(\d+)", rest)
    base, subscript = parts.groups() if parts else (rest, "")
    lowered = "∞" if subscript == "inf" else GREEK.get(subscript, subscript)
    return ("Δ" if change else "") + GREEK.get(base, base), lowered


def pretty_symbol(name: str) -> str:
    """A symbol for plain text: `alpha` is α, `k1` is k₁ and `dT` is ΔT."""
    base, subscript = symbol_parts(name)
    return base + (subscript.translate(_SUBSCRIPTS) if subscript.isdigit() or not subscript else f"_{subscript}")


class Piece(NamedTuple):
    kind: str  # name, function, constant or digits
    text: str


class Alphabet:
    """The declared symbols, with the functions and constants that may stand among them."""

    def __init__(self, symbols: Iterable[str], functions: Iterable[str] = (), any_case: bool = False) -> None:
        self.symbols = tuple(symbols)
        self._exact = {name: Piece("function", name) for name in functions} | {"pi": Piece("constant", "pi")}
        self._any_case = dict(self._exact) if any_case else {}
        declared: dict[str, Piece] = {}
        for name in self.symbols:
            if change := _CHANGE.match(name):
                rest = _key(name[change.end() :])
                declared |= {prefix + rest: Piece("name", name) for prefix in ("d", "delta", "Delta")}
        declared |= {_key(name): Piece("name", name) for name in self.symbols}
        self._exact |= declared | {name: Piece("name", name) for name in self.symbols}
        if any_case:
            for key, piece in declared.items():
                if all(other == piece for spelt, other in declared.items() if spelt.lower() == key.lower()):
                    self._any_case[key.lower()] = piece
        self.splits = lru_cache(maxsize=2048)(self._splits)

    def symbol(self, word: str) -> str | None:
        """The one declared symbol that the word spells."""
        found = self._lookup(word)
        return found[1].text if found and found[1].kind == "name" else None

    def greek_for(self, letter: str) -> str:
        """The one declared Greek symbol that an undeclared Latin initial stands for, as `t` for θ; else the letter."""
        meant = [GREEK[name] for name in self.symbols if name in GREEK and name[0] == letter]
        return meant[0] if len(meant) == 1 and letter not in self.symbols else letter

    def spells(self, word: str) -> bool:
        """Whether the word is a row of symbols and functions."""
        return bool(self.splits(word))

    def _lookup(self, letters: str) -> tuple[int, Piece] | None:
        key = _key(letters)
        if piece := self._exact.get(letters) or self._exact.get(key):
            return 1, piece
        piece = self._any_case.get(key.lower())
        # In another case, `COS` is still a function, but `Pi` is P times I where those are declared.
        return (3 if piece.kind == "name" else 4, piece) if piece else None

    def _splits(self, word: str) -> tuple[tuple[Piece, ...], ...]:
        """The ways to read a word as a row of pieces: the fewest pieces and the exact case first."""
        if len(word) > MAX_OPERANDS:
            return ()
        tails: dict[int, list[tuple[int, tuple[Piece, ...]]]] = {len(word): [(0, ())]}
        for start in reversed(range(len(word))):
            ways = []
            inside_number = start > 0 and word[start].isdigit() and word[start - 1].isdigit()
            if not inside_number and word[start] != "_" and not word[:start].endswith("_"):
                for end in range(start + 1, min(len(word), start + _LONGEST) + 1):
                    if tails[end]:
                        letters = word[start:end]
                        found = (5, Piece("digits", letters)) if letters.isdecimal() else self._lookup(letters)
                        if found:
                            ways += [(found[0] + cost, (found[1], *rest)) for cost, rest in tails[end]]
            tails[start] = sorted(ways)[:3]
        return tuple(pieces for _, pieces in tails[0])

    def unknown_part(self, word: str) -> str:
        """What is left of a word that does not split, once the symbols at its ends are taken off."""
        word = word[:_LONGEST]
        if len(word) > 3 and word.islower():
            return word
        starts = [cut for cut in range(len(word)) if not cut or (word[cut].isalpha() and self.splits(word[:cut]))]
        rest = word[starts[-1] :]
        return next(
            (rest[:cut] for cut in range(1, len(rest)) if rest[cut].isalpha() and self.splits(rest[cut:])), rest
        )


def _key(letters: str) -> str:
    return letters.translate(_SPELT_OUT)
