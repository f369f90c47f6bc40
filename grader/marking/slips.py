"""Slips in a single answer. Each looks at the answer beside its target, and names what it sees or nothing."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from grader.bank import Instance, Question
from grader.bank.quantities import Quantity
from grader.marking.answers import Answer, Finding
from grader.marking.assembly import assembly_fault
from grader.marking.significant_figures import figures_in, half_unit
from grader.marking.tolerance import Band, Target, Words
from grader.notation import FORCE, STRESS, Unit, conversion_factors, parse_unit

_MOST_POWERS_OF_TEN = 18
# A value cut to one figure can be nearly anything. Further off than this, it is not called rounding.
_ROUGHEST = 0.15
_METRIC = {FORCE: ("N", "kN"), STRESS: ("Pa", "MPa")}
_US = {FORCE: ("lb", "kip"), STRESS: ("psi", "ksi")}


class Slip(NamedTuple):
    finding: Finding
    mended: Any  # the answer with the slip undone
    long_shot: bool = False  # it could well fit by chance


def find_slips(answer: Answer, target: Target, instance: Instance) -> list[Slip]:
    """The likeliest first. `instance` is where the target came from."""
    if answer.flaw:
        return [Slip(answer.flaw, answer.value)]
    if answer.misshapen:
        return []
    quantity = _quantity(answer.step.question)
    if isinstance(target, Words) or (quantity is not None and quantity.is_count):
        return list(_wrong_choice(answer, target))
    if not isinstance(target, Band):
        return []
    if answer.conflict:
        return list(sign(answer, target, instance))
    found = [slip for detect in _OF_NUMBERS for slip in detect(answer, target, instance)]
    # With an area such as 1e-4, force for stress is also a power of ten. Prefixes go in thousands.
    if [slip.finding.code for slip in found] == ["force-stress", "unit-scale"]:
        power = round(math.log10(np.max(np.abs(answer.value)) / np.max(np.abs(target.value))))
        return found[::-1] if power % 3 == 0 else found
    return found


def _quantity(question: Question) -> Quantity | None:
    return question.reference.quantity if question.reference else None


def _wrong_choice(answer: Answer, target: Target) -> Iterator[Slip]:
    quantity, given, right = _quantity(answer.step.question), answer.value, target.value
    if answer.step.question.form.kind == "state" and {given, right} == {"tension", "compression"}:
        text = "Tension and compression are the wrong way round. A member in tension pulls on its two nodes."
        yield Slip(Finding("tension-compression", text), right)
    elif quantity and quantity.means_stable and not answer.formula and bool(given) != bool(right):
        if quantity.means_stable(given):
            text = "This structure can move without stretching any member. Counting members and supports is not enough."
            yield Slip(Finding("mechanism-missed", text), right)
        else:
            text = "Every motion that the supports allow stretches some member. Check the one that you had in mind."
            yield Slip(Finding("mechanism-claimed", text), right)


def sign(answer: Answer, target: Band, instance: Instance) -> Iterator[Slip]:
    role = answer.step.question.form.role
    if not target.fits(-answer.value) and not (answer.conflict and target.fits(answer.value)):
        return
    if answer.conflict:
        text = "The size is right, but the sign and the label contradict each other."
    else:
        text = "The size is right, but the sign is not."
    if role == "member":
        finding = Finding("tension-compression", f"{text} Tension is positive and compression is negative.")
    elif quantity := _quantity(answer.step.question):
        finding = Finding(quantity.sign.code, f"{text} {quantity.sign.rule}")
    elif role in ("x", "y", "z"):
        finding = Finding("sign", f"{text} Positive is along +{role}.")
    else:
        finding = Finding("sign", f"{text} {'A size is never negative.' if role else 'Check the sign convention.'}")
    yield Slip(finding, -answer.value)


def _unit_scale(answer: Answer, target: Band, instance: Instance) -> Iterator[Slip]:
    given, right = _size(answer.value), _size(target.value)
    if answer.formula or not (0 < given < math.inf and 0 < right < math.inf) or _is_loose(target):
        return
    unit = answer.step.question.form.unit
    fix = "Check each conversion" + (f" into the unit that is asked ({unit.text})." if unit.text else ".")
    power = round(math.log10(given) - math.log10(right))
    if 0 < abs(power) <= _MOST_POWERS_OF_TEN and target.fits(mended := answer.value / 10.0**power):
        yield Slip(Finding("unit-scale", f"The digits are right, but the power of ten is not. {fix}"), mended)
        return
    for factor, units in conversion_factors(unit.dimension):
        if target.fits(mended := answer.value / factor if given > right else answer.value * factor):
            yield Slip(Finding("unit-scale", f"This is off by the factor between {units}. {fix}"), mended, True)
            return


def _force_stress(answer: Answer, target: Band, instance: Instance) -> Iterator[Slip]:
    question = answer.step.question
    if (pair := counterpart(question, instance)) is None or answer.formula or not answer.value or _is_loose(target):
        return
    finding, per_own, units = pair
    typed = answer.value / question.form.unit.factor
    for other in (answer.value, *(typed * unit.factor for unit in units)):
        if target.fits(other / per_own):
            yield Slip(finding, other / per_own)
            return


def counterpart(question: Question, instance: Instance) -> tuple[Finding, float, list[Unit]] | None:
    """For a stress given in place of a force, or the reverse: the diagnosis, the ratio, and the likely units."""
    reference = question.reference
    if reference is None or (pair := reference.quantity.counterpart) is None:
        return None
    ratio = pair.ratio(instance.solution(reference.case), *instance.arguments(reference))
    if not ratio > 0:
        return None
    other = STRESS if question.form.unit.dimension == FORCE else FORCE
    units = [q.form.unit for q in instance.problem.questions if q.form.unit.dimension == other and not q.form.symbols]
    units += [instance.problem.units.unit(other), *map(parse_unit, (_US if question.form.us_units else _METRIC)[other])]
    return Finding("force-stress", pair.feedback), ratio, units


def _rounding(answer: Answer, target: Band, instance: Instance) -> Iterator[Slip]:
    if answer.formula:
        return
    unit = answer.step.question.form.unit.factor

    def is_rounded(given: float, right: float) -> bool:
        figures = min(figures_in(given / unit), answer.figures) if math.isfinite(given) else 0
        if not 0 < figures <= 6 or not abs(given - right) <= _ROUGHEST * abs(right):
            return False
        half = half_unit(right, unit, figures) * (1 + 1e-9)
        if figures < figures_in(given / unit):  # It was rounded in another unit, whose digits are not known here.
            half = 0.25 * abs(right) * 10.0 ** (1 - figures)
        return -half <= abs(right) - abs(given) < 2 * half * (1 - 1e-6)

    if isinstance(answer.value, float):
        pairs = [(answer.value, target.value)]
    else:
        off = ~target.inside(answer.value)
        pairs = list(zip(answer.value[off].tolist(), target.value[off].tolist(), strict=True))
    if all(is_rounded(*pair) for pair in pairs):
        digits = "three" if answer.step.question.tolerance.relative >= 0.005 else "more"
        yield Slip(Finding("rounding", f"This is rounded too far. Keep {digits} significant figures."), target.value)


def _entries_swapped(answer: Answer, target: Band, instance: Instance) -> Iterator[Slip]:
    if len(answer.step.question.form.shape) != 1:
        return
    off = np.flatnonzero((~target.inside(answer.value)).reshape(-1, answer.value.shape[-1]).any(axis=0))
    mended = answer.value.copy()
    mended[..., off] = mended[..., off[::-1]]
    if len(off) == 2 and not target.fits(-answer.value) and target.fits(mended):
        yield Slip(Finding("swapped", "Two entries have changed places. Check the order of the nodes."), mended, True)


def _assembly(answer: Answer, target: Band, instance: Instance) -> Iterator[Slip]:
    if not isinstance(answer.value, float) and (finding := assembly_fault(answer, target, instance)):
        yield Slip(finding, target.value)


def swaps(answers: Sequence[tuple[Answer, Band]]) -> Iterator[tuple[Answer, Slip]]:
    """Pairs of like answers, each of which fits the other's target."""
    taken: set[str] = set()
    for i, (first, its_target) in enumerate(answers):
        for second, other_target in answers[:i]:
            if (
                _kind(first) == _kind(second)
                and other_target.fits(first.value)
                and its_target.fits(second.value)
                and not taken & {first.id, second.id}
            ):
                taken |= {first.id, second.id}
                text = f"The answers to {second.id} and {first.id} have changed places. Check which is which."
                yield first, Slip(Finding("swapped", text), second.value)
                yield second, Slip(Finding("swapped", text), first.value)


def _kind(answer: Answer) -> tuple[Any, ...]:
    form = answer.step.question.form
    return answer.step.stage, form.unit.dimension, form.shape, form.symbols


def _size(value: Any) -> float:
    return abs(value) if isinstance(value, float) else float(np.abs(value).max())


def _is_loose(target: Band) -> bool:
    """Whether so much passes that some factor would fit by chance."""
    return isinstance(target.value, float) and target.high - target.low > 0.5 * abs(target.value)


_OF_NUMBERS: tuple[Callable[[Answer, Band, Instance], Iterator[Slip]], ...] = (
    sign,
    _force_stress,
    _unit_scale,
    _rounding,
    _entries_swapped,
    _assembly,
)
