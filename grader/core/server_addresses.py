"""What the course server and its clients agree on about addresses."""

from urllib.parse import quote

LINK_PATH = "/link/"  # between the server's address and a person's token
ESCAPED_SLASH = "%2F"


def path_step(name: str) -> str:
    """An author's id as one step of a path. A server decodes before it routes, so a slash is escaped twice."""
    return quote(name.replace("/", ESCAPED_SLASH), safe="")
