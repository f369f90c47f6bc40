"""Find the value in what a student wrote around it: `u2 = PL/EA = 0.5 mm to the right (by symmetry)`."""

import math
import re
from typing import NamedTuple

from grader.core.patterns import regex
from grader.notation import units
from grader.notation.brackets import split_outside
from grader.notation.expressions.parser import FUNCTION_SPELLINGS
from grader.notation.readings import Reader
from grader.notation.typed.cell_text import Cell, text_of
from grader.notation.typed.digits import PLAIN_NUMERAL
from grader.notation.typed.latex import from_latex
from grader.notation.typed.sign_labels import IsSymbols, SignLabel, is_sense, labelled_sign, no_symbols, take_labels
from grader.notation.units.dimensions import FORCE, NUMBER
from grader.notation.unreadable import MAX_VALUE_LENGTH, NotationError, denial, more_than_one, quote

_HEDGE = regex(
    r"(?i:\b(?:or|either|maybe)\b|\b(?:actually|perhaps|possibly|else) [-+]?\d)|[±∓]|"
    r"\+ ?/ ?-|- ?/ ?\+|(?:^|[=(] ?)(?:\+ ?-|- ?\+)|\d ?\+- \d|\b(?:T/C|C/T)\)?$"
)
_UNBOUNDED = regex(
    r"""(?ix)\W{0,9}
    (?:\w{1,6}\ ?(?:[=:→]|->)|(?:\w+\ ){0,3}?(?:is|are|becomes?|(?:go|goes|tends?)\ to|approach(?:es)?)\ )?\W{0,9}
    (?:(?:plus|minus|positive|negative|or)\ )*
    (?:∞|inf|infty|oo|infinit[ey]|infinitely\ (?:large|big)|unbound(?:ed)?|not\ (?:bounded|finite)|unlimited|undefined
    |diverg(?:es?|ent)|blows?\ up|(?:(?:grows?|increases?)\ )?without\ (?:bound|limit)s?|no\ (?:finite\ )?limit
    |does\ ?n[o']t\ exist|dne)(?!\w)(?:\ or\ [-+]?(?:∞|inf\w*))?"""
)
_EQUALS = r"[=≈≃≅≒~:∴]+>?|(?i:\b(?:is|equals|tends to|goes to|approaches)\b)|(?<=\w) ?(?:--?>|[→⇒⟶])(?= ?[-+]?[\w(.√])"
_TENDS_TO_LABEL = regex(r"(?i)(?:--?>|[→⇒⟶])(?= ?\(?(?:to the )?(?:right|left)\b)")
_CONDITION = regex(r"(?i)^(?:as|at|for|when|if) [^,:;]{1,40}[,:;] ")
_REASON = regex(r"(?i)(?<=[\s,;(])(?:because|since|due to|b/c|as|so|which)\s(?=[^\s*/+^-])")
_REMARK = regex(
    r"(?i)(?<=[\s,;(])(?:(?:at|for|by(?! [\d.])|from|on|when|where|using|per(?= symm))\s(?=[^\s*/+^-])"
    r"|in (?:the |each |both )?(?:member|element|bar|spring|rod|beam|shaft|span|wall|layer)"
    r"|(?:to )?\d+ ?(?:s\.?f|d\.?p|sig|decimal)"
    r"|(?:approx\w*|rounded|exact(?:ly)?|ans|answer|zfm|(?:zero|no)[- ]force|fixed|pinned|given|respectively)\b"
    r"|@ ?(?=[^\W\d])|of (?:node|joint|its)|(?<=[(\[])(?:node|joint|element|member) \w{1,4}[)\]]"
    r"|(?<=\()[^\W\d]\w{0,5} ?= ?[-\w]|\w+ ?<=? ?\w+ ?<=? ?\w)"
)
_ABOUT = regex(r"(?i)^(?:(?:approx(?:imately)?|about|around|roughly|nearly|exactly|ca|ans(?:wer)?|by)\b\.? )+")
_AT_LEAST = regex(r"(?i)^(?:at least|min(?:imum|\.)?(?: of)?) (?=[\d.])|(?<=\w) \(?min(?:imum|\.)?\)?$")
_AT_PLACE = regex(r"\(?(?:(?:at|for|when|where) )?(\w+) ?=(?:(?! is )[^=:≈])*")
_NAME = regex(r"[^\W\d][\w ]*")
_SECOND_ANSWER = r"[;\n]\s*\S|,\s*[^\W\d]|\band\b|^[-+]?[\d.,]+ ?[^\W\d]* (?:[^\W\d]+_?\d\w*|(?:\w+ )*[xyz])$"
_HOLDS_VALUE = regex(r"[-+]?\d++(?![.)] )|[^,]*[*/^]")
_AFTERTHOUGHT = regex(r"(?<=[^\s*/^+-])(?: {0,3}[(\[]([^()\[\]]*)[)\]]|(?:[,;.]| -)\s([^\W\d][^()]*))$")
_COMMENT = regex(r"(%|#|//)[%#]* *([(\[]?[^\W\d][^\n]*)|\(\*([^*]+)\*\)")
_COMMENT_PIECES = regex(r"[,;:\[\]]|(?<![/*])\(|(?<![/*]\w)\)$|\b(?:in|units?) (?=\S)")
_MAY_CHANGE_VALUE = regex(
    r"(?i)[*^]|^ans\w* ?=|(?:[,;]|\band) .*\d|[(\[](?:in )?[kmMG]?(?:N|m|Pa)[)\]]|\bin [kmMG]?(?:N|m|Pa)\b"
)
_ONLY_THE_VALUE = "Give only the value, with its sign and unit."
_WORD = regex(r"[^\W\d_]{3,}")
_ROUNDED_WITHIN = 0.1
_ROUND_OFF = 1e-9


