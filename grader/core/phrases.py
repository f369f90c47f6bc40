"""How counts, lists and students are put into words."""

from collections.abc import Iterable, Sequence

from grader.core.points import points_text, round_points
from grader.core.records import Person

CARDINALS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve")
_MOST_LISTED = 12


def plural(noun: str, count: float) -> str:
    return noun if count == 1 else f"{noun}s"


def counted(number: float, noun: str) -> str:
    return f"{points_text(number)} {plural(noun, round_points(number))}"


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the capitals of names and symbols alone."""
    return text[:1].upper() + text[1:]


def listed(items: Iterable[str], between: str = ", ") -> str:
    """Items for a message, cut short where they are many."""
    every = list(items)
    more = len(every) - _MOST_LISTED
    return between.join(every[:_MOST_LISTED]) + (f" and {more} more" if more > 0 else "")


def first_few(names: Sequence[str], most: int) -> str:
    """A list of what may be written, cut short with dots."""
    return ", ".join(names[:most]) + ", ..." * (len(names) > most)


def joined(names: Sequence[str], most: int = 4) -> str:
    """A few names within a sentence: "a, b and c"."""
    if len(names) > most:
        return f"{', '.join(names[: most - 1])} and {len(names) - most + 1} more"
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def did_you_mean(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """A sentence that offers the nearest known word, or `otherwise` where none is near."""
    from difflib import get_close_matches

    folded = {name.casefold(): name for name in reversed(list(known))}
    nearest = get_close_matches(word.casefold(), folded, n=1, cutoff=0.65)
    return f"Did you mean '{folded[nearest[0]]}'?" if nearest else otherwise


def suggestion(word: str, known: Iterable[str], noun: str) -> str:
    """The fix for an unknown name: the nearest known one, or the list."""
    names = list(known)
    every = f"The {noun} are {first_few(names, 24)}."
    return did_you_mean(word, names, every if names else f"There are no {noun}.")


def describe(person: Person) -> str:
    return f"{person.name} ({person.id})" if person.name and person.name != person.id else person.id
