"""Which student each of an archive's submitters is."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from grader.core.identity import loose_id, names_agree, same_name
from grader.core.phrases import describe, listed
from grader.core.records import Person
from grader.lms.attribution.attempts import Attempts, sort_attempts
from grader.lms.attribution.findings import NOT_ON_ROSTER, Findings
from grader.lms.attribution.roster_index import RosterIndex
from grader.lms.class_files import ArchiveName
from grader.lms.platforms.registry import PLATFORMS
from grader.lms.rosters.roster import RosterRow


class Evidence(IntEnum):
    """What ties a submitter to a student, weakest first."""

    NONE = 0
    ID_INSIDE = 1
    NAME = 2
    NAME_AND_ID = 3
    KEY = 4
    INSTRUCTOR = 5


@dataclass(frozen=True, slots=True)
class Submitter:
    """One submitter's files, and which student that is."""

    attempts: Attempts
    evidence: Evidence = Evidence.NONE
    row: RosterRow | None = None
    person: Person | None = None  # None where it would be a guess
    doubt: str = ""  # for review
    candidates: Sequence[RosterRow] = ()


def identify(
    individuals: Sequence[list[int]], names: Mapping[int, ArchiveName], owners: Mapping[int, str], findings: Findings
) -> list[Submitter]:
    roster_index = findings.roster_index
    groups = [(files, sort_attempts(files, names, findings.uploads)) for files in individuals]
    keyed = [roster_index.by_key(whole.name.lms, whole.name.key, whole.name.name) for _, whole in groups]
    found_in = {whole.name.lms for (_, whole), row in zip(groups, keyed, strict=True) if row}
    submitters = []
    for (files, whole), row in zip(groups, keyed, strict=True):
        closed = roster_index.holds_all_keys(whole.name.lms, whole.name.lms in found_in)
        by_owner = defaultdict(list)
        for index in files:
            by_owner[owners.get(index, "")].append(index)
        if rest := by_owner.pop("", []):
            part = sort_attempts(rest, names, findings.uploads) if by_owner else whole
            found = on_roster(part, Evidence.KEY, row) if row else _look_up(part, roster_index, closed)
            # The instructor's word on one file holds for the submitter's others, unless those are surely placed.
            sure = found.evidence is Evidence.KEY or (
                found.evidence is Evidence.NAME_AND_ID and len(found.candidates) == 1
            )
            owner = next(iter(by_owner)) if len(by_owner) == 1 else ""
            if owner and (not sure or roster_index.by_id(owner) is found.row or all(names[i].receipt for i in rest)):
                by_owner[owner] = files
            else:
                submitters.append(found)
        submitters += [
            _owned(sort_attempts(own, names, findings.uploads), owner, findings) for owner, own in by_owner.items()
        ]
    return _place_outsiders(_settle_rivals(submitters), findings)


def on_roster(files: Attempts, evidence: Evidence, row: RosterRow, candidates: Sequence[RosterRow] = ()) -> Submitter:
    person, name = row.person, files.name
    own_key = (
        evidence is Evidence.KEY or (name.blind and evidence is Evidence.ID_INSIDE) or same_name(name.name, person.name)
    )
    if name.key and own_key and (not person.lms_key or (person.lms == name.lms and evidence is not Evidence.KEY)):
        person = replace(person, lms=name.lms, lms_key=name.key)
    return Submitter(files, evidence, row, person, candidates=candidates)


def _look_up(files: Attempts, roster_index: RosterIndex, closed: bool) -> Submitter:
    """Place a submitter whose key the roster does not confirm. `closed`: it would, if they were on it."""
    name = files.name
    if row := roster_index.by_id(name.student_id):
        return on_roster(files, Evidence.KEY, row)
    inside = (roster_index.by_id(each) for text in files.ids for each in roster_index.ids_in(text))
    claimed = list(dict.fromkeys(filter(None, inside)))
    if name.key and closed:
        confirmed = [row for row in claimed if row.person.lms_key == name.key]
        return on_roster(files, Evidence.KEY, confirmed[0]) if confirmed else Submitter(files)
    namesakes = roster_index.by_name(name.name)
    if len(confirmed := [row for row in claimed if roster_index.is_called(row, name.name)]) == 1:
        return on_roster(files, Evidence.NAME_AND_ID, confirmed[0], namesakes)
    if len(namesakes) == 1:
        return on_roster(files, Evidence.NAME, namesakes[0])
    if namesakes:
        who = listed(describe(row.person) for row in namesakes)
        doubt = f"{name.name} could be any of {who}, and no id in the file settles it."
        return Submitter(files, doubt=doubt, candidates=namesakes)
    if len(claimed) > 1:
        doubt = f"{files.label} is not on the roster, and the ids of several students are inside: {listed(files.ids)}."
        return Submitter(files, doubt=doubt, candidates=claimed)
    if not claimed:
        return Submitter(files)
    found = on_roster(files, Evidence.ID_INSIDE, claimed[0])
    if name.blind or names_agree(name.name, claimed[0].person.name):
        return found
    return replace(
        found,
        doubt=f"{files.label} is not a name on the roster, so the id inside gave the mark to "
        f"{describe(claimed[0].person)}, and to nobody else. Confirm whose file it is in the overrides sheet.",
    )


