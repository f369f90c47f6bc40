"""A quick first sieve of the mistakes, on arrays, so that only a few are followed through in full."""

from itertools import compress

import numpy as np

from grader.marking.diagnosis.explanation import Explanation
from grader.marking.fitting.entries import Entries
from grader.marking.follow_through.expected import Expected
from grader.marking.follow_through.script import Script
from grader.marking.follow_through.working import Working
from grader.mechanics import Array

# These bound the search, and decide nothing: what passes the sieve is weighed in full.
_FOLLOWED = 6
_MESH = 2.0  # times the slack of the working so far, since a mistaken one may have more


def likely_mistakes(so_far: Explanation) -> list[Working]:
    """Those that give some of the wrong answers, in size at least, or that mend a relation which fails."""
    working, entries = so_far.mistaken, Entries(so_far.mistaken, so_far.answers)
    if working.parent:
        mistakes = _on_top(so_far, entries)
        table = np.reshape(
            [entries.expected.in_working(each) for each in mistakes], (len(mistakes), len(entries.typed))
        )
    else:
        mistakes, table = working.mistaken, entries.expected.table("mistakes", working.mistaken)
    misshapen = [answer for answer in so_far.in_error if answer.misshapen]
    by_shape = [each for each in mistakes if any(map(each.fits, misshapen))][:_FOLLOWED] if misshapen else []
    if not table.size:
        return by_shape
    changes, weights, reach = table - entries.expected.values, entries.expected.weights, _MESH * entries.allowed
    changed, misses = ~(np.abs(changes) <= entries.allowed / _MESH), np.abs(table - entries.typed)
    is_given = changed & entries.is_wrong & (np.abs(np.abs(table) - np.abs(entries.typed)) <= reach)
    is_against = changed & ~(misses <= reach) & ~entries.is_off & entries.expected.is_result
    shown, against = is_given @ weights, is_against @ weights
    for script in so_far.scripts:
        shown += _mended(script, entries, changes)
    votes = np.where(shown > 0, shown - against, 0.0)
    if entries.is_off.sum() > 2:
        # Where a mistake leaves the structure nearly a mechanism, rounding may move every answer past the mesh.
        losses = np.nan_to_num(entries.loss(misses), nan=np.inf)
        votes[losses.argmin()] += losses.min() < entries.loss(entries.departures) / 2
    chosen = np.flatnonzero(votes > 0)
    # Of two with the same votes, one that has the signs right too goes first.
    order = np.argsort(-votes[chosen] - (misses[chosen] <= reach).mean(axis=1) / 10, kind="stable")
    return [*by_shape, *(mistakes[i] for i in chosen[order[:_FOLLOWED]].tolist())]


def _mended(script: Script, entries: Entries, changes: Array) -> Array | float:
    """Half a vote for each relation that a mistake mends, since most answers stand in two."""
    columns = entries.each([answer.id in script.answers for answer in entries.answers])
    residuals, allowed = script.typed.residuals, script.typed.allowed
    failing = np.abs(residuals) > allowed
    if columns.sum() != len(script.typed.values) or not script.expected.is_judged.all() or len(script.wrong) < 2:
        return 0.0
    after = np.abs(residuals[failing] - changes[:, columns] @ script.relations.coefficients[failing].T)
    return ((after <= _MESH * allowed[failing]) & (after < np.abs(residuals[failing]) / 2)).sum(axis=1) / 2


def _on_top(so_far: Explanation, entries: Entries) -> list[Working]:
    """Second mistakes. Made alone, each changes an answer that is still in error, and hardly any that fits."""
    working, right = so_far.mistaken, so_far.mistaken.right
    alone = Expected.of(right, entries.answers)
    if len(alone.values) != len(entries.typed):
        return []
    in_error = entries.each([not a.correct and so_far.reasons[a.id].kind == "error" for a in entries.answers])
    changed = ~(np.abs(alone.table("mistakes", right.mistaken) - alone.values) <= 1e-3 * alone.margins)
    # It may change some by less than the tolerance, so half of them may seem to fit.
    fitting = (changed & ~entries.is_off & alone.is_result).sum(axis=1)
    chosen = changed[:, in_error].any(axis=1) & (fitting <= (changed & entries.is_off).sum(axis=1))
    made = [each.cause for each in working.departures()]
    return [working.with_also(each) for each in compress(right.mistaken, chosen.tolist()) if each.cause not in made]
