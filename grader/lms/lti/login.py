"""The first step of a launch. Anyone may take it, so nothing is stored: what we must remember travels sealed."""

import base64
import hmac
import json
import secrets
import time
from collections.abc import Mapping
from typing import Any, NamedTuple

from grader.lms.lti.platform_file import Platform
from grader.lms.lti.transport import extended
from grader.lms.lti.vocabulary import LtiError

LOGIN_SECONDS = 600


class Seals:
    """Values that a browser carries for us. It can read them, but can neither make nor change one."""

    def __init__(self, secret: str) -> None:
        self._secret = secret.encode()

    def seal(self, purpose: str, value: Any, seconds: float) -> str:
        body = base64.urlsafe_b64encode(json.dumps([int(time.time() + seconds), value]).encode()).decode().rstrip("=")
        return f"{body}.{self.stamp(purpose, body)}"

    def open(self, purpose: str, sealed: str) -> Any:
        """None for what is not ours, was sealed for another purpose, or is too old."""
        body, _, stamp = sealed.partition(".")
        if not self.is_stamp(stamp, purpose, body):
            return None
        expires, value = json.loads(base64.urlsafe_b64decode(body + "=="))
        return value if time.time() < expires else None

    def stamp(self, purpose: str, text: str) -> str:
        return hmac.new(self._secret, f"{purpose} {text}".encode("utf-8", "replace"), "sha256").hexdigest()[:40]

    def is_stamp(self, stamp: str, purpose: str, text: str) -> bool:
        return hmac.compare_digest(stamp.encode("utf-8", "replace"), self.stamp(purpose, text).encode())


class Login(NamedTuple):
    """Sealed, this is the launch's `state`."""

    issuer: str
    client_id: str
    nonce: str
    storage_target: str  # the platform's frame that keeps values for us, if it has one


def begin_login(platform: Platform, asked: Mapping[str, str], launch_url: str, seals: Seals) -> tuple[Login, str]:
    """With the address to which the browser goes next. The request's `target_link_uri` is never followed."""
    if not asked.get("login_hint"):
        raise LtiError("The LMS's login request has no login_hint. Check that the tool is set up as LTI 1.3.")
    login = Login(*platform.key, secrets.token_hex(16), asked.get("lti_storage_target", "")[:100])
    query = {
        "scope": "openid",
        "response_type": "id_token",
        "response_mode": "form_post",
        "prompt": "none",
        "client_id": platform.client_id,
        "redirect_uri": launch_url,
        "state": seals.seal("login", login, LOGIN_SECONDS),
        "nonce": login.nonce,
        **{hint: asked[hint] for hint in ("login_hint", "lti_message_hint") if hint in asked},
    }
    return login, extended(platform.auth_url, **query)


def login_of(state: str, seals: Seals) -> Login:
    if (opened := seals.open("login", state)) is None:
        raise LtiError(
            f"The launch's state is not from a login here in the last {LOGIN_SECONDS // 60} minutes. "
            "Open the link in the LMS again. If this goes on, check the tool's login address there."
        )
    return Login(*opened)
