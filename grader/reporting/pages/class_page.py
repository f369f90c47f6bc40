"""index.html: the instructor's view of a graded class."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple
from urllib.parse import quote

from markupsafe import Markup

from grader.core.points import is_pending, points_text
from grader.core.records import Results, ReviewKind, StudentResult
from grader.reporting.statistics import ClassStatistics
from grader.reporting.statistics.item_analysis import (
    counted_students,
)
from grader.reporting.templating import macros, render

# Most urgent first: each kind's heading, and what to do about it.
REVIEW_KINDS: dict[ReviewKind, tuple[str, str]] = {
    "internal": ("Faults in the grader", "These are not the students' doing. Mark them by hand, and report the fault."),
    "identity": ("Whose file is this?", "Type the student's id beside the file in the overrides sheet."),
    "file": ("Files that could not be read in full", "Ask for the file again, or mark it in the overrides sheet."),
    "deadline": ("Drafts and lateness", "These are marked. Check whether they were handed in, and when."),
    "override": ("Overrides to check", "Correct these rows of the overrides sheet."),
    "manual": ("Answers that wait for your mark", "They count as 0 until you mark them in the overrides sheet."),
    "answer": ("Answers that could not be read or placed", "To give credit, use the overrides sheet."),
}


class _Entry(NamedTuple):
    subject: str
    message: str
    student: StudentResult | None = None
    weight: int = 1  # how many things it stands for


@dataclass(frozen=True, slots=True)
class _Topic:
    heading: str
    advice: str
    tone: str  # a class of base.css
    entries: Sequence[_Entry]


def _page_beside(student: StudentResult) -> str:
    return f"./{quote(student.page)}" if student.page else ""


def class_page(
    results: Results, statistics: ClassStatistics, titles: Mapping[str, str], changes: Sequence[str], sheet: str
) -> str:
    """`titles` gives diagnosis codes their plain words, `changes` says whose marks this run changed, and `sheet` is
    the overrides sheet to fill in next.
    """
    return render(
        "index.html",
        results=results,
        statistics=statistics,
        titles=titles,
        topics=_topics(results, statistics, titles),
        changes=changes,
        sheet=sheet,
        flags=student_flags,
        link=_page_beside,
    )


def class_body(
    results: Results, statistics: ClassStatistics, titles: Mapping[str, str], link: Callable[[StudentResult], str]
) -> Markup:
    """The scores, root causes, shared wrong answers and questions. `link` gives the address of a student's page."""
    return macros("class").statistics_sections(statistics, len(results.students), titles, link)


def student_flags(student: StudentResult) -> list[str]:
    """What an instructor should know beside a student's total, in a few words each."""
    unusual = [
        answer
        for answer in student.answers
        if answer.auto_score is not None or answer.verdict in ("manual", "unreadable")
        if answer.max_score
    ]
    by_hand = sum(answer.auto_score is not None for answer in unusual)
    pending = sum(map(is_pending, unusual))
    unreadable = len(unusual) - by_hand - pending
    flags = {
        "excused": student.excused,
        f"{pending} to mark": pending and not student.excused,
        f"{unreadable} unreadable": unreadable,
        "late" + (f" (−{points_text(student.penalty)})" if student.penalty else ""): student.late or student.penalty,
        f"{by_hand} marked by hand": by_hand,
        "total set by hand": student.auto_score is not None,
    }
    return [flag for flag, applies in flags.items() if applies]


def _topics(results: Results, statistics: ClassStatistics, titles: Mapping[str, str]) -> list[_Topic]:
    students = {student.id: student for student in results.students}
    entries = [_Entry("", doubt.message(titles)) for doubt in statistics.key_doubts]
    topics = [_Topic("Is the key right?", "Most of the class gave the same rejected answer.", "bad", entries)]
    for kind, (heading, advice) in REVIEW_KINDS.items():
        entries = [
            _Entry(item.file or item.student, item.message, students.get(item.student))
            for item in results.review
            if item.kind == kind
        ]
        if kind == "manual" and not entries:
            entries = _pending_by_question(results)
        topics.append(_Topic(heading, advice, "warn" if kind in ("manual", "answer") else "bad", entries))
    notes = [_Entry("", note, student) for student in results.students for note in student.instructor_notes]
    absent = [_Entry(f"{person.id} {person.name}".strip(), "") for person in results.not_submitted]
    topics += [
        _Topic("Notes for you alone", "Students do not see these, and no mark was changed for them.", "warn", notes),
        _Topic("Handed in nothing", "They have no mark, and the export leaves them out.", "muted", absent),
    ]
    return [topic for topic in topics if topic.entries]


def _pending_by_question(results: Results) -> list[_Entry]:
    counts = Counter(
        f"{answer.problem} {answer.question}"
        for student in counted_students(results)
        for answer in filter(is_pending, student.answers)
    )
    return [_Entry(question, f"{count} to mark", weight=count) for question, count in counts.items()]
