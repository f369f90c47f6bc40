"""What follow-through and slips make of each wrong answer, if the problem was solved one way."""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from grader.bank import Stage
from grader.marking.answers import Answer
from grader.marking.attempt import Attempt, Mistaken
from grader.marking.chain import Sources
from grader.marking.follow_through import FollowThrough
from grader.marking.slips import Slip, find_slips, sign, swaps
from grader.marking.tolerance import Band

SIGN_CODES = ("sign", "tension-compression")


class Account(NamedTuple):
    kind: Literal["method", "follows", "slip", "unexplained"]
    mistaken: Mistaken | None = None  # the mistake of method that it shows
    roots: Sources = frozenset()  # the wrong answers that it follows from
    slips: tuple[Slip, ...] = ()  # the likeliest first
    expected: Any = None


def accounts_of(attempt: Attempt, wrong: Sequence[Answer], follow: FollowThrough) -> dict[str, Account]:
    mistaken = attempt if isinstance(attempt, Mistaken) else None
    accounts: dict[str, Account] = {}
    unplaced = []
    for answer in wrong:
        target = attempt.target(answer.step)
        changed = mistaken is None or answer.id in mistaken.changed
        if mistaken and attempt.fits(answer):
            accounts[answer.id] = Account("method", mistaken, expected=target and target.value)
        elif isinstance(target, Band) and np.shape(target.value) != np.shape(answer.value):
            accounts[answer.id] = Account("unexplained")
        elif changed and (followed := follow.trace(attempt, answer)):
            accounts[answer.id] = Account("follows", mistaken, followed.roots, expected=followed.target.value)
        elif changed:
            accounts[answer.id] = account = _slip_or_none(attempt, answer)
            own = follow.expected(attempt, answer)
            if (
                not account.slips
                and isinstance(own, Band)
                and (slips := tuple(sign(answer, own, attempt.key.instance)))
            ):
                accounts[answer.id] = Account("slip", mistaken, slips=slips, expected=own.value)
            if isinstance(target, Band) and not answer.conflict and not answer.misshapen:
                unplaced.append((answer, target))
    for answer, slip in swaps(unplaced):
        slips, target = accounts[answer.id].slips, attempt.target(answer.step)
        # Equal and opposite values, exchanged, are more often two wrong signs.
        slips = (*slips, slip) if slips and slips[0].finding.code in SIGN_CODES else (slip,)
        accounts[answer.id] = Account("slip", mistaken, slips=slips, expected=target and target.value)
    return accounts


def _slip_or_none(attempt: Attempt, answer: Answer) -> Account:
    target, mistaken = attempt.target(answer.step), attempt if isinstance(attempt, Mistaken) else None
    if target is None:
        return Account("unexplained")
    slips = tuple(find_slips(answer, target, attempt.solved(attempt.key.instances(answer.step.question)[0])))
    slips = tuple(slip for slip in slips if not (mistaken and slip.long_shot))  # two long shots at once
    return Account("slip", mistaken, slips=slips, expected=target.value) if slips else Account("unexplained")


def filler_among(right: Attempt, answers: Sequence[Answer]) -> set[str]:
    """The wrong ones, where all results are zero or one number. Nothing follows from those, or explains them."""
    numeric = [answer for answer in answers if answer.numeric and answer.step.mechanical]
    results = [answer for answer in numeric if answer.step.stage >= Stage.DISPLACEMENT] or numeric
    typed: set[str] = set()
    for answer in results:
        typed |= _numbers(answer, answer.value)
        if len(typed) > 1:
            return set()
    # Results may well be equal where the key's are, as in a symmetric truss.
    keys = (_numbers(answer, target.value) for answer in results if (target := right.target(answer.step)))
    if typed != {"0"} and (len(results) < 3 or len(set().union(*keys)) == 1):
        return set()
    return {answer.id for answer in numeric if not answer.correct and _numbers(answer, answer.value) == typed}


def _numbers(answer: Answer, values: Any) -> set[str]:
    unit = 1.0 if answer.formula else answer.step.question.form.unit.factor
    return {f"{value / unit + 0.0:.6g}" for value in np.ravel(values).tolist()}


def without_doubtful_slips(accounts: dict[str, Account], answers: Sequence[Answer]) -> dict[str, Account]:
    """Among unexplained answers, a long shot such as an odd factor between units is most likely chance."""
    doubtful = [name for name, account in accounts.items() if account.slips and account.slips[0].long_shot]
    if len(doubtful) != 1:
        return accounts
    stage = next(answer.step.stage for answer in answers if answer.id == doubtful[0])
    alike = (accounts[a.id].kind for a in answers if a.step.stage == stage and not a.correct)
    return accounts | {doubtful[0]: Account("unexplained")} if "unexplained" in alike else accounts
