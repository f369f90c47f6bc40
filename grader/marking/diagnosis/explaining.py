"""Accounts for each wrong answer, supposing that the student worked one way."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from grader.bank import Stage
from grader.marking.answers.answer import Answer
from grader.marking.answers.tolerance import Band, Target
from grader.marking.diagnosis.carrying import WAYS, carried_on, reworked
from grader.marking.diagnosis.explanation import Explanation, HiddenError, Reason
from grader.marking.diagnosis.slips import SLIP_BITS, Slip, find_slips, slips_on_own_working, swaps
from grader.marking.evidence import ONE_OF_TWO, TO_NAME, TO_PREFER, bits_left_over, bits_of_answer
from grader.marking.fitting.hidden_errors import ErrorFitter, Fitted
from grader.marking.follow_through.script import Script
from grader.marking.follow_through.working import Working

Reasons = dict[str, Reason]


def explained(mistaken: Working, answers: Sequence[Answer], before: Mapping[str, Reason]) -> Explanation:
    """With no hidden error. `answers` are in the order of their parts.

    `before` has their reasons without the last mistake. What was worked rightly from earlier answers there still is.
    """
    return max(_by_each_way(mistaken, answers, before), key=lambda each: each.score)


def with_hidden_errors(plain: Explanation, before: Mapping[str, Reason]) -> list[Explanation]:
    """The explanation, and then the same with ever more errors fitted, as far as the answers bear them out."""
    found = [plain]
    for script in plain.scripts if plain.may_share_a_cause else ():
        if len(script.wrong) - len(script.worked_on) > 1 and (errors := plain.working.errors(script.relations.linear)):
            others = found[-1].fitted
            for fitted in ErrorFitter(script, errors).fits():
                more = _with_results(replace(plain, fitted=others | {script: fitted}), before)
                if sum(fitted.bits) >= bits_left_over(more.left_over):
                    found.append(more)
    return found


def _by_each_way(mistaken: Working, answers: Sequence[Answer], before: Mapping[str, Reason]) -> Iterator[Explanation]:
    """A student's own matrices can be carried on in several ways. The last is not to: they were only copied wrongly."""
    for way in (*range(WAYS), None):
        working, reasons = mistaken, Reasons()
        for place, answer in enumerate(answers):
            fits = answer.correct if working.parent is None else working.fits(answer)
            if fits and not answer.correct:
                reasons[answer.id] = Reason("fits", _bits(working, answer, working.value(answer.part)))
            elif not fits and not answer.part.is_result:
                reasons |= {} if answer.correct else {answer.id: _error(working, answer)}
                # A right matrix after a wrong one puts the student back on course.
                goes_on = not answer.correct or working is not mistaken
                if goes_on and way is not None and _is_gone_on_from(working, answers[place + 1 :]):
                    working = carried_on(working, answer, way)
        unsettled = [answer for answer in answers if not answer.correct and answer.id not in reasons]
        places = dict.fromkeys(
            (a.part.case, working.key.instances(a.part.question)[0]) for a in unsettled if a.part.numeric
        )
        names = {answer.id for answer in unsettled}
        scripts = (Script.of(working, case, at, answers, names) for case, at in places if case is not None)
        found = _with_results(Explanation(mistaken, working, answers, reasons, tuple(filter(None, scripts))), before)
        yield found
        is_guesswork = (
            sum(reasons[each.carried].unexplained for each in working.departures() if each.carried in reasons) > 2
        )
        if working is mistaken or is_guesswork or not any(found.reasons[name].unexplained for name in names):
            return


def _is_gone_on_from(working: Working, later: Sequence[Answer]) -> bool:
    """A wrong matrix that was carried on shows in the next one, or in the displacements if any are given."""
    numeric = [answer for answer in later if answer.part.numeric]
    next_ones = [answer for answer in numeric if answer.part.stage <= Stage.DISPLACEMENT]
    shown = next_ones if any(answer.part.is_result for answer in next_ones) else later
    return not all(answer.correct or (working.parent and working.fits(answer)) for answer in shown)


def _with_results(base: Explanation, before: Mapping[str, Reason]) -> Explanation:
    """Accounts for the results that do not fit the working."""
    working, answers = base.working, base.answers
    wrong = [answer for answer in answers if not answer.correct]
    reasons = {
        a.id: each for a in wrong if (each := base.reasons.get(a.id)) and (each.kind == "fits" or not a.part.is_result)
    }
    unsettled = {answer.id for answer in wrong if answer.id not in reasons or reasons[answer.id].kind != "fits"}
    for script in base.scripts:
        reasons |= _by_relations(script, base.fitted.get(script))
    for answer in wrong:
        reason = reasons.get(answer.id, Reason("error"))
        if reason.kind == "error":
            reason = _looked_at_again(base, answer, reason, unsettled)
        reasons[answer.id] = _with_earlier(reason, before.get(answer.id))
    loose = [answer for answer in wrong if answer.part.numeric and reasons[answer.id].kind != "fits"]
    for answer, slip in swaps(loose, working) if len(loose) > 1 else ():
        if (reason := reasons[answer.id]).kind == "error":
            # Equal and opposite values, exchanged, are more often two wrong signs.
            slips = (reason.slips[0], slip) if reason.slips and reason.slips[0].reverses else (slip,)
            reasons[answer.id] = reason._replace(slips=slips, bits=_bits_of_slip(working, answer, slip))
    return replace(base, reasons=reasons)


