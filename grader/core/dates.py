"""Dates and delays as an LMS or a form writes them for people."""

import re
from collections.abc import Sequence
from datetime import datetime

from grader.core.identity import name_words
from grader.core.patterns import regex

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
    (("sec", "sek", "seg"), 0),
    (("min",), 1),
    (("hour", "stunde", "heure", "hora", "uur", "uren", "or"), 60),
    (("day", "tag", "jour", "dia", "giorn", "dag"), 24 * 60),
    (("year", "jahr", "an", "jaar"), 365 * 24 * 60),
)
_CLOCK = (
    r"\D+(?P<hour>\d{1,2}?)\s?[:h._-]?\s?(?P<minute>\d\d)(?:[:.-](?P<second>\d\d))?(?!\d)\s*(?P<half>[ap](?=\.?\s?m))?"
)
_YEAR_FIRST, _DAY_FIRST, _MONTH_FIRST, *_MONTH_IN_WORDS = (
    regex(date + _CLOCK, re.IGNORECASE)
    for date in (
        r"(?P<year>\d{4})\D{1,2}(?P<month>\d\d?)\D{1,2}(?P<day>\d\d?)",
        r"^(?P<day>\d\d?)[-/.](?P<month>\d\d?)[-/.](?P<year>\d\d(?:\d\d)?)",
        r"^(?P<month>\d\d?)[-/.](?P<day>\d\d?)[-/.](?P<year>\d\d(?:\d\d)?)",
        r"(?<!\d)(?P<day>\d\d?)\.?[ -](?:de )?(?P<month>[^\W\d]{3,})\.?,?[ -](?:de )?(?P<year>\d{4})",
        r"\b(?P<month>[^\W\d]{3,})\.? (?P<day>\d\d?),? (?P<year>\d{4})",
    )
)
_SERIAL = regex(r"\d{1,13}(?:\.\d+)?")


def read_time(text: str) -> datetime | None:
    """Read "Mar 12, 2026 410 PM" or "Friday, 13 March 2026, 21:30". Never 03/04/2026, which has two readings."""
    readings = {time for numeric in (_DAY_FIRST, _MONTH_FIRST) if (time := _read(text, numeric))}
    if readings:
        return readings.pop() if len(readings) == 1 else None
    return _read(text, _YEAR_FIRST, *_MONTH_IN_WORDS)


def sort_keys(stamps: Sequence[str]) -> Sequence[float]:
    """A key that orders a form's rows by when they were sent. All are equal unless every stamp can be read."""
    readings = []
    for numeric in (_MONTH_FIRST, _DAY_FIRST):
        keys = [key for stamp in stamps if (key := _sort_key(stamp.strip(), numeric)) is not None]
        if len(keys) == len(stamps):
            readings.append(keys)
    # Forms list their rows by time, which shows whether 03/04 is in March or in April.
    readings.sort(key=lambda keys: (keys != sorted(keys), keys != sorted(keys, reverse=True)))
    return readings[0] if readings else [0.0] * len(stamps)


def read_minutes(text: str) -> int | None:
    """The length of "2 hours 5 mins", in whole minutes."""
    amounts = re.findall(r"(?<!\d)(\d{1,6}) ([^\W\d]+)", " ".join(name_words(text)))
    minutes = [int(count) * size for count, unit in amounts for starts, size in _MINUTES_IN if unit.startswith(starts)]
    return sum(minutes) if minutes else None


def _sort_key(stamp: str, numeric: re.Pattern[str]) -> float | None:
    if _SERIAL.fullmatch(stamp):
        return float(stamp)
    time = _read(f"{stamp} 0:00", numeric, _YEAR_FIRST, *_MONTH_IN_WORDS)  # A date alone stands for its midnight.
    return (time - datetime.min).total_seconds() if time else None


def _read(text: str, *patterns: re.Pattern[str]) -> datetime | None:
    text = " ".join(text.split())
    found = next((match for pattern in patterns if (match := pattern.search(text))), None)
    if not found:
        return None
    year, day, hour, minute, second = (int(found[part] or 0) for part in ("year", "day", "hour", "minute", "second"))
    if found["half"]:
        hour = hour % 12 + (12 if found["half"] in "pP" else 0)
    try:
        return datetime(year if year > 99 else 2000 + year, _month(found["month"]), day, hour, minute, second)
    except ValueError:
        return None


def _month(text: str) -> int:
    if text.isdigit():
        return int(text)
    word = "".join(name_words(text))
    return next((number for number, starts in enumerate(_MONTHS, 1) if word.startswith(starts)), 0)
