"""What is set aside because it takes no work, or because chance alone would often give it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from grader.bank import Stage
from grader.marking.answers.answer import Answer
from grader.marking.answers.significant_figures import figures_in, half_unit
from grader.marking.diagnosis.explanation import Explanation, Reason
from grader.marking.diagnosis.slips import SLIP_BITS, find_slips
from grader.marking.evidence import (
    PER_ERROR,
    RIGHT_BY_CHANCE,
    TO_NAME,
    TO_PREFER,
    bits_left_over,
    bits_of_choice,
    bits_of_match,
)
from grader.marking.follow_through.working import Working


def no_work(right: Working, answers: Sequence[Answer]) -> set[str]:
    """The wrong ones, where all results are next to zero, or one number. Nothing follows from those."""
    numeric = [answer for answer in answers if answer.part.numeric and answer.part.stage > Stage.GEOMETRY]
    results = [answer for answer in numeric if answer.part.is_result] or numeric
    # Values that are negligible beside the key count as zeros, unless most have the key's own digits.
    small = [answer for answer in numeric if _is_small(right, answer)]
    wrong = [answer for answer in small if not answer.correct]
    scaled = {answer.id for answer in wrong if np.any(answer.value) and find_slips(answer, right)}
    zeros = {answer.id for answer in small} - (scaled if 2 * len(scaled) >= len(wrong) else set())
    # Where no heat flows, the temperatures are the given ones.
    flows = [answer for answer in results if not answer.part.has_no_zero]
    if flows and zeros.issuperset(each.id for each in flows) and not all(each.correct for each in flows):
        zeros |= {answer.id for answer in results}

    def numbers(answer: Answer) -> set[str]:
        return {"0"} if answer.id in zeros else {f"{each:.6g}" for each in _as_typed(answer, answer.value)}

    typed: set[str] = set()
    for answer in results:
        typed |= numbers(answer)
        if len(typed) > 1:
            return set()
    # Results may well be equal where the key's are, as in a symmetric truss.
    keys = {f"{each:.6g}" for answer in results for each in _as_typed(answer, right.value(answer.part))}
    if typed != {"0"} and (len(results) < 3 or len(keys) == 1):
        return set()
    return {answer.id for answer in numeric if not answer.correct and numbers(answer) <= typed}


def _as_typed(answer: Answer, values: Any) -> list[float]:
    return (np.ravel(values) / (1.0 if answer.formula else answer.part.form.unit.factor) + 0.0).tolist()


def _is_small(right: Working, answer: Answer) -> bool:
    limit = right.negligible(answer.part, right.key.instances(answer.part.question)[0])
    return (
        abs(answer.value) <= limit if isinstance(answer.value, float) else np.abs(answer.value).max() <= np.max(limit)
    )


def is_invented(explanation: Explanation) -> bool:
    """Whether at least three answers, and most of those that follow from no other, have nothing to explain them."""
    numeric = [a for a in explanation.answers if a.part.numeric and (np.any(a.value) or not a.correct)]
    followers = [each for a in numeric if not a.correct and (each := explanation.reasons[a.id]).kind == "follows"]
    # Where rounding leaves much slack, nearly anything follows.
    loose = sum(each.usual and each.bits < TO_PREFER for each in followers)
    unexplained = explanation.left_over + loose * bool(explanation.left_over)
    return unexplained >= 3 and 2 * unexplained > len(numeric) - len(followers) + loose


def fits_guesses(explanation: Explanation) -> bool:
    """Whether it needs several errors, and chance would find as good a one for answers that are all guesses."""
    right = explanation.mistaken.right
    if len(explanation.in_error) + len(explanation.mistaken.departures()) < 2:
        return False
    exact = [
        answer
        for answer in explanation.answers
        if answer.correct and answer.part.numeric and np.any(answer.value) and right.fits_closely(answer)
    ]
    return explanation.score + (RIGHT_BY_CHANCE - PER_ERROR) * len(exact) < TO_NAME + TO_PREFER


def without_chance(explanation: Explanation) -> Explanation:
    """Among answers that nothing explains, one will often fit something. It stands only if it fits very closely."""
    reasons, invented = dict(explanation.reasons), is_invented(explanation)
    wrong = [answer for answer in explanation.answers if not answer.correct]
    of_numbers = [reasons[answer.id] for answer in wrong if answer.part.numeric]
    followers = [each for each in of_numbers if each.kind == "follows" and each.usual]
    slipped = [each for each in of_numbers if each.slips]
    left_over = explanation.left_over
    worked_on = sum(each.bits for each in followers) >= TO_NAME + TO_PREFER + bits_of_choice(len(followers), left_over)
    for answer in wrong:
        reason = reasons[answer.id]
        if not answer.part.numeric:
            # A wrong number upstream may well have turned the state round.
            has_force = any(
                each.part.members == answer.part.members for each in explanation.answers if each.part.numeric
            )
            is_turned = answer.part.form.kind == "state" and left_over > 0 and not has_force
            is_chance = bool(reason.slips) and (invented or is_turned)
        elif reason.slips and not answer.flaw and not answer.conflict:
            habit = (each for each in slipped if each.slips[0].finding.code == reason.slips[0].finding.code)
            is_chance = invented and sum(each.bits for each in habit) < TO_NAME + SLIP_BITS + bits_left_over(left_over)
            is_chance = is_chance or (reason.slips[0].is_guess and _is_lone_guess(explanation, answer))
        else:
            is_chance = (
                invented and reason.kind == "follows" and not answer.formula and not (worked_on and reason.usual)
            )
        if is_chance:
            reasons[answer.id] = Reason("error")
    return replace(explanation, reasons=reasons)


def _is_lone_guess(explanation: Explanation, answer: Answer) -> bool:
    """A round number with nothing right beside it could come from anywhere, such as a misread load."""
    others = [each for each in explanation.answers if each.part.numeric and each is not answer]
    if not isinstance(answer.value, float) or any(
        each.correct or not explanation.reasons[each.id].unexplained for each in others
    ):
        return False
    unit = answer.part.form.unit.factor
    last_digit = half_unit(answer.value, unit, figures_in(answer.value / unit))
    return bool(others) or float(bits_of_match(answer.value, 0.0, 0.0, last_digit)) < TO_NAME + 1
