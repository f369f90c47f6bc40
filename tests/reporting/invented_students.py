"""Results for an assignment, as marking would give them."""

from dataclasses import replace

from grader.core.records import ProblemResult
from tests.invented_results import answer, student


def wrong_throughout(assignment, given="999", **fields):
    """Every answer is wrong, and element 1 and node 2 of each problem are in question."""
    answers = [
        answer(
            question.id, 0, problem=problem.id, given=given, read_as="998", where="Answers!E7", feedback="Look again."
        )
        for problem in assignment.problems
        for question in problem.questions
    ]
    problems = tuple(
        ProblemResult(
            problem.id, 0, len(problem.questions), "The root cause.", (), ("Out of balance.",), ("1",), ("2",)
        )
        for problem in assignment.problems
    )
    return replace(student(answers=answers, **fields), problems=problems)
