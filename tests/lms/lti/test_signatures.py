import os
from concurrent.futures import ThreadPoolExecutor

import jwt
import pytest
from werkzeug import Response

from grader.lms.lti import signatures
from grader.lms.lti.signatures import PlatformKeys, ToolKey
from grader.lms.lti.vocabulary import LtiError
from tests.lms.lti.mock_lms import MockLms


def test_our_key_is_made_on_first_use_and_only_its_public_half_is_given(tmp_path):
    key = ToolKey(tmp_path)
    assert list(tmp_path.iterdir()) == []
    with ThreadPoolExecutor(4) as threads:
        first, *others = threads.map(lambda _: key.public_jwk(), range(4))
    assert set(first) == {"kty", "n", "e", "kid", "alg", "use"} and others == [first] * 3
    token = ToolKey(tmp_path).sign({"sub": "7"})
    assert jwt.decode(token, jwt.PyJWK(first))["sub"] == "7" and jwt.get_unverified_header(token)["kid"] == first["kid"]
    [file] = tmp_path.iterdir()
    assert os.name == "nt" or file.stat().st_mode & 0o077 == 0


def test_a_damaged_key_is_reported_and_not_replaced(tmp_path):
    (tmp_path / "lti-key.pem").write_text("half a key", "utf-8")
    with pytest.raises(LtiError, match="damaged"):
        ToolKey(tmp_path).public_pem()


def test_old_keys_serve_through_an_outage_but_not_once_they_are_withdrawn(monkeypatch):
    monkeypatch.setattr(signatures, "_KEYS_KEPT_SECONDS", 0)
    with MockLms("canvas").running() as lms:
        keys, token = PlatformKeys(f"{lms.url}/jwks"), lms.sign({}, "n")
        assert keys.verified(token)["nonce"] == "n"
        lms.interfere = lambda request: Response(status=503)
        assert keys.verified(token)["nonce"] == "n"
        lms.interfere, lms.kids = lambda request: None, ["future"]
        with pytest.raises(LtiError, match="fits none"):
            keys.verified(token)
