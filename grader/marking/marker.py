"""Marks a student's answers to a whole assignment."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from grader.bank import Assignment, Key, Problem
from grader.core.points import round_points
from grader.core.records import AnswerResult, Person, ProblemResult, StudentResult
from grader.marking.credit import Credit
from grader.marking.other_variants import other_variant_notes
from grader.marking.problem_marker import Marked, ProblemMarker
from grader.marking.reading import Typed, by_question, given_text
from grader.sheets import Submission

OUR_FAULT = "The grader failed on this problem. That is no fault of yours, and a person will mark it."
_MOST_MARKERS = 400


class Marker:
    """With `withhold`, answers that are one of a few words get no verdict."""

    def __init__(self, assignment: Assignment, withhold: bool = False) -> None:
        self.assignment, self._withhold, self._credit = assignment, withhold, Credit(assignment.credit)
        self._marker = lru_cache(maxsize=_MOST_MARKERS)(self._new_marker)
        self._keys: dict[int | None, list[Key]] = {}
        self._variant: int | None = None

    def mark(self, person: Person, submissions: Sequence[Submission], variant: int | None = None) -> StudentResult:
        """Before overrides and lateness. Raises AuthoringError where this variant has no key."""
        if variant not in self._keys:
            self._keys[variant] = self.assignment.keys_of(variant)
        if variant != self._variant:
            # A class comes variant by variant, so what the last one's students typed will not be seen again.
            for key in set(self._keys.get(self._variant, ())) - set(self._keys[variant]):
                self._marker(key).forget()
            self._variant = variant
        entries, answers, problems, notes = by_question(submissions), [], [], []
        for key in self._keys[variant]:
            try:
                results, problem = self._marker(key).mark(entries)
            except Exception as error:  # Our own bug must not become a student's zero.
                results, problem = self._left_to_a_person(key.problem, entries)
                notes.append(f"The grader failed on {key.problem.id} ({type(error).__name__}: {error}).")
            answers += results
            problems.append(problem)
        student = student_result(person, answers, problems, submissions, variant)
        notes += other_variant_notes(self.assignment, student)
        return replace(student, instructor_notes=tuple(notes)) if notes else student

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
