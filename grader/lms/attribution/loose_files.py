"""Whose files are whose when no LMS named them: by the id inside, else by the name inside or the file's name."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import PurePosixPath

from grader.core.identity import exact_id, is_one_person, loose_id, names_agree, names_clash
from grader.core.phrases import describe, listed
from grader.core.records import Person
from grader.lms.attribution.file_names import named_in
from grader.lms.attribution.findings import NOT_ON_ROSTER, SAY_WHOSE, Findings
from grader.lms.attribution.lateness import enter_lateness
from grader.lms.attribution.roster_index import RosterIndex
from grader.lms.attribution.typed_ids import is_theirs, variant_id
from grader.lms.class_files import Claim, Handin, Part
from grader.lms.rosters.roster import RosterRow


@dataclass(frozen=True, slots=True)
class _Placed:
    """One student's part of one file, and whose it seems to be."""

    part: Part
    claim: Claim
    person: Person
    row: RosterRow | None = None
    owned: bool = False
    doubt: str = ""  # for review; a part in doubt gives way to one that is not


def enter(files: Sequence[int], of_teams: Collection[Part], owners: Mapping[int, str], findings: Findings) -> None:
    found: list[_Placed] = []
    for index in files:
        upload = findings.uploads[index]
        if not upload.claims:
            _enter_unreadable(index, owners.get(index, ""), findings)
        for place, claim in enumerate(upload.claims):
            if (index, place) in of_teams:
                continue
            trimmed = Claim(claim.student_id.strip(), " ".join(claim.name.split()))
            found += filter(None, [_place((index, place), trimmed, owners.get(index, ""), findings)])
    by_student = defaultdict(list)
    for placed in _with_ids(found, findings):
        by_student[placed.person.id].append(placed)
    for parts in by_student.values():
        _enter_student(parts, findings)


def _enter_unreadable(index: int, owner: str, findings: Findings) -> None:
    roster_index = findings.roster_index
    rows = (
        list(filter(None, [roster_index.by_id(owner)]))
        if owner
        else named_in(findings.uploads[index].file, roster_index)
    )
    findings.hear_from(rows)
    if len(rows) == 1:
        findings.flag_unreadable(index, describe(rows[0].person), rows[0].person.id)
    else:
        findings.flag_unreadable(index, owner, owner)


def _place(part: Part, claim: Claim, owner: str, findings: Findings) -> _Placed | None:
    """The roster's student, else a person with the id as typed, or with none. None where it has gone to review."""
    roster_index, upload = findings.roster_index, findings.uploads[part[0]]
    alone = len(upload.claims) == 1
    if owner and (alone or not (claim.student_id or claim.name)):
        row = roster_index.by_id(owner)
        return _Placed(part, claim, row.person if row else Person(owner, claim.name), row, owned=True)
    row = roster_index.by_id(claim.student_id)
    namesakes = [] if row and names_agree(claim.name, row.person.name) else roster_index.by_name(claim.name)
    in_path = named_in(upload.file, roster_index) if alone else []
    if row and not namesakes:
        doubt = ""
        if in_path and row not in in_path:
            doubt = f"The id inside is that of {describe(row.person)}, but the file is named for {_who(in_path)}."
            findings.hear_from(in_path)
        elif names_clash(claim.name, row.person.name):
            doubt = f"The id inside is that of {describe(row.person)}, but the name is {claim.name}."
        return _Placed(part, claim, row.person, row, doubt=doubt)
    if row:
        candidates = [row, *namesakes]
        problem = f"The id inside is that of {describe(row.person)}, but the name is that of {_who(namesakes)}."
    else:
        candidates = [row for row in in_path if roster_index.is_called(row, claim.name)] or [*namesakes, *in_path]
        problem = f"This could be the work of {_who(candidates)}, and no id inside settles it."
        if claim.student_id:
            candidates = [row for row in candidates if is_theirs(claim.student_id, row.person, row, roster_index)]
        if len(candidates) == 1:
            return _Placed(part, claim, candidates[0].person, candidates[0])
        if not candidates:
            return _Placed(part, claim, Person(claim.student_id, claim.name))
    findings.hear_from(candidates)
    findings.flag(part[0], f"{problem} It is not marked. {_remedy(part[0], findings)}")
    return None


def _remedy(index: int, findings: Findings) -> str:
    """An owner is a whole file's, so it cannot settle one student of many."""
    if len(findings.uploads[index].claims) > 1:
        return "The file holds several students: correct this one's id or name in it, and grade again."
    return SAY_WHOSE


