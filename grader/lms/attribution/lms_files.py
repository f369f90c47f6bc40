"""Turning what a student handed in through an LMS into a hand-in: the latest attempt, checked, with its lateness."""

from grader.core.identity import names_agree
from grader.core.phrases import describe, listed
from grader.core.records import Person
from grader.lms.attribution.attempts import Attempts
from grader.lms.attribution.findings import SAY_WHOSE, Findings
from grader.lms.attribution.lateness import enter_lateness
from grader.lms.attribution.submitters import Evidence, Submitter
from grader.lms.attribution.typed_ids import is_theirs, variant_id
from grader.lms.class_files import Claim, Handin

_SET_ASIDE = 'choose the action "ignore" for this file in the overrides sheet'


def enter(submitter: Submitter, findings: Findings) -> None:
    files, person, row = submitter.attempts, submitter.person, submitter.row
    if person is None:
        findings.hear_from(submitter.candidates)
        _hold(files, f"{submitter.doubt} It is not marked. {SAY_WHOSE}", files.label, "", findings)
        return
    findings.heard_from.add(person.id)
    parts = [(index, place) for index in files.latest for place in _own_claims(index, submitter, person, findings)]
    if not can_be_marked(files, bool(parts), describe(person), person.id, findings):
        return
    if submitter.doubt:
        findings.flag(parts[0][0], submitter.doubt, person.id)
    variant = _checked_id(parts, submitter, person, findings)
    handin = Handin(person, tuple(parts), files.superseded(findings.uploads), variant_id=variant)
    # A worksheet that does not share the archive's keys is another assignment's, and so is its lateness.
    enter_lateness(handin, files.name, row if row and row.person.lms_key == files.name.key else None, findings)


def can_be_marked(files: Attempts, has_answers: bool, who: str, student: str, findings: Findings) -> bool:
    """Whether the latest attempt gives answers. What cannot be marked goes to review."""
    if not files.ordered:
        advice = f"{who} made several attempts, whose dates cannot be read, so none is marked. For each but the latest,"
        _hold(files, f"{advice} {_SET_ASIDE}.", who, student, findings)
        return False
    if files.fileless or not has_answers:
        _enter_nothing(files, who, student, findings)
        return False
    for index in files.latest:
        if not findings.uploads[index].claims:
            findings.flag_unreadable(index, who, student, "The rest of what they handed in is marked.")
    return True


def _hold(files: Attempts, message: str, sender: str, student: str, findings: Findings) -> None:
    for index in (*files.latest, *files.earlier):
        if findings.uploads[index].claims:
            findings.flag(index, message, student)
        else:
            findings.flag_unreadable(index, sender, student)
    findings.skip_receipts(files.receipts)


def _enter_nothing(files: Attempts, who: str, student: str, findings: Findings) -> None:
    """The latest attempt gives no answers. Whether an earlier one should count is for the instructor to say."""
    outcome = "They have no mark."
    if any(findings.uploads[index].claims for index in files.earlier):
        outcome = f"It is their latest attempt, so they have no mark. To mark the one before, {_SET_ASIDE}."
    for index in files.latest:
        if files.fileless:
            message = f"This is the receipt for an attempt by {who} that has no file; it may hold typed text."
            findings.flag(index, f"{message} {outcome}", student, "file")
        elif not findings.uploads[index].claims:
            findings.flag_unreadable(index, who, student, outcome)
    for index in files.earlier:
        message = f"This is an earlier attempt by {who}. It is not marked, though the latest gives no answers."
        findings.flag(index, message, student, "file")
    findings.skip_receipts(files.receipts)


def _own_claims(index: int, submitter: Submitter, person: Person, findings: Findings) -> list[int]:
    """Of a file with several students in it, only the submitter's part counts."""
    claims = findings.uploads[index].claims
    if len(claims) < 2:
        return list(range(len(claims)))

    def is_own(claim: Claim) -> bool:
        if claim.student_id and (submitter.row is None or submitter.row.numbered or not claim.name):
            return is_theirs(claim.student_id, person, submitter.row, findings.roster_index)
        return names_agree(claim.name, person.name)

    own = [place for place, claim in enumerate(claims) if is_own(claim)]
    if len({claims[place].student_id for place in own} - {""}) > 1 and submitter.row and not submitter.row.numbered:
        own = []
    if others := [claim.student_id or claim.name for place, claim in enumerate(claims) if place not in own]:
        findings.flag(
            index,
            f"This file from {describe(person)} holds answers under {listed(others)}, which are not marked. "
            "To mark each student in it, grade a copy of the file under a plain name, outside the LMS's download.",
            person.id,
        )
    return own


def _checked_id(parts: list[tuple[int, int]], submitter: Submitter, person: Person, findings: Findings) -> str:
    """The id that decides the variant. An id inside that is not this student's goes to review."""
    row, roster_index = submitter.row, findings.roster_index
    typed = [(index, findings.uploads[index].claims[place].student_id.strip()) for index, place in parts]
    typed = [(index, text) for index, text in typed if text]
    foreign = [(index, text) for index, text in typed if not is_theirs(text, person, row, roster_index)]
    own = [text for index, text in typed if (index, text) not in foreign]
    if submitter.evidence is Evidence.INSTRUCTOR:
        return person.id if row and row.numbered else variant_id(person, row, own if row else [person.id], roster_index)
    for index, text in typed:
        if row and text in own and (others := [each for each in roster_index.people(text) if each.id != person.id]):
            findings.heard_from.update(each.id for each in others)
            findings.flag(
                index,
                f"This file counts for {describe(person)} alone, who handed it in. It also names "
                f"{listed(map(describe, others))}. If they are a team, type all their ids in this file's row of the "
                "overrides sheet.",
                person.id,
            )
    for index, text in foreign:
        holder = roster_index.by_id(text)
        if holder:
            whose = f"which is {describe(holder.person)}"
        else:
            whose = "which is not theirs on the roster" if row else "which another file contradicts or also gives"
        findings.flag(
            index,
            f"The LMS says that this file is from {describe(person)}, and it is taken as theirs. But the id inside "
            f"is {text}, {whose}. Confirm whose file it is in the overrides sheet.",
            person.id,
        )
    if not row and submitter.attempts.name.student_id:
        own = [submitter.attempts.name.student_id]
    return "" if foreign else variant_id(person, row, own, roster_index)
