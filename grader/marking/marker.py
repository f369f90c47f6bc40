"""Marks a student's answers to a whole assignment."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from grader.bank import Assignment, Key, Problem
from grader.core.points import round_points
from grader.core.records import AnswerResult, Person, ProblemResult, StudentResult
from grader.marking.answers.reading import Typed, by_question, given_text
from grader.marking.credit import Credit
from grader.marking.feedback.summary import Marked
from grader.marking.mark import ProblemMarker
from grader.marking.other_variants import VariantKeys, on_other_numbers, other_variant_note
from grader.sheets import Submission

OUR_FAULT = "The grader failed on this problem. That is no fault of yours, and a person will mark it."
_MOST_MARKERS = 400


class Marker:
    """With `withhold`, answers that are one of a few words get no verdict.

    Marking touches no file. What a marker keeps comes from the keys alone, so several threads may share one.
    """

    def __init__(self, assignment: Assignment, withhold: bool = False) -> None:
        self.assignment, self._withhold, self._credit = assignment, withhold, Credit(assignment.credit)
        self._marker = lru_cache(maxsize=_MOST_MARKERS)(self._new_marker)
        self._keys_of = lru_cache(maxsize=None)(assignment.keys_of)
        self.variant_keys = VariantKeys(assignment)

    def mark(self, person: Person, submissions: Sequence[Submission], variant: int | None = None) -> StudentResult:
        """Before overrides and lateness. Raises AuthoringError where this variant has no key."""
        entries, marked, notes = by_question(submissions), dict[Problem, Marked](), []
        for key in self._keys_of(variant):
            try:
                marked[key.problem] = self._marker(key).mark(entries)
            except Exception as error:  # Our own bug must not become a student's zero.
                marked[key.problem] = self._left_to_a_person(key.problem, entries)
                notes.append(f"The grader failed on {key.problem.id} ({type(error).__name__}: {error}).")
        other = variant and self.variant_keys.other_variant({problem: each[0] for problem, each in marked.items()})
        if other:
            notes.append(other_variant_note(other, variant))  # The review list takes it from the end.
            # One answer may match by chance, so it is left to the instructor.
            marked |= {
                p: on_other_numbers(each) for p, each in marked.items() if p.id in other.problems and other.shown_by > 1
            }
        answers = [answer for results, _ in marked.values() for answer in results]
        student = student_result(person, answers, [problem for _, problem in marked.values()], submissions, variant)
        return (
            replace(student, instructor_notes=tuple(notes), other_variants=other.numbers if other else ())
            if notes
            else student
        )

    def _new_marker(self, key: Key) -> ProblemMarker:
        return ProblemMarker(key, self.assignment.weights.get(key.problem.id, 1.0), self._credit, self._withhold)

    def _left_to_a_person(self, problem: Problem, entries: Mapping[tuple[str, str], Sequence[Typed]]) -> Marked:
        results, points = [], self.assignment.points()
        for name in ((problem.id, question.id) for question in problem.questions):
            given = " | ".join(given_text(entry) for entry, _ in entries.get(name, ()))
            missing = AnswerResult(*name, given, "missing", None, 0.0, points[name])
            results.append(missing._replace(verdict="manual", feedback=OUR_FAULT) if name in entries else missing)
        return results, ProblemResult(
            problem.id, 0.0, sum(result.max_score for result in results), OUR_FAULT, grader_failed=True
        )


def student_result(
    person: Person,
    answers: Sequence[AnswerResult],
    problems: Sequence[ProblemResult],
    submissions: Sequence[Submission],
    variant: int | None,
) -> StudentResult:
    score, most = round_points(sum(p.score for p in problems)), round_points(sum(p.max_score for p in problems))
    messages = tuple(dict.fromkeys(notice for submission in submissions for notice in submission.notices))
    return StudentResult(person, score, most, tuple(answers), tuple(problems), variant=variant, messages=messages)
