"""A mistake in a member's direction, as it comes out by joints or sections.

The stiffness method balances every joint with the wrong direction, so the reactions change. In statics they are found
first, and rightly. What the mistake leaves out of balance then ends up in the equations that are never written.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from grader.bank import Instance
from grader.marking.fitting.entries import Entries
from grader.marking.follow_through import statics
from grader.marking.follow_through.script import Script
from grader.marking.follow_through.working import Working
from grader.mechanics import Array, Solution

_FOLLOWED = 3  # It bounds the search. Each of these is then weighed like any other mistake.


def misdirected(script: Script) -> list[Working]:
    """Those that fit the script best, each with the ending that suits it."""
    right, linear = script.working.right, script.relations.linear
    if script.instance is not right.key.instance or not (
        options := right.keep(("misdirected", linear.case), lambda: list(_options(right, linear.case)))
    ):
        return []
    entries = Entries(script.working, list(script.answers.values()))
    if len(entries.typed) != len(script.relations.rows):
        return []
    losses = [entries.loss(entries.typed - values[:, script.relations.rows]) for _, _, values in options]
    best = sorted(range(len(options)), key=lambda i: losses[i].min())[:_FOLLOWED]
    return [
        _ending_at(script.working, options[i][0], linear.case, options[i][1][losses[i].argmin()])
        for i in best
        if losses[i].min() < entries.loss(entries.departures) / 2
    ]


def _options(right: Working, case: str) -> Iterator[tuple[Working, list[tuple[int, ...]], Array]]:
    """Each mistake that turns a member, with the endings, and a row of the answers' values for each ending."""
    own = right.key.instance
    solution = own.solution(case)
    if not statics.is_statics(solution) or not (endings := statics.endings(solution)):
        return
    for mistake in right.mistaken:
        turned = mistake.solved(own).solution(case)
        if not np.array_equal(turned.directions, solution.directions) and (linear := mistake.linearised(case, own)):
            response = linear.solved(np.eye(solution.size))
            pushes = statics.support_pushes(solution).T
            per_load, wanted = pushes @ response[linear.steps[3]], pushes @ (solution.reactions - turned.reactions)
            loads = np.zeros((len(endings), solution.size))
            for row, ending in zip(loads, endings, strict=True):
                row[list(ending)] = np.linalg.lstsq(per_load[:, ending], wanted, rcond=None)[0]
            yield mistake, endings, linear.values + loads @ (linear.gradient @ response).T


def _ending_at(working: Working, mistake: Working, case: str, ending: tuple[int, ...]) -> Working:
    def rework(instance: Instance) -> Instance:
        before, turned = instance.solution(case), mistake.rework(instance)
        return turned.with_solution(case, _with_reactions(turned.solution(case), before.reactions, ending))

    return working.keep(("ending", mistake, ending), partial(working.then, rework, mistake.cause)) or working


def _with_reactions(solution: Solution, reactions: Array, ending: tuple[int, ...]) -> Solution:
    """With those loads in the unwritten equations that make the reactions come out so."""

    def loaded(loads: Array) -> Solution:
        return solution.replacing(applied_loads=lambda _, usual: usual + loads)

    units = np.eye(solution.size)[list(ending)] * (np.abs(reactions).max() or 1.0)
    per_load = np.array([loaded(unit).reactions - solution.reactions for unit in units]).T
    sizes = np.linalg.lstsq(per_load, reactions - solution.reactions, rcond=None)[0]
    return loaded(sizes @ units).replacing(reactions=reactions)
