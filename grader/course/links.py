"""Private links: their form, and the list of them for a mail merge."""

import csv
import io
from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import urlsplit

from grader.core.safe_text import csv_text
from grader.errors import GraderError


class Link(NamedTuple):
    id: str
    name: str
    role: str
    token: str
    link: str
    email: str


def links_csv(links: Sequence[Link]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(csv_text, row) for row in [Link._fields, *links])
    return text.getvalue()


def public_url(text: str) -> str:
    """The address at which students reach the server, without a closing slash."""
    try:
        parts = urlsplit(text.strip())
        if parts.scheme in ("http", "https") and parts.hostname and not (parts.query or parts.fragment):
            return parts.geturl().rstrip("/")
    except ValueError:
        pass
    raise GraderError(f"'{text}' is no web address. Write it whole, as in https://fem.example.edu.")
