"""Dates and delays as an LMS writes them for people."""

import re
from datetime import datetime

from grader.core.identity import name_words

# How the months begin in English, German, French, Spanish, Portuguese, Italian and Dutch.
_MONTHS = (
    ("jan", "ene", "gen"),
    ("feb", "fev"),
    ("mar", "maa", "mrt", "mrz"),
    ("apr", "avr", "abr"),
    ("may", "mai", "mag", "mei"),
    ("jun", "juin", "giu"),
    ("jul", "juil", "lug"),
    ("aug", "aou", "ago"),
    ("sep", "set"),
    ("oct", "okt", "out", "ott"),
    ("nov",),
    ("dec", "dez", "dic"),
)
_MINUTES_IN = (
    (("min",), 1),
    (("hour", "stunde", "heure", "hora", "uur", "uren", "or"), 60),
    (("day", "tag", "jour", "dia", "giorn", "dag"), 24 * 60),
    (("year", "jahr", "an", "jaar"), 365 * 24 * 60),
)
_CLOCK = r"\D+(?P<hour>\d{1,2}?)\s?[:h._]?\s?(?P<minute>\d\d)(?::\d\d)?(?!\d)\s*(?:(?P<half>[ap])\.?\s?m)?"
_DATES = tuple(
    re.compile(date + _CLOCK, re.IGNORECASE)
    for date in (
        r"(?P<year>\d{4})\D{1,2}(?P<month>\d\d?)\D{1,2}(?P<day>\d\d?)",
        r"(?<!\d)(?P<day>\d\d?)\.?[ -](?:de )?(?P<month>[^\W\d]{3,})\.?,?[ -](?:de )?(?P<year>\d{4})",
        r"\b(?P<month>[^\W\d]{3,})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
    )
)


def read_time(text: str) -> datetime | None:
    """Read "Mar 12, 2026 410 PM" or "Friday, 13 March 2026, 21:30". Never 03/04/2026, which has two readings."""
    text = " ".join(text.split())
    found = next((match for pattern in _DATES if (match := pattern.search(text))), None)
    if not found:
        return None
    hour = int(found["hour"])
    if found["half"]:
        hour = hour % 12 + (12 if found["half"] in "pP" else 0)
    try:
        return datetime(int(found["year"]), _month(found["month"]), int(found["day"]), hour, int(found["minute"]))
    except ValueError:
        return None


def read_minutes(text: str) -> int | None:
    """The length of "2 hours 5 mins", in whole minutes."""
    amounts = re.findall(r"(?<!\d)(\d{1,6}) ([^\W\d]+)", " ".join(name_words(text)))
    minutes = [int(count) * size for count, unit in amounts for starts, size in _MINUTES_IN if unit.startswith(starts)]
    return sum(minutes) if minutes else None


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    word = "".join(name_words(text))
    return next((number for number, starts in enumerate(_MONTHS, 1) if word.startswith(starts)), 0)
