"""An answer that is a member's state: tension, compression or zero."""

import re

from grader.core.patterns import regex
from grader.notation import units
from grader.notation.typed.cell_text import Cell, text_of
from grader.notation.typed.words import COMPRESSION, HEDGE, REASON, TENSION, latin_letter
from grader.notation.units.dimensions import FORCE, NUMBER, STRESS
from grader.notation.unreadable import NotationError, quote

_STATES = {
    "tension": regex(rf"(?<![^\W\d])(?:{TENSION}|positive|pull(?:ed|ing)?|elongat\w+|extension|\+ ?ve)\b"),
    "compression": regex(rf"(?<![^\W\d])(?:{COMPRESSION}|negative|push(?:ed|ing)?|shorten\w*|- ?ve)\b"),
    "zero": regex(
        r"\b(?:zero|z|zfm?|none|nil|null|neither|neutral|un(?:loaded|stressed)|not (?:loaded|stressed)|stress[- ]free"
        r"|no (?:axial |internal )?(?:force|load|stress)|零杆?)\b|^o$"
    ),
}
_USUAL = {state: state for state in _STATES} | {"t": "tension", "c": "compression"}
_NEITHER = regex(r"\b(?:neither|not?) (?:in )?\w+,? (?:n?or|and not?) (?:in )?\w+")
_DENIED_STATE = regex(rf"(?:\b(?:not|no|non|never)|n't)[- ](?:in |under )?(?:{TENSION}|{COMPRESSION}|zero)\b")
_FORCE = regex(r"([-+]?) ?([.,]?\d[\d.,]*)(?:e[-+]?\d+)?")
_WITH_UNIT = regex(r"\(?[-+]? ?[\d.,]+(?:[eE][-+]?\d+)? ?(°?[^\W\d]+)\)?")
_SIGN_ALONE = regex(r"(?:^|\()([-+])(?:\)|$)")
_NAMED_MEMBER = regex(r"^(?:(?:member|element|bar) ?[\w-]+ ?(?:[:=]|is\b)|\w+ ?=)")


def read_state(cell: Cell) -> str:
    """`tension`, `compression` or `zero`, from a word, a letter, a sign or a force (tension positive)."""
    if usual := _USUAL.get(str(cell).lower()):
        return usual
    typed = latin_letter(text_of(cell))
    _refuse_other_quantity(typed)
    text = _NAMED_MEMBER.sub("", REASON.split(typed.lower())[0]).strip()
    text = _DENIED_STATE.sub("", _NEITHER.sub("zero", text))
    states = {state for state, words in _STATES.items() if words.search(text)}
    states |= {"tension" if sign == "+" else "compression" for sign in _SIGN_ALONE.findall(text)}
    if force := _FORCE.match(text.lstrip("(")):
        if not force[2].strip("0.,"):
            states.add("zero")
        elif force[1] == "-" or (not states and not _FORCE.search(re.sub(r"[a-z]\^?\d", "", text[force.end() :]))):
            states.add("compression" if force[1] == "-" else "tension")
    if len(states) > 1 or (states and HEDGE.search(text)):
        raise NotationError(f"{quote(typed)} gives more than one state. Write one of tension, compression and zero.")
    if not states:
        raise NotationError(f"{quote(typed)} is not a member's state. Write tension, compression or zero.")
    return states.pop()


def _refuse_other_quantity(typed: str) -> None:
    """The sign of a force, a stress or a strain gives a state. That of `5 mm` may be a displacement's."""
    found = _WITH_UNIT.fullmatch(_NAMED_MEMBER.sub("", typed).strip())
    if found and found[1].lower() not in ("t", "c", "k"):
        kinds = [meaning[0].dimension for meaning in units.meanings(found[1])]
        if kinds and {FORCE, STRESS, NUMBER}.isdisjoint(kinds):
            raise NotationError(
                f"{quote(typed)} is {units.describe(kinds[0])}, not a member's state. "
                "Write tension, compression or zero."
            )
