"""Put a form's rows in the order in which they were sent."""

import re
from collections.abc import Sequence

_STAMP = re.compile(r"(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})(?:[ T,]+(\d\d?)[:.](\d\d)(?:[:.](\d\d))?\s*([ap])?)?", re.I)
_SERIAL = re.compile(r"\d{1,13}(?:\.\d+)?")

Moment = tuple[float, ...]


def sort_keys(stamps: Sequence[str]) -> Sequence[Moment]:
    """A key for each row. Where the times cannot all be read, the file's own order stands in for them."""
    readings = []
    for day_first in (False, True):
        moments = [moment for stamp in stamps if (moment := _moment(stamp.strip(), day_first))]
        if len(moments) == len(stamps):
            readings.append(moments)
    # Forms list their rows by time, which shows whether 03/04 is in March or in April.
    in_order = [moments for moments in readings if moments in (sorted(moments), sorted(moments, reverse=True))]
    in_order.sort(key=lambda moments: moments != sorted(moments))
    return next(iter(in_order + readings), [()] * len(stamps))


def _moment(stamp: str, day_first: bool) -> Moment | None:
    if _SERIAL.fullmatch(stamp):
        return (float(stamp),)
    match = _STAMP.match(stamp)
    if not match:
        return None
    first, second, third, hour, minute, seconds = (int(number or 0) for number in match.groups()[:6])
    if len(match[1]) == 4:
        year, month, day = first, second, third
    else:
        year, month, day = (third, second, first) if day_first else (third, first, second)
    if match[7]:
        hour = hour % 12 + 12 * (match[7].lower() == "p")
    return (year, month, day, hour, minute, seconds) if month <= 12 else None