def _owned(files: Attempts, owner: str, findings: Findings) -> Submitter:
    name = files.name
    if row := findings.roster_index.by_id(owner):
        return on_roster(files, Evidence.INSTRUCTOR, row)
    # The file may have been handed in for a friend, and the submitter's key would send the mark back to them.
    person = _from_archive(files, owner, findings)
    if loose_id(owner) != loose_id(name.key):
        person = Person(owner, person.name)
    doubt = f"The overrides give this file to {owner}, who is not on the roster. {NOT_ON_ROSTER}"
    return Submitter(files, Evidence.INSTRUCTOR, person=person, doubt=doubt if findings.roster_index.rows else "")


def _settle_rivals(submitters: list[Submitter]) -> list[Submitter]:
    """Two submitters are not one student: the better founded keeps the place, and a tie goes to review."""
    rivals = defaultdict(list)
    for place, each in enumerate(submitters):
        if each.row and (
            each.evidence is not Evidence.INSTRUCTOR or same_name(each.attempts.name.name, each.row.person.name)
        ):
            rivals[each.attempts.name.lms, each.row.person].append(place)
    settled = list(submitters)
    for (_, person), places in rivals.items():
        best = max(submitters[place].evidence for place in places)
        alone = sum(submitters[place].evidence is best for place in places) == 1
        for place in places:
            each = submitters[place]
            if each.evidence < Evidence.KEY and not (each.evidence is best and alone):
                doubt = f"{each.attempts.label} seems to be {describe(person)}, but so does another submitter."
                settled[place] = Submitter(
                    each.attempts, doubt=doubt, candidates=[*each.candidates, *filter(None, [each.row])]
                )
    return settled


def _place_outsiders(submitters: list[Submitter], findings: Findings) -> list[Submitter]:
    """Those whom no roster knows go by the id inside, if it is theirs alone, else by the LMS's key."""
    roster_index = findings.roster_index
    claims = Counter(
        spelling
        for each in submitters
        if each.evidence is not Evidence.INSTRUCTOR
        for spelling in {*map(loose_id, (*each.attempts.ids, each.attempts.name.key))}
    )
    placed = []
    for each in submitters:
        if each.person or each.doubt:
            placed.append(each)
            continue
        files, name = each.attempts, each.attempts.name
        inside = [name.student_id] if name.student_id else [i for i in files.ids if loose_id(i) != loose_id(name.key)]
        if len(inside) == 1 and claims[loose_id(inside[0])] <= 1 and not roster_index.by_id(inside[0]):
            student = inside[0]
        else:
            student = name.key or name.alias
            while roster_index.by_id(student) or loose_id(student) in findings.outsiders:
                student = f"{name.lms}-{student}"
        doubt = _not_on_roster(files, roster_index) if roster_index.rows else ""
        placed.append(Submitter(files, person=findings.outsider(_from_archive(files, student, findings)), doubt=doubt))
    return [
        replace(each, person=findings.outsider(each.person, vouched=True)) if each.person and not each.row else each
        for each in placed
    ]


def _not_on_roster(files: Attempts, roster_index: RosterIndex) -> str:
    name, hint = files.name, ""
    if namesakes := roster_index.by_name(name.name):
        hint = f" The name is that of {listed((describe(row.person) for row in namesakes), ' or ')}."
        if not PLATFORMS[name.lms].key_is_lasting:
            hint += " If that is who it is, the roster may be another assignment's."
    return f"{files.label} is not on the roster.{hint} {NOT_ON_ROSTER}"


def _from_archive(files: Attempts, student: str, findings: Findings) -> Person:
    name = files.name
    typed = (claim.name.strip() for index in files.latest for claim in findings.uploads[index].claims)
    # Canvas runs a name together in lower case, and Blackboard gives none: the student's own spelling is better.
    better = (
        text for text in typed if text and (not name.name or (name.name.islower() and same_name(text, name.name)))
    )
    username = name.key if PLATFORMS[name.lms].key_is_username else ""
    return Person(student, next(better, name.name), name.lms, name.key, username)
