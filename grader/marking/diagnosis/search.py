"""The explanation of a student's answers to one problem that has the best odds, and what in it can be named."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from grader.marking.answers.answer import Answer, Finding
from grader.marking.diagnosis.chance import fits_guesses, without_chance
from grader.marking.diagnosis.explaining import explained, with_hidden_errors
from grader.marking.diagnosis.explanation import Explanation, Reason
from grader.marking.diagnosis.screening import likely_mistakes
from grader.marking.diagnosis.slips import Slip
from grader.marking.evidence import PER_ERROR, TO_NAME, TO_PREFER, bits_left_over
from grader.marking.fitting.by_statics import misdirected
from grader.marking.fitting.hidden_errors import broken_balance
from grader.marking.fitting.wrong_datum import misread
from grader.marking.follow_through.possible_errors import Error
from grader.marking.follow_through.working import Cause, Working

_MOST_MISTAKES = 3  # on top of one another; more than that can be made to fit anything
_WITH_HIDDEN_ERRORS = 3  # Fitting them is slow, so of each kind of mistake only the best are tried with them.
_DECISIVE = 4 * TO_NAME  # about three matches of three figures, which no other cause gives by chance


class Diagnosis(NamedTuple):
    explanation: Explanation
    named: dict[Working, tuple[Finding, ...]]  # the mistakes that are named: each with any that fits as well


class _Trial:
    """The right working, or one more mistake than an earlier trial has."""

    def __init__(self, working: Working, answers: Sequence[Answer], before: "_Trial | None" = None) -> None:
        self.working, self.before = working, before
        self._earlier: dict[str, Reason] = before.plain.reasons if before else {}
        self.plain: Explanation = explained(working, answers, self._earlier)
        self.cause = working.cause or Cause(None, 0.0)

    @cached_property
    def stages(self) -> list[Explanation]:
        return with_hidden_errors(self.plain, self._earlier)

    @cached_property
    def best(self) -> Explanation:
        return max(self.stages, key=lambda each: each.score)

    @property
    def rival(self) -> Explanation:
        """The best without its mistake. In statics, a slip in one equation often gives just what a mistake does."""
        assert self.before is not None
        is_clear = self.is_decisive and self.cause.shared and not self.working.right.reactions_first
        return self.before.plain if is_clear else self.before.best

    @cached_property
    def is_decisive(self) -> bool:
        """Whether it leaves no error, or only lone ones beside more matches than any other cause could give."""
        plain = self.plain
        if not plain.loose:
            return True
        assert self.before is not None
        if plain.may_share_a_cause or plain.may_be_by_statics:
            return False
        matches = sum(each.bits for each in plain.reasons.values() if each.kind == "fits")
        return min(matches, plain.evidence - self.before.plain.evidence) >= _DECISIVE

    @cached_property
    def lead(self) -> float:
        """Of its evidence over that of chance, which has the same hidden errors and not the mistake."""
        assert self.before is not None
        found, chance = self.best, self.before.plain
        if found.hidden_errors:
            chance = [each for each in self.before.stages if each.hidden_errors <= found.hidden_errors][-1]
        # Each answer that it should have explained, and does not, needs a match of its own to make up for it.
        missed = sum(not a.correct and found.reasons[a.id].unexplained for a in found.changed_by(self.working))
        # Chance needs one more error where the mistake ties two into one. Else it must pick the answer to strike.
        if len(chance.loose) > len(found.loose) + 1:
            saved = PER_ERROR * (not found.hidden_errors)
        else:
            spared = sum(answer.correct and answer.part.numeric for answer in found.answers)
            saved = min(math.log2(1 + spared), PER_ERROR) * (self.cause.shared and not found.in_error)
        return found.evidence - chance.evidence + saved - TO_NAME * missed - bits_left_over(found.left_over)

    @property
    def fit(self) -> float:
        """Its odds, leaving aside how likely the mistake is."""
        return self.best.score + self.cause.bits

    def stands(self) -> bool:
        """What has a name is preferred to what has none, so long as it fits as well."""
        found = self.best
        # Zeros are also what a student writes who has done nothing, and a right matrix takes no loads.
        worked = (
            a for a in found.answers if a.part.numeric and np.any(a.value) and not (a.correct and a.part.is_stiffness)
        )
        if not found.showing(self.working) or all(not a.correct and found.reasons[a.id].unexplained for a in worked):
            return False
        if self.lead < TO_PREFER:
            return False
        fits_as_well = len(found.in_error) < len(self.rival.in_error)  # The mistake takes the place of one error.
        return (self.fit if fits_as_well else found.score - TO_PREFER) >= self.rival.score


def diagnose(right: Working, answers: Sequence[Answer], idle: set[str]) -> Diagnosis:
    """`answers` are in the order of their parts. Those that are `idle` took no work, and explain nothing."""
    so_far = start = _Trial(right, [answer for answer in answers if answer.id not in idle])
    named, found = {}, None
    for _ in range(_MOST_MISTAKES):
        if not (trials := _with_one_more(so_far)):
            break
        best = max(trials, key=lambda trial: round(trial.best.score, 6))
        findings = _findings(best, trials)
        if found := _as_slips(best, findings):
            break
        if findings := _against_hidden_errors(best, findings) if best.lead >= TO_NAME else ():
            named[best.working] = findings
        so_far = best
    if fits_guesses(found := found or so_far.best):
        found, named = start.plain, {}
    found = without_chance(found)
    return Diagnosis(replace(found, reasons=found.reasons | dict.fromkeys(idle, Reason("error"))), named)


def _with_one_more(so_far: _Trial) -> list[_Trial]:
    """The cheaper kinds of mistake are tried first, and the search ends with one that leaves no error."""
    plain = so_far.plain
    if all(answer.flaw for answer in plain.in_error):
        return []

    trials: list[_Trial] = []

    def add(workings: Iterable[Working]) -> bool:
        """Says whether the search goes on."""
        new: list[_Trial] = []
        for working in workings:
            # Once a mistake leaves no error, only one that gives the same answers outright can rival it.
            if all(each.plain.in_error or not each.stands() for each in new) or all(map(working.fits, plain.in_error)):
                new.append(_Trial(working, plain.answers, so_far))
        new.sort(key=lambda each: -round(each.plain.score, 6))
        for place, trial in enumerate(new):
            is_outdone = place >= _WITH_HIDDEN_ERRORS or any(each.is_decisive for each in trials)
            if not (trial.plain.may_share_a_cause and is_outdone) and trial.stands():
                trials.append(trial)
        return not any(trial.is_decisive for trial in trials)

    # One answer can fix an ending or a size, and it takes another to bear that out.
    if add(likely_mistakes(plain)) and sum(np.size(answer.value) for answer in plain.loose) > 1:
        scripts = (script for script in plain.scripts if script.working is so_far.working)
        if add(each for script in scripts for each in misdirected(script)):
            add(misread(so_far.working, plain.answers, {answer.id for answer in plain.loose}))
    return trials


def _findings(best: _Trial, trials: Sequence[_Trial]) -> tuple[Finding, ...]:
    """That of the best trial, and of another that fits as well and is not far less likely."""

    def place(finding: Finding) -> tuple[object, ...]:
        return finding.code, finding.members, finding.nodes, not best.cause.shared and finding.text

    if not (first := best.cause.finding):
        return ()
    tied = (each for each in trials if each.fit >= best.fit - TO_PREFER and each.best.score > best.best.score - TO_NAME)
    others = [each.cause.finding for each in sorted(tied, key=lambda each: -each.best.score) if each.cause.finding]
    return (first, *[each for each in others if place(each) != place(first)][:1])


def _against_hidden_errors(trial: _Trial, findings: tuple[Finding, ...]) -> tuple[Finding, ...]:
    """A misread load gives just what a slip in its joint's equation gives, so both are named.

    A misread datum is not named where a result that was copied wrongly fits as well.
    """
    cause, is_statics = trial.cause, trial.working.right.reactions_first
    if not findings or (cause.shared and not is_statics):
        return findings
    before, after = trial.rival, trial.best
    if before.hidden_errors <= after.hidden_errors or before.score < after.score - TO_NAME:
        return findings
    rivals = [error for error in _hidden_in(before) if error not in _hidden_in(after)]
    if not cause.shared and any(error.is_miscopy for error in rivals):
        return ()
    if not (balance := [error for error in rivals if error.balance == "joint" or (error.balance and is_statics)]):
        return findings
    both = findings[0], broken_balance(balance)
    margin = 0.0 if cause.shared else TO_PREFER
    return both[::-1] if cause.is_vague or before.score > after.score + margin else both


def _hidden_in(explanation: Explanation) -> list[Error]:
    return [error for reason in explanation.reasons.values() if reason.hidden for error in reason.hidden.errors]


def _as_slips(trial: _Trial, findings: tuple[Finding, ...]) -> Explanation | None:
    """Where only one kind of answer is reversed or scaled, or two have changed places, slips are the simpler cause."""
    before, shown = trial.rival, trial.best.showing(trial.working)
    errors = {a.id: before.reasons[a.id] for a in shown if before.reasons[a.id].kind == "error"}
    if not errors or len({answer.part.stage for answer in shown}) > 1:
        return None
    if not all(reason.slips and reason.slips[0].describes for reason in errors.values()):
        return None
    if findings and len(shown) > 1:
        errors = {name: each._replace(slips=(*each.slips, Slip(findings[0]))) for name, each in errors.items()}
    return replace(before, reasons=before.reasons | errors)
