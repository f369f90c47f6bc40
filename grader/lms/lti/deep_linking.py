"""The reply with which an instructor puts an assignment into the LMS's course."""

import secrets

from grader.lms.lti import vocabulary as lti
from grader.lms.lti.launch import Launch
from grader.lms.lti.scores import Activity
from grader.lms.lti.signatures import ToolKey
from grader.lms.lti.transport import checked_url
from grader.lms.lti.vocabulary import CLAIM, DEEP_LINKING_CLAIM, Json, LtiError, record, text, texts

_LINK = "ltiResourceLink"  # the only kind that Moodle takes, and the only one that launches


def return_url(launch: Launch) -> str:
    settings = record(launch.deep_linking)
    if _LINK not in texts(settings.get("accept_types")):
        raise LtiError("This place in the LMS takes no links to a tool. Add an assignment or an activity instead.")
    return checked_url(text(settings.get("deep_link_return_url")), "The LMS's deep_link_return_url")


def reply(launch: Launch, activity: Activity | None, launch_url: str, key: ToolKey) -> str:
    """The token that the browser posts to `return_url`, as the field JWT. With no activity it cancels."""
    settings, (issuer, client_id) = record(launch.deep_linking), launch.platform
    claims = {
        "iss": client_id,
        "aud": issuer,
        "nonce": secrets.token_hex(16),
        CLAIM + "deployment_id": launch.deployment,
        CLAIM + "message_type": "LtiDeepLinkingResponse",
        CLAIM + "version": lti.VERSION,
        DEEP_LINKING_CLAIM + "content_items": [_link(activity, launch_url)] if activity else [],
    }
    if "data" in settings:
        claims[DEEP_LINKING_CLAIM + "data"] = settings["data"]
    return key.sign(claims)


def _link(activity: Activity, launch_url: str) -> Json:
    link = {
        "type": _LINK,
        "title": activity.title,
        "url": launch_url,
        "custom": {lti.ASSIGNMENT_PARAMETER: activity.id},
    }
    return link | {"lineItem": activity.line_item()} if activity.out_of > 0 else link
