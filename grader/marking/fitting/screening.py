"""A quick first sieve of the mistakes, on arrays, so that only a few are followed through in full."""

from collections.abc import Sequence
from itertools import compress, islice

import numpy as np

from grader.marking.answers.answer import Answer
from grader.marking.answers.tolerance import Band
from grader.marking.diagnosis.explanation import Explanation
from grader.marking.diagnosis.working import Working
from grader.mechanics import Array

_FOLLOWED = 6
# The sieve knows only the right solution's slack, and a mistaken one may have more.
_MESH = 2.0


class Entries:
    """A student's numbers in one vector, beside what a working gives. Of a formula, it holds the first draw."""

    def __init__(self, working: Working, answers: Sequence[Answer]) -> None:
        self.working = working
        # An answer that is wrong although it is within its slack has been found not to come from rounding.
        bands = {
            answer.id: working.target(answer.part, slack=answer.correct or not working.right.fits(answer))
            for answer in answers
            if answer.can_be_carried
        }
        self.answers = [
            a
            for a in answers
            if isinstance(band := bands.get(a.id), Band)
            and np.shape(band.value) == np.shape(a.value)
            and np.isfinite(band.value).all()
        ]
        self.typed = _joined([answer.one_draw(answer.value) for answer in self.answers])
        self.expected, low, high = (_joined([a.one_draw(bands[a.id][i]) for a in self.answers]) for i in range(3))  # type: ignore[index]
        sizes = [np.size(answer.one_draw(answer.value)) for answer in self.answers]
        self.owners = np.repeat(np.arange(len(sizes)), sizes)
        self.weights = 1 / np.repeat(sizes, sizes) ** 0.5  # A matrix repeats its entries.
        self.departures = self.typed - self.expected
        self.allowed = np.maximum((high - low) / 2, 0.01 * np.abs(self.typed))
        self.allowed[self.allowed == 0] = np.inf

    def values_in(self, working: Working) -> Array:
        return _joined([self._value_in(working, answer) for answer in self.answers])

    def table(self, name: str, workings: Sequence[Working]) -> Array:
        """What each of these gives, a row each. They are the working's own, so the table is kept under `name`."""

        def column(answer: Answer) -> Array:
            return np.array([self._value_in(each, answer) for each in workings]).reshape(len(workings), -1)

        return np.hstack([self.working.keep((name, a.part), lambda a=a: column(a)) for a in self.answers])  # type: ignore[misc]

    def loss(self, misses: Array) -> Array:
        """It grows slowly with a large miss, so that most answers fitting counts for more than all coming near."""
        return np.log1p((misses / self.allowed) ** 2) @ self.weights

    def _value_in(self, working: Working, answer: Answer) -> Array:
        value, shape = working.value(answer.part), np.shape(answer.one_draw(answer.value))
        return np.ravel(value) if value is not None and np.shape(value) == shape else np.full(shape, np.nan).ravel()


def _joined(values: Sequence[Array]) -> Array:
    return np.concatenate([[], *map(np.ravel, values)])


def likely_mistakes(so_far: Explanation) -> list[Working]:
    """Those that give some of the wrong answers, in size at least, or that mend a relation which fails."""
    working, answers = so_far.mistaken, so_far.answers
    entries = Entries(working, answers)
    mistakes = _on_top(so_far, entries) if working.parent else working.mistaken
    misshapen = [answer for answer in answers if answer.misshapen and so_far.accounts[answer.id].kind == "error"]
    by_shape = [each for each in mistakes if any(each.fits(answer) for answer in misshapen)]
    if not mistakes or not entries.answers:
        return by_shape[:_FOLLOWED]
    table = (
        np.array([entries.values_in(each) for each in mistakes])
        if working.parent
        else entries.table("mistakes", mistakes)
    )
    is_off = np.abs(entries.departures) > entries.allowed
    is_wrong = np.array([not answer.correct for answer in entries.answers])[entries.owners]
    is_result = np.array([answer.part.is_result for answer in entries.answers])[entries.owners]
    changed = ~(np.abs(table - entries.expected) <= entries.allowed / _MESH)
    reach = _MESH * entries.allowed
    matches = np.abs(np.abs(table) - np.abs(entries.typed)) <= reach
    signed = np.abs(table - entries.typed) <= reach
    votes = (changed & is_wrong & matches) @ entries.weights + 0.1 * (signed @ entries.weights)
    shown = (changed & is_wrong & matches).any(axis=1)
    votes -= (changed & ~is_off & is_result & ~signed) @ entries.weights
    names = [entries.answers[owner].id for owner in entries.owners.tolist()]
    for script in so_far.scripts:
        columns = [i for i, name in enumerate(names) if name in script.answers]
        if len(columns) == len(script.typed.values) and len({a.formula is None for a in script.answers.values()}) == 1:
            residuals, allowed = script.typed.residuals, script.typed.allowed
            after = residuals - (table - entries.expected)[:, columns] @ script.relations.coefficients.T
            mended = (
                (np.abs(after) <= _MESH * allowed)
                & (np.abs(residuals) > allowed)
                & (np.abs(after) < np.abs(residuals) / 2)
            )
            shown |= mended.any(axis=1)
            votes += (
                mended.sum(axis=1) / 2
                - ((np.abs(after) > _MESH * allowed) & (np.abs(residuals) <= allowed)).sum(axis=1) / 4
            )
    # Where it leaves the structure nearly a mechanism, rounding may move every answer past the mesh.
    losses = np.nan_to_num(entries.loss(table - entries.typed), nan=np.inf)
    if losses.min() < entries.loss(entries.departures) / 2:
        shown[losses.argmin()], votes[losses.argmin()] = True, max(votes[losses.argmin()], 1.0)
    order = (i for i in np.argsort(-votes, kind="stable").tolist() if shown[i] and votes[i] > 0)
    return [*by_shape[:_FOLLOWED], *(mistakes[i] for i in islice(order, _FOLLOWED))]


def _on_top(so_far: Explanation, entries: Entries) -> list[Working]:
    """Second mistakes. Made alone, each changes an answer that is still in error, and hardly any that fits."""
    working, alone = so_far.mistaken, Entries(so_far.mistaken.right, entries.answers)
    if not alone.answers or not (mistakes := working.right.mistaken):
        return []
    if len(alone.typed) != len(entries.typed):
        return []
    is_off = np.abs(entries.departures) > entries.allowed
    in_error = np.array([not a.correct and so_far.accounts[a.id].kind == "error" for a in alone.answers])[alone.owners]
    is_result = np.array([answer.part.is_result for answer in alone.answers])[alone.owners]
    changed = ~(np.abs(alone.table("mistakes", mistakes) - alone.expected) <= 1e-3 * alone.allowed)
    # It may change some by less than the tolerance, so half of them may seem to fit.
    chosen = changed[:, in_error].any(axis=1) & (
        (changed & ~is_off & is_result).sum(axis=1) <= (changed & is_off).sum(axis=1)
    )
    made = [each.cause for each in working.departures()]
    return [working.with_also(each) for each in compress(mistakes, chosen.tolist()) if each.cause not in made]
