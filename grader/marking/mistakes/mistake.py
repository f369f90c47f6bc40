"""What a mistake is, and the words that the feedback on many of them shares."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

from grader.bank import Instance
from grader.core.phrases import joined, plural
from grader.mechanics import Solution

T = TypeVar("T")
HALF = 0.5
# Past this many members or loads, a mistake in just one of them is not looked for.
MOST_SINGLED_OUT = 30

# It goes by names and causes, so that it applies to any case, at any values, and on top of another change.
Change = Callable[[Solution], Solution]


class Misstep(NamedTuple):
    """One way to make a mistake, such as reversing this particular load."""

    change: Change
    feedback: str
    members: tuple[str, ...] = ()
    nodes: tuple[str, ...] = ()


Missteps = Callable[[Instance, str], Iterator[Misstep]]  # in one case of a problem


def no_missteps(instance: Instance, case: str) -> Iterator[Misstep]:
    """For a mistake that is read from the answer itself, with nothing solved again."""
    yield from ()


class Mistake(NamedTuple):
    code: str
    title: str
    credit: float  # the share of its points that the charged answer earns
    description: str  # completes "The student ..."
    missteps: Missteps = no_missteps
    common: bool = True  # a rare one needs more evidence, and loses a tie


def mistake(code: str, title: str, description: str, common: bool = True) -> Callable[[Missteps], Mistake]:
    """Makes a mistake of method from the function that yields its missteps."""
    return lambda missteps: Mistake(code, title, HALF, description, missteps, common)


def naming(noun: str, names: tuple[str, ...]) -> str:
    """Names some elements or nodes in a sentence, as in "elements 1 and 2"."""
    if len(names) > 4:
        return f"the {noun}s concerned"
    return f"{plural(noun, len(names))} {joined(names)}"


def each_and_all(names: tuple[T, ...]) -> list[tuple[T, ...]]:
    """Where a mistake may have been made: in all of these, or in just one."""
    singly = [(name,) for name in names] if 1 < len(names) <= MOST_SINGLED_OUT else []
    return [names, *singly] if names else []
