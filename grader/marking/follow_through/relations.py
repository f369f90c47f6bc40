"""The relations that tie a student's answers to one another. They have no direction.

Each is linear in the answers' departures from a solution, and holds where it sums to nothing. There is one for each
answer, which ties it to those before it through the elements, and one for each balance of a joint or of the whole
body. Values that were not asked are worked from those that were.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from grader.marking.follow_through.linearised import NOISE, Linearised, denoised
from grader.marking.follow_through.statics import rigid_motions
from grader.mechanics import Array

_HELD = 1e-3  # the weight of a held freedom, when a wrong answer is put down to the displacements that it depends on


class Relation(NamedTuple):
    """What a relation is about: one answer's row, the balance of a joint, or with neither that of the whole body."""

    row: int | None = None
    node: str = ""
    freedom: str = ""


class Typed(NamedTuple):
    """A student's answers, with an entry for each row; and what they make of each relation."""

    values: Array
    departures: Array
    rounding: Array  # half a unit in the third figure
    tolerance: Array  # what each may be off by from the value that it should have
    residuals: Array  # what each relation sums to
    allowed: Array  # how much of that rounding and tolerance excuse


class Followed(NamedTuple):
    roots: frozenset[int]  # the rows that it rests on, and that follow from no other
    miss: float


