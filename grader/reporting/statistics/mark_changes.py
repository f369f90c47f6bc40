"""Say whose marks a run has changed."""

from typing import NamedTuple

from grader.core.points import points_text
from grader.core.records import Results, StudentResult


class MarkChange(NamedTuple):
    id: str
    name: str
    was: str
    now: str


def changed_marks(before: Results, after: Results) -> list[str]:
    """A line for each student whose total differs, such as "0012345 Pat Placeholder: 5.5 -> 6".

    Only totals are compared, so `read_results(path, totals_only=True)` will do for `before`. Results of another
    assignment have nothing to compare.
    """
    return [f"{f'{id} {name}'.strip()}: {was} -> {now}" for id, name, was, now in mark_changes(before, after)]


def mark_changes(before: Results, after: Results) -> list[MarkChange]:
    if before.assignment != after.assignment:
        return []
    earlier = {student.id: student for student in before.students}
    pairs: list[tuple[StudentResult, StudentResult | None, StudentResult | None]] = [
        (student, earlier.pop(student.id, None), student) for student in after.students
    ]
    pairs += [(student, student, None) for student in earlier.values()]
    changes = []
    for student, old, new in pairs:
        out_of = old is not None and new is not None and points_text(old.max_score) != points_text(new.max_score)
        was, now = _mark(old, out_of), _mark(new, out_of)
        if was != now:
            changes.append(MarkChange(student.id, student.name, was, now))
    return changes


def _mark(student: StudentResult | None, out_of: bool) -> str:
    if student is None:
        return "not graded"
    if student.excused:
        return "excused"
    return points_text(student.score) + (f" of {points_text(student.max_score)}" if out_of else "")
