"""What the writer and the reader of the overrides sheet agree on."""

from dataclasses import dataclass, field
from typing import Literal

from grader.core.safe_text import cell_text

FORMAT = 1
FORMAT_LABEL = "overrides format"  # with the number, in a cell above the header

Action = Literal["excuse", "waive late", "drop", "ignore"]
EVERYONE = "everyone"  # in place of a student's id
IGNORE: Action = "ignore"  # in place of a file's owner
NO_ANSWER = "(no answer)"  # in place of what they wrote, where an empty cell would fit any later answer

# The header of each column, by the field of `OverrideRow` that it fills.
HEADERS = {
    "student_id": "student_id",
    "name": "name",
    "problem": "problem",
    "question": "question",
    "file": "file",
    "given": "student wrote",
    "automatic": "automatic",
    "max_score": "max",
    "score": "score",
    "comment": "comment",
    "action": "action",
    "reason": "why it is listed",
}

_COMPARED_LENGTH = 10_000  # well inside what a cell holds


@dataclass(frozen=True, slots=True)
class OverrideRow:
    """One row of the sheet, as text."""

    student_id: str = ""
    name: str = ""
    problem: str = ""
    question: str = ""
    file: str = ""
    given: str = ""  # the student's text when the row was written
    automatic: str = ""
    max_score: str = ""
    score: str = ""
    comment: str = ""
    action: str = ""
    reason: str = ""
    where: str = field(default="", compare=False)  # sheet and row

    @property
    def is_edit(self) -> bool:
        """Whether a person has decided anything here."""
        return bool(self.score or self.comment or self.action or self.names_owner)

    @property
    def is_for_everyone(self) -> bool:
        # A row that we wrote is about one student, even one whose file was called all.csv.
        return self.student_id.casefold() in (EVERYONE, "everybody", "all", "*") and not (self.name or self.max_score)

    @property
    def names_owner(self) -> bool:
        return bool(self.file and self.student_id and not self.problem and not self.question)


def same_text(in_sheet: str, given: str) -> bool:
    """Whether the sheet shows this text of a student's, allowing for what saving it again may have done."""
    shown, typed = _visible(in_sheet), _visible(given or NO_ANSWER)
    # A legacy code page turns the characters that it lacks into question marks.
    if len(shown) == len(typed) and all(a in (b, "?" if b > "~" else b) for a, b in zip(shown, typed, strict=True)):
        return True
    try:
        return float(shown) == float(typed)
    except ValueError:
        return False


def _visible(text: str) -> str:
    return "".join(filter(str.isprintable, cell_text(text))).replace(" ", "").lstrip("'")[:_COMPARED_LENGTH]
