"""Finds the errors, in values that may not have been asked, which tie several wrong answers together."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from grader.core.phrases import joined
from grader.marking.answers.answer import Finding
from grader.marking.evidence import PER_ERROR, TO_PREFER, bits_of_choice
from grader.marking.follow_through.linearised import denoised
from grader.marking.follow_through.possible_errors import Error, Errors, direction_codes
from grader.marking.follow_through.script import Script
from grader.mechanics import FREEDOMS, Array

_MOST_ERRORS = 3  # Each uses up an answer, and problems seldom ask enough to bear out more.
_LOOKED_AT = 6  # The best matches are looked at again, with each answer free to have been worked its own way.


class Fitted(NamedTuple):
    """Errors, with their sizes fitted to the answers."""

    errors: tuple[tuple[Error, ...], ...] = ()  # each as the errors that fit alike, the likeliest first
    columns: tuple[int, ...] = ()
    sizes: tuple[float, ...] = ()
    pivots: tuple[int, ...] = ()  # the row that each size was fitted to
    effects: Array = np.zeros((0, 0))  # of each error on each row, by the way that the row was worked
    matched: frozenset[int] = frozenset()  # the further rows that they explain
    bits: tuple[float, ...] = ()  # the evidence for each, less the cost of picking it
    cost: float = 0.0  # of picking them, and of the right answers that they were not carried into
    departure: Array = np.zeros(0)  # of the results, which they cause together

    def relations(self) -> Array:
        """One for each row that is matched, in order: it ties that row to the pivots."""
        rows, pivots = sorted(self.matched), list(self.pivots)
        tied = np.eye(len(self.effects))[rows]
        tied[:, pivots] -= self.effects[rows] @ np.linalg.inv(self.effects[pivots])
        return tied


class ErrorFitter:
    def __init__(self, script: Script, errors: Errors) -> None:
        self.script, self.errors, self.departures = script, errors, script.typed.departures
        relations = script.relations
        self.effects, self.directions, self.distinct = script.working.about(relations.linear).once(
            ("effects", relations), lambda: self._effects_on(relations.gradient, relations.sizes)
        )
        typed = script.typed
        # A student's own terms are rounded too, and they may be far larger than the key's.
        self.allowed = np.maximum(typed.tolerance, script.expected.margins)
        self.allowed += 0.005 * np.abs(self.departures)
        self.open = np.array([row for row in sorted(script.wrong) if row not in script.worked_on], dtype=np.intp)
        self.settled = script.settled

    def _effects_on(self, gradient: Array, sizes: Array) -> tuple[Array, Array, Array]:
        scaled = denoised((gradient @ self.errors.columns / sizes[:, None]).T).T
        largest = np.abs(self.errors.columns / self.script.relations.linear.sizes[:, None]).max(axis=0)
        scaled[np.abs(scaled) < 1e-7 * largest] = 0.0
        directions = direction_codes(scaled)
        distinct = np.sort(np.unique([directions, self.errors.of_column], axis=1, return_index=True)[1])
        return scaled * sizes[:, None], directions, distinct

    def fits(self) -> Iterator[Fitted]:
        """With one error, then with two, for as long as each more is likelier than chance."""
        found = Fitted(effects=np.zeros((len(self.departures), 0)))
        while len(found.errors) < _MOST_ERRORS and (more := self._one_more(found)):
            yield (found := more)
        if len(self.open) - len(found.matched) > 2 and (pair := self._pair()) and sum(pair.bits) > sum(found.bits):
            yield pair

    def _one_more(self, found: Fitted) -> Fitted | None:
        rows = np.array([row for row in self.open.tolist() if row not in (*found.matched, *found.pivots)], np.intp)
        if len(rows) < 2:
            return None
        columns = self.distinct[np.count_nonzero(self.effects[np.ix_(rows, self.distinct)], axis=0) > 1]
        if not len(columns):
            return None
        done = np.array([*self.settled, *found.matched, *found.pivots], dtype=np.intp)
        V, W = self.effects[np.ix_(rows, columns)].T, self.effects[np.ix_(done, columns)].T
        trials = []
        for effects in self._ways_of(found, rows):
            left = (self.departures - effects @ found.sizes)[rows]
            # By column, by the row that fixes the error's size, and by the row that it is then tried on.
            sizes = np.where(V != 0, left / V, np.nan)
            miss = np.abs(left - sizes[:, :, None] * V[:, None])
            reach = self.allowed[rows] + np.abs(V[:, None] * (self.script.precision[rows] / V)[:, :, None])
            matches = (miss <= reach) & (V[:, None] != 0) & ~np.eye(len(rows), dtype=bool)
            column, pivot = np.nonzero(matches.any(axis=2))
            gains = np.where(matches[column, pivot], self.script.bits(rows, miss[column, pivot]), 0.0).sum(axis=1)
            against = (np.abs(sizes[column, pivot, None] * W[column]) > self.allowed[done]).sum(axis=1)
            order = np.argsort(PER_ERROR * against - gains, kind="stable")
            best_of_each = order[
                np.sort(np.unique(self.errors.of_column[columns[column[order]]], return_index=True)[1])
            ]
            for i in best_of_each[:_LOOKED_AT].tolist():
                new = np.column_stack([effects, self.effects[:, columns[column[i]]]])
                trials.append(self._judged(found, (columns[column[i]],), (rows[pivot[i]],), new, columns, done))
        return self._best(trials)

    def _ways_of(self, found: Fitted, rows: Array) -> list[Array]:
        """The last error may have been carried into the rows that are left by any way that fits the others as well."""
        if not found.columns:
            return [found.effects]
        ways = self._ways(found.columns[-1])
        misses = (ways[list(found.matched)] != found.effects[list(found.matched), -1:]).sum(axis=0)
        others = np.unique(ways[:, misses <= misses.min()][rows].round(12), axis=1)[:, :_LOOKED_AT]
        copies = np.repeat(found.effects[None], others.shape[1], axis=0)
        copies[:, rows, -1] = others.T
        return list(copies)

    def _ways(self, column: int) -> Array:
        return self.effects[:, self.errors.of_column == self.errors.of_column[column]]

    def _pair(self) -> Fitted | None:
        """Two errors that both show in every answer, by least squares over all pairs."""
        columns = self.distinct[np.unique(self.directions[self.distinct], return_index=True)[1]]
        columns = columns[self.effects[np.ix_(self.open, columns)].any(axis=0)]
        V, d = self.effects[:, columns] / self.allowed[:, None], self.departures / self.allowed
        V = V / np.linalg.norm(V, axis=0)
        cosines, along = V.T @ V, d @ V
        gained = (along[:, None] ** 2 + along**2 - 2 * cosines * np.outer(along, along)) / (1 - cosines**2)
        gained[~(np.abs(cosines) < 1 - 1e-8)] = 0.0
        if not gained.size or not gained.any():
            return None
        pair = columns[list(np.unravel_index(gained.argmax(), gained.shape))]
        effects = self.effects[:, pair]
        told = effects[self.open] / self.allowed[self.open, None]
        areas = np.abs(np.outer(told[:, 0], told[:, 1]) - np.outer(told[:, 1], told[:, 0]))
        if not areas.max() > 1e-6 * np.abs(told).max(axis=0).prod():
            return None
        pivots = self.open[list(np.unravel_index(areas.argmax(), areas.shape))]
        return self._best([self._judged(Fitted(), tuple(pair), tuple(pivots), effects, columns, self.settled)])

    def _judged(
        self, found: Fitted, columns: Sequence[int], pivots: Sequence[int], effects: Array, tried: Array, done: Array
    ) -> Fitted | None:
        """Lets each row take the way of working that suits it best, and weighs the evidence."""
        pivots, ways, d = [*found.pivots, *map(int, pivots)], self._ways(columns[-1]), self.departures
        try:
            per_pivot = np.linalg.inv(effects[pivots])
        except np.linalg.LinAlgError:
            return None
        sizes = per_pivot @ d[pivots]
        reach = self.allowed + np.abs(effects @ per_pivot) @ self.script.precision[pivots]
        by_way = np.abs((d - effects[:, :-1] @ sizes[:-1])[:, None] - sizes[-1] * ways)
        other_way = (np.abs(d - effects @ sizes) > reach) & (by_way.min(axis=1) <= reach)
        effects = effects.copy()
        effects[other_way, -1] = ways[other_way, by_way[other_way].argmin(axis=1)]
        miss, new = np.abs(d - effects @ sizes), effects[:, len(found.columns) :]
        rows = [row for row in self.open.tolist() if row not in (*pivots, *found.matched)]
        matched = [row for row in rows if miss[row] <= reach[row] and new[row].any()]
        shifted = np.abs(new[done] @ sizes[len(found.columns) :]) > self.allowed[done]
        against = np.count_nonzero(shifted & (miss > reach)[done])
        if len(matched) == len(rows):  # No other error is left to explain those that are worked from these.
            against += np.count_nonzero((miss > reach)[list(self.script.worked_on)])
        rivals = tried[
            (np.abs(self.effects[np.ix_(done, tried)]) > 0).sum(axis=0) <= np.count_nonzero(effects[done, -1])
        ]
        cost = len(columns) * math.log2(max(len(set(self.directions[rivals].tolist())), 1)) + PER_ERROR * against
        cost += sum(
            math.log2(len({f"{each:.6g}" for each in ways[row]})) for row in (*matched, *done) if other_way[row]
        )
        bits = (
            float(self.script.bits(matched, miss[matched]).sum())
            - cost
            - bits_of_choice(len(matched) + 1, len(rows) - len(matched))
        )
        return Fitted(
            (*found.errors, *((self.errors.errors[self.errors.of_column[each]],) for each in columns)),
            (*found.columns, *columns),
            tuple(sizes.tolist()),
            tuple(pivots),
            effects,
            found.matched.union(matched),
            (*found.bits, *[bits / len(columns)] * len(columns)),
            found.cost + cost,
            self.errors.columns[:, [*found.columns, *columns]] @ sizes,
        )

    def _best(self, trials: Sequence[Fitted | None]) -> Fitted | None:
        fitting = [trial for trial in trials if trial and trial.bits[-1] >= TO_PREFER]
        if not fitting:
            return None
        most = max(trial.bits[-1] for trial in fitting)
        tied = sorted(
            (each for each in fitting if each.bits[-1] >= most - TO_PREFER), key=lambda each: -len(each.matched)
        )
        tied = sorted(
            (each for each in tied if len(each.matched) == len(tied[0].matched)),
            key=lambda each: self.errors.of_column[each.columns[-1]],
        )
        return tied[0]._replace(
            errors=(*tied[0].errors[:-1], tuple(dict.fromkeys(each.errors[-1][0] for each in tied)))
        )


def broken_balance(errors: Sequence[Error]) -> Finding:
    """Names the equation that was broken. The errors fit alike, and each is one of balance."""
    first = errors[0]
    how = f" {FREEDOMS[first.freedom].balance}" if first.freedom else ""
    if first.balance == "whole":
        about = f" about {first.node}" if first.node else ""
        fix = "Check each force's lever arm and sense." if first.freedom == "rz" else "Check each term and its sign."
        text = f"Your reactions leave the whole structure out of balance{how}{about}. {fix}"
        return Finding("equilibrium", text, nodes=(first.node,) if first.node else ())
    if first.balance == "section":
        text = "The forces that you found from a section leave it out of balance in moment. Check the lever arms."
        return Finding("equilibrium", text)
    joints = tuple(dict.fromkeys(error.node for error in errors if error.balance == "joint"))
    fault = f"Joint {first.node} is out of balance{how}."
    if len(joints) > 1:
        fault = f"One of the joints {joined(joints)} is out of balance."
    return Finding("equilibrium", f"{fault} Write its equation again, and check each term and its sign.", nodes=joints)
