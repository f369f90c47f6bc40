"""Finds the one given value that a student took wrongly, and what they took it to be."""

import math
from collections.abc import Collection, Iterator, Sequence
from functools import partial

import numpy as np

from grader.bank import quantity_text
from grader.marking.answers.answer import Answer, Finding
from grader.marking.fitting.entries import Entries
from grader.marking.fitting.given_data import Datum, data_of
from grader.marking.follow_through.expected import Expected
from grader.marking.follow_through.possible_errors import direction_codes
from grader.marking.follow_through.working import Cause, Working
from grader.mechanics import Array

# These bound the search, and decide nothing: what it finds is weighed like any other mistake.
_NUDGE = 0.02  # by which a datum is moved, to see which way the answers go
_TRIED = 3
_MOST_ROUNDS = 8
_PROPOSING = 8
_SNAP = 0.4  # of the tolerance: how far three-figure answers leave a fitted value open

_ROUND_BITS = math.log2(2 * 90)  # the cost of picking a two-figure number: 90 in a decade, of either sign


def misread(working: Working, answers: Sequence[Answer], loose: Collection[str]) -> Iterator[Working]:
    """For the likeliest data: the working in which that one has the value which fits the answers best.

    It must account for more than one of the answers that are `loose`: those that follow from no earlier one.
    """
    entries = Entries(working, [answer for answer in answers if not answer.formula])
    alone, (data, nudged) = Expected.of(working.right, entries.answers), _nudged(working.right)
    if not data or not entries.answers or len(alone.values) != len(entries.typed):
        return
    telling = entries.each([answer.id in loose for answer in entries.answers]) & entries.is_off
    slopes = np.nan_to_num((alone.table("nudged", nudged) - alone.values) / _NUDGE)
    slopes[np.abs(slopes) < 1e-6 * entries.allowed] = 0.0
    if not (estimates := _first_estimates(entries, slopes, telling)):
        return
    # Each kind of datum is as likely to be misread as another. Data with the same effect count once.
    kinds: dict[str, set[float]] = {}
    codes = direction_codes((slopes / entries.allowed).T).tolist()
    for code, datum in dict(zip(reversed(codes), reversed(data), strict=True)).items():
        kinds.setdefault(datum.kind, set()).add(code)
    # A parameter that is used in one place is that same datum again.
    for i, step in {
        (codes[i], data[i].given or i): (i, estimates[i]) for i in sorted(estimates, reverse=True)
    }.values():
        if x := _fitted(working, data[i], entries, step, telling):
            bits = math.log2(len(kinds) * len(kinds.get(data[i].kind, [0])))
            yield _at(working, data[i], x, bits + 1e-3 * i, entries, slopes[i])  # The earlier wins a tie.


def _nudged(right: Working) -> tuple[list[Datum], list[Working]]:
    """The data, and the working in which each is a little larger."""

    def work() -> tuple[list[Datum], list[Working]]:
        data = data_of(right.key.instance, right.cases)
        return data, [right.then(partial(datum.scaled, datum.factor(_NUDGE))) for datum in data]

    return right.keep(("data",), work) or ([], [])


def _first_estimates(entries: Entries, slopes: Array, telling: Array) -> dict[int, float]:
    """The data that give some answers closely, and those that give most of them roughly, each with a first step."""
    left = entries.departures

    def promising(steps: Array, ranks: Array) -> dict[int, float]:
        after = np.abs(left - steps[:, None] * slopes)
        mended = ((after < np.abs(left) / 2) & telling).sum(axis=1)
        spoilt = ((after > 3 * entries.allowed) & ~entries.is_off & entries.expected.is_result).sum(axis=1)
        best = np.argsort(np.where((mended > 1) & (mended > spoilt), ranks, np.inf).round(3), kind="stable")[:_TRIED]
        return {i: steps[i] for i in best.tolist() if mended[i] > 1 and mended[i] > spoilt[i]}

    steps, losses = _consensus(entries, left, slopes)
    is_borne_out = ((np.abs(left - steps[:, None] * slopes) <= entries.allowed) & telling).sum(axis=1) > 1
    is_likely = is_borne_out | (losses < 0.6 * entries.loss(left))
    found = {i: step for i, step in promising(steps, losses).items() if is_likely[i]}
    if np.count_nonzero(early := telling & ~entries.expected.is_result) > 1:
        # A matrix shows a datum exactly, however far it is off. The results then do not move in a straight line.
        found |= promising(*_consensus(entries, left * early, slopes * early))
    if losses.min() > entries.loss(entries.allowed / 2):
        steps, shares = _least_squares(entries, left, slopes)
        found |= {i: step for i, step in promising(steps, shares).items() if shares[i] < 0.25}
    return found


