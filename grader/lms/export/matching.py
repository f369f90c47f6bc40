"""Finding graded students in the roster that an export is for, which need not be the one they were graded with."""

from collections import defaultdict
from collections.abc import Sequence

from grader.core.identity import goes_by_key, names_agree, names_clash
from grader.core.records import Person, Results, StudentResult
from grader.lms.attribution.roster_index import RosterIndex
from grader.lms.attribution.submitters import Evidence
from grader.lms.platforms.platform import warning_about
from grader.lms.rosters.roster import Roster, RosterRow

Match = tuple[RosterRow, StudentResult]


def match_students(results: Results, roster: Roster) -> tuple[list[Match], list[str]]:
    """The students who are surely in the roster, in its order, and warnings about the rest."""
    roster_index = RosterIndex(roster)
    people = [student.person for student in results.students]
    keyed = [_by_key(student, roster_index) for student in results.students]
    closed = roster_index.holds_all_keys(roster.lms, any(keyed))
    in_doubt = {item.student for item in results.review if item.kind == "identity"}
    claims: dict[str, list[tuple[Evidence, StudentResult]]] = defaultdict(list)
    unmatched, crossed = [], []
    for student, row in zip(results.students, keyed, strict=True):
        person, evidence = student.person, Evidence.KEY
        if row:
            if not goes_by_key(person) and roster_index.by_id(person.id) not in (row, None):
                crossed.append(student)
        elif not (closed and person.lms == roster.lms and person.lms_key):
            row, evidence = _by_id(person, roster_index), Evidence.NAME_AND_ID
            if row is None and person.id not in in_doubt:
                row, evidence = _by_name(person, roster_index), Evidence.NAME
        if row:
            claims[row.person.id].append((evidence, student))
        else:
            unmatched.append(student)
    matches, by_name, renamed, rivals = [], [], [], []
    for row in roster.rows:
        found = sorted(claims.get(row.person.id, ()), key=lambda claim: claim[0], reverse=True)
        if found and (len(found) == 1 or found[0][0] > found[1][0]):
            evidence, student = found.pop(0)
            matches.append((row, student))
            by_name += [student] if evidence is Evidence.NAME else []
            renamed += [student] if evidence is not Evidence.KEY and names_clash(student.name, row.person.name) else []
        rivals += [student for _, student in found]
    again = "grade again with this roster as --roster"
    return matches, [
        *warning_about(f"Left out, because they are not surely in the roster; {again}, or enter by hand", unmatched),
        *warning_about(f"Left out, because another result fits the same student; {again}", rivals),
        *warning_about("Placed by the LMS's own key, though the id is another student's; check", crossed),
        *warning_about("Matched by id, though the roster has quite another name for it; check", renamed),
        *warning_about("Matched by name alone, as there was no id to go by; check", by_name),
        *_other_assignment(people, roster, any(keyed)),
    ]


def _by_key(student: StudentResult, roster_index: RosterIndex) -> RosterRow | None:
    person, name = student.person, student.name
    row = roster_index.by_key(person.lms, person.lms_key, "")
    if row and name and not row.person.name:
        # Under blind marking, only the folder's name tells a participant's number from a team's.
        cuts = (part.partition(f"_{person.lms_key}_") for file in student.files for part in file.split("/"))
        name = next((before for before, key, _ in cuts if key), "")
    return roster_index.by_key(person.lms, person.lms_key, name)


def _other_assignment(people: Sequence[Person], roster: Roster, any_keyed: bool) -> list[str]:
    """Where each assignment has its own keys, a roster with none of the archive's is not this assignment's."""
    if any_keyed or not roster.rows[0].person.lms_key or not any(p.lms == roster.lms and p.lms_key for p in people):
        return []
    return [
        "This file has none of the numbers that the submissions came with, so it may be from another assignment. "
        "If it is, download this assignment's and export again."
    ]


def _by_id(person: Person, roster_index: RosterIndex) -> RosterRow | None:
    ids = ("" if goes_by_key(person) else person.id, person.username, person.email)
    rows = {row.person.id: row for row in map(roster_index.by_id, ids) if row}
    if len(rows) != 1:
        return None
    (row,) = rows.values()
    # An id may have been mistyped, or copied with a friend's file.
    if not names_agree(person.name, row.person.name) and roster_index.by_name(person.name):
        return None
    return row


def _by_name(person: Person, roster_index: RosterIndex) -> RosterRow | None:
    """Only a name that an LMS gave will do, and only where the two sides have no ids to compare."""
    rows = roster_index.by_name(person.name) if person.lms else []
    if len(rows) != 1 or not (goes_by_key(person) or not (rows[0].numbered or roster_index.by_id(person.id))):
        return None
    row = rows[0]
    return None if (person.username and row.person.username) or (person.email and row.person.email) else row
