"""How we describe ourselves to a platform: by dynamic registration, or in the JSON that Canvas takes."""

import json
from typing import NamedTuple
from urllib.parse import urlsplit

from grader.lms.lti import transport
from grader.lms.lti import vocabulary as lti
from grader.lms.lti.platform_file import Platform
from grader.lms.lti.transport import checked_url, origin
from grader.lms.lti.vocabulary import Json, LtiError, record, text, texts

_DESCRIPTION = "Checks and marks homework in finite elements and structural analysis."
_CLAIMS = ["iss", "sub", "name", "given_name", "family_name", "email"]
_CANVAS_PLACEMENTS = ["assignment_selection", "link_selection"]
_CANVAS_PRIVACY = "public"  # At any other level Canvas withholds the student number.


class Tool(NamedTuple):
    """This server, as a platform sees it."""

    name: str
    url: str

    @property
    def login_url(self) -> str:
        return f"{self.url}/lti/login"

    @property
    def launch_url(self) -> str:
        return f"{self.url}/lti/launch"

    @property
    def jwks_url(self) -> str:
        return f"{self.url}/lti/jwks"

    @property
    def domain(self) -> str:
        return urlsplit(self.url).netloc


def register(tool: Tool, configuration_url: str, token: str) -> Platform:
    """Calls `configuration_url`, so the instructor must have asked for this. No course is allowed yet."""
    checked_url(configuration_url, "The LMS's openid_configuration")
    # Brightspace gives no token.
    headers = {"Accept": "application/json"} | ({"Authorization": f"Bearer {token}"} if token else {})
    offered = record(transport.call(configuration_url, headers).json)
    issuer, auth_url, token_url, jwks_url, endpoint = (
        checked_url(text(offered.get(name)), f"The LMS's {name}")
        for name in ("issuer", "authorization_endpoint", "token_endpoint", "jwks_uri", "registration_endpoint")
    )
    if origin(issuer) != origin(configuration_url):
        raise LtiError(
            f"{origin(configuration_url)} speaks for another site, {issuer}, so it was not registered. "
            "If that is as it should be, paste the values by hand."
        )
    body = json.dumps(_request(tool, texts(offered.get("scopes_supported")))).encode()
    granted = record(transport.call(endpoint, headers | {"Content-Type": "application/json"}, body).json)
    deployment = record(granted.get(lti.TOOL_CONFIGURATION)).get("deployment_id") or granted.get("deployment_id")
    return Platform(
        issuer=issuer,
        client_id=text(granted.get("client_id")),
        deployment_ids=texts(deployment),
        auth_url=auth_url,
        token_url=token_url,
        jwks_url=jwks_url,
        audience=text(offered.get("authorization_server")),
    )


def canvas_configuration(tool: Tool) -> Json:
    """For a developer key."""
    placements = [
        {"placement": each, "message_type": lti.DEEP_LINKING, "target_link_uri": tool.launch_url}
        for each in _CANVAS_PLACEMENTS
    ]
    extension = {
        "platform": "canvas.instructure.com",
        "domain": tool.domain,
        "privacy_level": _CANVAS_PRIVACY,
        "settings": {"text": tool.name, "placements": placements},
    }
    return {
        "title": tool.name,
        "description": _DESCRIPTION,
        "oidc_initiation_url": tool.login_url,
        "target_link_uri": tool.launch_url,
        "public_jwk_url": tool.jwks_url,
        "scopes": list(lti.SCOPES),
        "extensions": [extension],
    }


def _request(tool: Tool, supported: tuple[str, ...]) -> Json:
    picking = {"target_link_uri": tool.launch_url, "label": tool.name, "placements": _CANVAS_PLACEMENTS}
    return {
        "application_type": "web",
        "response_types": ["id_token"],
        "grant_types": ["implicit", "client_credentials"],
        "token_endpoint_auth_method": "private_key_jwt",
        "client_name": tool.name,
        "initiate_login_uri": tool.login_url,
        "redirect_uris": [tool.launch_url],
        "jwks_uri": tool.jwks_url,
        "scope": " ".join(scope for scope in lti.SCOPES if scope in supported or not supported),
        lti.TOOL_CONFIGURATION: {
            "domain": tool.domain,
            "description": _DESCRIPTION,
            "target_link_uri": tool.launch_url,
            "claims": _CLAIMS,
            "messages": [{"type": lti.DEEP_LINKING, **picking}],
            "https://canvas.instructure.com/lti/privacy_level": _CANVAS_PRIVACY,
        },
    }
