"""Which answers are outside their tolerance only because right work was rounded on the way."""

from collections.abc import Sequence

import numpy as np

from grader.marking.answers.answer import Answer
from grader.marking.answers.significant_figures import half_unit
from grader.marking.answers.tolerance import allowed_by_tolerance, strictness
from grader.marking.diagnosis.working import Working
from grader.marking.follow_through.linearised import Linearised
from grader.marking.follow_through.rounding import drift, explained_together


def within_slack(right: Working, answers: Sequence[Answer]) -> set[str]:
    """Each must be within its own slack, and a result must also agree with what the others show of the rounding."""
    wrong = [answer for answer in answers if not answer.correct and not answer.formula]
    near = {answer.id for answer in wrong if answer.part.numeric and right.fits(answer)}
    states = [answer for answer in wrong if answer.part.form.kind == "state" and strictness(answer.part) == 1]
    for case in {answer.part.case for answer in wrong if answer.id in near} | {answer.part.case for answer in states}:
        if case is not None and (linear := right.linearised(case, right.key.instance)):
            near |= {
                answer.id for answer in states if answer.part.case == case and _may_cross_zero(right, linear, answer)
            }
            near |= {
                answer.id for answer in states if answer.part.case == case and _is_of_own_zero(linear, answer, answers)
            }
            plausible = (a for a in answers if a.part.case == case and (a.id in near or (a.correct and a.part.numeric)))
            near -= _odd_ones_out(right, linear, [answer for answer in plausible if not answer.formula])
    return near


def _is_of_own_zero(linear: Linearised, state: Answer, answers: Sequence[Answer]) -> bool:
    """Rounding leaves a member that carries nothing with a tiny force, and the state may be that force's."""
    own = (a for a in answers if a.correct and a.part.members == state.part.members and a.part.form.role == "member")
    signs = {"tension": 1, "compression": -1}
    is_idle = not linear.values[linear.rows[state.id]].any()
    return is_idle and any(not each.formula and np.sign(each.value) == signs.get(state.value) for each in own)


def _may_cross_zero(right: Working, linear: Linearised, state: Answer) -> bool:
    return bool(0 < abs(linear.values[linear.rows[state.id]][0]) < drift(right.roundings(state.part))[0])


def _odd_ones_out(right: Working, linear: Linearised, answers: Sequence[Answer]) -> set[str]:
    names, departures, scatter = [], [], []
    for answer in answers:
        part, own = answer.part, linear.rows[answer.id]
        key, instance = linear.values[own], right.key.instance
        names += [answer.id] * len(key)
        # A state that is not the key's needs its force to have reached zero.
        departures.append((np.ravel(answer.value) if part.numeric else 0.0) - key)
        # Each has its own last rounding, and a fifth of its tolerance for roundings that are not counted.
        allowed = allowed_by_tolerance(part, instance, key) + (key == 0) * np.ravel(right.negligible(part, instance))
        scatter.append(
            np.maximum(allowed / 5, half_unit(key, np.ravel(part.form.factors)))
            + 1e-9 * np.abs(linear.gradient[own]) @ linear.sizes
        )
    if len(names) < 2:
        return set()
    effects = np.vstack([right.roundings(answer.part) for answer in answers])
    explained = explained_together(np.concatenate(departures), effects, np.concatenate(scatter) + 1e-300)
    return {name for name, is_explained in zip(names, explained, strict=True) if not is_explained}
