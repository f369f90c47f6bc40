"""Our own key, with which we sign, and the platforms' keys, by which we know their messages."""

import json
import secrets
import threading
import time
from collections import deque
from contextlib import suppress
from pathlib import Path

from joserfc import jws, jwt
from joserfc.errors import JoseError
from joserfc.jwk import RSAKey

from grader.lms.lti import transport
from grader.lms.lti.vocabulary import Json, LtiError, record, records

KEY_NAME = "lti-key.pem"
CLOCK_LEEWAY = 60  # seconds by which a platform's clock may differ from ours

_ALGORITHM = "RS256"
_ACCEPTED = jws.JWSRegistry(algorithms=[_ALGORITHM, "RS384", "RS512"], strict_check_header=False)
_ACCEPTED.max_header_length = 1 << 14  # A header may carry a certificate.
_KEY_BITS = 2048
_SIGNED_SECONDS = 240  # Canvas takes no token that is over five minutes old.
_PRIVATE = 0o600
_KEYS_KEPT_SECONDS = 3600
_FETCHES_A_MINUTE = 10  # Anyone can send a token that names an unknown key.
_MALFORMED = (JoseError, ValueError, TypeError, KeyError, RecursionError)


class ToolKey:
    """Made on first use. Only its public half ever leaves the folder."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / KEY_NAME
        self._key: RSAKey | None = None
        self._loading = threading.Lock()

    def public_jwk(self) -> Json:
        key = self._loaded()
        return {**key.as_dict(private=False), "kid": key.thumbprint(), "alg": _ALGORITHM, "use": "sig"}

    def public_pem(self) -> str:
        return self._loaded().as_pem(private=False).decode()

    def sign(self, claims: Json) -> str:
        key, now = self._loaded(), int(time.time())
        # Dated a little early, since a platform whose clock is behind may refuse a token from its future.
        stamped = {"iat": now - CLOCK_LEEWAY, "exp": now + _SIGNED_SECONDS, "jti": secrets.token_hex(16), **claims}
        return jwt.encode({"alg": _ALGORITHM, "kid": key.thumbprint()}, stamped, key)

    def _loaded(self) -> RSAKey:
        with self._loading:
            try:
                if self._key is None:
                    if not self._path.exists():
                        self._make()
                    self._key = RSAKey.import_key(self._path.read_bytes())
            except OSError as error:
                raise LtiError(f"{KEY_NAME} in the course folder cannot be used ({error.strerror}).") from None
            except _MALFORMED:
                raise LtiError(f"{KEY_NAME} is damaged. Put a copy back, or delete it to get a new key.") from None
            return self._key

    def _make(self) -> None:
        partial = self._path.with_name(f".{KEY_NAME}.partial")
        partial.touch(_PRIVATE)
        partial.write_bytes(RSAKey.generate_key(_KEY_BITS).as_pem(private=True))
        partial.replace(self._path)


class PlatformKeys:
    """The keys at one address. They are fetched again when they are old, or when none of them fits."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._keys: list[RSAKey] = []
        self._fresh_until = 0.0
        self._fetches: deque[float] = deque(maxlen=_FETCHES_A_MINUTE)
        self._fetching = threading.Lock()
        self._failure = ""

    def verified(self, token: str) -> Json:
        """The token's claims, if the platform signed it."""
        try:
            signed = jws.extract_compact(token.encode(), registry=_ACCEPTED)
            _ACCEPTED.get_alg(signed.headers()["alg"])
            claims = record(json.loads(signed.payload))
        except _MALFORMED:
            raise LtiError("The launch's id_token is no JSON Web Token with an RSA signature.") from None
        keys = self._keys
        if time.monotonic() < self._fresh_until and _fits(signed, keys):
            return claims
        self._fetch(unless_newer_than=keys)
        if _fits(signed, self._keys):  # The old keys still serve while the platform's address is down.
            return claims
        if self._failure:
            raise LtiError(f"The launch's signature cannot be checked without the LMS's keys. {self._failure}")
        raise LtiError(f"The launch's signature fits none of the keys at {self._url}. Check the platform's jwks_url.")

    def _fetch(self, unless_newer_than: list[RSAKey]) -> None:
        with self._fetching:
            now = time.monotonic()
            too_often = len(self._fetches) == _FETCHES_A_MINUTE and now - self._fetches[0] < 60
            if self._keys is not unless_newer_than or too_often:
                return
            self._fetches.append(now)
            try:
                self._keys, self._failure = _keys_at(self._url), ""
                self._fresh_until = now + _KEYS_KEPT_SECONDS
            except LtiError as error:
                # A new list tells those who waited for this fetch not to make their own.
                self._keys, self._failure = list(self._keys), str(error)


def _keys_at(url: str) -> list[RSAKey]:
    keys = []
    for each in records(record(transport.call(url, {"Accept": "application/json"}).json).get("keys")):
        with suppress(*_MALFORMED):  # One of another kind must not spoil the rest.
            keys.append(RSAKey.import_key({name: each[name] for name in ("kty", "n", "e", "kid") if name in each}))
    if not keys:
        raise LtiError(f"There is no RSA key at {url}. Check the platform's jwks_url.")
    return keys


def _fits(signed: jws.CompactSignature, keys: list[RSAKey]) -> bool:
    for key in keys:
        with suppress(*_MALFORMED):
            if signed.headers().get("kid") in (None, key.kid) and jws.validate_compact(signed, key, registry=_ACCEPTED):
                return True
    return False
