"""How the work in brought-in files joins that handed in on the server."""

from collections.abc import Mapping
from dataclasses import replace

from grader.core.phrases import describe, joined
from grader.core.points import points_text
from grader.core.records import ReviewItem
from grader.course.accounts import Account
from grader.course.hand_ins import HandIn
from grader.course.terms import Allowance, terms_of
from grader.workflows.grade_student import Graded, StudentGrader, StudentWork


def as_late_as_it_is(
    grader: StudentGrader, work: StudentWork, hand_in: HandIn | None, allowance: Allowance | None
) -> StudentWork:
    """An LMS knows nothing of an extension given here. Where it says only "late", the extension covers it."""
    terms = terms_of(grader.assignment, allowance)
    if hand_in:
        minutes = terms.minutes_late(hand_in.time)
    elif terms.extended and work.late:
        due = terms_of(grader.assignment).due
        minutes = terms.minutes_late(due + 60 * work.late_minutes) if due and work.late_minutes else 0
    else:
        return work
    return replace(work, late=minutes > 0, late_minutes=minutes or None)


def the_one_that_counts(here: Graded, brought: Graded, owners: Mapping[str, str]) -> Graded:
    """A hand-in counts before a file, unless the instructor has said that the file is this student's."""
    if here.student is None or brought.student is None:
        return Graded(here.student or brought.student, here.review + brought.review)
    files, person = brought.student.files, here.student.person
    if any(file in owners for file in files):
        return brought
    message = (
        f"{describe(person)} handed in both here and in {joined(files)}. The hand-in here counts, and earns "
        f"{points_text(here.student.score)}; the file would earn {points_text(brought.student.score)}. "
        "To count the file instead, say that it is theirs."
    )
    student = replace(here.student, superseded=(*files, *brought.student.superseded))
    return Graded(student, (*here.review, ReviewItem(files[0], message, "identity", person.id)))


def doubts(student: Account, hand_in: HandIn, graded: Graded, released: float | None) -> list[ReviewItem]:
    """About a hand-in on the server."""
    person, items = student.person, []
    if student.standing != "listed":
        message = f"{describe(person)} is not on the roster. Their work is marked all the same."
        items.append(ReviewItem(hand_in.receipt, message, "identity", person.id))
    if released is not None and hand_in.time > released:
        message = f"{describe(person)} handed in after the marks were released, and may have seen their feedback."
        items.append(ReviewItem(hand_in.receipt, message, "file", person.id))
    result = graded.student
    if result and not (result.score or result.excused or any(answer.given for answer in result.answers)):
        message = f"{describe(person)} handed in no answers. Look at their working, if they sent any."
        items.append(ReviewItem(hand_in.receipt, message, "file", person.id))
    return items
