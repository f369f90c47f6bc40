"""Groups students who gave the same wrong answers that no known mistake explains: they may show one with no name."""

from collections import defaultdict
from dataclasses import dataclass

from grader.core.records import AnswerResult, Results, StudentResult
from grader.reporting.statistics.agreement import agreeing
from grader.reporting.statistics.item_analysis import counted_students

_ROUNDING = 0.005  # the most that rounding to three figures changes a number by


@dataclass(frozen=True, slots=True)
class SharedAnswers:
    problem: str
    variant: int | None
    students: tuple[StudentResult, ...]
    answers: tuple[AnswerResult, ...]  # each that all of them gave, as one of them typed it


def shared_answers(results: Results) -> list[SharedAnswers]:
    """The groups, largest first, and among equals the one that shares most answers."""
    students = counted_students(results)
    unexplained: dict[tuple[str, int | None, str], list[tuple[int, AnswerResult]]] = defaultdict(list)
    for number, student in enumerate(students):
        for answer in student.answers:
            if answer.verdict == "wrong" and not answer.diagnosis:
                unexplained[answer.problem, student.variant, answer.question].append((number, answer))
    shared: dict[tuple[str, int | None, frozenset[int]], list[AnswerResult]] = defaultdict(list)
    for (problem, variant, _), given in unexplained.items():
        for group in agreeing([answer for _, answer in given], _ROUNDING):
            middle = given[group[len(group) // 2]][1]
            shared[problem, variant, frozenset(given[position][0] for position in group)].append(middle)
    groups = (
        SharedAnswers(problem, variant, tuple(students[number] for number in sorted(numbers)), tuple(answers))
        for (problem, variant, numbers), answers in shared.items()
    )
    return sorted(groups, key=lambda group: (len(group.students), len(group.answers)), reverse=True)
