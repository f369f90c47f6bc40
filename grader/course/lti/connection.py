"""A course's connection to its platforms: logins, launches and registrations."""

import secrets
import time
from functools import cache
from typing import TYPE_CHECKING

from grader.core.phrases import suggestion
from grader.course.accounts import Account
from grader.course.lti.contexts import Contexts
from grader.course.lti.enrolment import Enrolment
from grader.course.lti.score_queue import ScoreQueue
from grader.course.refusals import Forbidden
from grader.lms.lti.launch import Launch, check_claims, launch_of
from grader.lms.lti.login import LOGIN_SECONDS, Login, Seals
from grader.lms.lti.platform_file import Platform, PlatformFile
from grader.lms.lti.registration import Tool, register
from grader.lms.lti.signatures import PlatformKeys, ToolKey
from grader.lms.lti.vocabulary import Json, LtiError

if TYPE_CHECKING:
    from grader.course.course import Course

INVITATION_DAYS = 7
_INVITATION_SECONDS = INVITATION_DAYS * 24 * 3600


class Connection:
    def __init__(self, course: "Course") -> None:
        self._course, self._database = course, course.database
        if not self._database.setting("lti secret"):
            self._database.write("INSERT OR IGNORE INTO settings VALUES ('lti secret', ?)", secrets.token_hex(32))
        self.seals = Seals(self._database.setting("lti secret") or "")
        self.platforms, self.key = PlatformFile(course.path), ToolKey(course.path)
        self.contexts = Contexts(self._database, self.platforms, self.key)
        self.enrolment = Enrolment(course, self.contexts)
        self.scores = ScoreQueue(course, self.contexts, self.enrolment)
        self._keys_at = cache(PlatformKeys)

    @property
    def tool(self) -> Tool:
        return Tool(f"Grader ({self._course.path.name})", self._course.url)

    def verify(self, login: Login, id_token: str) -> Json:
        """The claims of a launch that answers this login."""
        claims = self._keys_at(self.platforms.find(login.issuer, login.client_id).jwks_url).verified(id_token)
        check_claims(claims, login)
        return claims

    def listed_launch(self, login: Login, claims: Json) -> Launch:
        """From a course that is not listed, it is refused and shown to the instructor."""
        launch = launch_of(claims, login)
        if not self.platforms.find(*launch.platform).allows(launch.deployment, launch.course):
            self.contexts.note_refusal(launch)
            raise Forbidden(
                f"{launch.course_title or 'This course'} is not yet allowed to open this grader "
                f"(course '{launch.course}', deployment '{launch.deployment}'). Whoever holds the instructor's link "
                "will find it on the grader's front page, and can allow it with one click."
            )
        return launch

    def admit(self, login: Login, launch: Launch) -> Account:
        """Uses up the launch's nonce, and keeps what it tells of the course and its gradebook."""
        if not self._spend(login.nonce, LOGIN_SECONDS):
            raise LtiError("This launch has been used already (its nonce is spent). Open the link in the LMS again.")
        role, served = launch.member.role, self._course.folder.served
        if role is None:
            raise Forbidden(
                "Your role in the LMS's course is neither student nor teacher, so there is nothing to show."
            )
        if launch.deep_linking is not None and role != "instructor":
            raise Forbidden("Only a teacher can choose an assignment for the course.")
        context = self.contexts.learn(launch)
        account = self.enrolment.launch(context, launch.member)
        if account.standing == "removed":
            raise Forbidden("You are no longer on this course's roster. Ask your instructor.")
        if launch.assignment and launch.deep_linking is None:
            if launch.assignment not in served:
                hint = suggestion(launch.assignment, served, "assignments") if role == "instructor" else ""
                raise LtiError(
                    f"This link is for the assignment '{launch.assignment}', which is not in the course folder. "
                    f"The instructor must choose the assignment again in the LMS. {hint}"
                )
            self.contexts.learn_line_item(context, launch)
        return account

    def invitation(self) -> str:
        """Lets whoever has it register one platform."""
        return self.seals.seal("invitation", secrets.token_hex(8), _INVITATION_SECONDS)

    def register(self, invitation: str, configuration_url: str, token: str) -> Platform:
        """A registration that fails leaves the invitation good."""
        serial = self.seals.open("invitation", invitation)
        if serial is None or self._database.row("SELECT 1 FROM lti_spent WHERE value = ?", serial):
            raise Forbidden(
                "Only the instructor can start a registration. Ask them for a new registration address, "
                f"from the grader's LMS page: each works once, for {INVITATION_DAYS} days."
            )
        if not configuration_url:
            raise LtiError("This address is not for a browser. Paste it into the LMS, where it registers a new tool.")
        self.platforms.for_editing()  # The LMS must not gain a tool that we then cannot record.
        platform = register(self.tool, configuration_url, token)
        self.platforms.add(platform)
        self._spend(serial, _INVITATION_SECONDS)
        return platform

    def _spend(self, value: str, seconds: float) -> bool:
        """False if it was spent before."""
        with self._database.transaction() as connection:
            now = time.time()
            spent = connection.execute("INSERT OR IGNORE INTO lti_spent VALUES (?, ?)", (value, now + 2 * seconds))
            connection.execute("DELETE FROM lti_spent WHERE expires < ?", (now,))
            return spent.rowcount == 1
