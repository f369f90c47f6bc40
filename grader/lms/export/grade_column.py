"""Which of a gradebook's columns is meant."""

import re
from collections.abc import Sequence

from grader.core.identity import name_words
from grader.core.phrases import CARDINALS
from grader.core.records import Results
from grader.errors import GraderError
from grader.lms.rosters.roster import GradeColumn

_SHORT_FORMS = {"homework": "hw", "hwk": "hw", "problem set": "ps", "pset": "ps", "laboratory": "lab"}
_SHORT_FORMS |= {word: str(number) for number, word in enumerate(CARDINALS, 1)}


def choose_column(columns: Sequence[GradeColumn], asked: str | None, results: Results) -> tuple[GradeColumn, bool]:
    """The column, and whether its title is the one that was asked for or the assignment's. Never one of two."""
    if not columns:
        raise GraderError(
            "it has no column that takes marks. Create the assignment's column in the LMS, and export again."
        )
    if not columns[0].title:
        return columns[0], True
    wanted = [asked] if asked else [results.title, results.assignment]
    found = list({column.index: column for text in wanted for column in _titled(columns, text)}.values())
    if len(found) == 1:
        return found[0], True
    if not found:
        found = [column for column in columns if _within(asked, column.title)] if asked else []
        if len(found) == 1 or (not asked and len(columns) == 1 and not _numbered_apart(columns[0].title, wanted)):
            return (found or columns)[0], False
    shown = found or columns
    titles = [column.title for column in shown]
    choices = "".join(f"\n  {c.title if titles.count(c.title) == 1 else c.header}" for c in shown)
    problem = "several columns fit" if found else "no column is called"
    raise GraderError(f'{problem} "{wanted[0]}". Give --column with one of these:{choices}')


def _numbered_apart(title: str, names: Sequence[str]) -> bool:
    """Whether a column is "HW 1" and the assignment "Homework 2"."""
    theirs, ours = ({int(number) for number in re.findall(r"\d{1,9}", text)} for text in (title, " ".join(names)))
    return bool(theirs and ours) and theirs.isdisjoint(ours)


def _titled(columns: Sequence[GradeColumn], text: str) -> list[GradeColumn]:
    text, words = text.strip(), _words(text).replace(" ", "")
    tests = (
        lambda column: text == column.header.strip(),
        lambda column: text.casefold() == column.title.strip().casefold(),
        lambda column: (
            words and words in (_words(column.title).replace(" ", ""), _words(column.header).replace(" ", ""))
        ),
        lambda column: text and text == column.id,
        # The title with part of its header, as in "Assignment: HW 2" or "HW 2 Points Grade".
        lambda column: _within(column.title, text) and _within(text, column.header),
    )
    return next((found for test in tests if (found := list(filter(test, columns)))), [])


def _within(part: str, whole: str) -> bool:
    return f" {_words(part)} " in f" {_words(whole)} "


def _words(title: str) -> str:
    """Spells "Homework #02" and "hw2" alike, while 2.1 stays apart from both 2 and 21."""
    numbered = re.sub(r"\d+(?:[.\-_ ]\d+)*", lambda found: f" {_number(found[0])} ", title)
    words = " ".join(name_words(numbered))
    return re.sub(rf"\b(?:{'|'.join(_SHORT_FORMS)})\b", lambda found: _SHORT_FORMS[found[0]], words)


def _number(text: str) -> str:
    return "point".join(part.lstrip("0") or "0" for part in re.findall(r"\d+", text))
