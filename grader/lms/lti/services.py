"""Calls to one platform's services, with the access tokens that they need."""

import json
import time
from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode, urljoin

from grader.lms.lti import transport
from grader.lms.lti.platform_file import Platform
from grader.lms.lti.signatures import CLOCK_LEEWAY, ToolKey
from grader.lms.lti.transport import Answer, Rejected, Unavailable, origin
from grader.lms.lti.vocabulary import Json, LtiError, number, record, text

_USUAL_TOKEN_SECONDS = 3600
_MOST_PAGES = 1000


class Services:
    """Canvas refuses a token altogether over one scope that it does not grant, so give only those of a launch."""

    def __init__(self, platform: Platform, key: ToolKey, scopes: tuple[str, ...]) -> None:
        self._platform, self._key, self.scopes = platform, key, scopes
        self._token, self._expires = "", 0.0

    def post(self, url: str, media_type: str, body: Json) -> Any:
        return self._call(url, {"Content-Type": media_type}, json.dumps(body).encode()).json

    def pages(self, url: str, media_type: str) -> Iterator[Any]:
        """Moodle refuses to be asked for plain JSON."""
        for _ in range(_MOST_PAGES):
            answer = self._call(url, {"Accept": media_type})
            yield answer.json
            if not answer.next_page:
                return
            url = on_same_site(answer.next_page, url)
        raise LtiError(f"The LMS's list goes on for more than {_MOST_PAGES} pages.")

    def _call(self, url: str, headers: dict[str, str], body: bytes | None = None) -> Answer:
        if time.time() < self._expires:
            try:
                return transport.call(url, {**headers, "Authorization": f"Bearer {self._token}"}, body)
            except Rejected as error:
                if error.status != 401:  # A platform may end a token early.
                    raise
        return transport.call(url, {**headers, "Authorization": f"Bearer {self._new_token()}"}, body)

    def _new_token(self) -> str:
        platform = self._platform
        claims = {"iss": platform.client_id, "sub": platform.client_id, "aud": platform.audience or platform.token_url}
        form = {
            "grant_type": "client_credentials",
            "client_assertion_type": "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion": self._key.sign(claims),
            "scope": " ".join(self.scopes),
        }
        headers = {"Content-Type": "application/x-www-form-urlencoded", "Accept": "application/json"}
        try:
            granted = record(transport.call(platform.token_url, headers, urlencode(form).encode()).json)
        except Rejected as error:
            raise Unavailable(
                f"The LMS gave no access token. {error} Check that it lets the tool use this service, "
                "and that it can fetch the grader's key; if it cannot, paste the public key there."
            ) from None
        if not (token := text(granted.get("access_token"))):
            raise Unavailable(f"There is no access token in the answer of {platform.token_url}. Check the token_url.")
        lasts = number(granted.get("expires_in")) or _USUAL_TOKEN_SECONDS
        self._token, self._expires = token, time.time() + lasts - CLOCK_LEEWAY
        return token


def on_same_site(address: str, source: str) -> str:
    """An address found in the answer from `source`. Our token goes to no other site than the launch named."""
    try:
        url = urljoin(source, address)
    except ValueError:
        url = ""
    if not address or origin(url) != origin(source):
        raise LtiError(f"The LMS's answer points away from {origin(source)}, and the grader does not follow it.")
    return url
