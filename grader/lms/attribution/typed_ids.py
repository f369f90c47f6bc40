"""Holding the id that a student typed against the student whose file it is."""

from collections.abc import Sequence

from grader.core.identity import loose_id
from grader.core.records import Person
from grader.lms.attribution.roster_index import RosterIndex
from grader.lms.rosters.roster import RosterRow


def is_theirs(typed: str, person: Person, row: RosterRow | None, roster_index: RosterIndex) -> bool:
    """Whether a typed id is one of this person's, or could be a number that the roster does not list."""
    if holder := roster_index.by_id(typed):
        return holder is row
    if len(ids := roster_index.ids_in(typed)) > 1:
        return any(is_theirs(each, person, row, roster_index) for each in ids)
    if loose_id(typed) in map(loose_id, (person.id, person.username, person.email, person.lms_key)):
        return True
    return row is not None and not row.numbered and any(map(str.isdigit, typed))


def variant_id(person: Person, row: RosterRow | None, typed: Sequence[str], roster_index: RosterIndex) -> str:
    """The id that decides the variant, given ids from the files that are all this person's."""
    if any(len(roster_index.ids_in(text)) > 1 for text in typed):
        return ""
    if row and row.numbered:
        # A handout that was given a login showed the numbers of that login.
        return _if_all_typed(person.id, typed)
    internal = "" if person.lms_key == person.username else loose_id(person.lms_key)
    unlisted = {loose_id(text): text for text in typed if loose_id(text) != internal and not roster_index.by_id(text)}
    if unlisted:
        return next(iter(unlisted.values())) if len(unlisted) == 1 else ""
    return _if_all_typed(person.id, typed) if row and person.id in (person.username, person.email) else ""


def _if_all_typed(student_id: str, typed: Sequence[str]) -> str:
    return student_id if all(loose_id(text) == loose_id(student_id) for text in typed) else ""
