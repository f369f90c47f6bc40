"""Whether a hand-in is late."""

from datetime import datetime

from grader.lms.rosters.roster import RosterRow
from grader.lms.uploads import ArchiveName


def lateness(name: ArchiveName | None, row: RosterRow | None, due: datetime | None) -> tuple[bool, int | None]:
    """Whether it is late, and by how many minutes where that is known. The LMS's own verdict comes first."""
    if row and row.late:
        return True, row.late_minutes
    if name and name.late:
        return True, None
    time = (name and name.time) or (row and row.submitted)
    if not time or not due:
        return False, None
    # Both are read off the course's own clock, in whole minutes: 23:59:40 is in time for 23:59.
    minutes = int((time - due.replace(tzinfo=None)).total_seconds() // 60)
    return (True, minutes) if minutes > 0 else (False, None)
