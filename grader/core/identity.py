"""When two spellings are the same id, or the same name.

Two spellings are the same id if their `exact_id` is equal: `#007`, `'007` and ` 007 `, or `7` and `7.0`. Where only
their `loose_id` is equal, as for `007` and `7`, a spreadsheet may have dropped the zeros, or they may be two students.
So a loose match counts only where no student fits exactly and just one fits loosely.
"""

import re
import unicodedata
from collections.abc import Iterable

from grader.core.patterns import regex
from grader.core.records import Person

_UNSEEN = regex(r"[\s\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]+")
_BETWEEN_WORDS = regex(r"[\s,._\-‐–·]+")
_ROUNDED = regex(r"\d(?:[.,]\d+)?E\+\d+", re.IGNORECASE)
_BETWEEN_IDS = regex(r"[,;&+、，；\n]| and ")
_ONE_NUMBER = regex(r"\d{1,3}(?:,\d{3})+|\d+,0+")
_SUFFIXES = frozenset(("jr", "sr", "jnr", "snr", "ii", "iii", "iv", "phd", "esq"))
_NOT_A_LETTER = regex(r"[\W_]+")


def bare_id(text: str) -> str:
    """An id without what comes along when it is pasted. Variants are drawn from this, so it must never change."""
    if text.isascii() and text.isalnum():
        return text
    text = _UNSEEN.sub("", unicodedata.normalize("NFKC", text)).lstrip("#'")
    return re.sub(r"^([0-9]+)\.0+$", r"\1", text) if "." in text else text


def exact_id(text: str) -> str:
    """An id without regard to case either."""
    return bare_id(text).casefold()


def loose_id(text: str) -> str:
    """An id without regard to leading zeros, which a spreadsheet drops."""
    text = exact_id(text)
    return text.lstrip("0") or text[:1]


def is_rounded_id(text: str) -> bool:
    """Excel saves a long number to CSV as 2.02412E+11, which many students then share."""
    return bool(_ROUNDED.fullmatch(text))


def split_ids(text: str) -> list[str]:
    """The ids of a cell that lists several, as in "1001, 1002" or "pat; sam"; otherwise just the cell."""
    ids = [each.strip() for each in _BETWEEN_IDS.split(text) if each.strip()]
    are_ids = ";" in text or all(re.fullmatch(r"\S*(?:\d\d|@)\S*", each) for each in ids)
    return ids if len(ids) > 1 and are_ids and not (is_rounded_id(text) or _ONE_NUMBER.fullmatch(text)) else [text]


def goes_by_key(person: Person) -> bool:
    """Whether the person's id is no more than an LMS's key, which means nothing outside that LMS."""
    return bool(person.lms_key) and person.id.removeprefix(f"{person.lms}-") == person.lms_key


def name_words(name: str) -> list[str]:
    """The words of a name, without case, accents or punctuation."""
    if name.isascii() and name.replace(" ", "").isalnum():
        return name.lower().split()
    words = _BETWEEN_WORDS.split(unicodedata.normalize("NFKD", _repaired(name)).casefold())
    return [letters for word in words if (letters := _NOT_A_LETTER.sub("", word))]


def squashed(text: str) -> str:
    """Only the letters and digits of a name or a heading."""
    return "".join(name_words(text))


def name_forms(name: str) -> set[str]:
    """A name run together from each of its words in turn, as sites differ on which comes first."""
    words = name_words(name)
    forms = {"".join(words[start:] + words[:start]) for start in range(len(words))}
    if len(words) > 2 and words[-1] in _SUFFIXES:
        forms |= {form + words[-1] for form in name_forms(" ".join(words[:-1]))}
    return forms


def same_name(one: str, other: str) -> bool:
    return not name_forms(one).isdisjoint(name_forms(other))


def names_agree(one: str, other: str) -> bool:
    """Whether two names may be one person's: "P. Placeholder", "Pat" and no name at all agree with Pat Placeholder."""
    if one == other:
        return True
    fewer, more = sorted((name_words(one), name_words(other)), key=len)
    for word in sorted(fewer, key=len, reverse=True):
        partner = word if word in more else next((w for w in more if w.startswith(word) or word.startswith(w)), None)
        if partner is None:
            return same_name(one, other)
        more.remove(partner)
    return True


def is_one_person(names: Iterable[str]) -> bool:
    """Whether each name is the fullest of them, reordered or shortened: Pat Sample and SAMPLE, Patricia J."""
    distinct = sorted(set(names))
    fullest = max(distinct, key=lambda name: (len(name_words(name)), len(name)), default="")
    return all(names_agree(name, fullest) for name in distinct)


def names_clash(one: str, other: str) -> bool:
    """Whether two names have nothing in common. A nickname still shares the surname."""
    return not names_agree(one, other) and set(name_words(one)).isdisjoint(name_words(other))


def first_name_first(name: str) -> str:
    """Turn "Last, First" or "Last, First, Jr." round, and leave "First Last, Jr." as it is."""
    last, *rest = name.split(",")
    first = next((part for part in rest if squashed(part) not in _SUFFIXES), None)
    if first is None:
        return name
    rest.remove(first)
    return " ".join(" ".join([first, last, *rest]).split())


def _repaired(name: str) -> str:
    """Undo the reading of a UTF-8 name in a legacy code page, which some unzip programs do."""
    if not name.isascii():
        for code_page in ("cp437", "cp1252"):
            try:
                return name.encode(code_page).decode("utf-8")
            except UnicodeError:
                continue
    return name
