"""The slips that have a code. They are made in writing an answer down, and nothing is carried on from them."""

from collections.abc import Callable

from benchmarks.diagnosis.exercises.model import quantity
from benchmarks.diagnosis.exercises.units import US
from benchmarks.diagnosis.mistakes.mistake import Mistake, Situation, catalogue
from benchmarks.diagnosis.working.steps import rounded

SLIPS, slip = catalogue()

OPPOSITE = {"T": "C", "C": "T"}
_AXIAL = ("force", "stress")


def numbers(s: Situation) -> list[str]:
    """The questions whose key is one number, other than zero."""
    return [ask for ask, value in s.key.items() if isinstance(value, float) and value]


def miswritten(ask: str, words: str, change: Callable, true: dict[str, str] | None = None) -> Mistake:
    return Mistake(f"{words} {ask}", miswrite=lambda answers: {ask: change(answers[ask])}, true=true or {})


@slip
def sign(s: Situation) -> Mistake:
    return miswritten(s.pick(ask for ask in numbers(s) if quantity(ask) not in _AXIAL), "reversed", lambda x: -x)


@slip
def tension_compression(s: Situation) -> Mistake:
    states = [ask for ask in s.key if quantity(ask) == "state"]
    ask = s.pick([ask for ask in numbers(s) if quantity(ask) in _AXIAL] + states)
    return miswritten(ask, "reversed", lambda x: OPPOSITE.get(x, x) if isinstance(x, str) else -x)


@slip
def unit_scale(s: Situation) -> Mistake:
    ask = s.pick(ask for ask in numbers(s) if quantity(ask) != "temperature")
    in_feet = s.exercise.system is US and s.exercise.unit(ask)[0] in ("in", "kip*ft")
    factor = s.pick([12, 1 / 12] if in_feet else [1e-3, 1e3, 1e-3, 1e3, 10, 0.1])
    return miswritten(ask, f"is out by {factor:.3g} in", lambda x: x * factor)


@slip
def wrong_dimension(s: Situation) -> Mistake:
    ask = s.pick(ask for ask in numbers(s) if quantity(ask) in ("force", "Rx", "Ry", "u", "v"))
    unit = s.exercise.system.units["stress"][0]
    return miswritten(ask, f"wrote {unit} after", lambda x: x if isinstance(x, str) else f"{x:.4g} {unit}")


@slip
def swapped(s: Situation) -> Mistake:
    a = s.pick(numbers(s))
    b = s.pick(ask for ask in numbers(s) if ask != a and quantity(ask) == quantity(a))
    return Mistake(f"exchanged {a} and {b}", miswrite=lambda answers: {a: answers[b], b: answers[a]})


@slip
def force_stress(s: Situation) -> Mistake:
    ask, e = s.pick((ask, e) for e in s.model.having("A") for name in _AXIAL if (ask := f"{name}({e})") in numbers(s))
    per_force = 1 / s.model.elements[e].data["A"] / s.exercise.system.units["stress"][1]
    factor = per_force if quantity(ask) == "force" else 1 / per_force
    return miswritten(ask, "mixed up force and stress in", lambda x: x * factor)


@slip
def rounding(s: Situation) -> Mistake:
    return miswritten(s.pick(numbers(s)), "kept two figures of", lambda x: rounded(x, 2))
