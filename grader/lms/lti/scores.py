"""A platform's gradebook: its columns, the scores that we send, and the results that it then holds."""

from contextlib import suppress
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import NamedTuple

from grader.core.points import points_text
from grader.lms.lti import vocabulary as lti
from grader.lms.lti.services import Services, on_same_site
from grader.lms.lti.transport import Rejected, extended
from grader.lms.lti.vocabulary import Json, LtiError, number, record, records, text

_SCORE = "application/vnd.ims.lis.v1.score+json"
_RESULTS = "application/vnd.ims.lis.v2.resultcontainer+json"
_LINE_ITEM = "application/vnd.ims.lis.v2.lineitem+json"
_LINE_ITEMS = "application/vnd.ims.lis.v2.lineitemcontainer+json"
_CANVAS_SUBMISSION = "https://canvas.instructure.com/lti/submission"
_ROUNDING = 0.0051  # of a gradebook that keeps two decimals


@dataclass(frozen=True, slots=True)
class Score:
    points: float
    out_of: float
    comment: str  # never empty, since Moodle would wipe the last one
    # Alone it is no reason to send a score again, for which Canvas would add the comment again.
    handed_in: float | None = field(default=None, compare=False)

    @property
    def share(self) -> float:
        return self.points / self.out_of


class Result(NamedTuple):
    """What the gradebook holds, on its own scale."""

    points: float
    out_of: float

    def is_share(self, share: float) -> bool:
        return abs(self.points - share * self.out_of) <= _ROUNDING

    def __str__(self) -> str:
        return f"{points_text(self.points)} out of {points_text(self.out_of)}"


class Activity(NamedTuple):
    """An assignment, as far as a platform knows of it."""

    id: str
    title: str
    out_of: float

    def line_item(self) -> Json:
        return {"label": self.title, "scoreMaximum": self.out_of, "resourceId": self.id, "tag": self.id}


def send_score(services: Services, line_item: str, sub: str, score: Score, time: float) -> None:
    """`time` must be later, by a whole second for Moodle, than that of the student's last score."""
    body: Json = {
        "userId": sub,
        "scoreGiven": score.points,
        "scoreMaximum": score.out_of,
        "comment": score.comment,
        "timestamp": _timestamp(time),
        "activityProgress": "Completed",
        "gradingProgress": "FullyGraded",  # Anything else erases the mark in Moodle.
        # Canvas would otherwise use up an attempt, and could take its own late penalty on top of ours.
        _CANVAS_SUBMISSION: {"new_submission": False},
    }
    if score.handed_in is not None:
        body["submission"] = {"submittedAt": _timestamp(score.handed_in)}
    services.post(extended(line_item, "scores"), _SCORE, body)


def read_result(services: Services, line_item: str, sub: str) -> Result | None:
    """None where the gradebook holds no mark, or will not say."""
    if lti.RESULT_SCOPE not in services.scopes:
        return None
    with suppress(Rejected):
        for page in services.pages(extended(line_item, "results", user_id=sub), _RESULTS):
            for each in records(page):
                if text(each.get("userId")) == sub and (points := number(each.get("resultScore"))) is not None:
                    return Result(points, number(each.get("resultMaximum")) or 1)
    return None


def find_line_item(services: Services, url: str, activity: Activity, link_id: str) -> str:
    """The address of an activity's column among a course's, at `url`. It is made if there is none."""
    may_make = lti.LINE_ITEM_SCOPE in services.scopes
    if url and (may_make or lti.READ_LINE_ITEM_SCOPE in services.scopes):
        for each in (each for page in services.pages(url, _LINE_ITEMS) for each in records(page)):
            if text(each.get("resourceId")) == activity.id or (link_id and text(each.get("resourceLinkId")) == link_id):
                return on_same_site(text(each.get("id")), url)
    if not (url and may_make):
        raise LtiError(
            "The LMS has no gradebook column for this assignment, and does not let the grader make one. "
            "Let the link accept grades there, and open it once."
        )
    made = services.post(url, _LINE_ITEM, activity.line_item())
    return on_same_site(text(record(made).get("id")), url)


def _timestamp(time: float) -> str:
    return datetime.fromtimestamp(time, UTC).isoformat(timespec="milliseconds")
