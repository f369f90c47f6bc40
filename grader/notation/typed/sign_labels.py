"""Words and arrows that give an answer its sign: T and C, left and right, up and down."""

import re
from collections.abc import Callable
from difflib import get_close_matches
from typing import NamedTuple

from grader.core.patterns import regex
from grader.notation import units
from grader.notation.ambiguity import Decisions
from grader.notation.characters import clean
from grader.notation.readings import Context, Reader
from grader.notation.typed.words import COMPRESSION, TENSION
from grader.notation.units.dimensions import LENGTH, MOMENT
from grader.notation.unreadable import NotationError, denial, quote

IsSymbols = Callable[[str], bool]  # tells letters that may be part of a formula


class SignLabel(NamedTuple):
    text: str
    sign: int
    roles: tuple[str, ...]  # the questions for which it means that sign


_ANY = ("", "member", "x", "y", "z", "rx", "rz", "moment", "heat")
_WARD = r"(?:wards?)?"
_SIDE = r"(?![- ](?:hand|wall|end|support|node|side|edge|element|bar|member|pin|joint|reaction|half|part))"
_FIBRE = r"tension (?:at|on|in) (?:the )?{0}(?: (?:fib(?:re|er)s?|face|side))?|{0}(?: fib(?:re|er)s?)? in tension"
_CLOCKWISE = r"clock[- ]?wise|c\.?w"
_BODY = r"(?:the )?(?:body|wall|rod|bar|fin|slab|plate|system|(?:node|element)(?: \w{1,3}\b)?)"
_HEAT = r"(?:heat |q_?)?(?:flow(?:s|ing)? )?"
# The roles, then the words and the arrows for plus, and those for minus.
_MEANINGS = (
    (
        ("moment",),
        (rf"sag(?:s|ging)?|{_FIBRE.format('bottom')}", "[⌣◡∪]"),
        (rf"hog(?:s|ging)?|{_FIBRE.format('top')}", "[⌢◠∩]"),
    ),
    (
        ("rz", "rx"),
        (rf"(?:anti|counter|[ac]\.?)[- ]?(?:{_CLOCKWISE})|anti-?hor[aá]i?r[ie]o?|逆[时時]针?", "[↺⟲↶⤿🔄]"),
        (rf"{_CLOCKWISE}|hor[aá]i?r[ie]o?|[顺順][时時]针?", "[↻⟳↷⤾🔃]"),
    ),
    (("rx",), ("(?!)", "↠"), ("(?!)", "↞")),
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
    (
        ("heat",),
        (
            rf"{_HEAT}(?:gain(?:ed)?|in(?:put|flow|wards?)|supplied|added|(?:enter(?:s|ing)|into)(?: {_BODY})?)",
            "",
        ),
        (
            rf"{_HEAT}(?:los[st]|out(?:put|flow|wards?| of {_BODY})?|removed|extracted|leav(?:es|ing)(?: {_BODY})?)"
            r"(?: to the (?:air|fluid|surroundings))?",
            "",
        ),
    ),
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
            rf"(?P<inside>{_START}in )?(?:{_START}{_LEAD_IN}(?<!at the )(?<!on the )"
            rf"(?P<word>(?![tc]{_END}(?!\.[cw]))(?:{words}))"
            rf"{_END}\.?(?: direction| force| stress)?(?: of(?= [-+\d.]))?{'|' + arrows if arrows else ''})",
            re.IGNORECASE,
        ),
        sign,
        roles,
    )
    for roles, *sides in _MEANINGS
    for sign, (words, arrows) in zip((1, -1), sides, strict=True)
]
# Each of the patterns needs one of these, so one look spares most text all of them.
_SIDES = [side for _, *sides in _MEANINGS for side in sides]
_ANY_LABEL = regex(
    "|".join([rf"(?i){_START}(?:{'|'.join(words for words, _ in _SIDES)}){_END}", *(a for _, a in _SIDES if a)])
)
_HEAT_IN = regex(rf"(?i){_START}{_HEAT}in(?= *(?:$|[),]))")  # in any other question, inches
_PLUS = rf"(?:tension|(?:right|up|in){_WARD}|sagging|(?:anti|counter|[ac])[- ]?(?:{_CLOCKWISE})|[↺⟲↶])"
_MINUS = rf"(?:compression|(?:left|down|out){_WARD}|hogging|{_CLOCKWISE})"
_CONVENTION = regex(
    rf"(?i)(?<!\w)(?:(?:taking|with) )?(?:{_PLUS} ?(?:is |as |= ?)?(?:positive\b|\+ve\b|\+(?=\)|$))"
    rf"|{_MINUS} (?:is |as )?(?:negative|-ve)\b)"
    rf"|(?:\bpositive|\+ve|(?<=\()\+) ?(?:is |in |to the )?{_PLUS}(?!\w)"
    rf"|(?:\bnegative|\bminus|-ve|(?<=\()-)(?: sign)? ?(?:means|indicates|=) ?{_MINUS}(?!\w)"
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
_LETTER_INSIDE = regex(r"(?i)(?:(?<=[\w ])\(([tc])\)(?= ?[\w(\[/])|(?:, ?|(?<=[\dN]) )([tc])(?=\)))(.*)")
_BEFORE_INCHES = {LENGTH: r"\d$", MOMENT: r"(?i)(?:kips?|k|lbf?s?)$"}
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
        before = found.string[: found.start()].rstrip()
        has_in = found.groupdict().get("inside") or found.groupdict().get("lead") == "in "
        after_number = reader.context.is_us and re.search(_BEFORE_INCHES.get(unit.dimension, "/$"), before[-5:])
        is_inches = after_number or re.search(r"(?:[/*]|\w-)$", before[-2:])
        return ("in " if found.string[: found.start()].endswith("-") else " in ") if has_in and is_inches else " "

    def axis(found: re.Match[str]) -> str:
        if not (found["named"] or found["lead"]) and (
            is_symbols(found["axis"]) or not (found["sign"] or found["held"] is not None)
        ):
            return found[0]
        return removed(found, SignLabel(found[0].strip(), -1, (found["axis"].lower(),)) if found["minus"] else None)

    rest = _AXIS.sub(axis, _CONVENTION.sub(" ", _LONG_WORD.sub(_respelt, text)))
    for pattern, sign, roles in _PATTERNS if _ANY_LABEL.search(rest) else ():
        for found in reversed(list(pattern.finditer(rest))):
            if not (found["word"] and len(found["word"]) < 4 and is_symbols(found["word"])):
                label = SignLabel((found["word"] or found[0]).strip(), sign, roles)
                rest = rest[: found.start()] + removed(found, label) + rest[found.end() :]
    if reader.context.role == "heat":
        rest = _HEAT_IN.sub(lambda found: removed(found, SignLabel("in", 1, ("heat",))), rest)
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


def without_sign_labels(text: str) -> str | None:
    """What is left once labels such as `(C)`, `downward` or `hogging` are taken out. None if there are none."""
    if text.lower() in ("tension", "compression", "t", "c"):  # The usual ones need no patterns to be compiled.
        return ""
    try:
        rest, labels = take_labels(clean(text), Reader(Context(units.ONE), Decisions()))
    except NotationError:  # a label is denied
        return text
    return rest.strip(".") if labels else None


def is_sense(text: str) -> bool:
    """Whether the text is nothing but a label."""
    return len(text) <= 80 and without_sign_labels(text) == ""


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
            reader.guess(
                f"The label {quote(label.text)} does not set the sign in this question.",
                "Give the value with its sign.",
            )
    return next((label.sign for label in labels if role in label.roles), 0)
