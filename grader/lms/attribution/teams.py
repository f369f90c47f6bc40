"""Which work is a team's, and who is in the team. Each member then gets the same files."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from grader.core.identity import goes_by_key, name_words, names_agree, same_name, squashed
from grader.core.phrases import describe, listed
from grader.core.records import Person
from grader.lms.attribution.attempts import Attempts, sort_attempts
from grader.lms.attribution.findings import Findings
from grader.lms.attribution.lateness import enter_lateness
from grader.lms.attribution.lms_files import can_be_marked
from grader.lms.attribution.roster_index import RosterIndex
from grader.lms.attribution.submitters import Evidence, on_roster
from grader.lms.attribution.typed_ids import is_theirs
from grader.lms.class_files import ArchiveName, Handin, Part, Upload
from grader.lms.rosters.roster import RosterRow

_SAY_WHO = "To say who is in the team, type their ids in this file's row of the overrides sheet."


@dataclass(frozen=True, slots=True)
class Team:
    members: Mapping[Person, Evidence]
    parts: tuple[Part, ...]
    attempts: Attempts | None = None  # none for loose files
    name: str = ""  # where the LMS named the files for a group

    @property
    def files(self) -> list[int]:
        """The team's files, with those that hold the answers first."""
        others = (*self.attempts.earlier, *self.attempts.receipts) if self.attempts else ()
        return [*(index for index, _ in self.parts), *others]


def lms_teams(
    submitters: Sequence[list[int]], names: Mapping[int, ArchiveName], owners: Mapping[int, str], findings: Findings
) -> tuple[list[Team], list[list[int]]]:
    """Sort an LMS's submitters, each given by their files, into teams and individuals."""
    roster_index, uploads = findings.roster_index, findings.uploads
    every = [sort_attempts(files, names, uploads) for files in submitters]
    in_teams = 2 * sum(_lists_several(attempts, roster_index) for attempts in every) >= len(every)
    teams, individuals = [], []
    for files, attempts in zip(submitters, every, strict=True):
        given = {owners[index] for index in files if index in owners}
        if not given:
            name, members = _members(attempts, in_teams, roster_index)
        else:
            # The instructor's ids stand in for those inside, and nobody is added to them.
            ids = tuple(given) if len(given) == 1 else ()
            name, _ = _members(replace(attempts, ids=ids), in_teams, roster_index)
            chosen = _people(attempts, ids, roster_index)
            is_team = len(chosen) > 1 or (name and roster_index.rows)
            members = dict.fromkeys(chosen, Evidence.INSTRUCTOR) if is_team else {}
        if members:
            teams.append(Team(members, _parts(attempts.latest, uploads), attempts, name))
        else:
            individuals.append(files)
    return teams, individuals


def loose_teams(files: Sequence[int], owners: Mapping[int, str], findings: Findings) -> list[Team]:
    """The teams of files that no LMS named: where an id cell, or the instructor, lists several students."""
    parts: dict[frozenset[Person], list[Part]] = defaultdict(list)
    members: dict[frozenset[Person], dict[Person, Evidence]] = {}
    for index, place in _parts(files, findings.uploads):
        claims = findings.uploads[index].claims
        owner = owners.get(index, "") if len(claims) == 1 else ""
        if len(people := findings.roster_index.people(owner or claims[place].student_id)) > 1:
            parts[frozenset(people)].append((index, place))
            if owner or frozenset(people) not in members:
                members[frozenset(people)] = dict.fromkeys(people, Evidence.INSTRUCTOR if owner else Evidence.ID_INSIDE)
    return [Team(members[people], tuple(own)) for people, own in parts.items()]


def _parts(files: Sequence[int], uploads: Sequence[Upload]) -> tuple[Part, ...]:
    return tuple((index, place) for index in files for place in range(len(uploads[index].claims)))


def _lists_several(attempts: Attempts, roster_index: RosterIndex) -> bool:
    return any(len(roster_index.people(text)) > 1 for text in attempts.ids)


def _members(attempts: Attempts, in_teams: bool, roster_index: RosterIndex) -> tuple[str, dict[Person, Evidence]]:
    """The group's name, if the LMS gave one, and the members. Nobody, where this is one student's work."""
    name = attempts.name
    title = "" if name.blind else name.name or name.key
    typed = dict.fromkeys(_people(attempts, attempts.ids, roster_index), Evidence.ID_INSIDE)
    if not roster_index.rows:
        return name.group or title, typed if _lists_several(attempts, roster_index) else {}
    row = roster_index.by_key(name.lms, name.key, name.name)
    if group := _named_group(name, title, row, typed, roster_index):
        return group
    if name.group and len(typed) > 1:
        return name.group, typed
    named = (person for person in typed if title and person.name and names_agree(title, person.name))
    submitter = row.person if row else next(named, None)
    if submitter is None:
        return (title, typed) if len(typed) > 1 and not roster_index.by_name(title) else ("", {})
    # One student handed it in. Naming a classmate earns them its mark only where the work is known to be in teams.
    same_group = submitter.team and all(person.team == submitter.team for person in typed)
    if submitter in typed and _lists_several(attempts, roster_index) and (in_teams or same_group):
        return "", typed | {submitter: Evidence.KEY}
    return "", {}


