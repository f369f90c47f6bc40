"""All that needs a person, in one list, with equal answers as one item."""

import hashlib
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from grader.bank import Assignment, AuthoringError, Key
from grader.core.points import needs_person
from grader.core.records import AnswerResult, Results, ReviewItem, ReviewKind, StudentResult

# Whose work it is comes first, since that may bring more answers to mark.
_ORDER: tuple[ReviewKind, ...] = ("internal", "identity", "file", "deadline", "override", "answer")


class Given(NamedTuple):
    student: StudentResult
    answer: AnswerResult


class QueueItem(NamedTuple):
    """Equal answers to one question, or else all that is in doubt about one file, student or key."""

    key: str  # stays the same while the item does
    kind: str  # a ReviewKind, "key", "note" or "group"
    messages: tuple[str, ...] = ()
    file: str = ""
    student: str = ""
    question: tuple[str, str] | None = None
    members: Sequence[Given] = ()


def digest(*parts: object) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:16]


def review_queue(
    assignment: Assignment, results: Results, working: Collection[str], with_working: Collection[str]
) -> list[QueueItem]:
    """`working` names the brought-in photos and PDFs, and `with_working` the students who handed in any."""
    from grader.marking.mistakes import TITLES
    from grader.reporting.statistics.key_doubts import key_doubts

    waiting: dict[tuple[str, str], list[Given]] = {question: [] for question in assignment.points()}
    for student in results.students:
        for answer in student.answers:
            if answer.verdict != "correct" and needs_person(answer) and not student.excused:
                waiting[answer[:2]].append(Given(student, answer))
    doubts = [
        QueueItem(digest(each.problem, each.question), "key", (each.message(TITLES),), question=question)
        for each in key_doubts(results)
        if (question := (each.problem, each.question))
    ]
    groups = [
        QueueItem(digest(question, alike), "group", question=question, members=members)
        for question, given in waiting.items()
        for alike, members in equal_answers(assignment, given).items()
    ]
    # A sketch or a proof may be in the working, with its box left empty.
    by_hand = {(p.id, q.id) for p in assignment.problems for q in p.questions if q.form.kind == "text"}
    on_paper = [
        QueueItem(digest(student.id, answer[:2]), "group", question=answer[:2], members=[Given(student, answer)])
        for student in results.students
        if student.id in with_working and not student.excused and student.auto_score is None
        for answer in student.answers
        if answer.verdict == "missing" and answer[:2] in by_hand and answer.auto_score is None and answer.max_score
    ]
    return [*_notices(_to_look_at(results, working)), *doubts, *groups, *on_paper, *_notes(results)]


def answers_to(results: Results, question: tuple[str, str]) -> list[Given]:
    """Every student has every question, in one order."""
    places = (n for student in results.students[:1] for n, each in enumerate(student.answers) if each[:2] == question)
    return [Given(student, student.answers[place]) for place in places for student in results.students]


def equal_answers(assignment: Assignment, given: Iterable[Given]) -> dict[Hashable, list[Given]]:
    """Answers to one question, in groups that one mark can serve, the largest first."""
    groups: dict[Hashable, list[Given]] = defaultdict(list)
    asked: dict[int | None, tuple[str, object]] = {}
    for each in given:
        answer, variant = each.answer, each.student.variant
        if variant not in asked:
            asked[variant] = _asked(assignment, answer, variant)
        wording, numbers = asked[variant]
        text = " ".join(answer.given.split())
        if answer.verdict == "manual":  # Elsewhere case matters, as between mN and MN.
            text = text.casefold().rstrip(". ") if not _has_digit(text) else text
        # A number in an answer may be right for one student's data and wrong for another's.
        groups[text, answer.verdict, round(answer.score, 6), wording, numbers if _has_digit(text) else ()].append(each)
    return dict(sorted(groups.items(), key=lambda group: -len(group[1])))


def key_for(assignment: Assignment, problem_id: str, variant: int | None) -> Key | None:
    """None where there is no such problem, or it has no solution at these numbers."""
    for problem in assignment.problems:
        if problem.id == problem_id:
            with suppress(AuthoringError):
                return assignment.key(problem, variant)
    return None


def _asked(assignment: Assignment, answer: AnswerResult, variant: int | None) -> tuple[str, object]:
    """The question with its right answer, and the student's own numbers."""
    if (key := key_for(assignment, answer.problem, variant)) is None:
        return "", variant
    question = next(each for each in key.problem.questions if each.id == answer.question)
    return key.fill(f"{question.form.prompt} {key.text(question)}"), tuple(key.instance.overrides.items())


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _to_look_at(results: Results, working: Collection[str]) -> Iterator[ReviewItem]:
    """Without the answers, which come in groups, or a photo beside a sheet that lacks no answer."""
    students = {student.id: student for student in results.students}
    for item in results.review:
        answers = students[item.student].answers if item.student in students else ()
        if item.kind == "answer":
            unreadable = (f"{each.problem} {each.question}, " for each in answers if each.verdict == "unreadable")
            if not item.message.startswith(tuple(unreadable)):
                yield item
        elif item.kind == "file" and item.file in working and answers:
            if any(each.verdict == "missing" for each in answers):
                yield item
        elif item.kind != "manual":
            yield item


def _notes(results: Results) -> Iterator[QueueItem]:
    """Those for the instructor alone, unless an item of the review already says the same."""
    said: dict[str, str] = defaultdict(str)
    for item in results.review:
        said[item.student] += item.message
    for student in results.students:
        if notes := tuple(note for note in student.instructor_notes if note not in said[student.id]):
            yield QueueItem(digest(student.id, notes), "note", notes, student=student.id)


def _notices(items: Iterable[ReviewItem]) -> list[QueueItem]:
    by_file: dict[tuple[str, str], list[ReviewItem]] = defaultdict(list)
    for item in sorted(items, key=lambda item: _ORDER.index(item.kind)):
        by_file[item.file, item.student].append(item)
    return [
        QueueItem(digest(file, student, messages), same[0].kind, messages, file, student)
        for (file, student), same in by_file.items()
        if (messages := tuple(dict.fromkeys(item.message for item in same)))
    ]
