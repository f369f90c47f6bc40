"""A person as a platform describes them, in a launch or in a course's list of members."""

import html
from dataclasses import dataclass, replace
from typing import Literal

from grader.core.safe_text import printable
from grader.lms.lti.services import Services
from grader.lms.lti.vocabulary import Json, LtiError, record, records, text, texts

_IN_COURSE = "http://purl.imsglobal.org/vocab/lis/v2/membership"
_TEST_STUDENT = "http://purl.imsglobal.org/vocab/lti/system/person#TestUser"
_MEDIA_TYPE = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json"
_LONGEST = 200


@dataclass(frozen=True, slots=True)
class Member:
    """What the platform withholds is empty."""

    sub: str  # the platform's own id
    role: Literal["instructor", "student"] | None
    student_number: str = ""
    name: str = ""
    email: str = ""


def member_of(person: Json, sub: object, roles: object, student_number: object) -> Member:
    parts = " ".join(filter(None, (_detail(person.get("given_name")), _detail(person.get("family_name")))))
    name = _detail(person.get("name")) or parts
    return Member(text(sub), _role(texts(roles)), _detail(student_number), name, _detail(person.get("email")))


def students_at(services: Services, url: str) -> list[Member]:
    """A course's active students, without the platform's test student."""
    students = {}
    for page in services.pages(url, _MEDIA_TYPE):
        if not isinstance(record(page).get("members"), list):
            raise LtiError("The LMS's answer is no list of members. Check that it lets the tool read the class list.")
        for each in records(page["members"]):
            member = member_of(each, each.get("user_id"), each.get("roles"), each.get("lis_person_sourcedid"))
            is_real = text(each.get("status")) in ("", "Active") and _TEST_STUDENT not in texts(each.get("roles"))
            if member.sub and member.role == "student" and is_real:
                # Moodle escapes names here, though not in a launch.
                students[member.sub] = replace(member, name=printable(html.unescape(member.name)))
    return list(students.values())


def _role(roles: tuple[str, ...]) -> Literal["instructor", "student"] | None:
    """Only roles in this course count: one who teaches elsewhere in the institution may be a student here."""
    own = {role.removeprefix(_IN_COURSE).lstrip("#/") for role in roles}
    if own & {"Instructor", "Administrator"}:
        return "instructor"
    if any(role.partition("#")[0] == "Learner" for role in own):
        return "student"  # Open edX calls a student who moderates its forum a teaching assistant too.
    return "instructor" if any(role.startswith("Instructor#") for role in own) else None


def _detail(value: object) -> str:
    """A variable that a platform cannot fill in arrives as its own name, such as $Person.sourcedId."""
    return "" if text(value).startswith("$") else printable(text(value), _LONGEST)
