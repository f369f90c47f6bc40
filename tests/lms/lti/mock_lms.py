"""An LMS on loopback that keeps the rules of Moodle or of Canvas. It signs and verifies with PyJWT, not our library."""

import json
import secrets
import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from html import escape
from urllib.parse import urlencode

import jwt
import yaml
from cryptography.hazmat.primitives.asymmetric import rsa
from werkzeug import Request, Response
from werkzeug.serving import WSGIRequestHandler, make_server

SPEC = "https://purl.imsglobal.org/spec/"
CLAIM, DL, AGS = SPEC + "lti/claim/", SPEC + "lti-dl/claim/", SPEC + "lti-ags/claim/endpoint"
NRPS, TOOL = SPEC + "lti-nrps/claim/namesroleservice", SPEC + "lti-tool-configuration"
SCORE, RESULT, LINE_ITEM = (f"{SPEC}lti-ags/scope/{name}" for name in ("score", "result.readonly", "lineitem"))
MEMBERS = SPEC + "lti-nrps/scope/contextmembership.readonly"
ROLE = "http://purl.imsglobal.org/vocab/lis/v2/membership#"
CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"

_STORAGE = """<script>const kept = {};
addEventListener("message", ({data: {subject, message_id, key, value}, origin, source}) => {
  if (subject === "lti.put_data") kept[origin + key] = value;
  source.postMessage({subject: subject + ".response", message_id, key, value: kept[origin + key]}, origin);
});</script>"""


@cache
def private_key(name):
    return rsa.generate_private_key(65537, 2048)


@dataclass
class User:
    sub: str
    name: str = ""
    number: str = ""
    email: str = ""
    role: str = "Learner"
    status: str = "Active"


@dataclass
class Grade:
    points: float | None = None  # on the column's scale
    override: float | None = None  # Moodle's
    changed: float = 0
    comments: list = field(default_factory=list)
    attempts: int = 0
    submitted: float | None = None

    @property
    def shown(self):
        return self.points if self.override is None else self.override


