"""When work was handed in: whether it is late, by how much, and whether it is only a draft."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import datetime

from grader.core.phrases import describe, listed
from grader.core.records import ReviewItem
from grader.lms.attribution.findings import Findings
from grader.lms.class_files import ArchiveName, Handin
from grader.lms.rosters.roster import RosterRow

# The share of a mark that lateness costs, from whether work is late and by how many minutes.
LateShare = Callable[[bool, int | None], float]

_HOUR, _DAY, _YEAR = 60, 24 * 60, 365 * 24 * 60


def enter_lateness(handin: Handin, name: ArchiveName | None, row: RosterRow | None, findings: Findings) -> None:
    """Add a hand-in with its lateness. The LMS's own verdict comes first, then the time against the deadline."""
    time = (name and name.time) or (row and row.submitted)
    minutes = _minutes_after(findings.due, time or None)
    if row and row.late:
        handin = replace(handin, late=True, late_minutes=_completed(row.late_minutes, minutes))
    elif name and name.late:
        handin = replace(handin, late=True)
    elif minutes is not None and minutes > 0:
        handin = replace(handin, late=True, late_minutes=minutes)
    elif name and name.late is None and minutes is None and not (row and row.status):
        findings.untimed.append(handin.person)
    if name and row and row.unsubmitted:
        message = (
            f'The roster shows the work of {describe(handin.person)} as "{row.status}", and it is marked all the same. '
            'If it should not count, choose "ignore" for it in the overrides sheet.'
        )
        findings.flag(handin.parts[0][0], message, handin.person.id, "deadline")
    findings.add(handin)


def lateness_doubts(findings: Findings, share: LateShare) -> Iterator[ReviewItem]:
    """Review items for where the late penalty needs more than the LMS has told."""
    if findings.untimed and share(True, _YEAR):
        yield ReviewItem(
            "",
            f"The assignment has a late penalty, but nothing shows whether these were late, so none is taken: "
            f"{listed(map(describe, findings.untimed))}. For Moodle, give the assignment's grading worksheet as "
            "--roster. For Blackboard or Brightspace, give the assignment its `due`.",
            "deadline",
        )
    vague = {
        each.person: None for own in findings.handins.values() for each in own if each.late and not each.late_minutes
    }
    if vague and share(True, 1) != share(True, _YEAR):
        yield ReviewItem(
            "",
            f"The LMS says that these were late, but not how late, so each counts as one day: "
            f"{listed(map(describe, vague))}. To correct that, use 'waive late' or a total in the overrides sheet.",
            "deadline",
        )


def _minutes_after(due: datetime | None, time: datetime | None) -> int | None:
    """Both are read off the course's own clock, in whole minutes: 23:59:40 is in time for 23:59."""
    return int((time - due.replace(tzinfo=None)).total_seconds() // 60) if time and due else None


def _completed(stated: int | None, by_clock: int | None) -> int | None:
    """Moodle states a delay in its two largest units, so "1 day" may be 24½ hours. The clock has the minutes."""
    if stated is None:
        return by_clock if by_clock is not None and by_clock > 0 else None
    if stated < _DAY:
        return max(stated, 1)
    # The remainder is the same in every time zone that differs by whole hours.
    return stated + (1 if by_clock is None else by_clock % _HOUR)