def _with_ids(found: list[_Placed], findings: Findings) -> list[_Placed]:
    """Spell each outsider's id one way, and name those who have none after their file."""
    for placed in sorted(found, key=lambda each: (each.owned, -len(each.person.id), -len(each.person.name))):
        if placed.person.id and not placed.row:
            findings.outsider(placed.person, vouched=placed.owned)
    labels = {placed.part: _labels(placed, findings) for placed in found if not placed.person.id}
    homes = defaultdict(set)
    for short, full in labels.values():
        homes[exact_id(short)].add(full)
    result = []
    for placed in found:
        person = placed.person
        if not person.id:
            short, full = labels[placed.part]
            unique = len(homes[exact_id(short)]) == 1
            label = short if unique and not findings.roster_index.by_id(short) else full
            if findings.roster_index.by_id(label):
                label = findings.uploads[placed.part[0]].file
            person = Person(label, person.name)
            person = (unique and findings.find_outsider(person)) or person
        elif not placed.row:
            person = findings.outsider(person, vouched=placed.owned)
        result.append(replace(placed, person=person))
    return result


def _labels(placed: _Placed, findings: Findings) -> tuple[str, str]:
    """What to call a student who gave no id, and a longer form for where that is not theirs alone."""
    upload = findings.uploads[placed.part[0]]
    path = PurePosixPath(upload.file)
    if len(upload.claims) > 1:
        label = placed.claim.name or f"{path.stem} {placed.part[1] + 1}"
        return label, f"{upload.file}/{label}"
    return path.stem, upload.file.removesuffix(path.suffix)


def _enter_student(parts: list[_Placed], findings: Findings) -> None:
    person, row = parts[0].person, parts[0].row
    findings.heard_from.add(person.id)
    in_archive = person.id in findings.handins
    kept = _undisputed(parts, person.name if row or in_archive else "", in_archive)
    if in_archive or any(not placed.doubt for placed in kept):
        kept = [placed for placed in kept if not placed.doubt]
    _flag_doubts(parts, {placed.part for placed in kept}, in_archive, findings)
    if not kept:
        return
    if not row and not in_archive:
        person = replace(person, name=max((placed.claim.name for placed in kept), key=len))
    typed = [placed.claim.student_id for placed in kept if placed.claim.student_id]
    if row and row.numbered and any(placed.owned for placed in kept):
        typed = []
    elif row:
        typed = [text for text in typed if is_theirs(text, person, row, findings.roster_index)]
    elif typed or any(placed.owned for placed in kept):
        typed = [person.id]
    variant = variant_id(person, row, typed, findings.roster_index)
    enter_lateness(Handin(person, tuple(placed.part for placed in kept), variant_id=variant), None, row, findings)


def _flag_doubts(parts: list[_Placed], marked: set[Part], in_archive: bool, findings: Findings) -> None:
    """Sends one student's doubtful parts to review. `in_archive` says that the LMS has work of theirs too."""
    person, row = parts[0].person, parts[0].row
    names = listed(dict.fromkeys(filter(None, (person.name, *(placed.claim.name for placed in parts)))))
    for placed in parts:
        index = placed.part[0]
        if placed.part not in marked:
            problem = placed.doubt or f"The id {person.id} is given under different names: {names}."
            findings.flag(index, f"{problem} It is not marked. {_remedy(index, findings)}", person.id)
        elif placed.doubt:
            findings.flag(index, f"{placed.doubt} It is marked by the id inside. {_remedy(index, findings)}", person.id)
        elif in_archive and not placed.owned:
            message = f"This file of {describe(person)} is marked together with what they handed in through the LMS."
            findings.flag(
                index, f'{message} If one should not count, choose "ignore" for it in the overrides sheet.', person.id
            )
        elif findings.roster_index.rows and not row:
            findings.flag(index, _not_on_roster(placed, findings.roster_index), person.id)
        elif not placed.owned and (twin := _with_more_zeros(person, findings)):
            message = f"The id {person.id} may be {describe(twin)} without its leading zeros. They are marked apart."
            findings.flag(index, f"{message} {_remedy(index, findings)}", person.id)


def _with_more_zeros(person: Person, findings: Findings) -> Person | None:
    alike = findings.outsiders.get(loose_id(person.id), ())
    return next((each for each in alike if len(each.id) > len(person.id) and names_agree(each.name, person.name)), None)


def _undisputed(parts: list[_Placed], known_name: str, in_archive: bool) -> list[_Placed]:
    """All the parts, if their names are one person's. Otherwise only those under the name that is known."""
    names = [placed.claim.name for placed in parts if not placed.owned]
    if is_one_person(names) and (not in_archive or names_agree(max(names, key=len, default=""), known_name)):
        return parts
    return [
        placed
        for placed in parts
        if placed.owned or (known_name and placed.claim.name and names_agree(placed.claim.name, known_name))
    ]


def _not_on_roster(placed: _Placed, roster_index: RosterIndex) -> str:
    if not (placed.claim.student_id or placed.owned):
        return f"The file gives no id, and no name that is on the roster. {NOT_ON_ROSTER}"
    namesakes = roster_index.by_name(placed.claim.name)
    hint = f", though the name is that of {_who(namesakes)}" if namesakes else ""
    return f"The id {placed.person.id} is not on the roster{hint}. {NOT_ON_ROSTER}"


def _who(rows: Sequence[RosterRow]) -> str:
    return listed((describe(row.person) for row in rows), " or ")