def _consensus(entries: Entries, left: Array, slopes: Array) -> tuple[Array, Array]:
    """For each row of slopes: the step that best closes what is left, and the loss after it.

    Each of the answers that are furthest off proposes the step that would make it fit exactly. So a few answers with
    other errors do no harm.
    """
    proposed = np.where(slopes != 0, left / slopes, 0.0)[:, np.argsort(-np.abs(left) / entries.allowed)[:_PROPOSING]]
    losses = entries.loss(left - proposed[:, :, None] * slopes[:, None])
    each, best = np.arange(len(slopes)), losses.argmin(axis=1)
    return proposed[each, best], losses[each, best]


def _least_squares(entries: Entries, left: Array, slopes: Array, among: Array | bool = True) -> tuple[Array, Array]:
    """For each row of slopes: the step, and the share of the squares that it leaves."""
    weights = among / (entries.allowed + 0.01 * np.abs(entries.departures)) ** 2
    along, sizes = slopes @ (weights * left), slopes**2 @ weights
    return np.nan_to_num(along / sizes), np.nan_to_num(1 - along**2 / sizes / (left**2 @ weights), nan=1.0)


def _fitted(working: Working, datum: Datum, entries: Entries, step: float, telling: Array) -> float | None:
    """By the secant method. Most data act linearly, and are found in one step."""
    x, values = 0.0, entries.expected.values
    # Answers vary as a positive datum or as its inverse, not as its logarithm.
    step = math.copysign(math.log1p(abs(step)), step) if datum.positive else step
    for _ in range(_MOST_ROUNDS):
        new = entries.expected.in_working(working.then(partial(datum.scaled, datum.factor(x + step))))
        if not step or not np.isfinite(new).all():
            return None
        x, slope, values, left = x + step, (new - values) / step, new, entries.typed - new
        slope[np.abs(slope * step) < 1e-9 * entries.allowed] = 0.0
        agreed = _consensus(entries, left, slope[None])[0][0]
        close = (np.abs(left - agreed * slope) <= entries.allowed) & (slope != 0)
        is_agreed = np.count_nonzero(close & telling) > 1
        step = float(_least_squares(entries, left, slope[None], close if is_agreed else True)[0][0])
        if (np.abs(step * slope) <= (0.02 if is_agreed else 0.5) * entries.allowed).all():
            return x + step if is_agreed else None
        step = float(np.clip(step, -2 * abs(x), 2 * abs(x)))
    return None


def _at(working: Working, datum: Datum, x: float, bits: float, entries: Entries, slope: Array) -> Working:
    factor, is_round = datum.factor(x), False
    if datum.given and datum.unit:
        # Students misread a value as another round one. If such a one fits, nothing more is fitted.
        snapped = _rounded(datum, factor, 2) / datum.given
        shift = (snapped - factor) / (factor if datum.positive else 1.0) * slope / entries.allowed
        if is_round := snapped != 1 and bool(np.abs(shift).max() <= _SNAP):
            factor, bits = snapped, bits + _ROUND_BITS
    text = f"Your answers are those of a problem in which {datum.words} {_misreading(datum, factor)}."
    finding = Finding("wrong-datum", f"{text} Check that value against the question.", datum.members, datum.nodes)
    cause = Cause(finding if datum.named else None, bits, fitted=not is_round, shared=False, is_vague=datum.given == 0)
    return working.then(partial(datum.scaled, factor), cause)


def _rounded(datum: Datum, factor: float, figures: int) -> float:
    assert datum.given and datum.unit
    return (
        float(f"{(datum.given * factor - datum.zero) / datum.unit.factor:.{figures}g}") * datum.unit.factor + datum.zero
    )


def _misreading(datum: Datum, factor: float) -> str:
    """It gives the student's value and not the right one, which may have been theirs to work out."""
    if datum.given and datum.unit:
        return f"is {quantity_text(_rounded(datum, factor, 3), datum.unit, datum.zero)}"
    if datum.given == 0:
        return "is not the one that is given"
    if 0.5 < factor < 1.5:
        return f"is {abs(factor - 1):.0%} too {'high' if factor > 1 else 'low'}"
    return f"is {factor:.3g} times what it should be"
