"""Finding students in the names that people give their files."""

import re
from collections.abc import Sequence
from itertools import chain

from grader.lms.attribution.roster_index import RosterIndex
from grader.lms.rosters.roster import RosterRow

_WORD = re.compile(r"[^\W_]+")
_MOST_WORDS = 4
# Shorter numbers in a file's name are more often the homework's, the course's or the year.
_FEWEST_DIGITS = 5
_FEWEST_LETTERS = 4


def named_in(file: str, roster_index: RosterIndex) -> Sequence[RosterRow]:
    """The students whose id, username or name is in a file's name, or else in the nearest folder's that has one."""
    if not roster_index.rows:
        return []
    for part in reversed(file.split("/")):
        stem = re.sub(r"\.[A-Za-z]{3,7}$", "", part)
        if row := roster_index.by_id(stem) if len(stem) >= _FEWEST_LETTERS or part == file else None:
            return [row]
        words = [word.span() for word in _WORD.finditer(stem)]
        by_id: dict[tuple[int, int], RosterRow] = {}
        by_name: list[Sequence[RosterRow]] = []
        for first, (start, _) in enumerate(words):
            for count, (_, end) in enumerate(words[first : first + _MOST_WORDS], 1):
                text = stem[start:end]
                fewest = _FEWEST_DIGITS if text.isdigit() else _FEWEST_LETTERS
                if len(text) >= fewest and (row := roster_index.by_id(text)):
                    by_id[start, end] = row
                elif count > 1 or len(text) >= _FEWEST_LETTERS or not text.isascii():
                    by_name += filter(None, [roster_index.by_name(text)])
        # "placeholder" within "pat_placeholder" is no second student.
        widest = [
            row
            for span, row in by_id.items()
            if not any(other != span and other[0] <= span[0] and span[1] <= other[1] for other in by_id)
        ]
        if widest or by_name:
            return by_name[0] if len(by_name) == 1 and not widest else list(dict.fromkeys(widest or chain(*by_name)))
    return []