class Statement(NamedTuple):
    value: str
    sign: int  # that its labels give it, or 0


def plain_cell(cell: Cell, limit: int = MAX_VALUE_LENGTH) -> str:
    """The cell in plain characters and without LaTeX. A wide gap becomes two spaces."""
    text = re.sub(r"(?<=[A-Za-z])(?=[\u4e00-\u9fff])", " ", from_latex(text_of(cell, limit)))
    return re.sub(r"\s+", lambda gap: "\n" if "\n" in gap[0] else " " if gap[0] == " " else "  ", text)


def without_comments(text: str, reader: Reader) -> str:
    """A program's comments are dropped, but for a unit or a sign label in them: `5 % in kN, compression`."""
    kept: list[str] = []

    def strip(comment: re.Match[str]) -> str:
        pieces = [piece for piece in map(str.strip, _COMMENT_PIECES.split(comment[2] or comment[3])) if piece]
        may_be_unit = {"%": NUMBER, "#": FORCE}.get(comment[1]) == reader.context.unit.dimension
        follows_digit = comment.string[: comment.start()].rstrip(" ")[-1:].isdigit()
        if may_be_unit and follows_digit and not any(map(units.is_unit, pieces)):
            is_likely = comment[1] == "%" or reader.context.is_us
            if is_likely != bool(reader.decide("comment")):
                kept.append(comment[1])
        for piece in pieces:
            if units.is_unit(piece) or is_sense(piece):
                kept.append(piece)
            else:
                reader.guess(f"The comment {quote(piece)} was not read.", _ONLY_THE_VALUE)
        return ""

    rest = _COMMENT.sub(strip, text)
    return text if rest == text else " ".join([re.sub(r" *\n\s*", "\n", rest).strip(" \n;"), *kept])


def is_unbounded(text: str) -> bool:
    found = _UNBOUNDED.match(_CONDITION.sub("", text))
    if not found:
        return False
    rest = _REASON.split(found.string[found.end() :])[0]
    return not re.search(r"(?i)\d|\bor\b|^ ?[-+*/^]", re.sub(r"\([^()]*[a-z]{4}[^()]*\)", "", rest))


def refuse_hedge(text: str) -> None:
    if _HEDGE.search(text):
        raise more_than_one(text)
    if re.search(r"!=[^=]*$", text):
        raise denial(text)


def without_name(text: str) -> str:
    """What follows the last equals sign."""
    return equation_sides(text)[-1]


def equation_sides(text: str) -> list[str]:
    sides = [side for side in split_outside(_TENDS_TO_LABEL.sub(" ", text), _EQUALS) if side]
    if not sides or text.rstrip().endswith("="):
        raise NotationError(f"{quote(text)} has no value. Write the answer after the equals sign.")
    numerals = [float(side) for side in sides[-2:] if PLAIN_NUMERAL.fullmatch(side)]
    differ = len(numerals) == 2 and not math.isclose(*numerals, rel_tol=_ROUNDED_WITHIN, abs_tol=_ROUND_OFF)
    earlier = sides[0 if _HOLDS_VALUE.match(sides[0]) else 1 : -1]
    if differ or any(len(split_outside(side, _SECOND_ANSWER)) > 1 for side in earlier):
        raise more_than_one(text)
    return sides


