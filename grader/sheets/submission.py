"""What reading a file gives: raw cells with their locations, sorted under students and questions."""

from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

# A workbook's number stays a number, and TRUE and FALSE become text. An empty cell is "".
Cell = str | float


@dataclass(frozen=True, slots=True)
class OutlineQuestion:
    id: str
    prompt: str = ""
    shape: tuple[int, ...] = ()  # (n,) for a vector, (rows, columns) for a matrix
    subject: tuple[str, ...] = ()  # "node" or "element", its id, and other spellings of it; empty if not about one
    headings: tuple[str, ...] = ()  # the words under which a table of nodes or elements lists the quantity
    unit: str = ""  # the one asked for
    freedoms: tuple[tuple[str, str], ...] = ()  # the node and the freedom of each row of a matrix or a vector


@dataclass(frozen=True, slots=True)
class OutlineProblem:
    id: str
    title: str
    questions: tuple[OutlineQuestion, ...]


@dataclass(frozen=True, slots=True)
class Outline:
    """The ids that a submission may answer: all that reading needs to know of an assignment."""

    problems: tuple[OutlineProblem, ...]

    def __hash__(self) -> int:
        # Each file looks its outline up in a cache, and hashing every question would cost as much as reading it.
        return hash(tuple((problem.id, len(problem.questions)) for problem in self.problems))


class Entry(NamedTuple):
    """One filled answer. Its ids are spelt as the outline spells them."""

    problem: str
    question: str
    cell: Cell
    unit: str = ""  # from the unit column, or a wide layout's header
    where: str = ""  # "Answers!C7", or "C7" in a text file
    grid: tuple[tuple[Cell, ...], ...] = ()  # a matrix spread over cells; `cell` then holds its common factor, if any
    fault: str = ""  # why the cell has no value that can be trusted, such as an error or a date; `cell` shows it
    note: str = ""  # how the value was recovered, where it had to be
    doubt: str = ""  # what else on the sheet may change it: a right answer stands, and any other goes to review


@dataclass(frozen=True, slots=True)
class Submission:
    """One student's part of one file."""

    student_id: str  # as the file gives it, else empty
    name: str
    entries: tuple[Entry, ...]  # a question may come more than once
    notices: tuple[str, ...] = ()  # what was in the file and could not be placed, such as an unknown question id
    separator: str = ""  # of a text file; empty for a workbook

    def __reduce__(self) -> tuple[Any, ...]:
        # Plain tuples pass between processes several times faster than named ones.
        return _unpickled, (self.student_id, self.name, list(map(tuple, self.entries)), self.notices, self.separator)


def _unpickled(student_id: str, name: str, entries: list[tuple[Any, ...]], *rest: Any) -> Submission:
    return Submission(student_id, name, tuple(map(partial(tuple.__new__, Entry), entries)), *rest)
