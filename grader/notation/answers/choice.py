"""An answer that is one of several choices."""

import re
from collections.abc import Mapping

from grader.notation.typed.cell_text import Cell, text_of
from grader.notation.typed.words import HEDGE, REASON, latin_letter
from grader.notation.unreadable import NotationError, quote


def read_choice(cell: Cell, choices: Mapping[str, str]) -> str:
    """The key of the choice that is named by its key, by its text, or by both."""
    typed = text_of(cell)
    if typed in choices:
        return typed
    typed = latin_letter(typed)
    if len(found := _with_text(typed, choices)) == 1:
        return found[0]
    text = re.sub(r"(?i)^(?:the )?(?:answer|option|choice|ans)\b(?: is)?[\s:=.]*", "", typed)
    key, rest = _leading_key(text, choices)
    named = _with_text(rest if key else text, choices)
    if key is None and len(named) == 1:
        return named[0]
    if key is not None and (key in named or (not named and _is_remark(rest, choices))):
        return key
    raise NotationError(f"{quote(typed)} does not name one choice. Write one of {', '.join(choices)}.")


def _with_text(text: str, choices: Mapping[str, str]) -> list[str]:
    exact = [key for key, wording in choices.items() if wording.strip() == text]
    return exact or [key for key, wording in choices.items() if _gist(text) and _gist(wording) == _gist(text)]


def _gist(text: str) -> str:
    """The text without case, spaces and punctuation, but with the signs that tell -1.5 from 15."""
    return re.sub(r"""[\s$"'()!?:;]|[.,](?!\d)""", "", text_of(text).lower()) if text.strip(" \"'") else ""


def _leading_key(text: str, choices: Mapping[str, str]) -> tuple[str | None, str]:
    for flags in (re.NOFLAG, re.IGNORECASE):
        for key in sorted(choices, key=len, reverse=True):
            if found := re.match(rf"[(\[]?{re.escape(key)}(?!\w|[.,]\d)[)\].:]*(?: -)?", text, flags):
                return key, text[found.end() :].strip() if found[0] != key else text[found.end() :]
    return None, text


def _is_remark(rest: str, choices: Mapping[str, str]) -> bool:
    """Whether what follows a key is a reason: not a second choice, nor a sentence that happens to start with `a`."""
    before_reason = REASON.split(rest.lower())[0]
    if re.match(r" \w", before_reason) or HEDGE.search(before_reason):
        return False
    others = "|".join(re.escape(key.lower()) for key in choices)
    return not re.search(rf"(?<![\w'])(?:{others})\s*(?:$|[^\w\s]|and\b)", before_reason)