def read_statement(text: str, reader: Reader, is_symbols: IsSymbols = no_symbols) -> Statement:
    """The value alone, and the sign that the words around it give."""
    text, reason = _cut(_CONDITION.sub("", without_comments(text, reader)), _REASON, is_symbols)
    refuse_hedge(text)
    text, remark = split_remark(_AT_LEAST.sub("", text), is_symbols)
    value, labels = _last_value(equation_sides(text.rstrip(" !?✓✔")), reader, is_symbols)
    unread, in_remark = take_labels(remark, reader, is_symbols)
    labels += in_remark
    if _MAY_CHANGE_VALUE.search(unread):
        reader.guess(f"The remark {quote(remark)} was not read.", _ONLY_THE_VALUE)
    if not labels and (state := re.search(r"(?i)(?<!not )\b(?:in (?:tension|compression)|sagging|hogging)", reason)):
        labels = take_labels(state[0], reader, is_symbols)[1]
    if reader.context.role:
        labels += take_labels(reader.context.unit_cell[:MAX_VALUE_LENGTH], reader, is_symbols)[1]
    value = without_afterthought(_ABOUT.sub("", value).rstrip(" \n.,;"), reader, is_symbols)
    if not value:
        raise NotationError(f"{quote(text)} has no value in it. Give the value too.")
    return Statement(value, labelled_sign(labels, reader))


def split_remark(text: str, is_symbols: IsSymbols) -> tuple[str, str]:
    """The answer, and what follows it about where or how it holds."""
    return _cut(text, _REMARK, is_symbols)


def _last_value(sides: list[str], reader: Reader, is_symbols: IsSymbols) -> tuple[str, list[SignLabel]]:
    value, labels = take_labels(sides[-1], reader, is_symbols)
    if len(sides) == 1:
        return value, labels
    is_name = re.fullmatch(r"[^\W\d]\w{0,3}", value) and not is_symbols(value) and not _NAME.fullmatch(sides[-2])
    if not value or (is_name and value.lower() not in ("zero", "nil", "none", "one", "two", "pi", "π")):
        value, more = take_labels(sides[-2], reader, is_symbols)  # `15 kN: compression`, `0.5 mm = u2`
        return value, labels + more
    rest, more = take_labels(sides[0], reader, is_symbols)
    return value, labels + (more if sides[0] != "T" and not rest else [])  # `compression: 15 kN`; T names any force


def _cut(text: str, start: re.Pattern[str], is_symbols: IsSymbols) -> tuple[str, str]:
    """The answer, and the words after it. In `stress at node 2 = 5` they are part of its name instead."""
    for found in start.finditer(text):
        head, tail = text[: found.start()].rstrip(" \n,;"), text[found.start() :]
        if all(map(is_symbols, re.findall(r"[^\W\d]\w*", tail)[:9] or [" "])) and not re.search("[=→<>]", tail):
            continue  # `by` is b times y
        if head.count("(") > head.count(")"):
            head, tail = text[: head.rindex("(")].rstrip(" \n,;"), text[head.rindex("(") :]
        place = _AT_PLACE.fullmatch(tail)
        value_follows = re.search("(?<!<)[=:≈]| is ", tail) and not (
            place and (place[1] == "x" or is_symbols(place[1]))
        )
        is_name = _NAME.fullmatch(head) and value_follows and start is not _REASON
        if head and not is_name and head[-1] not in "=≈:~*/+^" and not head.endswith(" is"):
            return head.removesuffix(" -"), tail
    return text, ""


def without_afterthought(text: str, reader: Reader, is_symbols: IsSymbols) -> str:
    """Drop the prose at the end. One word straight after a number may be a misspelt unit, which must be named."""
    found = _AFTERTHOUGHT.search(text)
    if not found:
        return text
    value, words = text[: found.start()].rstrip(), (found[1] or found[2] or "").strip()
    may_be_unit = " " not in words and value[-1] in "0123456789]" and value != "0"
    if may_be_unit or re.search(r"[*/^+]|(?i:kilo|mega|milli|thousand|times)", words):
        return text
    for word in _WORD.findall(words):
        is_known = units.meanings(word) or is_symbols(word) or word.lower() in (*FUNCTION_SPELLINGS, "square")
        if len(word) > 3 and word[1:].islower() and not is_known:
            reader.guess(f"The remark {quote(words)} was not read.", _ONLY_THE_VALUE)
            return value
    return text
