"""Which answers are outside their tolerance only because right work was rounded on the way."""

from collections.abc import Sequence

import numpy as np

from grader.bank import Stage
from grader.marking.answers.answer import Answer
from grader.marking.answers.significant_figures import HAND_FIGURES, figures_in, half_unit
from grader.marking.answers.tolerance import allowed_by_tolerance, strictness
from grader.marking.follow_through.linearised import Linearised
from grader.marking.follow_through.rounding import drift, explained_together
from grader.marking.follow_through.working import Working

_UNCOUNTED = 0.2  # as a standard deviation; any more would let an answer 3% off pass among exact ones


def within_slack(right: Working, answers: Sequence[Answer]) -> set[str]:
    """Each must be within its own slack, and a result must also agree with what the others show of the rounding."""
    wrong = [answer for answer in answers if not answer.correct and not answer.formula]
    fitting = [answer for answer in wrong if answer.part.numeric and right.fits(answer)]
    if len(fitting) == 1 and _others_are_unrounded(right, fitting[0], answers):
        fitting = []
    near = {answer.id for answer in fitting}
    states = [answer for answer in wrong if answer.part.form.kind == "state" and strictness(answer.part) == 1]
    for case in {answer.part.case for answer in (*fitting, *states)}:
        if case is not None and (linear := right.linearised(case, right.key.instance)):
            own_states = [answer for answer in states if answer.part.case == case]
            near |= {answer.id for answer in own_states if _may_cross_zero(right, linear, answer)}
            plausible = (a for a in answers if a.part.case == case and (a.id in near or (a.correct and a.part.numeric)))
            # What is left in a member that carries nothing depends on where the student stopped, not on the rest.
            telling = [a for a in plausible if not a.formula and linear.values[linear.rows[a.id]].any()]
            near -= _odd_ones_out(right, linear, telling)
            passed = [answer for answer in answers if answer.part.numeric and (answer.correct or answer.id in near)]
            near |= {answer.id for answer in own_states if _is_of_own_zero(linear, answer, passed)}
    return near


def _others_are_unrounded(right: Working, odd: Answer, answers: Sequence[Answer]) -> bool:
    """Three-figure work gives a fourth figure rightly once in ten times, so it gives three of them hardly ever."""
    exact = set()
    for answer in answers:
        part = answer.part
        if answer is odd or part.case is None or not isinstance(answer.value, float) or not answer.correct:
            continue
        key, figures = right.value(part), figures_in(part.form.shown(answer.value))
        if abs(answer.value - key) > 1.001 * half_unit(key, part.form.factors, min(figures, HAND_FIGURES + 1)):
            return False
        if figures > HAND_FIGURES and part.stage >= min(odd.part.stage, Stage.FORCE):
            exact.add(abs(answer.value))
    return len(exact) >= 3


def _is_of_own_zero(linear: Linearised, state: Answer, passed: Sequence[Answer]) -> bool:
    """Rounding leaves a member that carries nothing with a tiny force, and the state may be that force's."""
    own = (a for a in passed if a.part.members == state.part.members and a.part.form.role == "member")
    signs = {"tension": 1, "compression": -1}
    is_idle = not linear.values[linear.rows[state.id]].any()
    return is_idle and any(not each.formula and np.sign(each.value) == signs.get(state.value) for each in own)


def _may_cross_zero(right: Working, linear: Linearised, state: Answer) -> bool:
    return bool(0 < abs(linear.values[linear.rows[state.id]][0]) < drift(right.roundings(state.part))[0])


def _odd_ones_out(right: Working, linear: Linearised, answers: Sequence[Answer]) -> set[str]:
    names, departures, scatter = [], [], []
    effects = [right.roundings(answer.part) for answer in answers]
    # Where an element has several forces, each result can be worked from them in many ways, with other roundings.
    has_many_ways = len(linear.solution.forces) > len(linear.solution.lengths)
    for answer, own_effects in zip(answers, effects, strict=True):
        part, own = answer.part, linear.rows[answer.id]
        key, instance = linear.values[own], right.key.instance
        names += [answer.id] * len(key)
        # A state that is not the key's needs its force to have reached zero.
        departures.append((np.ravel(answer.value) if part.numeric else 0.0) - key)
        # Each has its own last rounding, and a share of what it is allowed for roundings that are not counted.
        allowed = allowed_by_tolerance(part, instance, key) + (key == 0) * np.ravel(right.negligible(part, instance))
        uncounted = _UNCOUNTED * np.maximum(allowed, has_many_ways * drift(own_effects) / 2)
        last = half_unit(key, np.ravel(part.form.factors))
        scatter.append(np.maximum(uncounted, last) + 1e-9 * np.abs(linear.gradient[own]) @ linear.sizes)
    if len(names) < 2:
        return set()
    explained = explained_together(np.concatenate(departures), np.vstack(effects), np.concatenate(scatter) + 1e-300)
    return {name for name, is_explained in zip(names, explained, strict=True) if not is_explained}