class MockLms:
    def __init__(self, kind):
        self.kind, self.is_canvas = kind, kind == "canvas"
        self.client_id, self.deployment, self.course = "10000000000001", "1", "2"
        self.kids, self.signing = ["past", "present", "future"], "present"
        self.users, self.grades, self.tokens = {}, {}, {}
        self.columns = {"7": {"label": "Homework", "scoreMaximum": 30}}
        self.scopes, self.published, self.attempts_allowed = [SCORE, RESULT, LINE_ITEM, MEMBERS], True, 1
        self.tool_url, self.tool_key = "", None  # its public key, as PEM
        self.calls, self.scores, self.picked, self.registration = [], [], None, None
        self.interfere = lambda request: None  # may answer in the LMS's place
        self.pending, self.auto_submit = {}, True  # the claims that wait for a browser's login, by message hint

    @contextmanager
    def running(self, certificate=None):
        quiet = type("Quiet", (WSGIRequestHandler,), {"log": lambda *_: None})
        server = make_server(
            "127.0.0.1", 0, Request.application(self._answer), True, request_handler=quiet, ssl_context=certificate
        )
        self.url = self.issuer = f"http://localhost:{server.port}"  # another site than 127.0.0.1, to a browser
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield self
        finally:
            server.shutdown()

    def entry(self, **changes):
        """For lti.yaml."""
        urls = {f"{name}_url": f"{self.url}/{name}" for name in ("auth", "token", "jwks")}
        ids = {"client_id": self.client_id, "deployment_ids": [self.deployment], "courses": [self.course]}
        return {"issuer": self.issuer, **ids, **urls, **changes}

    def column_url(self, column="7"):
        return f"{self.url}/lineitems/{column}" + ("" if self.is_canvas else "/lineitem?type_id=1")

    def grade(self, user, column="7"):
        return self.grades.setdefault((column, user.sub), Grade())

    def called(self, ending):
        return sum(path.endswith(ending) for path in self.calls)

    def claims(self, user, assignment="hw1", picking=False):
        self.users[user.sub] = user
        claims = {
            "iss": self.issuer,
            "aud": self.client_id,
            "sub": user.sub,
            "name": user.name,
            "email": user.email,
            CLAIM + "version": "1.3.0",
            CLAIM + "deployment_id": self.deployment,
            CLAIM + "context": {"id": self.course, "title": "Finite Elements 1"},
            CLAIM + "roles": [ROLE + user.role],
            CLAIM + "lis": {"person_sourcedid": user.number or "$Person.sourcedId"},
            AGS: {"scope": self.scopes, "lineitems": f"{self.url}/lineitems"},
            NRPS: {"context_memberships_url": f"{self.url}/members"},
        }
        if picking:
            settings = {"accept_types": ["ltiResourceLink"], "deep_link_return_url": f"{self.url}/picked", "data": "d1"}
            return claims | {CLAIM + "message_type": "LtiDeepLinkingRequest", DL + "deep_linking_settings": settings}
        claims[AGS]["lineitem"] = self.column_url()
        return claims | {
            CLAIM + "message_type": "LtiResourceLinkRequest",
            CLAIM + "resource_link": {"id": "link-1", "title": "Homework"},
            CLAIM + "custom": {"assignment": assignment},
        }

    def login(self, **more):
        hints = {"login_hint": "hint", "lti_message_hint": '{"a": "b&c"}', "target_link_uri": self.tool_url}
        return {"iss": self.issuer, "client_id": self.client_id, **hints, **more}

    def sign(self, claims, nonce, key=None):
        """A claim that is None is left out."""
        claims = {"iat": int(time.time()), "exp": int(time.time()) + 60, "nonce": nonce, **claims}
        payload = json.dumps({name: value for name, value in claims.items() if value is not None}).encode()
        return jwt.PyJWS().encode(payload, private_key(key or self.signing), "RS256", {"kid": self.signing})

    def page_for(self, claims):
        """The address of a page of the LMS that launches in a frame."""
        self.pending[hint := secrets.token_hex(4)] = claims
        return f"{self.url}/course?hint={hint}"

    def _answer(self, request):
        self.calls.append(request.path)
        if response := self.interfere(request):
            return response
        if self.is_canvas and request.user_agent.string.startswith("Python-urllib"):
            return _error(403, "a User-Agent is required")
        name, *rest = request.path.strip("/").split("/")
        return getattr(self, f"_{name}", lambda *_: _error(404, "not found"))(request, *rest)

    def _course(self, request):
        fields = self.login(lti_message_hint=request.args["hint"])
        if self.is_canvas:
            fields["lti_storage_target"] = "post_message_forwarding"
        return _html(
            '<h1>The LMS</h1><iframe hidden name="post_message_forwarding" src="/storage"></iframe>'
            '<iframe name="tool" width="1100" height="680"></iframe>'
            + _form(f"{self.tool_url}/lti/login", fields, "tool")
        )

    def _storage(self, request):
        return _html(_STORAGE)

    def _auth(self, request):
        asked = request.args
        fixed = {"scope": "openid", "response_type": "id_token", "response_mode": "form_post", "prompt": "none"}
        assert asked.to_dict().items() >= (fixed | {"client_id": self.client_id, "login_hint": "hint"}).items()
        token = self.sign(self.pending.pop(asked["lti_message_hint"]), asked["nonce"])  # Moodle's hint works once.
        return _html(_form(asked["redirect_uri"], {"id_token": token, "state": asked["state"]}, auto=self.auto_submit))

    def _jwks(self, request):
        keys = (
            jwt.algorithms.RSAAlgorithm.to_jwk(private_key(kid).public_key(), True) | {"kid": kid} for kid in self.kids
        )
        return _json({"keys": [{"kty": "EC", "kid": "of another kind"}, *keys]})

    def _from_tool(self, token, audience):
        key = self.tool_key or jwt.PyJWKClient(f"{self.tool_url}/lti/jwks").get_signing_key_from_jwt(token).key
        claims = jwt.decode(
            token, key, ["RS256"], {"require": ["iat", "exp"]}, audience=audience, issuer=self.client_id
        )
        assert time.time() - claims["iat"] < 300
        return claims

    def _token(self, request):
        try:
            claims = self._from_tool(request.form["client_assertion"], f"{self.url}/token")
        except jwt.PyJWTError:
            return _json({"error": "invalid_client"}, 400)
        assert claims["sub"] == self.client_id and claims["jti"] not in self.tokens
        assert request.form["grant_type"] == "client_credentials"
        if not set(scopes := request.form["scope"].split()) <= set(self.scopes):
            return _json({"error": "invalid_scope"}, 400)
        self.tokens[claims["jti"]] = scopes
        return _json({"access_token": claims["jti"], "token_type": "Bearer", "expires_in": 3600})

    def _refusal(self, request, scope, media_type):
        if scope not in self.tokens.get(request.headers.get("Authorization", "").removeprefix("Bearer "), ()):
            return _error(401, "invalid token")
        given = request.headers.get("Accept" if request.method == "GET" else "Content-Type")
        return _error(400, "wrong media type") if given != f"application/vnd.ims.{media_type}+json" else None

    def _members(self, request):
        members = [
            {
                "user_id": user.sub,
                "status": user.status,
                "roles": [ROLE + user.role if self.is_canvas else user.role],
                "name": user.name if self.is_canvas else escape(user.name),
                "email": user.email,
                "lis_person_sourcedid": user.number,
            }
            for user in self.users.values()
        ]
        start, size = int(request.args.get("from", 0)), 50 if self.is_canvas else len(members)
        response = _json({"members": members[start : start + size]})
        if start + size < len(members):
            base = f"{self.url}/members"
            response.headers["Link"] = f'<{base}>; rel="first",<{base}?from={start + size}>; rel="next"'
        return self._refusal(request, MEMBERS, "lti-nrps.v2.membershipcontainer") or response

    def _lineitems(self, request, column=None, *rest):
        if column:
            if column not in self.columns or not (self.is_canvas or request.args.get("type_id") == "1"):
                return _error(404, "no such line item")
            return (self._score if rest[-1] == "scores" else self._results)(request, column)
        if request.method == "GET":
            listed = [each | {"id": self.column_url(column)} for column, each in self.columns.items()]
            return self._refusal(request, LINE_ITEM, "lis.v2.lineitemcontainer") or _json(listed)
        self.columns[column := str(100 + len(self.columns))] = json.loads(request.data)
        return self._refusal(request, LINE_ITEM, "lis.v2.lineitem") or _json({"id": self.column_url(column)}, 201)

    def _results(self, request, column):
        grade, out_of = self.grades.get((column, sub := request.args["user_id"])), self.columns[column]["scoreMaximum"]
        found = [{"userId": sub, "resultScore": grade.shown, "resultMaximum": out_of}] if grade else []
        return self._refusal(request, RESULT, "lis.v2.resultcontainer") or _json(found)

    def _score(self, request, column):
        if refusal := self._refusal(request, SCORE, "lis.v1.score"):
            return refusal
        score = json.loads(request.data)
        user, stamp = self.users.get(score["userId"]), datetime.fromisoformat(score["timestamp"])
        assert stamp.utcoffset().total_seconds() == 0
        if user is None or user.role != "Learner":
            return _error(422 if self.is_canvas else 400, "User not found in course or is not a student")
        grade, stamp = self.grade(user, column), stamp.timestamp()
        if refusal := (self._as_canvas if self.is_canvas else self._as_moodle)(grade, score, stamp):
            return refusal
        scaled = score["scoreGiven"] / score["scoreMaximum"] * self.columns[column]["scoreMaximum"]
        grade.points, grade.changed = round(scaled, 5) if score["gradingProgress"] == "FullyGraded" else None, stamp
        self.scores.append(score)
        return Response()

    def _as_moodle(self, grade, score, stamp):
        if int(stamp) <= int(grade.changed):
            return _error(409, "Refusing score with an earlier timestamp")
        grade.comments = [score["comment"]] if score.get("comment") else []
        return None

    def _as_canvas(self, grade, score, stamp):
        if not self.published:
            return _error(422, "This assignment is still unpublished")
        if stamp < grade.changed:
            return _error(400, "Provided timestamp before last updated timestamp")
        if score.get(CANVAS_SUBMISSION, {}).get("new_submission", True):
            if grade.attempts >= self.attempts_allowed:
                return _error(422, "The maximum number of allowed attempts has been reached")
            grade.attempts += 1
        submitted = score.get("submission", {}).get("submittedAt")
        grade.submitted = datetime.fromisoformat(submitted).timestamp() if submitted else time.time()
        grade.comments += [score["comment"]] if score.get("comment") else []
        return None

    def read_reply(self, token):
        claims = self._from_tool(token, self.issuer)
        assert (claims[CLAIM + "message_type"], claims[CLAIM + "version"]) == ("LtiDeepLinkingResponse", "1.3.0")
        assert (claims[CLAIM + "deployment_id"], claims[DL + "data"]) == (self.deployment, "d1") and claims["nonce"]
        return [item for item in claims[DL + "content_items"] if item["type"] == "ltiResourceLink"]

    def _picked(self, request):
        self.picked = self.read_reply(request.form["JWT"])
        return _html("The link is saved.")

    def _configuration(self, request):
        names = {"authorization_endpoint": "auth", "token_endpoint": "token", "jwks_uri": "jwks"}
        urls = {name: f"{self.url}/{path}" for name, path in (names | {"registration_endpoint": "register"}).items()}
        return _json({"issuer": self.issuer, "scopes_supported": self.scopes, **urls})

    def registration_query(self):
        return urlencode({"openid_configuration": f"{self.url}/configuration", "registration_token": "once"})

    def _register(self, request):
        asked = request.json
        if request.headers.get("Authorization") != "Bearer once" or self.registration:
            return _error(401, "token_already_used")
        assert (asked["application_type"], asked["token_endpoint_auth_method"]) == ("web", "private_key_jwt")
        assert set(asked["grant_types"]) == {"implicit", "client_credentials"} and asked["response_types"] == [
            "id_token"
        ]
        assert all(asked[name] for name in ("client_name", "initiate_login_uri", "redirect_uris", "jwks_uri"))
        assert all(asked[TOOL][name] for name in ("domain", "target_link_uri", "claims", "messages"))
        self.registration = asked
        deployment = {} if self.is_canvas else {"deployment_id": self.deployment}
        return _json(asked | {"client_id": self.client_id, TOOL: asked[TOOL] | deployment})


def write_platforms(folder, *entries):
    (folder / "lti.yaml").write_text(yaml.safe_dump({"format": 1, "platforms": list(entries)}), "utf-8")


def _json(value, status=200):
    return Response(json.dumps(value), status, mimetype="application/json")


def _error(status, message):
    return _json({"errors": {"type": "error", "message": message}}, status)


def _html(body):
    return Response(f"<!DOCTYPE html><title>LMS</title>{body}", mimetype="text/html")


def _form(action, fields, target="_self", auto=True):
    inputs = "".join(f'<input type="hidden" name="{name}" value="{escape(value)}">' for name, value in fields.items())
    ending = (
        "<script>addEventListener('load', () => document.forms[0].submit())</script>" if auto else "<button>Go</button>"
    )
    return f'<form method="post" action="{action}" target="{target}">{inputs}{ending}</form>'
