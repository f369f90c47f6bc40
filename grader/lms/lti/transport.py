"""Every call to a platform goes through here: over HTTPS, within limits, and never on to another address."""

import ipaddress
import json
import re
import time
from collections.abc import Mapping
from http.client import HTTPException, HTTPResponse
from typing import Any, NamedTuple
from urllib import request
from urllib.parse import urlencode, urlsplit

from grader.core.safe_text import printable
from grader.lms.lti.vocabulary import LtiError

TIMEOUT_SECONDS = 10  # of silence
_ANSWER_SECONDS = 30
_ANSWER_BYTES = 20 << 20
_USER_AGENT = "grader (LTI 1.3 tool)"  # Canvas refuses a call without one.
_HOST_AND_PORT = re.compile(r"(?:[a-z0-9_.-]+|\[[0-9a-f:]+\])(?::\d{1,5})?")
_PASSING = {408, 429, 500, *range(502, 600)}  # statuses that say nothing of the call itself
_DEFAULT_PORTS = {"https": ":443", "http": ":80"}
_NEXT_PAGE = re.compile(r"<([^>]*)>[^<]*?;\s*rel=\W*next\b", re.IGNORECASE | re.ASCII)


class Unavailable(LtiError):
    """The platform is down or busy, or will not serve us at all. Other calls to it would fail too."""

    def __init__(self, message: str, wait: float = 0) -> None:
        super().__init__(message)
        self.wait = wait  # seconds, where it said how long


class Rejected(LtiError):
    """The platform turned this one call down."""

    def __init__(self, message: str, status: int) -> None:
        super().__init__(message)
        self.status = status


class Answer(NamedTuple):
    json: Any  # None where the body is something else
    next_page: str = ""


def origin(url: str) -> str:
    """As a browser writes it. Empty unless the address is https, or http on this machine."""
    if not re.fullmatch(r"[!-~]+", url):
        return ""
    try:
        parts = urlsplit(url)
    except ValueError:
        return ""
    site = parts.netloc.lower()
    if _HOST_AND_PORT.fullmatch(site) and (parts.scheme == "https" or (parts.scheme == "http" and _is_loopback(url))):
        return f"{parts.scheme}://{site.removesuffix(_DEFAULT_PORTS[parts.scheme])}"
    return ""


def checked_url(url: str, what: str) -> str:
    if not origin(url):
        raise LtiError(
            f"{what} is '{printable(url, 200)}', but must be a whole https:// address. "
            "Plain http is accepted only for a loopback address, such as localhost."
        )
    return url


def extended(url: str, step: str = "", **query: str) -> str:
    """With a further step of the path and further parameters. Moodle's addresses already end in a query."""
    parts = urlsplit(url)
    path = f"{parts.path.rstrip('/')}/{step}" if step else parts.path
    return parts._replace(path=path, query="&".join(filter(None, (parts.query, urlencode(query))))).geturl()


def call(url: str, headers: Mapping[str, str], body: bytes | None = None) -> Answer:
    """A GET, or with a body a POST. Raises LtiError for anything but success."""
    site = origin(checked_url(url, "An address that the LMS gave"))
    # Without the usual handlers it follows no redirect, and opens no file.
    opener = request.OpenerDirector()
    proxies = request.ProxyHandler({} if _is_loopback(url) else None)
    for handler in (proxies, request.HTTPHandler(), request.HTTPSHandler()):
        opener.add_handler(handler)
    asked = request.Request(url, body, {"User-Agent": _USER_AGENT, **headers})
    try:
        with opener.open(asked, timeout=TIMEOUT_SECONDS) as response:
            content = _read(response)
    except (OSError, HTTPException) as error:
        raise Unavailable(f"{site} could not be reached ({getattr(error, 'reason', error)}).") from None
    except (ValueError, OverflowError):  # Its own message might show a token.
        raise Unavailable(f"{site} gave a token or an address that cannot be sent.") from None
    if 200 <= response.status < 300:
        found = _NEXT_PAGE.search(", ".join(response.headers.get_all("Link", [])))
        return Answer(_parsed(content), found[1] if found else "")
    raise _failure(site, response, content)


def _is_loopback(url: str) -> bool:
    host = urlsplit(url).hostname or ""
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _read(response: HTTPResponse) -> bytes:
    content, end = bytearray(), time.monotonic() + _ANSWER_SECONDS
    while chunk := response.read1(1 << 16):
        content += chunk
        if len(content) > _ANSWER_BYTES or time.monotonic() > end:
            raise HTTPException("its answer was too long or too slow")
    return bytes(content)


def _parsed(content: bytes) -> Any:
    try:
        return json.loads(content)
    except (ValueError, RecursionError):
        return None


def _failure(site: str, response: HTTPResponse, content: bytes) -> LtiError:
    said = _message_in(_parsed(content)) or response.reason
    message = f"{site} answered {response.status}: {printable(said, 200).rstrip('.')}."
    # Some versions of Canvas throttle with 403.
    if response.status in _PASSING or b"Rate Limit Exceeded" in content:
        wait = response.headers.get("Retry-After", "")
        return Unavailable(message, float(wait) if wait.isdecimal() else 0)
    return Rejected(message, response.status)


def _message_in(error: Any) -> str:
    """Each platform wraps its sentence differently."""
    while error and isinstance(error, dict | list):
        keys = ("message", "errorMessage", "error_description", "errors", "error", "reason")
        error = error[0] if isinstance(error, list) else next((error[key] for key in keys if key in error), None)
    return error if isinstance(error, str) else ""
