"""How counts, lists and students are put into a message."""

from collections.abc import Iterable, Sequence

from grader.core.points import points_text
from grader.core.records import Person

_MOST_LISTED = 12


def counted(number: float, noun: str) -> str:
    text = points_text(number)
    return f"{text} {noun}{'' if text == '1' else 's'}"


def listed(items: Iterable[str], between: str = ", ") -> str:
    """Items for a message, cut short where they are many."""
    every = list(items)
    more = len(every) - _MOST_LISTED
    return between.join(every[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")


def joined(names: Sequence[str], most: int = 4) -> str:
    """A few names within a sentence: "a, b and c"."""
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} and {len(names) - most + 1} more"
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def describe(person: Person) -> str:
    return f"{person.name} ({person.id})" if person.name and person.name != person.id else person.id
