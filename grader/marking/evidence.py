"""The one measure that every explanation is held to: how unlikely so close a match is by chance, in bits.

A match with a chance of one in 2ⁿ is worth n bits. Picking one explanation out of N that were tried costs log₂ N.
docs/diagnosis.md derives the numbers here.
"""

import math
from typing import Any

import numpy as np

from grader.bank import DEFAULT_TOLERANCE
from grader.marking.answers.answer import Answer
from grader.marking.answers.significant_figures import HAND_FIGURES, half_unit

# A mistake is named if chance would fit as well less than once in 16 times. At most a third of the students have an
# error that is no known mistake, so that is 2% who are told of one that they did not make.
TO_NAME = math.log2(16)
# Follow-through with no name harms nobody, so odds of four to one are enough. Explanations nearer than that are a tie.
TO_PREFER = math.log2(4)
# About one answer in eight has an error of its own, so an explanation that needs one more error is that much rarer.
PER_ERROR = math.log2(8)
ONE_OF_TWO = 1.0  # a word such as T or C; or whether a student went on from a value that they wrote down

# A wrong answer that nothing explains lies anywhere from a third to three times the key, with either sign. The chance
# that it comes within w of a value y is then w / (y·ln 9).
_SPREAD = math.log(9)
# An answer that is right although a mistake would have changed it takes a further error, which hits the key by chance.
RIGHT_BY_CHANCE = PER_ERROR + math.log2(_SPREAD / DEFAULT_TOLERANCE)
_MOST_FIGURES = 5  # Past this, a match shows only that the student used a computer.
_ZERO = math.log2(_SPREAD * 3 / 0.005)  # A zero has no figures. It counts as a close match of three does.


def bits_of_match(typed: Any, key: Any, miss: Any, rounding: Any) -> Any:
    """For a wrong value that an explanation misses by so much. Each may be an array."""
    # A match is accepted up to about twice its miss, and chance has all of that width to hit.
    # Near the key, wrong answers lie closer together: as far apart as they are from it.
    if isinstance(typed, float):  # The same, many times faster.
        room = _SPREAD * min(abs(typed), 2 * abs(typed - key))
        return math.log2(max(room / (max(2 * miss, rounding) + 1e-300), 1.0)) if typed else _ZERO
    room = _SPREAD * np.minimum(np.abs(typed), 2 * np.abs(typed - key))
    return np.where(typed == 0, _ZERO, np.log2(np.maximum(room / (np.maximum(2 * miss, rounding) + 1e-300), 1.0)))


def figures_shown(answer: Answer) -> int:
    """To how many figures a match counts. Simple formulas are few, so they agree by chance as short numbers do."""
    return HAND_FIGURES + 1 if answer.formula else min(max(answer.figures, HAND_FIGURES), _MOST_FIGURES)


def bits_of_answer(answer: Answer, key: Any, miss: Any) -> float:
    """Of a matrix, one entry of each size counts, since the others only repeat it. Of a formula, one draw does."""
    typed = answer.one_draw(answer.value)
    precision = half_unit(typed, 1.0 if answer.misshapen else answer.part.form.factors, figures_shown(answer))
    if isinstance(typed, float):
        return bits_of_match(typed, key, miss, precision)
    bits = bits_of_match(typed, key if np.shape(key) == np.shape(typed) else 0.0, miss, precision)
    off = ~np.isclose(typed, key, rtol=0.01, atol=0) if np.shape(key) == np.shape(typed) else typed != 0
    return float(sum(dict(zip(np.abs(typed[off]).tolist(), bits[off].tolist(), strict=True)).values()))


def bits_of_choice(matched: int, unmatched: int) -> float:
    """What it costs to pick the answers that match out of all those that should have."""
    return math.log2(math.comb(matched + unmatched, matched))


def bits_left_over(unexplained: int) -> float:
    """One answer may have an error of its own. Each further one makes it likelier that all are guesses."""
    return PER_ERROR * max(unexplained - 1, 0)
