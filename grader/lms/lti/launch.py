"""What a launch says, and whether to believe it."""

import time
from dataclasses import dataclass

from grader.core.safe_text import printable
from grader.lms.lti import vocabulary as lti
from grader.lms.lti.login import Login
from grader.lms.lti.members import Member, member_of
from grader.lms.lti.signatures import CLOCK_LEEWAY
from grader.lms.lti.transport import origin
from grader.lms.lti.vocabulary import CLAIM, Json, LtiError, number, record, text, texts


@dataclass(frozen=True, slots=True)
class Launch:
    """What the platform left out is empty."""

    platform: tuple[str, str]  # issuer and client id
    deployment: str
    course: str  # the context's id
    course_title: str
    member: Member
    assignment: str
    link_id: str
    link_title: str
    line_item_url: str  # the gradebook's column for this link
    line_items_url: str
    scopes: tuple[str, ...]  # what we may do in the gradebook
    members_url: str
    deep_linking: Json | None  # the settings, if an assignment is to be picked
    origins: tuple[str, ...]  # of the LMS's own pages, which for Canvas the issuer does not tell


def check_claims(claims: Json, login: Login) -> None:
    """Of a token whose signature is good. The nonce must also be unused, and the course listed."""
    if claims.get("iss") != login.issuer:
        raise LtiError(f"The launch's issuer is '{text(claims.get('iss'))}', but its login was for '{login.issuer}'.")
    audience = texts(claims.get("aud"))
    party = text(claims.get("azp")) or (audience[0] if len(audience) == 1 else "")
    if login.client_id not in audience or party != login.client_id:
        raise LtiError(
            f"The launch's audience is '{', '.join(dict.fromkeys(filter(None, (*audience, party))))}', "
            f"and not just this tool's client id, '{login.client_id}'. Check the client id on both sides."
        )
    _check_times(claims)
    if claims.get("nonce") != login.nonce:
        raise LtiError("The launch's nonce is not the one of its login. Open the link in the LMS again.")
    if (version := claims.get(CLAIM + "version")) != lti.VERSION:
        raise LtiError(f"The launch's LTI version is '{text(version)}'. Set the tool up as LTI 1.3.")
    if (kind := claims.get(CLAIM + "message_type")) not in (lti.RESOURCE_LINK, lti.DEEP_LINKING):
        raise LtiError(f"The launch's message type is '{text(kind)}'. The grader takes links and deep linking only.")


def launch_of(claims: Json, login: Login) -> Launch:
    context, link, lis, custom, presentation = (
        record(claims.get(CLAIM + name))
        for name in ("context", "resource_link", "lis", "custom", "launch_presentation")
    )
    grades, members = record(claims.get(lti.GRADES_CLAIM)), record(claims.get(lti.MEMBERS_CLAIM))
    settings = record(claims.get(lti.DEEP_LINKING_CLAIM + "deep_linking_settings"))
    picking = claims[CLAIM + "message_type"] == lti.DEEP_LINKING
    pages = presentation.get("return_url"), settings.get("deep_link_return_url"), grades.get("lineitems")
    launch = Launch(
        platform=(login.issuer, login.client_id),
        deployment=text(claims.get(CLAIM + "deployment_id")),
        course=text(context.get("id")),
        course_title=printable(text(context.get("title")) or text(context.get("label")), 200),
        member=member_of(claims, claims.get("sub"), claims.get(CLAIM + "roles"), lis.get("person_sourcedid")),
        assignment=text(custom.get(lti.ASSIGNMENT_PARAMETER)),
        link_id=text(link.get("id")),
        link_title=printable(text(link.get("title")), 200),
        line_item_url=text(grades.get("lineitem")),
        line_items_url=text(grades.get("lineitems")),
        scopes=tuple(scope for scope in lti.SCOPES if scope in texts(grades.get("scope"))),
        members_url=text(members.get("context_memberships_url")),
        deep_linking=settings if picking else None,
        origins=tuple(filter(None, (origin(text(url)) for url in pages))),
    )
    for present, lack in (
        (launch.deployment, "deployment id. Check that the tool is installed for this course"),
        (launch.course, "course. Open the link from within a course"),
        (launch.member.sub, "user. Sign in to the LMS, and let it tell the tool who you are"),
        (picking or launch.link_id, "resource link. Add the tool to the course as an assignment or an activity"),
    ):
        if not present:
            raise LtiError(f"The launch names no {lack}.")
    return launch


def _check_times(claims: Json) -> None:
    issued, expires, now = number(claims.get("iat")), number(claims.get("exp")), time.time()
    clocks = "If this goes on, the clock of the LMS or of the grader's server is wrong."
    if issued is None or expires is None:
        raise LtiError("The launch does not say at what time it was made and expires (iat and exp).")
    if now > expires + CLOCK_LEEWAY:
        raise LtiError(f"The launch expired {now - expires:.0f} seconds ago. Open the link in the LMS again. {clocks}")
    if (early := max(issued, number(claims.get("nbf")) or 0) - now) > CLOCK_LEEWAY:
        raise LtiError(f"The launch's time is {early:.0f} seconds in the future. {clocks}")
