"""What becomes of each wrong answer if the student worked one way, and how strong the evidence for that is."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from grader.bank import DEFAULT_TOLERANCE
from grader.marking.answers.answer import Answer
from grader.marking.answers.tolerance import Band
from grader.marking.diagnosis.carrying import WAYS, carried_on, reworked
from grader.marking.diagnosis.evidence import (
    ONE_OF_TWO,
    PER_ERROR,
    TO_NAME,
    TO_PREFER,
    bits_against,
    bits_left_over,
    bits_of_answer,
)
from grader.marking.diagnosis.hidden_errors import ErrorFitter, Fitted
from grader.marking.diagnosis.script import Script
from grader.marking.diagnosis.slips import SLIP_BITS, Slip, find_slips, swaps
from grader.marking.diagnosis.working import Working
from grader.marking.follow_through.errors import Error
from grader.mechanics import Array


class HiddenError(NamedTuple):
    errors: tuple[Error, ...]  # that fit alike
    bits: float  # the evidence for it, less its cost


class Account(NamedTuple):
    """An answer fits the working, or follows from other wrong answers, or has an error of its own."""

    kind: Literal["fits", "follows", "error"]
    bits: float = 0.0  # the evidence in its match
    roots: frozenset[str] = frozenset()
    slips: tuple[Slip, ...] = ()  # the likeliest first
    hidden: HiddenError | None = None  # the error that it is the first to show
    entries: int = 1  # of a vector: how many of its entries follow from nothing
    is_dropped: bool = False  # later answers that are worked from it are right
    usual: bool = True  # it follows from earlier answers, rather than by some other relation that was tried

    @property
    def usual_follower(self) -> bool:
        return self.kind == "fits" or (self.kind == "follows" and self.usual)

    @property
    def unexplained(self) -> bool:
        return self.kind == "error" and not self.slips and not self.hidden


@dataclass(frozen=True)
class Explanation:
    mistaken: Working  # the right one, or the last with a mistake
    working: Working  # that, carried on from the student's own matrices
    answers: Sequence[Answer]
    accounts: dict[str, Account]  # of each wrong answer
    scripts: tuple[Script, ...] = ()
    worked_on: dict[str, Account] = field(default_factory=dict)  # without the last mistake
    fitted: dict[Script, Fitted] = field(default_factory=dict)

    @cached_property
    def evidence(self) -> float:
        """In bits: for all that it explains other than by slips, less what it took to pick it."""
        causes = sum(each.cause.bits + self._used_up(each) for each in self.mistaken.departures() if each.cause)
        matches = sum(account.bits for account in self.accounts.values() if account.kind != "error")
        dropped = ONE_OF_TWO * sum(account.is_dropped for account in self.accounts.values() if account.unexplained)
        return matches - causes - dropped - sum(each.cost for each in self.fitted.values()) - self._against

    @cached_property
    def score(self) -> float:
        """The logarithm of its odds."""
        errors = [account for account in self.accounts.values() if account.kind == "error"]
        slipped = [account for account in errors if account.slips]
        habits = len({account.slips[0].finding.code for account in slipped})  # The same slip again is no surprise.
        count = sum(each.entries for each in errors if not each.slips) + habits + len(self.mistaken.departures())
        return self.evidence + sum(account.bits for account in slipped) - SLIP_BITS * habits - PER_ERROR * count

    @property
    def left_over(self) -> int:
        """How many numbers nothing explains."""
        return sum(self.accounts[a.id].unexplained for a in self.answers if a.part.numeric and not a.correct)

    @property
    def hidden_errors(self) -> int:
        return sum(len(each.errors) for each in self.fitted.values())

    def accounted(self) -> list[Answer]:
        """The results that are right or fit the working."""
        results = (
            answer
            for answer in self.answers
            if answer.part.numeric and not (answer.part.quantity and answer.part.quantity.place and answer.correct)
        )
        return [answer for answer in results if answer.correct or not self.accounts[answer.id].unexplained]

    def changed_by(self, mistake: Working) -> list[Answer]:
        return [answer for answer in self.answers if answer.part.numeric and mistake.changes(answer.part)]

    def showing(self, mistake: Working) -> list[Answer]:
        """The wrong answers that a mistake changes, and that are accounted for."""
        accounted = (a for a in self.changed_by(mistake) if not a.correct)
        return [a for a in accounted if self.accounts[a.id].kind != "error" or self.accounts[a.id].slips]

    def _used_up(self, mistake: Working) -> float:
        """A fitted value uses up the evidence of one answer."""
        if not (mistake.cause and mistake.cause.fitted):
            return 0.0
        bits = [self.accounts[a.id].bits / len(np.unique(np.abs(a.value))) for a in self.showing(mistake)]
        return float(np.median(bits)) if bits else 0.0

    @cached_property
    def _against(self) -> float:
        """Right answers count against a mistake that would have changed them, unless they come before it entered."""
        bits = 0.0
        for mistake in self.mistaken.departures():
            entered = min((answer.part.stage for answer in self.showing(mistake)), default=math.inf)
            for answer in self.changed_by(mistake):
                if answer.correct and not self.mistaken.fits(answer):
                    before = answer.part.stage < entered and not answer.part.is_result
                    bits += ONE_OF_TWO if before else bits_against(DEFAULT_TOLERANCE) + PER_ERROR
        return bits


def explanations(mistaken: Working, answers: Sequence[Answer], before: Explanation | None = None) -> list[Explanation]:
    """The best with no hidden error, and then those with more of them. `answers` are in the order of their parts.

    What was worked rightly from earlier answers `before` the last mistake was supposed still counts as that.
    """
    right = mistaken.right
    worked_on = (
        {n: each for n, each in before.accounts.items() if each.kind == "follows" and each.usual} if before else {}
    )
    plain = max(_by_each_way(right, mistaken, answers, worked_on), key=lambda each: each.score)
    found = [plain]
    for script in plain.scripts:
        if len(script.wrong) - len(script.worked_on) > 1 and (errors := plain.working.errors(script.relations.linear)):
            others = found[-1].fitted
            for fitted in ErrorFitter(script, errors).fits():
                more = _accounted(right, plain, others | {script: fitted})
                if sum(fitted.bits) >= bits_left_over(more.left_over):
                    found.append(more)
    return found


def _by_each_way(
    right: Working, mistaken: Working, answers: Sequence[Answer], worked_on: dict[str, Account]
) -> Iterator[Explanation]:
    """Matrices can be carried on in several ways. The last is not to, for one that was only copied out wrongly."""
    for way in (*range(WAYS), None):
        working, accounts = mistaken, {}
        for place, answer in enumerate(answer for answer in answers if not answer.part.is_result):
            fits = working.fits(answer) and (answer.correct or working is not right)
            if not answer.correct:
                accounts[answer.id] = _fitting(right, working, answer) if fits else _own_error(right, working, answer)
            later = any(not each.correct for each in answers[place + 1 :])
            if not fits and later and way is not None and (not answer.correct or working is not mistaken):
                working = carried_on(working, answer, way)
        for answer in answers:
            if answer.part.is_result and not answer.correct and working is not right and working.fits(answer):
                accounts[answer.id] = _fitting(right, working, answer)
        unsettled = {a.id for a in answers if not a.correct and a.id not in accounts}
        places = {
            (a.part.case, right.key.instances(a.part.question)[0]): 0
            for a in answers
            if a.part.numeric and not a.correct
        }
        scripts = (Script.of(working, case, at, answers, unsettled) for case, at in places if case is not None)
        found = _accounted(
            right, Explanation(mistaken, working, answers, accounts, tuple(filter(None, scripts)), worked_on), {}
        )
        yield found
        # Several matrices that nothing explains were not worked from one another, in any way.
        if len(working.departures()) - len(mistaken.departures()) > 2 and found.left_over > 3:
            return
        if working is mistaken or not any(found.accounts[name].unexplained for name in unsettled):
            return


def _accounted(right: Working, base: Explanation, fitted: dict[Script, Fitted]) -> Explanation:
    """Accounts for the results that do not fit the working of `base`."""
    working, answers = base.working, base.answers
    by_id = {answer.id: answer for answer in answers}
    accounts = {n: a for n, a in base.accounts.items() if a.kind == "fits" or not by_id[n].part.is_result}
    unsettled = {a.id for a in answers if not a.correct and (a.id not in accounts or accounts[a.id].kind != "fits")}
    for script in base.scripts:
        accounts |= _by_relations(script, fitted.get(script), accounts)
    hidden = {script.relations.linear.case: _departure(script, each) for script, each in fitted.items()}
    for place, answer in enumerate(answers):
        account = accounts.get(answer.id, Account("error"))
        if answer.correct or account.kind != "error":
            continue
        is_sum = answer.part.quantity and any(
            answer.id in s.answers.keys() & s.relations.linear.sums for s in base.scripts
        )
        targets = (
            []
            if is_sum or unsettled.isdisjoint(each.id for each in answers[:place])
            else list(reworked(working, answer, answers[:place], unsettled, hidden))
        )
        if followed := next((each for each in targets if each[0].fits(answer.value) and not answer.conflict), None):
            miss = np.abs(answer.one_draw(answer.value - followed[0].value)) if answer.part.numeric else None
            account = Account("follows", _bits(right, answer, miss), followed[1])
        elif answer.id in base.worked_on and not any(answer.id in accounts[n].roots for n in accounts):
            account = base.worked_on[answer.id]
            account = account._replace(bits=account.bits - ONE_OF_TWO)
        elif answer.part.is_result:
            own = targets[0][0] if targets else _own_band(base.scripts, answer)
            error = _own_error(right, working, answer, own)
            account = account._replace(slips=error.slips, bits=error.bits)
        accounts[answer.id] = account
    _add_swaps(right, working, answers, accounts)
    return replace(base, accounts=accounts, fitted=fitted)


def _by_relations(script: Script, fitted: Fitted | None, known: dict[str, Account]) -> dict[str, Account]:
    relations, typed, owners = script.relations, script.typed, script.relations.owners
    tied = np.zeros((0, len(owners)))
    if fitted:
        rows, pivots = sorted(fitted.matched), list(fitted.pivots)
        tied = np.eye(len(owners))[rows]
        tied[:, pivots] -= fitted.effects[rows] @ np.linalg.inv(fitted.effects[pivots])
    followed = relations.following(typed, script.wrong, script.given, also=tied)
    followed = {row: each for row, each in followed.items() if not script.answer_at(row).conflict}
    # The evidence does not hang on which end of a relation is charged, so it is taken in the usual order.
    bits = {row: float(script.bits([row], np.array([each.miss]))[0]) for row, each in script.worked_on.items()}
    if fitted:
        misses = np.abs(tied @ typed.departures)
        bits |= dict(zip(rows, script.bits(rows, misses).tolist(), strict=True))
    spare = [bits.pop(row) for row in list(bits) if row not in followed]
    settled = [row for row in range(len(owners)) if row not in script.wrong and row not in script.given]
    accounts: dict[str, Account] = {}
    for name in dict.fromkeys(owners[row] for row in script.wrong):
        own = [row for row in script.wrong if owners[row] == name]
        if loose := [row for row in own if row not in followed]:
            accounts[name] = Account(
                "error", entries=len(loose), is_dropped=bool(relations.own[np.ix_(settled, loose)].any())
            )
            continue
        roots = frozenset(owners[root] for row in own for root in followed[row].roots) - {name}
        found = [bits[row] if row in bits else spare.pop() if spare else None for row in own]
        accounts[name] = Account("follows", sum(filter(None, found)), roots, usual=None not in found)
    for errors, pivot, evidence in zip(fitted.errors, fitted.pivots, fitted.bits, strict=True) if fitted else ():
        heads = [row for row in script.wrong if row == pivot or (pivot in followed and row in followed[pivot].roots)]
        free = (owners[row] for row in heads if accounts[owners[row]].kind == "error")
        if name := next((name for name in free if not accounts[name].hidden), ""):
            accounts[name] = accounts[name]._replace(hidden=HiddenError(errors, evidence))
    # A small difference may fit only roughly, and exactly when worked from the student's own rounded values.
    for row, name in enumerate(owners):
        if name in known and known[name].kind == "fits" and not script.answers[name].part.form.shape:
            closest = float(script.bits([row], script.own_misses[[row]])[0])
            accounts[name] = known[name]._replace(bits=max(known[name].bits, closest))
    return accounts


def _departure(script: Script, fitted: Fitted) -> Array:
    errors = script.working.errors(script.relations.linear)
    assert errors is not None
    return errors.columns[:, list(fitted.columns)] @ fitted.sizes


def _own_band(scripts: Sequence[Script], answer: Answer) -> Band | None:
    """What the student's earlier answers give for a number."""
    for script in scripts:
        if (
            isinstance(answer.value, float)
            and answer.id in script.answers
            and script.instance is script.working.key.instance
        ):
            row = script.relations.owners.index(answer.id)
            residuals, allowed = script.typed.residuals, script.typed.allowed
            own = answer.value - residuals[row]
            allowed = max(
                allowed[row] - script.typed.tolerance[row], 0.0
            ) + answer.part.question.tolerance.relative * abs(own)
            return Band(float(own), own - allowed, own + allowed)
    return None


