"""Words and arrows that give an answer its sign: T and C, left and right, up and down."""

import re
from collections.abc import Callable
from difflib import get_close_matches
from typing import NamedTuple

from grader.notation.patterns import regex
from grader.notation.readings import Reader
from grader.notation.typed.words import COMPRESSION, TENSION
from grader.notation.units import LENGTH
from grader.notation.unreadable import NotationError, denial, quote

IsSymbols = Callable[[str], bool]  # tells letters that may be part of a formula


class SignLabel(NamedTuple):
    text: str
    sign: int
    roles: tuple[str, ...]  # the questions for which it means that sign


_ANY = ("", "member", "x", "y", "z")
_WARD = r"(?:wards?)?"
_SIDE = r"(?![- ](?:hand|wall|end|support|node|side|edge|element|bar|member|pin|joint|reaction|half|part))"
# The roles, then the words and the arrows for plus, and those for minus.
_MEANINGS = (
    (
        ("member",),
        (rf"{TENSION}|elongat\w+|extension|lengthen\w*|longer|pull(?:ed|ing)?", ""),
        (rf"{COMPRESSION}|shorten\w*|shorter|contraction|push(?:ed|ing)?", ""),
    ),
    (
        ("x",),
        (rf"right{_WARD}{_SIDE}|east{_WARD}|rechts|derecha|droite|direita|destra|вправо|向?右", "-+>|[→⇒⟶⟹➔➜➝➞➡⇨⭢🡒🡢]"),
        (rf"left{_WARD}{_SIDE}|west{_WARD}|links|izquierda|gauche|esquerda|sinistra|влево|向?左", "<-+|[←⇐⟵⟸⬅⇦⭠🡐🡠]"),
    ),
    (
        ("y", "z"),
        (rf"up{_WARD}|north{_WARD}|oben|arriba|haut|cima|вверх|向?上", "[↑⇑⬆⇧⭡🡑🡡]"),
        (rf"down{_WARD}|south{_WARD}|unten|abajo|bas|baixo|вниз|向?下", "[↓⇓⬇⇩⭣🡓🡣]"),
    ),
    (("z",), (r"out of (?:the )?(?:page|plane|screen)", "⊙"), (r"into (?:the )?(?:page|plane|screen)", "⊗")),
    (_ANY, (r"positive|\+ ?ve", r"\(\+\)"), (r"negative|neg|- ?ve|^minus", r"\(-\)")),
)
_START, _END = r"(?<![A-Za-z_])", r"(?![A-Za-z0-9_])"
_LEAD_IN = (
    r"(?:(?:acting|pointing|directed|moves|moving|going|under|to|towards?|of|nach|hacia|vers|para|l[ae]"
    r"|in(?= the\b)|the|i\.e\.,?) ){0,4}"
)
_PATTERNS = [
    (
        regex(
            rf"(?P<inside>{_START}in )?(?:{_START}{_LEAD_IN}(?<!at the )(?<!on the )(?P<word>(?![tc]{_END})(?:{words}))"
            rf"{_END}\.?(?: direction| force| stress)?(?: of(?= [-+\d.]))?{'|' + arrows if arrows else ''})",
            re.IGNORECASE,
        ),
        sign,
        roles,
    )
    for roles, *sides in _MEANINGS
    for sign, (words, arrows) in zip((1, -1), sides, strict=True)
]
_CONVENTION = regex(
    r"(?i)\b(?:(?:taking|with) )?(?:(?:tension|right|up)(?:wards?)? (?:is |as )?(?:positive|\+ve)"
    r"|(?:compression|left|down)(?:wards?)? (?:is |as )?(?:negative|-ve))\b"
    r"|(?:\bpositive|\+ve) (?:is |in |to the )?(?:tension|right|up)(?:wards?)?\b"
    r"|(?:\bnegative|\bminus|-ve|(?<=\()-)(?: sign)? ?(?:means|indicates|=) ?(?:compression|left|down)(?:wards?)?\b"
    r"|\b(?:horizontal|vertical)(?:ly\b|$)"
)
_AXIS = regex(
    r"(?i)(?<![A-Za-z])(?P<lead>(?:in|along) (?:the )?)?(?P<sign>(?P<minus>-|negative|neg|minus)|\+|positive|pos)?"
    r"(?:ve)? ?(?P<held>(?<= \())?(?<![A-Za-z])(?P<axis>[xyz])"
    r"(?P<named>[- ](?:direction|dir|axis)\.?)?(?=\s*(?:$|[)\],]))"
)
_LETTER = regex(
    r"(?i)(?<=[^\s*/^+(\[-])(?:\s*[(\[]\s*([tc])\.?\s*[)\]]|(?:[\s,;]+(?:- )?|(?<=[\d)]))(?P<inside>in )?([tc]))\.?$"
    r"|(?-i:(?:(?<=N)|(?<=Pa)|(?<=lb)|(?<=si)|(?<=kip))([TC]))$|^[(\[]?([tc])[)\]]?(?::? +(?=[-+]?[\d.])|$)"
)
_LETTER_INSIDE = regex(r"(?i)(?:(?<=[\w ])\(([tc])\)(?= ?[\w(\[])|, ?([tc])(?=\)))(.*)")
_DENIED = regex(r"(?i)(?:\b(?:not|no|non|never)|n't)[- ]?$")
_NO_LABEL = regex(r"[-+]?[\d.,e*^ ]*(?:(?<=[\d ])(?:[kM]?N|[cm]?m|[kMG]?Pa|lb|[pk]si))?")
_LONG_WORD = regex(r"(?i)\b[tc][a-z]{5,13}\b")
_LEFT_OVER = regex(r"[(\[][\s,;/&]*[)\]]")