def _named_group(
    name: ArchiveName, title: str, row: RosterRow | None, typed: dict[Person, Evidence], roster_index: RosterIndex
) -> tuple[str, dict[Person, Evidence]] | None:
    """The group and its members, where the roster shows that the LMS named the files for one. `row` has their key."""
    if row is None or not (row.archive_names or not name.name or same_name(name.name, row.person.name)):
        # Moodle's default group, which has no number, is just everyone who joined none.
        group = (roster_index.group(title, row) or roster_index.group(name.group)) if name.key else []
        if group:
            return group[0].team, dict.fromkeys(group, Evidence.KEY)
        # Canvas gives a group's name with the key of one member. A student's own name starts with their surname.
        if row and row.person.name and not squashed(title).startswith(tuple(name_words(row.person.name))):
            return title, typed | {row.person: Evidence.KEY}
    return None


def _people(attempts: Attempts, cells: Sequence[str], roster_index: RosterIndex) -> list[Person]:
    """The students whom these cells list. The one who handed in gets the LMS's key, where the roster has none."""
    people = []
    for person in (person for text in cells for person in roster_index.people(text)):
        row = None if person.lms_key else roster_index.by_id(person.id)
        people.append((row and on_roster(attempts, Evidence.NAME, row).person) or person)
    return people


def enter(teams: Sequence[Team], findings: Findings) -> None:
    """Call it last: a member who handed in work of their own keeps its mark."""
    alone = set(findings.handins)
    rivals = defaultdict(list)
    teams = [replace(team, members={_spelt(p, findings): e for p, e in team.members.items()}) for team in teams]
    for team in teams:
        for person, evidence in team.members.items():
            rivals[person.id].append(evidence)
            findings.heard_from.add(person.id)
    for team in teams:
        members = [
            person
            for person, evidence in team.members.items()
            if person.id not in alone and sum(other >= evidence for other in rivals[person.id]) == 1
        ]
        who = " ".join(filter(None, (team.name or "the team", f"({listed(map(describe, team.members))})")))
        if team.attempts and not can_be_marked(team.attempts, bool(team.parts), who, "", findings):
            continue
        typed = [findings.uploads[index].claims[place].student_id for index, place in team.parts]
        if doubts := list(_doubts(team, members, typed, findings.roster_index)):
            counts = f"It counts for {listed(map(describe, members)) or 'nobody'}."
            for index in team.files[:1] if members else team.files:
                findings.flag(index, " ".join(["This is a team's file.", counts, *doubts, _SAY_WHO]))
        superseded = team.attempts.superseded(findings.uploads) if team.attempts else ()
        variant_ids = _variant_ids(team, typed, findings.roster_index)
        for person in members:
            handin = Handin(
                replace(person, team=team.name or person.team),
                team.parts,
                superseded,
                variant_id=next(iter(variant_ids), ""),
                other_variant_ids=variant_ids[1:],
                teammates=tuple(other.id for other in members if other is not person),
            )
            row = findings.roster_index.by_id(person.id)
            enter_lateness(handin, team.attempts.name if team.attempts else None, row, findings)


def _spelt(person: Person, findings: Findings) -> Person:
    return person if findings.roster_index.rows else findings.outsider(person)


def _doubts(team: Team, members: Sequence[Person], typed: Sequence[str], roster_index: RosterIndex) -> Iterator[str]:
    if any(team.members[person] is Evidence.ID_INSIDE for person in members):
        yield "Only the ids inside say who is in the team."
    if others := [person for person in team.members if person not in members]:
        yield f"It does not count for {listed(map(describe, others))}, of whom there is other work."
    if Evidence.INSTRUCTOR in team.members.values():
        return
    if team.name and len(team.members) == 1 and next(iter(team.members)).team != team.name:
        yield f'The roster does not say who else is in {team.name}; a column headed "Group" would.'
    ids = dict.fromkeys(each for text in typed for each in roster_index.ids_in(text))
    if strangers := [each for each in ids if not _is_members(each, team, roster_index)]:
        yield f"It also gives {listed(strangers)}, which is no member's id, and earns nothing from it."


def _is_members(typed: str, team: Team, roster_index: RosterIndex) -> bool:
    return any(is_theirs(typed, person, roster_index.by_id(person.id), roster_index) for person in team.members)


def _variant_ids(team: Team, typed: Sequence[str], roster_index: RosterIndex) -> tuple[str, ...]:
    """A team may have worked with the numbers of any member."""
    inside = (each for text in typed for each in roster_index.ids_in(text) if _is_members(each, team, roster_index))
    return tuple(dict.fromkeys([*inside, *(person.id for person in team.members if not goes_by_key(person))]))