def _bits(right: Working, answer: Answer, miss: Array | None) -> float:
    if miss is None:
        return ONE_OF_TWO
    key = right.target(answer.part, slack=False)
    return bits_of_answer(answer, key.value, miss) if key else 0.0


def _fitting(right: Working, working: Working, answer: Answer) -> Account:
    miss = np.abs(answer.one_draw(answer.value) - working.value(answer.part)) if answer.part.numeric else None
    return Account("fits", _bits(right, answer, miss))


def _is_borne_out(right: Working, answer: Answer, slip: Slip) -> bool:
    """A wrong sign is plain to see. A factor, where rounding leaves much slack, may be chance."""
    if slip.miss is None or slip.reverses:
        return True
    return _bits(right, answer, slip.miss) >= SLIP_BITS + TO_NAME + (TO_PREFER if slip.is_guess else 0.0)


def _own_error(right: Working, working: Working, answer: Answer, own: object = None) -> Account:
    slips = tuple(slip for slip in find_slips(answer, working, own) if _is_borne_out(right, answer, slip))
    if not slips:
        return Account("error")
    if not answer.part.numeric or slips[0].miss is None:
        return Account("error", SLIP_BITS + TO_PREFER * answer.part.numeric, slips=slips)
    return Account("error", _bits(right, answer, slips[0].miss), slips=slips)


def _add_swaps(right: Working, working: Working, answers: Sequence[Answer], accounts: dict[str, Account]) -> None:
    loose = [a for a in answers if a.part.numeric and not a.correct and accounts[a.id].kind != "fits"]
    for answer, slip in swaps(loose, working) if len(loose) > 1 else ():
        if (account := accounts[answer.id]).kind == "error":
            # Equal and opposite values, exchanged, are more often two wrong signs.
            slips = (account.slips[0], slip) if account.slips and account.slips[0].reverses else (slip,)
            accounts[answer.id] = account._replace(slips=slips, bits=_bits(right, answer, slip.miss))
