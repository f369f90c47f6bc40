"""Students' checks, and the count of them."""

import hashlib
import json
import time
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import lru_cache

from grader.bank import Assignment
from grader.core.points import round_points
from grader.core.records import AnswerResult, ProblemResult, StudentResult
from grader.course import jobs, quotas
from grader.course.accounts import Account
from grader.course.answers import Sent
from grader.course.database import Database
from grader.course.dispatch import Dispatcher
from grader.course.drafts import Drafts
from grader.course.refusals import TooLarge, TooOften
from grader.course.terms import Allowances
from grader.course.workers import JobTooSlow
from grader.workflows.self_check import Checked

_NONE_LEFT = "You have no checks left for this problem, so it was not checked. You can still hand it in."


class Checks:
    def __init__(self, database: Database, dispatcher: Dispatcher, allowances: Allowances, drafts: Drafts) -> None:
        self._database, self._dispatcher, self._allowances, self._drafts = database, dispatcher, allowances, drafts
        self._recently_marked = lru_cache(maxsize=256)(self._marked)  # The page that follows a check asks again.

    def left(self, assignment: Assignment, student: Account) -> dict[str, int | None]:
        """By problem. None where there is no limit."""
        most = self._allowances.terms(assignment, student).checks
        query = "SELECT problem, count(*) FROM checks WHERE assignment = ? AND person = ? GROUP BY problem"
        spent = {row[0]: row[1] for row in self._database.rows(query, assignment.id, student.number)}
        return {p.id: None if most is None else max(0, most - spent.get(p.id, 0)) for p in assignment.problems}

    def check(self, assignment: Assignment, student: Account, sent: Sent) -> Checked:
        """A problem with no checks left gets no verdicts. Raises TooOften where that is true of all that were sent."""
        result = self._marked(assignment, student, sent)
        return _checked(assignment, _without(result, self._spend(assignment, student, _digests(result))))

    def check_draft(self, assignment: Assignment, student: Account, problem: str) -> None:
        """Spend a check on what is typed for one problem. `last_of_draft` then shows it."""
        draft = self._drafts.of(assignment, student)
        digests = _digests(self._recently_marked(assignment, student, tuple(sorted(draft.values()))))
        self._spend(assignment, student, {name: digest for name, digest in digests.items() if name == problem})
        self._drafts.note_checked(assignment, student, problem, draft)

    def last_of_draft(self, assignment: Assignment, student: Account, problem: str) -> Checked | None:
        """Marked afresh, so that it shows what the assignment allows now."""
        own = [each for each in self._drafts.last_checked(assignment, student).values() if each.problem == problem]
        if not own:
            return None
        # The other problems' answers show whether this student writes a decimal point or a comma.
        others = [each for each in self._drafts.of(assignment, student).values() if each.problem != problem]
        result = self._recently_marked(assignment, student, tuple(sorted([*own, *others])))
        # They may also change how this one's are read, and that must not be a way to check for nothing.
        query = "SELECT 1 FROM checks WHERE assignment = ? AND person = ? AND problem = ? AND digest = ?"
        digest = _digests(result).get(problem)
        if digest and not self._database.row(query, assignment.id, student.number, problem, digest):
            return None
        return _checked(assignment, _without(result, {each.id for each in assignment.problems} - {problem}))

    def _marked(self, assignment: Assignment, student: Account, sent: Sent) -> StudentResult:
        try:
            return self._dispatcher.run(jobs.check, assignment, student, sent)
        except JobTooSlow:
            raise TooLarge(
                f"Checking this took more than {quotas.JOB_SECONDS} seconds, which is the limit. "
                "It cost you no check. Send only the answers."
            ) from None

    def _spend(self, assignment: Assignment, student: Account, digests: Mapping[str, str]) -> set[str]:
        """Gives the problems that have no check left. Counting and spending are one transaction, so none can race."""
        most, refused = self._allowances.terms(assignment, student).checks, set()
        query = "SELECT digest FROM checks WHERE assignment = ? AND person = ? AND problem = ?"
        with self._database.transaction() as connection:
            for problem, digest in digests.items():
                key = assignment.id, student.number, problem
                spent = {row[0] for row in connection.execute(query, key)}
                if digest in spent:
                    continue
                if most is not None and len(spent) >= most:
                    refused.add(problem)
                else:
                    connection.execute("INSERT INTO checks VALUES (?, ?, ?, ?, ?)", (*key, digest, time.time()))
        if refused and len(refused) == len(digests):
            raise TooOften(f"You have no checks left for {', '.join(digests)}. You can still hand in your answers.")
        return refused


def _digests(result: StudentResult) -> dict[str, str]:
    """Of each problem that costs a check. One that is blank does not, nor one on which the grader failed."""
    failed = {problem.problem for problem in result.problems if problem.grader_failed}
    answered = defaultdict(list)
    for answer in result.answers:
        if answer.verdict != "missing" and answer.problem not in failed:
            answered[answer.problem].append((answer.question, answer.given.strip(), answer.read_as))
    return {problem: hashlib.sha256(json.dumps(each).encode()).hexdigest() for problem, each in answered.items()}


def _without(result: StudentResult, withheld: Collection[str]) -> StudentResult:
    """With nothing left of these problems' marking."""
    if not withheld:
        return result
    answers = tuple(
        AnswerResult(a.problem, a.question, a.given, "unchecked", None, 0.0, 0.0) if a.problem in withheld else a
        for a in result.answers
    )
    problems = tuple(
        ProblemResult(p.problem, 0.0, 0.0, _NONE_LEFT) if p.problem in withheld else p for p in result.problems
    )
    score, most = round_points(sum(p.score for p in problems)), round_points(sum(p.max_score for p in problems))
    return replace(result, answers=answers, problems=problems, score=score, max_score=most)


def _checked(assignment: Assignment, result: StudentResult) -> Checked:
    return Checked(result, assignment.title, None if assignment.self_check == "format" else assignment)