def _by_relations(script: Script, fitted: Fitted | None) -> Reasons:
    relations, typed, owners = script.relations, script.typed, script.relations.owners
    rows, misses = list(script.worked_on), [each.miss for each in script.worked_on.values()]
    tied = None
    if fitted:
        tied = fitted.relations()
        rows, misses = rows + sorted(fitted.matched), [*misses, *np.abs(tied @ typed.departures)]
    followed = (
        relations.following(typed, script.wrong, script.given, tied) if len(script.wrong) > 1 else script.worked_on
    )
    followed = {row: each for row, each in followed.items() if not script.answer_at(row).conflict}
    # The evidence does not hang on which end of a relation is charged, so it is taken in the usual order.
    bits = dict(zip(rows, script.bits(rows, np.array(misses)).tolist(), strict=True)) if rows else {}
    spare = [bits.pop(row) for row in rows if row not in followed]
    reasons = Reasons()
    for name in dict.fromkeys(owners[row] for row in script.wrong):
        own = [row for row in script.wrong if owners[row] == name]
        if loose := [row for row in own if row not in followed]:
            is_dropped = bool(relations.own[:, loose][script.settled].any())
            reasons[name] = Reason("error", entries=len(loose), is_dropped=is_dropped)
        else:
            roots = frozenset(owners[root] for row in own for root in followed[row].roots) - {name}
            found = [bits[row] if row in bits else spare.pop() if spare else None for row in own]
            reasons[name] = Reason("follows", sum(filter(None, found)), roots, usual=None not in found)
    for errors, pivot, evidence in zip(fitted.errors, fitted.pivots, fitted.bits, strict=True) if fitted else ():
        heads = (
            owners[row] for row in script.wrong if row == pivot or (pivot in followed and row in followed[pivot].roots)
        )
        if name := next((each for each in heads if reasons[each].unexplained), ""):
            reasons[name] = reasons[name]._replace(hidden=HiddenError(errors, evidence))
    return reasons


def _looked_at_again(base: Explanation, answer: Answer, reason: Reason, unsettled: set[str]) -> Reason:
    """An answer that no relation fixes may be worked from others in a way that is no sum, or have a slip."""
    working, earlier = base.working, base.answers[: [each.id for each in base.answers].index(answer.id)]
    script = next((each for each in base.scripts if each.holds_own(answer)), None)
    own: Target | None = script.band_from_earlier(answer) if script else None
    is_sum = script and answer.part.quantity and answer.id in script.relations.linear.sums
    if not is_sum and not unsettled.isdisjoint(each.id for each in earlier):
        hidden = {each.relations.linear.case: fitted.departure for each, fitted in base.fitted.items()}
        if found := reworked(working, answer, earlier, unsettled, hidden):
            own, roots = found
            if own.fits(answer.value) and not answer.conflict:
                return Reason("follows", _bits(working, answer, answer.one_draw(own.value)), roots)
    if not answer.part.is_result:
        return reason
    error = _error(working, answer, own)
    return reason._replace(slips=error.slips, bits=error.bits)


def _with_earlier(reason: Reason, earlier: Reason | None) -> Reason:
    """An answer that was worked from the student's own rounded values matches those more closely than any solution."""
    if earlier and earlier.slips and earlier.slips[0].on_own_working and reason.kind == "error":
        return reason._replace(slips=reason.slips or earlier.slips, bits=max(reason.bits, earlier.bits))
    if earlier is None or earlier.kind != "follows" or not earlier.usual:
        return reason
    if reason.kind == "error":
        return earlier._replace(bits=earlier.bits - ONE_OF_TWO)
    return reason._replace(bits=max(reason.bits, earlier.bits))


def _error(working: Working, answer: Answer, own: Target | None = None) -> Reason:
    """`own` is what the student's earlier answers give for this one."""
    found = (
        find_slips(answer, working, own),
        slips_on_own_working(answer, working, own) if isinstance(own, Band) else (),
    )
    weighed = [[(slip, _bits_of_slip(working, answer, slip)) for slip in slips] for slips in found]
    plain, on_own = ([each for each in slips if _is_borne_out(answer, *each)] for slips in weighed)
    if not (chosen := plain or on_own):
        return Reason("error")
    bits = max(bits for slip, bits in (*chosen[:1], *on_own) if slip.finding.code == chosen[0][0].finding.code)
    return Reason("error", bits, slips=tuple(slip for slip, _ in chosen))


def _is_borne_out(answer: Answer, slip: Slip, bits: float) -> bool:
    """Where rounding leaves much slack, a slip may fit by chance. One that names no cause need only be likely."""
    needed = SLIP_BITS if slip.reverses else SLIP_BITS + (TO_PREFER if slip.describes else TO_NAME)
    return slip.miss is None or answer.conflict or bits >= needed


def _bits_of_slip(working: Working, answer: Answer, slip: Slip) -> float:
    if slip.miss is None:  # It shows without a comparison, and is just preferred to no explanation.
        return SLIP_BITS + TO_PREFER * answer.part.numeric
    return bits_of_answer(answer, working.right.value(answer.part), slip.miss)


def _bits(working: Working, answer: Answer, expected: Any) -> float:
    if not answer.part.numeric:
        return ONE_OF_TWO
    return bits_of_answer(answer, working.right.value(answer.part), abs(answer.one_draw(answer.value) - expected))
