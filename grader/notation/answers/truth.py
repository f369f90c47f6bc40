"""An answer that is yes or no."""

import re

from grader.core.patterns import regex
from grader.notation.typed.cell_text import Cell, text_of
from grader.notation.typed.words import REASON
from grader.notation.unreadable import NotationError, quote

_YES = (
    r"yes|yeah|yep|yup|true|correct|ja|oui|s[ií]|sim|wahr|vrai|verdadero|verdadeiro|vero|waar|evet"
    r"|да|истина|はい|네|是|[✓✔☑✅]"
)
_NO = r"no|nope|false|incorrect|nein|non|não|falsch|faux|falso|onwaar|nee|hayır|нет|ложь|いいえ|아니요|否|[✗✘❌]"
_ALONE = r"(?=\s*(?:$|[^\w\s]|or\b|and\b))"
_OPENING = regex(
    rf"[(\[]?(?:(?P<yes>{_YES}|(?:y|t|1|(?:it|they) (?:is|are|do|does|can|will)){_ALONE})"
    rf"|{_NO}|(?:n|f|0|not|(?:it|they) (?:is|are|do|does|can|will)(?: ?not|n?'t)){_ALONE})(?!\w|[-.,]\d)"
)
_LATER = regex(
    rf"(?:[,;/.(]|\b(?:or|and|but|maybe)|^(?:yes|no|true|false))\s*(?:(?P<yes>{_YES}|y|t)|{_NO}|n|f){_ALONE}"
)
_DENIAL = r"(?P<denied>(?:\b(?:not|no|non|never|cannot|zero|0)|n't)[- ]?(?:(?:an?|be|any|have|form|longer|\w+ly) )*)?"
_STABILITY = regex(
    rf"{_DENIAL}(?:(?P<yes>(?<![a-z])(?:e?stab(?:le|ile?|el)\b|rigid(?![- ]body)\b|invertible)|(?<!不)稳定)"
    r"|(?:[ui]n-?e?stab(?:le|ile?|el)|mechanism(?:s|us)?|m[eé]canism[eo]|singular|collapses?)\b|不稳定)"
)
_BALANCE = regex(
    rf"{_DENIAL}\b(?:(?P<yes>(?:in )?(?:balanc(?:e[ds]?)|equilibrium(?! \w))|satisfied"
    r"|holds?|checks? out|cancels?|(?:sums?|adds?)(?: up)? to (?:zero|0))"
    r"|[ui][nm]balanced?|out of \w+|unsatisfied|violated)\b"
)
_UNDECIDED = regex(r"\bor not\W*$|^(?:i'?m |i am )?(?:not sure|unsure|(?:i )?do(?:n'?t| not) know)\b")
_SUPPOSED = regex(r"\b(?:would|if|unless|otherwise|with(?:out)?|prevents?|stops?|avoids?|than|before)\b[^.;]*")


def read_truth(cell: Cell, about_stability: bool) -> bool:
    """Yes or no, perhaps followed by a reason. Where `about_stability`, stable is yes and a mechanism is no."""
    typed = text_of(cell)
    text = re.sub(r"^(?:answer|ans)\s*[:=]\s*|^(?:stable|stability)\s*[=?]\s*(?=\w)", "", typed.lower())
    if about_stability:
        text = re.sub(r"^stable\s*:\s*(?=(?:yes|no|true|false)\W*$)", "", text)
    verdicts = {bool(later["yes"]) for later in _LATER.finditer(text)}
    if (opening := _OPENING.match(text)) and not (about_stability and _STABILITY.match(text)):
        verdicts.add(bool(opening["yes"]))
    if about_stability:
        verdicts |= _affirmed(_STABILITY, _SUPPOSED.sub("", text))
        verdicts = verdicts or _affirmed(_STABILITY, text)
    elif not verdicts:
        verdicts = _affirmed(_BALANCE, REASON.split(text)[0])
    wanted = "stable or unstable" if about_stability else "yes or no"
    if len(verdicts) > 1 or _UNDECIDED.search(REASON.split(text)[0]):
        raise NotationError(f"{quote(typed)} says both one thing and the other. Write {wanted}.")
    if not verdicts:
        raise NotationError(f"{quote(typed)} gives no verdict. Begin with {wanted}.")
    return verdicts.pop()


def _affirmed(words: re.Pattern[str], text: str) -> set[bool]:
    return {bool(word["yes"]) != bool(word["denied"]) for word in words.finditer(text)}
