"""Ordinary mistakes that have no code of their own. Some can still be truly described by one."""

import numpy as np

from benchmarks.diagnosis.exercises.model import quantity
from benchmarks.diagnosis.mistakes.mistake import Mistake, Situation, catalogue, one_entry, scaled
from benchmarks.diagnosis.mistakes.slips import miswritten, numbers
from benchmarks.diagnosis.working.steps import Step

UNLISTED, unlisted = catalogue()

_BALANCE = {"equilibrium": "one equation of balance does not hold"}
_REVERSED = dict.fromkeys(["sign", "tension-compression"], "a force has the wrong sign")
_MATRIX = {"assembly": "the matrix has a wrong term"}
_STIFFNESS = {"wrong-datum": "one element's stiffness is other than stated"}


def _off(s: Situation, step: Step, true: dict[str, str], factor: float | None = None) -> Mistake:
    """One number of a step is wrong, and the work goes on rightly from it."""
    index, factor = s.entry(step), s.wrong_factor() if factor is None else factor
    words = f"multiplied {step[0]} {step[1]}{list(index) or ''} by {factor:.3g}"
    return Mistake(words, changes=one_entry(step, index, lambda value: value * factor), true=true)


def _if_from_balance(s: Situation, step: Step) -> dict[str, str]:
    """A wrong value breaks just one equation of balance only if that equation alone gave it."""
    if step[0] == "unknown":
        count = len(s.steps["reduced F", ""])
        return _BALANCE if count == 1 or (s.way.back_substitutes and step[1] == count) else {}
    return _BALANCE if step[0] == "reaction" or s.way.method != "stiffness" else {}


def _transposed(value: float) -> float:
    digits = f"{abs(value):.2e}"
    a, b, c = digits[0], digits[2], digits[3]
    return float(np.sign(value)) * float((f"{a}.{c}{b}" if b == "0" else f"{b}.{a}{c}") + digits[4:])


@unlisted
def arithmetic_in_a_force(s: Situation) -> Mistake:
    step = s.place("force", "reaction", "flux", "end forces", "stresses")
    return _off(s, step, _if_from_balance(s, step))


@unlisted
def force_carried_with_wrong_sign(s: Situation) -> Mistake:
    step = s.place("force", "reaction", "end forces")
    return _off(s, step, _if_from_balance(s, step) | _REVERSED, -1)


@unlisted
def wrong_lever_arm(s: Situation) -> Mistake:
    return _off(s, s.place("lever arm"), _BALANCE | {"load-misplaced": "a force acts elsewhere in the moments"})


@unlisted
def term_dropped(s: Situation) -> Mistake:
    return _off(s, s.place("terms"), _BALANCE, 0)


@unlisted
def term_with_wrong_sign(s: Situation) -> Mistake:
    return _off(s, s.place("terms"), _BALANCE, -1)


@unlisted
def force_miscopied(s: Situation) -> Mistake:
    step = s.place("terms")
    changes = one_entry(step, s.entry(step), _transposed)
    return Mistake(f"miscopied a force into {step[1]}", changes=changes, true=_BALANCE)


@unlisted
def wrong_resultant(s: Situation) -> Mistake:
    true = _BALANCE | {"wrong-datum": "one load is other than stated"}
    return _off(s, s.place("resultant"), true, s.pick([0.5, 2]))


@unlisted
def wrong_displacement(s: Situation) -> Mistake:
    step = s.place("unknown")
    return _off(s, step, _if_from_balance(s, step), s.wrong_factor() * s.pick([1, 1, 1, -1]))


@unlisted
def displacement_miscopied(s: Situation) -> Mistake:
    return _off(s, s.place("copied displacements"), {}, s.pick([-1, 0, s.wrong_factor()]))


@unlisted
def wrong_matrix_entry(s: Situation) -> Mistake:
    step = s.place("reduced K")
    (i, j), factor = s.entry(step), s.wrong_factor()
    factors = np.ones_like(s.steps[step])
    factors[i, j] = factors[j, i] = factor if i == j else s.pick([factor, -1, 0])
    changes = {step: lambda K: K * factors if K.shape == factors.shape else K}
    words = f"multiplied entry ({i + 1}, {j + 1}) of the reduced matrix, and its mirror, by {factors[i, j]:.3g}"
    return Mistake(words, changes=changes, true=_MATRIX | (_BALANCE if i == j else {}))


@unlisted
def term_dropped_from_a_row(s: Situation) -> Mistake:
    return _off(s, s.place("reduced K"), _MATRIX | _BALANCE, 0)


@unlisted
def wrong_right_hand_side(s: Situation) -> Mistake:
    return _off(s, s.place("reduced F"), _BALANCE | {"wrong-datum": "one load is other than stated"})


@unlisted
def arithmetic_in_a_stiffness(s: Situation) -> Mistake:
    step, factor = s.place("EA/L", "EI/L^3", "conduction", "volume"), s.pick([s.wrong_factor(), s.wrong_factor(), 10])
    true = _STIFFNESS | _MATRIX | ({"unit-scale": "it is out by a power of ten"} if factor == 10 else {})
    words = f"multiplied {step[0]} of element {step[1]} by {factor:.3g}"
    return Mistake(words, changes=scaled(step[0], factor, step[1]), true=true)


@unlisted
def arithmetic_in_an_element(s: Situation) -> Mistake:
    step = s.place("elongation", "stress", "equivalent loads", "strains", "D", "gradients", "convection load")
    return _off(s, step, _BALANCE if "load" in step[0] else {})


@unlisted
def wrong_length(s: Situation) -> Mistake:
    return _off(s, s.place("length"), {"wrong-datum": "one member's length is other than stated"})


@unlisted
def wrong_coordinate(s: Situation) -> Mistake:
    node, axis = s.pick((node, axis) for node, point in s.model.nodes.items() for axis, x in enumerate(point) if x)
    point = list(s.model.nodes[node])
    point[axis] += (
        s.pick([-1, 1])
        * s.rng.uniform(0.1, 0.3)
        * min(abs(point[axis] - other[axis]) for other in s.model.nodes.values() if other[axis] != point[axis])
    )
    words = f"put node {node} at {np.round(point, 3).tolist()}"
    true = {"wrong-datum": "one given dimension was taken as another"}
    return Mistake(words, lambda model: model.nodes.update({node: tuple(point)}), true=true)


@unlisted
def one_angle_from_the_wrong_axis(s: Situation) -> Mistake:
    step = s.place("cosines")
    s.needs(np.count_nonzero(s.steps[step]) == len(s.steps[step]) == 2)
    changes = {step: lambda cosines: np.copysign(cosines[::-1], cosines)}
    true = {"sin-cos-swap": "they are exchanged in one member"}
    return Mistake(f"measured the angle of member {step[1]} from the wrong axis", changes=changes, true=true)


@unlisted
def opposite_convention(s: Situation) -> Mistake:
    name = s.pick(["moment", "shear"])
    asks = [ask for ask in s.key if quantity(ask) == name]
    true = dict.fromkeys(["sign", "sign-convention"], "every one has the other sign")
    return Mistake(f"reversed every {name}", miswrite=lambda answers: {ask: -answers[ask] for ask in asks}, true=true)


@unlisted
def digits_transposed_and_carried(s: Situation) -> Mistake:
    step = s.place("unknown", "force", "reaction")
    return Mistake(
        f"transposed digits in {step[0]} {step[1]}", changes={step: _transposed}, true=_if_from_balance(s, step)
    )


@unlisted
def digits_transposed_in_an_answer(s: Situation) -> Mistake:
    return miswritten(s.pick(numbers(s)), "transposed digits in", _transposed)