class Relations:
    """Among the answers `ids`, which are in the order of the stiffness method."""

    def __init__(self, linear: Linearised, ids: Sequence[str]) -> None:
        self.linear = linear
        owners = [(name, row) for name in ids for row in range(linear.rows[name].start, linear.rows[name].stop)]
        self.owners, self.rows = [name for name, _ in owners], np.array([row for _, row in owners], dtype=np.intp)
        self.gradient = linear.gradient[self.rows]
        self.sizes = np.abs(self.gradient) @ linear.sizes
        self.sizes[self.sizes == 0] = 1.0

        slips, first_step = self._slips()
        # The results that the student's answers imply, and each answer less what the earlier ones imply for it.
        self.implied, own = self._absorbed(slips)
        self.own = own
        _, from_displacements = self._absorbed(slips * first_step)
        solution = linear.solution
        imbalance, motions = linear.imbalance(self.implied), rigid_motions(solution)
        whole = np.array(list(motions.values())) @ imbalance
        count = len(self.rows)
        coefficients = np.vstack([own, from_displacements, imbalance, whole])
        terms = abs(solution.compatibility).T @ linear.sizes[linear.steps[2]]
        noise = NOISE * np.concatenate([self.sizes, self.sizes, terms, np.abs(list(motions.values())) @ terms])
        coefficients[np.abs(coefficients) * self.sizes < noise[:, None]] = 0.0
        about = [Relation(row) for row in range(count)] * 2
        about += [Relation(None, *solution.numbering.label(dof)) for dof in range(solution.size)]
        about += [Relation(None, "", freedom) for freedom in motions]
        kept = np.count_nonzero(coefficients, axis=1) > 0
        kept[count : 2 * count] = ~np.isclose(own, from_displacements, rtol=1e-6, atol=0).all(axis=1)
        self._kept, self._motions = kept, motions
        self.about, self.coefficients = (
            [each for each, keep in zip(about, kept, strict=True) if keep],
            coefficients[kept],
        )
        self._own_rows = np.array([-1 if each.row is None else each.row for each in self.about], dtype=np.intp)

    def typed(self, values: Array, expected: Array, rounding: Array, tolerance: Array, slack: Array) -> Typed:
        """`slack` is what the roundings before the answers can leave in each relation."""
        departures = values - expected
        excused = slack + np.abs(self.coefficients) @ rounding
        allowed = np.maximum(excused, np.where(self._own_rows < 0, 0.0, tolerance[self._own_rows]))
        return Typed(values, departures, rounding, tolerance, self.coefficients @ departures, allowed)

    def following(
        self, typed: Typed, wrong: Sequence[int], given: Sequence[int], also: Array | None = None, balance: bool = True
    ) -> dict[int, Followed]:
        """The most rows of `wrong` that the relations which hold fix from the others, and from the wrong rows `given`.

        `wrong` is in the order of a hand solution. Elimination starts from its end, so the earliest are left over.
        `also` are further relations that are known to hold. Without `balance`, only the answers' own relations count.
        """
        residuals, allowed = typed.residuals, typed.allowed
        columns = [*given, *wrong]
        holding = (np.abs(residuals) <= allowed) & self.coefficients[:, columns].any(axis=1)
        holding &= balance | (self._own_rows >= 0)
        if not holding.any() and also is None:
            return {}
        # Each wrong answer's term in each relation, with the residual last.
        terms = np.column_stack([self.coefficients[:, columns] * typed.departures[columns], residuals])[holding]
        allowed, own_rows = allowed[holding], self._own_rows[holding]
        if also is not None:
            terms = np.vstack(
                [terms, np.column_stack([also[:, columns] * typed.departures[columns], also @ typed.departures])]
            )
            allowed = np.concatenate([allowed, np.abs(also) @ typed.rounding / 100])
            own_rows = np.concatenate([own_rows, np.full(len(also), -1)])
        pivots: dict[int, int] = {}
        misses: dict[int, float] = {}
        for column in reversed(range(len(given), len(columns))):
            row, sizes = columns[column], np.abs(terms[:, column])
            with_others = terms[:, :column].any(axis=1)
            # A relation must tell this answer from the key, unless it is the one by which the answer is worked out.
            # From right values alone, an answer must follow within its tolerance.
            is_own = (own_rows == row) & (sizes > 0) & (with_others | (np.abs(terms[:, -1]) <= typed.tolerance[row]))
            usable = is_own | (with_others & (sizes > allowed))
            usable[list(pivots.values())] = False
            if not usable.any():
                continue
            pivot = pivots[row] = int(
                np.argmax(np.where(usable, sizes / (np.abs(terms[:, -1]) + 1e-3 * allowed + 1e-300), -1))
            )
            misses[row] = abs(terms[pivot, -1] / terms[pivot, column] * typed.departures[row])
            factors = terms[:, column] / terms[pivot, column]
            factors[pivot] = 0.0
            change = np.outer(factors, terms[pivot])
            terms = np.where(np.abs(terms - change) > 100 * NOISE * np.abs(change), terms - change, 0.0)
            allowed = allowed + np.abs(factors) * allowed[pivot]
        return {
            row: Followed(
                frozenset(c for c, term in zip(columns, terms[pivot], strict=False) if term) - {row}, misses[row]
            )
            for row, pivot in pivots.items()
        }

    @cached_property
    def checkable(self) -> Array:
        """Whether a student can test each relation with their own answers and the given data alone."""
        linear, count = self.linear, len(self.rows)
        moves = linear.carried(
            linear.slips(displacements=linear.solution.expansion @ np.eye(len(linear.solution.free_dofs)))
        )
        imbalance = linear.imbalance(moves)
        truth = np.vstack([np.zeros((2 * count, moves.shape[1])), imbalance, list(self._motions.values()) @ imbalance])
        answers = self.gradient @ moves
        terms = np.abs(self.coefficients) @ np.abs(answers) + np.abs(truth[self._kept])
        unseen = np.abs(self.coefficients @ answers - truth[self._kept])
        return (unseen <= 10 * NOISE * terms.max(axis=1, keepdims=True, initial=0.0)).all(axis=1)

    def _slips(self) -> tuple[Array, Array]:
        """For each answer, the least change to the last step that it depends on which alters no earlier answer.

        It is zero where earlier answers already fix this one. Also gives which answers rest on displacements alone.
        """
        linear = self.linear
        weights = linear.sizes.copy()
        weights[linear.steps[0]][linear.solution.held] *= _HELD
        scaled, slips = self.gradient * weights, np.zeros((len(weights), len(self.rows)))
        waiting = np.ones(len(self.rows), dtype=bool)
        for step in reversed(linear.steps):
            here = waiting & scaled[:, step].any(axis=1)
            waiting &= ~here
            basis = np.zeros((0, step.stop - step.start))
            for row in np.flatnonzero(here).tolist():
                whole = scaled[row, step]
                new = whole - (basis @ whole) @ basis
                if (size := np.linalg.norm(new)) > 100 * NOISE * np.linalg.norm(whole):
                    basis = np.vstack([basis, new / size])
                    slips[step, row] = denoised(new[None])[0] / size**2 * weights[step]
        return slips, here

    def _absorbed(self, slips: Array) -> tuple[Array, Array]:
        columns = self.linear.carried(slips)
        effects = self.gradient @ columns
        np.fill_diagonal(effects, 1.0)
        own = np.linalg.inv(effects * self.sizes / self.sizes[:, None])
        own = np.where(np.abs(own) > NOISE, own, 0.0) / self.sizes * self.sizes[:, None]
        return columns @ own, own
