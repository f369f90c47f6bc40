"""`grader check --link`: sends a file to the course server, so that the key stays there."""

import json
import secrets
from contextlib import suppress
from http.client import HTTPException
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.parse import urlsplit
from urllib.request import Request, urlopen

from grader.core.phrases import joined
from grader.core.server_addresses import LINK_PATH, path_step
from grader.errors import GraderError
from grader.reporting.results_file import student_of
from grader.sheets import Source, UnreadableFile, read_tables
from grader.workflows.self_check.check_file import words_in
from grader.workflows.self_check.checker import USE_THE_SHEET, Checked

_SECONDS = 90


class CheckedOnServer(Checked):
    """All that is known of the key is what the server's record shows."""

    received: dict[str, Any]
    self_check: str

    @property
    def level(self) -> str:
        return self.self_check

    def key_texts(self) -> dict[tuple[str, str], str]:
        return {(a["problem"], a["question"]): a["key"] for a in self.received["answers"] if "key" in a}

    def worked_solutions(self) -> dict[str, str]:
        return self.received.get("worked", {})

    def record(self) -> dict[str, Any]:
        return self.received


def check_on_server(path: Path, link: str, assignment_id: str | None = None) -> Checked:
    server = _Server(link)
    try:
        content = Source(path.name, "", path).read()
        tables = read_tables(content, path.name)
    except UnreadableFile as error:
        raise GraderError(f"{path}: {error.what} {USE_THE_SHEET}") from None
    cells = words_in(tables)
    address = f"/{path_step(assignment_id or _which_assignment(server, cells, path))}"
    record = server.ask(f"{address}/check", (path.name, content))
    about = server.ask(address)
    left = [f"{problem} {count}" for problem, count in about["checks_left"].items() if count is not None]
    notes = (f"Checks left: {', '.join(left)}.",) if left else ()
    checked = CheckedOnServer(student_of(record), about["title"], None, notes)
    checked.received, checked.self_check = record, about["self_check"]
    return checked


def _which_assignment(server: "_Server", cells: set[str], path: Path) -> str:
    """The only one, or the only one whose title or problems the file names. A wrong guess would cost checks."""
    every = server.ask("")
    if not every:
        raise GraderError("No assignment is open on the server.")
    found = every if len(every) == 1 else [each for each in every if each["title"].casefold() in cells]
    if len(found) != 1:
        problems = {each["id"]: server.ask(f"/{path_step(each['id'])}")["checks_left"] for each in found or every}
        found = [{"id": name} for name, ids in problems.items() if any(each.casefold() in cells for each in ids)]
    if len(found) != 1:
        ids = joined([each["id"] for each in every])
        raise GraderError(f"{path} does not say which assignment it answers. Name one of {ids} with --assignment.")
    return found[0]["id"]


class _Server:
    def __init__(self, link: str) -> None:
        self._url, _, token = link.strip().rpartition(LINK_PATH)
        self._token = token.rstrip("/")
        with suppress(ValueError):
            if urlsplit(self._url).scheme in ("http", "https") and self._token.isalnum() and self._token.isascii():
                return
        raise GraderError(
            f"That is no private link. Copy all of yours, as in https://fem.example.edu{LINK_PATH}3f9a..."
        )

    def ask(self, address: str, file: tuple[str, bytes] | None = None) -> Any:
        request = Request(f"{self._url}/api/assignments{address}")
        request.add_unredirected_header("Authorization", f"Bearer {self._token}")  # It goes to no other host.
        if file:
            boundary, name = secrets.token_hex(16), "".join(c for c in file[0] if c.isprintable() and c not in '"\\')
            head = f'--{boundary}\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
            request.data = head.encode() + file[1] + f"\r\n--{boundary}--\r\n".encode()
            request.add_header("Content-Type", f"multipart/form-data; boundary={boundary}")
        try:
            with urlopen(request, timeout=_SECONDS) as response:
                return json.load(response)
        except HTTPError as error:
            raise GraderError(_refusal(error)) from None
        except (OSError, HTTPException, ValueError) as error:
            why = getattr(error, "reason", error)
            raise GraderError(f"No course server answered at {self._url} ({why}). Check your link.") from None


def _refusal(error: HTTPError) -> str:
    if error.code == 401:
        return "The server does not know this link. Copy all of it, or ask your instructor for a new one."
    with error, suppress(ValueError, LookupError, TypeError, OSError):
        return str(json.load(error)["error"])
    return f"The server answered with the error {error.code}. Try again in a moment."