def no_symbols(word: str) -> bool:
    return False


def take_labels(text: str, reader: Reader, is_symbols: IsSymbols = no_symbols) -> tuple[str, list[SignLabel]]:
    """The text without its labels, and the labels."""
    if _NO_LABEL.fullmatch(text):
        return text, []
    labels: list[SignLabel] = []
    unit = reader.context.unit

    def removed(found: re.Match[str], label: SignLabel | None) -> str:
        if _DENIED.search(found.string, max(0, found.start() - 6), found.start()):
            raise denial(text)
        labels.extend([label] if label else [])
        # In `0.12 in down`, the word is a unit.
        before = found.string[: found.start()].rstrip()[-1:]
        has_in = found.groupdict().get("inside") or found.groupdict().get("lead") == "in "
        is_inches = before == "/" or (before.isdigit() and unit.dimension == LENGTH and reader.context.is_us)
        return " in " if has_in and is_inches else " "

    def axis(found: re.Match[str]) -> str:
        if not (found["named"] or found["lead"]) and (
            is_symbols(found["axis"]) or not (found["sign"] or found["held"] is not None)
        ):
            return found[0]
        return removed(found, SignLabel(found[0].strip(), -1, (found["axis"].lower(),)) if found["minus"] else None)

    rest = _AXIS.sub(axis, _CONVENTION.sub(" ", _LONG_WORD.sub(_respelt, text)))
    for pattern, sign, roles in _PATTERNS:
        for found in reversed(list(pattern.finditer(rest))):
            if not (found["word"] and len(found["word"]) < 4 and is_symbols(found["word"])):
                label = SignLabel((found["word"] or found[0]).strip(), sign, roles)
                rest = rest[: found.start()] + removed(found, label) + rest[found.end() :]
    if not (unit.dimension.temperature or is_symbols("c") or is_symbols("t")):
        rest = _LETTER_INSIDE.sub(lambda found: f"{found[3]} ({found[1] or found[2]})", rest)
    rest = _tidy(rest) if rest != text else rest
    while not unit.dimension.temperature and (letter := _LETTER.search(rest)):
        name = letter[1] or letter[3] or letter[4] or letter[5]
        if is_symbols(name) and not _letter_is_label(letter[0], name, reader):
            break
        label = SignLabel(name, 1 if name in "Tt" else -1, ("member",))
        rest = _tidy(rest[: letter.start()] + removed(letter, label) + rest[letter.end() :])
    return rest, labels


def _respelt(word: re.Match[str]) -> str:
    """A slip of the fingers in a label must not cost its sign."""
    return next(iter(get_close_matches(word[0].lower(), ("tension", "compression"), 1, 0.8)), word[0])


def _letter_is_label(written: str, letter: str, reader: Reader) -> bool:
    """Where c is a symbol, `P (C)` may be P in compression or P times c."""
    if reader.context.role != "member" or written == letter:
        return False
    looks_like_label = letter.isupper() and "(" in written
    return looks_like_label != bool(reader.decide("letter"))


def _tidy(text: str) -> str:
    return re.sub(r"\s[-/]$", "", _LEFT_OVER.sub(" ", re.sub(r"[,;] +\)", ")", text)).strip(" \t\n,;:")).strip()


def labelled_sign(labels: list[SignLabel], reader: Reader) -> int:
    """The sign that the labels give in this question, or 0."""
    role = reader.context.role
    for label in labels:
        if any(other.sign != label.sign and set(other.roles) & set(label.roles) for other in labels):
            named = " and ".join(dict.fromkeys(quote(other.text) for other in labels))
            raise NotationError(f"The labels {named} contradict each other. Keep one.")
        if role not in label.roles and role != "magnitude":
            reader.notes.append(f"The label {quote(label.text)} does not set the sign in this question.")
    return next((label.sign for label in labels if role in label.roles), 0)
