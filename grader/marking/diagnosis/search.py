"""The explanation of a student's answers to one problem that has the best odds, and what in it can be named."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from grader.marking.answers.answer import Answer, Finding
from grader.marking.diagnosis.accounts import Account, Explanation, explanations
from grader.marking.diagnosis.by_statics import misdirected
from grader.marking.diagnosis.chance import without_chance
from grader.marking.diagnosis.evidence import TO_NAME, TO_PREFER, bits_left_over
from grader.marking.diagnosis.hidden_errors import broken_balance
from grader.marking.diagnosis.screening import likely_mistakes
from grader.marking.diagnosis.slips import Slip
from grader.marking.diagnosis.working import Working
from grader.marking.diagnosis.wrong_datum import misread
from grader.marking.follow_through.errors import Error

_MOST_MISTAKES = 3


class Diagnosis(NamedTuple):
    explanation: Explanation
    named: dict[Working, tuple[Finding, ...]]  # the mistakes that are named: each with any that fit as well


class _Trial(NamedTuple):
    stages: list[Explanation]  # with ever more hidden errors
    lead: float = 0.0  # of its evidence over that of chance

    @property
    def best(self) -> Explanation:
        return max(self.stages, key=lambda each: each.score)


def diagnose(right: Working, answers: Sequence[Answer], idle: set[str]) -> Diagnosis:
    """`answers` are in the order of their parts. Those that are `idle` took no work, and explain nothing."""
    answers = [answer for answer in answers if answer.id not in idle]
    so_far, named = _Trial(explanations(right, answers)), {}
    for _ in range(_MOST_MISTAKES):
        if not (trials := _with_one_more(right, so_far)):
            break
        best = max(trials, key=lambda trial: trial.best.score)
        findings = _findings(best, trials)
        if slipped := _as_slips(so_far.best, best.best, findings):
            so_far = _Trial([slipped])
            break
        rivals = _hidden_rivals(so_far.best, best.best)
        if findings and best.lead >= TO_NAME and not any(error.is_miscopy for error in rivals):
            balance = [error for error in rivals if error.balance]
            is_vague = best.best.mistaken.cause and best.best.mistaken.cause.is_vague
            findings = (findings[0], broken_balance(balance))[:: -1 if is_vague else 1] if balance else findings
            named[best.best.mistaken] = findings
        so_far = best
    found = without_chance(so_far.best)
    accounts = found.accounts | dict.fromkeys(idle, Account("error"))
    return Diagnosis(replace(found, accounts=accounts), named)


def _with_one_more(right: Working, so_far: _Trial) -> list[_Trial]:
    before = so_far.best
    errors = [a for a in before.answers if a.part.numeric and not a.correct and before.accounts[a.id].kind == "error"]
    if all(answer.flaw for answer in errors):
        return []
    trials = _tried(right, so_far, likely_mistakes(before))
    if any(all(account.kind != "error" for account in trial.best.accounts.values()) for trial in trials):
        return trials
    for script in (each for each in before.scripts if each.working is before.mistaken and len(each.wrong) > 1):
        trials += _tried(right, so_far, misdirected(script))
    if any(all(account.kind != "error" for account in trial.best.accounts.values()) for trial in trials):
        return trials
    # A fitted value takes one answer to find, and another to bear it out.
    plain = so_far.stages[0]
    loose = [a for a in plain.answers if a.part.numeric and not a.correct and not plain.accounts[a.id].usual_follower]
    if sum(np.size(answer.value) for answer in loose) > 1:
        trials += _tried(right, so_far, list(misread(before.mistaken, before.answers, {answer.id for answer in loose})))
    return trials


def _tried(right: Working, so_far: _Trial, mistakes: Sequence[Working]) -> list[_Trial]:
    trials = []
    for mistake in mistakes:
        trial = _Trial(explanations(mistake, so_far.best.answers, so_far.stages[0]))
        found, cause = trial.best, mistake.cause
        shown = found.showing(mistake)
        if not cause or not any(np.any(answer.value) for answer in found.accounted()) or not shown:
            continue
        # Chance is the explanation that has the same errors as this one, and not the mistake.
        chance = [each for each in so_far.stages if each.hidden_errors <= found.hidden_errors][-1]
        # Each answer that it should have explained, and does not, needs a match of its own to make up for it.
        missed = sum(not a.correct and found.accounts[a.id].unexplained for a in found.changed_by(mistake))
        lead = found.evidence - chance.evidence - TO_NAME * missed - bits_left_over(found.left_over)
        # What has a name is preferred to what has none, so long as it fits as well.
        if lead >= TO_PREFER and found.score + cause.bits >= so_far.best.score:
            trials.append(trial._replace(lead=lead))
    return trials


def _findings(best: _Trial, trials: Sequence[_Trial]) -> tuple[Finding, ...]:
    """That of the best trial, and of one that fits as well and would be told apart from it."""

    def fit(trial: _Trial) -> float:
        cause = trial.best.mistaken.cause
        return trial.best.score + (cause.bits if cause else 0.0)

    def place(finding: Finding) -> tuple[object, ...]:
        return finding.code, finding.members, finding.nodes, finding.code == "wrong-datum" and finding.text

    tied = [
        best,
        *(
            trial
            for trial in trials
            if fit(trial) >= fit(best) - TO_PREFER and trial.best.score > best.best.score - TO_NAME
        ),
    ]
    causes = [trial.best.mistaken.cause for trial in tied]
    if not causes[0] or not causes[0].finding:
        return ()
    findings = {place(cause.finding): cause.finding for cause in reversed(causes) if cause and cause.finding}
    first = findings.pop(place(causes[0].finding))
    return (first, *list(findings.values())[-1:])


def _as_slips(before: Explanation, after: Explanation, findings: tuple[Finding, ...]) -> Explanation | None:
    """Where only one kind of answer is reversed, or two have changed places, the slips are the simpler cause."""
    shown = after.showing(after.mistaken)
    accounts = [before.accounts[answer.id] for answer in shown]
    slipped = [account for account in accounts if account.kind == "error"]
    if len({answer.part.stage for answer in shown}) > 1 or not slipped:
        return None
    if not all(
        account.slips
        and not account.slips[0].is_guess
        and account.slips[0].finding.code not in ("assembly", "rounding")
        for account in slipped
    ):
        return None
    rival = (Slip(findings[0]),) if findings and len(shown) > 1 else ()
    both = {
        a.id: each._replace(slips=(*each.slips[:1], *(rival or each.slips[1:])))
        for a, each in zip(shown, accounts, strict=True)
        if each.slips
    }
    return replace(before, accounts=before.accounts | both)


def _hidden_rivals(before: Explanation, after: Explanation) -> list[Error]:
    """The errors that fit about as well as a misread datum. A misread load is also a slip in its joint's equation."""
    cause = after.mistaken.cause
    if not cause or cause.shared or before.hidden_errors <= after.hidden_errors or before.score < after.score - TO_NAME:
        return []
    left = {error for account in after.accounts.values() if account.hidden for error in account.hidden.errors}
    return [
        error for each in before.accounts.values() if each.hidden for error in each.hidden.errors if error not in left
    ]
