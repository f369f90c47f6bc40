"""Whose file is whose."""

from collections.abc import Mapping, Sequence
from datetime import datetime
from types import MappingProxyType

from grader.lms.attribution import lms_files, loose_files, teams
from grader.lms.attribution.attempts import by_submitter, read_archive_names
from grader.lms.attribution.findings import Findings
from grader.lms.attribution.lateness import LateShare, lateness_doubts
from grader.lms.attribution.roster_index import RosterIndex
from grader.lms.attribution.submitters import identify
from grader.lms.class_files import Attribution, Upload
from grader.lms.rosters.roster import Roster
from grader.overrides.record import IGNORE


def attribute(
    uploads: Sequence[Upload],
    roster: Roster | None,
    owners: Mapping[str, str] = MappingProxyType({}),
    due: datetime | None = None,
    late_share: LateShare = lambda late, minutes: 0.0,
) -> Attribution:
    """Give each upload to a student or a team, or to review.

    `owners` is the instructor's word: one id or several, or "ignore", by file or by a folder or zip that holds it.
    It beats the name that an LMS gave the file, which beats the id inside. `due` is on the course's own clock.
    """
    findings = Findings(uploads, RosterIndex(roster), due)
    names = read_archive_names(uploads, findings.roster_index)
    given = {index: owner for index, upload in enumerate(uploads) if (owner := _owner(upload.file, owners))}
    from_archive, others = {}, []
    for index in range(len(uploads)):
        name, owner = names.get(index), given.get(index, "")
        no_student = name and (name.skip or (roster and name.lms == roster.lms and name.key in roster.test_keys))
        if owner.casefold() == IGNORE:
            findings.skipped[index] = "You chose to ignore it."
        elif no_student and not owner:
            findings.skipped[index] = "It is the test student's file, or the LMS's own index."
        elif name and (name.key or name.alias):
            from_archive[index] = name
        else:
            others.append(index)
    # The receipt of an attempt that was set aside must not stand as an attempt with no file.
    set_aside = {(name.key, name.attempt) for index in findings.skipped if (name := names.get(index))}
    set_aside -= {(name.key, name.attempt) for name in from_archive.values() if not name.receipt}
    for index in [index for index, name in from_archive.items() if (name.key, name.attempt) in set_aside]:
        findings.skip_receipts([index])
        del from_archive[index]
    lms_teams, individuals = teams.lms_teams(by_submitter(from_archive), from_archive, given, findings)
    loose_teams = teams.loose_teams(others, given, findings)
    for submitter in identify(individuals, from_archive, given, findings):
        lms_files.enter(submitter, findings)
    loose_files.enter(others, {part for team in loose_teams for part in team.parts}, given, findings)
    teams.enter([*lms_teams, *loose_teams], findings)
    return findings.close(lateness_doubts(findings, late_share))


def _owner(file: str, owners: Mapping[str, str]) -> str:
    while file and owners:
        if owner := owners.get(file, "").strip():
            return owner
        file = file.rpartition("/")[0]
    return ""
