"""What attribution has found so far: hand-ins, doubts for review, and files left out."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime

from grader.core.identity import exact_id, loose_id, names_agree
from grader.core.records import Person, ReviewItem, ReviewKind
from grader.lms.attribution.roster_index import RosterIndex
from grader.lms.class_files import Attribution, Handin, Upload
from grader.lms.rosters.roster import RosterRow

SAY_WHOSE = "Say whose file it is in the overrides sheet."
NOT_ON_ROSTER = "It is marked, but no grade sheet can carry the mark. Use a newer roster, or say whose file it is."


@dataclass
class Findings:
    uploads: Sequence[Upload]
    roster_index: RosterIndex
    due: datetime | None
    handins: dict[str, list[Handin]] = field(default_factory=lambda: defaultdict(list))
    review: list[tuple[int, ReviewItem]] = field(default_factory=list)
    skipped: dict[int, str] = field(default_factory=dict)
    # The ids of all who have, or may have, handed something in.
    heard_from: set[str] = field(default_factory=set)
    # Students who are not on the roster, by loose id, so that each is spelt one way.
    outsiders: dict[str, list[Person]] = field(default_factory=dict)
    # Those of whose work the LMS does not show whether it was late.
    untimed: list[Person] = field(default_factory=list)

    def add(self, handin: Handin) -> None:
        self.handins[handin.person.id].append(handin)
        self.heard_from.add(handin.person.id)

    def flag(self, index: int, message: str, student: str = "", kind: ReviewKind = "identity") -> None:
        self.review.append((index, ReviewItem(self.uploads[index].file, message, kind, student)))

    def flag_unreadable(self, index: int, sender: str = "", student: str = "", outcome: str = "") -> None:
        why = self.uploads[index].error or "The file holds no answers."
        self.flag(index, " ".join(filter(None, (why, sender and f"It is from {sender}.", outcome))), student, "file")

    def skip_receipts(self, indices: Iterable[int]) -> None:
        self.skipped |= dict.fromkeys(indices, "It is the LMS's receipt for an attempt that is not marked.")

    def hear_from(self, rows: Iterable[RosterRow]) -> None:
        self.heard_from.update(row.person.id for row in rows)

    def find_outsider(self, person: Person, *, vouched: bool = False) -> Person | None:
        """007 and 7 may be two students: it takes their names, or the instructor's word, to make them one."""
        alike = self.outsiders.get(loose_id(person.id), [])
        same = [other for other in alike if exact_id(other.id) == exact_id(person.id)] or [
            other for other in alike if vouched or (other.name and person.name and names_agree(other.name, person.name))
        ]
        return same[0] if len(same) == 1 else None

    def outsider(self, person: Person, *, vouched: bool = False) -> Person:
        if known := self.find_outsider(person, vouched=vouched):
            return known
        self.outsiders.setdefault(loose_id(person.id), []).append(person)
        return person

    def close(self, about_the_class: Iterable[ReviewItem]) -> Attribution:
        about_files = (item for _, item in sorted(self.review, key=lambda pair: pair[0]))
        return Attribution(
            handins=tuple(_merged(self.handins[student]) for student in sorted(self.handins)),
            review=tuple(dict.fromkeys((*about_the_class, *about_files))),
            not_submitted=tuple(row.person for row in self.roster_index.rows if row.person.id not in self.heard_from),
            skipped={self.uploads[index].file: why for index, why in sorted(self.skipped.items())},
        )


def _merged(pieces: list[Handin]) -> Handin:
    if len(pieces) == 1:
        return pieces[0]
    # A piece with no id of its own is empty-handed, not in disagreement; one from an archive that says "" is.
    variants = [piece.variant_id for piece in pieces if piece.variant_id or piece.person.lms_key]
    minutes = [piece.late_minutes for piece in pieces if piece.late]
    return replace(
        max(pieces, key=lambda piece: (bool(piece.person.lms_key), len(piece.person.name))),
        parts=tuple(sorted(part for piece in pieces for part in piece.parts)),
        superseded=tuple(file for piece in pieces for file in piece.superseded),
        late=bool(minutes),
        late_minutes=max(filter(None, minutes), default=None),
        variant_id=variants[0] if len(set(map(loose_id, variants))) == 1 else "",
    )
