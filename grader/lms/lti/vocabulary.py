"""The names that the LTI specifications give, and how to read a value that a platform may have left out."""

from typing import Any

from grader.errors import GraderError

Json = dict[str, Any]

VERSION = "1.3.0"
RESOURCE_LINK, DEEP_LINKING = "LtiResourceLinkRequest", "LtiDeepLinkingRequest"
ASSIGNMENT_PARAMETER = "assignment"  # in lower case, since Moodle lowers custom names

_SPEC = "https://purl.imsglobal.org/spec"
CLAIM = f"{_SPEC}/lti/claim/"
DEEP_LINKING_CLAIM = f"{_SPEC}/lti-dl/claim/"
GRADES_CLAIM = f"{_SPEC}/lti-ags/claim/endpoint"
MEMBERS_CLAIM = f"{_SPEC}/lti-nrps/claim/namesroleservice"
TOOL_CONFIGURATION = f"{_SPEC}/lti-tool-configuration"

SCORE_SCOPE = f"{_SPEC}/lti-ags/scope/score"
RESULT_SCOPE = f"{_SPEC}/lti-ags/scope/result.readonly"
LINE_ITEM_SCOPE = f"{_SPEC}/lti-ags/scope/lineitem"
READ_LINE_ITEM_SCOPE = f"{LINE_ITEM_SCOPE}.readonly"
MEMBERS_SCOPE = f"{_SPEC}/lti-nrps/scope/contextmembership.readonly"
SCOPES = (SCORE_SCOPE, RESULT_SCOPE, LINE_ITEM_SCOPE, READ_LINE_ITEM_SCOPE, MEMBERS_SCOPE)


class LtiError(GraderError):
    """A platform's message or answer cannot be accepted. The sentence is for whoever is setting it up."""


def text(value: object) -> str:
    """Empty for what is no text. A whole number counts, since Moodle sends some ids as numbers."""
    if isinstance(value, bool) or not isinstance(value, str | int):
        return ""
    return str(value).encode("utf-8", "replace").decode().strip()


def texts(value: object) -> tuple[str, ...]:
    """A list, or one text standing for a list."""
    return tuple(filter(None, map(text, value if isinstance(value, list) else [value])))


def number(value: object) -> float | None:
    usable = isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e100
    return float(value) if usable else None  # type: ignore[arg-type]


def record(value: object) -> Json:
    return value if isinstance(value, dict) else {}


def records(value: object) -> list[Json]:
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []
