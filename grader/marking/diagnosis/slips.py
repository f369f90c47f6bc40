"""Slips in a single answer. Each looks at the answer beside what it should be, and names what it sees or nothing."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from grader.bank import QUANTITIES, UNSOLVABLE, Instance, unit_text
from grader.bank.quantities import Sign
from grader.marking.answers.answer import Answer, Finding
from grader.marking.answers.parts import Part
from grader.marking.answers.significant_figures import figures_in, half_unit
from grader.marking.answers.tolerance import Band, Target, target_of
from grader.marking.diagnosis.assembly import assembly_fault
from grader.marking.diagnosis.conversions import conversions, units_for
from grader.marking.follow_through.working import Working
from grader.marking.mistakes import SLIPS
from grader.notation import Unit, parse_unit, temperature_zero

SLIP_BITS = math.log2(len(SLIPS))  # the cost of picking one
_MOST_POWERS_OF_TEN = 18  # from nano to giga
# A value cut to one figure can be nearly anything. Further off than this, it is not called rounding.
_ROUGHEST = 0.15
_SCALES = ("degC", "K", "degF")


class Slip(NamedTuple):
    finding: Finding
    miss: Any = None  # how far the answer is off, with the slip undone; none where the slip swallows the digits
    is_guess: bool = False  # it names a cause, from one match
    reverses: bool = False
    on_own_working: bool = False  # the answer would have been wrong without it

    @property
    def describes(self) -> bool:
        """Whether it is true of the answer whatever caused that, and says all that is wrong with it."""
        return not self.is_guess and self.finding.code not in ("assembly", "rounding")


def find_slips(answer: Answer, working: Working, own: Target | None = None) -> tuple[Slip, ...]:
    """The likeliest first. `own` is what the student's earlier answers give for this one."""
    target = working.target(answer.part)
    if answer.flaw:
        return (Slip(answer.flaw),)
    if target is None or answer.misshapen or (answer.part.numeric and np.shape(target.value) != np.shape(answer.value)):
        return ()
    if authored := tuple(_authored(answer, working)):
        return authored
    if not isinstance(target, Band) or (answer.part.quantity and answer.part.quantity.means_stable):
        return tuple(
            slip._replace(on_own_working=own is not None and own.value != target.value)
            for slip in _wrong_choice(answer, own or target)
        )
    if target.is_loose:  # Some factor would fit by chance.
        target = working.target(answer.part, slack=False)
        assert isinstance(target, Band)
    detectors = (_sign,) if answer.conflict else _OF_NUMBERS
    if found := [slip for detect in detectors for slip in detect(answer, target, working)]:
        # With an area such as 1e-4, force for stress is also a power of ten. Prefixes go in thousands.
        if [slip.finding.code for slip in found] == ["force-stress", "unit-scale"]:
            found = found[:: -1 if round(math.log10(_size(answer.value) / _size(target.value))) % 3 == 0 else 1]
        changed = any(each.changes(answer.part) for each in working.departures())
        return tuple(slip._replace(on_own_working=changed) for slip in found)
    return ()


def slips_on_own_working(answer: Answer, working: Working, own: Band) -> tuple[Slip, ...]:
    """Against what the student's earlier answers give. Only a plain sign or power of ten is looked for there."""
    described = (slip for detect in (_sign, _power_of_ten) for slip in detect(answer, own, working))
    return tuple(slip._replace(on_own_working=True) for slip in described)


def _undone(finding: Finding, answer: Answer, target: Band, factor: float, **facts: Any) -> Iterator[Slip]:
    """The slip, if it is what puts this factor between the answer and its target."""
    if target.fits(answer.value / factor):
        yield Slip(finding, np.abs(answer.one_draw(answer.value - factor * target.value)), **facts)


def _authored(answer: Answer, working: Working) -> Iterator[Slip]:
    part, instances = answer.part, working.key.instances(answer.part.question)
    for mistake in part.question.mistakes:
        try:
            values = [working.solved(each).answer(mistake.question) for each in instances]
        except UNSOLVABLE:
            continue
        band = target_of(part, instances[0], values, 0.0, lambda i: working.negligible(part, instances[i]))
        if band.fits(answer.value):
            finding = Finding("authored", working.key.fill(mistake.feedback), credit=mistake.credit)
            yield Slip(finding)
            return


def _wrong_choice(answer: Answer, target: Target) -> Iterator[Slip]:
    quantity, given, right = answer.part.quantity, answer.value, target.value
    if answer.part.form.kind == "state" and {given, right} == {"tension", "compression"}:
        text = "Tension and compression are the wrong way round. A member in tension pulls on its two nodes."
        yield Slip(Finding("tension-compression", text))
    elif quantity and quantity.means_stable and not answer.formula:
        if quantity.means_stable(given) and not quantity.means_stable(right):
            text = "This structure can move without stretching any member. Counting members and supports is not enough."
            yield Slip(Finding("mechanism-missed", text))
        elif quantity.means_stable(right) and not quantity.means_stable(given):
            text = "Every motion that the supports allow stretches some member. Check the one that you had in mind."
            yield Slip(Finding("mechanism-claimed", text))


def convention_of(part: Part) -> Sign:
    """An expression has that of the quantity which it scales."""
    signs = [each.quantity.sign for each in part.question.references if each.quantity.sign.role == part.form.role]
    return signs[0] if signs else Sign(rule="A size is never negative.") if part.form.role == "magnitude" else Sign()


def _sign(answer: Answer, target: Band, working: Working) -> Iterator[Slip]:
    sign = convention_of(answer.part)
    fault = "the sign and the label contradict each other" if answer.conflict else "the sign is not"
    finding = Finding(sign.code, f"The size is right, but {fault}. {sign.rule}")
    yield from _undone(finding, answer, target, -1.0, reverses=True)
    if answer.conflict and not target.fits(-answer.value):
        yield from _undone(finding, answer, target, 1.0, reverses=True)


def _scale_fix(answer: Answer) -> str:
    unit = answer.part.form.unit.text
    return "Check each conversion" + (f" into the unit that is asked ({unit})." if unit else ".")


def _can_be_scaled(answer: Answer, target: Band) -> bool:
    return (
        not (answer.formula or target.is_loose)
        and 0 < _size(answer.value) < math.inf
        and 0 < _size(target.value) < math.inf
    )


def _power_of_ten(answer: Answer, target: Band, working: Working) -> Iterator[Slip]:
    if _can_be_scaled(answer, target):
        power = round(math.log10(_size(answer.value)) - math.log10(_size(target.value)))
        finding = Finding("unit-scale", f"The digits are right, but the power of ten is not. {_scale_fix(answer)}")
        yield from _undone(finding, answer, target, 10.0**power) if 0 < abs(power) <= _MOST_POWERS_OF_TEN else ()


def _conversion(answer: Answer, target: Band, working: Working) -> Iterator[Slip]:
    if _can_be_scaled(answer, target):
        part, problem = answer.part, working.key.problem
        for factor, units in working.right.keep(("conversions", part), lambda: conversions(problem, part.form)) or ():
            finding = Finding("unit-scale", f"This is off by the factor between {units}. {_scale_fix(answer)}")
            factor = factor if _size(answer.value) > _size(target.value) else 1 / factor
            for slip in _undone(finding, answer, target, factor, is_guess=True):
                yield slip
                return


def _temperature_scale(answer: Answer, target: Band, working: Working) -> Iterator[Slip]:
    form = answer.part.form
    for unit in map(parse_unit, _SCALES) if answer.part.has_no_zero else ():
        value = form.shown(answer.value) * unit.factor + temperature_zero(unit)
        if target.fits(value):
            text = f"This is the temperature in {unit_text(unit)}, and it is asked in {unit_text(form.unit)}."
            yield Slip(Finding("unit-scale", text), np.abs(value - target.value))
            return


def _counterpart(answer: Answer, target: Band, working: Working) -> Iterator[Slip]:
    if _can_be_scaled(answer, target) and (
        pair := working.right.keep(("counterpart", answer.part), lambda: counterpart(answer.part, working.key.instance))
    ):
        finding, ratio, units = pair
        for factor in (ratio, *(ratio * answer.part.form.unit.factor / unit.factor for unit in units)):
            for slip in _undone(finding, answer, target, factor, is_guess=True):
                yield slip
                return


def counterpart(part: Part, instance: Instance) -> tuple[Finding, float, list[Unit]] | None:
    """For a stress given in place of a force, or the like: the diagnosis, the ratio, and the likely units."""
    if not (part.quantity and part.quantity.counterpart and (reference := part.question.reference)):
        return None
    name, ratio_of, feedback = part.quantity.counterpart
    ratio = ratio_of(instance.solution(reference.case), *instance.arguments(reference))
    units = units_for(instance.problem, QUANTITIES[name, 1].dimension, part.form.us_units)
    return (Finding("force-stress", feedback), ratio, units) if ratio > 0 else None


def _rounding(answer: Answer, target: Band, working: Working) -> Iterator[Slip]:
    def is_rounded(given: float, right: float) -> bool:
        if not abs(given - right) <= _ROUGHEST * abs(right):
            return False
        # Zeros that end a whole number may be padding. Those after the point were meant.
        written = figures_in(given)
        meant = answer.figures <= 6 and answer.figures > max(written, math.log10(abs(given)) + 1)
        figures = answer.figures if meant else min(written, answer.figures)
        half = half_unit(right, 1.0, figures) * (1 + 1e-9)
        if figures < written:  # It was rounded in another unit, whose digits are not known here.
            half = 0.25 * abs(right) * 10.0 ** (1 - figures)
        # Some cut the figures off instead of rounding, but nobody cuts down to one.
        return figures <= 6 and -half <= abs(right) - abs(given) < half * (1 if figures == 1 else 2 - 1e-6)

    if answer.formula or np.shape(answer.value) != answer.part.form.shape:
        return
    exact, form = working.target(answer.part, slack=False), answer.part.form
    assert isinstance(exact, Band)
    inside, given, right = exact.inside(answer.value), form.shown(answer.value), form.shown(target.value)
    off = zip(given[~inside].tolist(), right[~inside].tolist(), strict=True) if form.shape else [(given, right)]
    if all(is_rounded(*pair) for pair in off) and not np.all(inside):
        digits = "three" if answer.part.question.tolerance.relative >= 0.005 else "more"
        yield Slip(Finding("rounding", f"This is rounded too far. Keep {digits} significant figures."))


def _entries_swapped(answer: Answer, target: Band, working: Working) -> Iterator[Slip]:
    if len(answer.part.form.shape) != 1:
        return
    off = np.flatnonzero((~target.inside(answer.value)).reshape(-1, answer.value.shape[-1]).any(axis=0))
    mended = answer.value.copy()
    mended[..., off] = mended[..., off[::-1]]
    if len(off) == 2 and not target.fits(-answer.value) and target.fits(mended):
        finding = Finding("swapped", "Two entries have changed places. Check the order of the nodes.")
        yield Slip(finding, np.abs(answer.one_draw(mended - target.value)))


def _assembly(answer: Answer, target: Band, working: Working) -> Iterator[Slip]:
    if working is working.right and (finding := assembly_fault(answer, target, working)):
        yield Slip(finding, 0 * answer.one_draw(answer.value))


def swaps(answers: Sequence[Answer], working: Working) -> Iterator[tuple[Answer, Slip]]:
    """Pairs of like answers, each of which fits the other's target."""
    alike: dict[tuple[Any, ...], list[tuple[Answer, Band]]] = {}
    for answer in answers:
        form, target = answer.part.form, working.target(answer.part)
        if not isinstance(target, Band) or answer.conflict or answer.misshapen:
            continue
        waiting = alike.setdefault((answer.part.stage, form.unit.dimension, form.shape, form.symbols), [])
        for i, (other, its_target) in enumerate(waiting):
            if its_target.fits(answer.value) and target.fits(other.value):
                text = f"The answers to {other.id} and {answer.id} have changed places. Check which is which."
                for one, band in ((answer, its_target), (other, target)):
                    yield one, Slip(Finding("swapped", text), np.abs(one.one_draw(one.value - band.value)))
                del waiting[i]
                break
        else:
            waiting.append((answer, target))


def _size(value: Any) -> float:
    return abs(value) if isinstance(value, float) else float(np.abs(value).max())


_OF_NUMBERS: tuple[Callable[[Answer, Band, Working], Iterator[Slip]], ...] = (
    _sign,
    _counterpart,
    _power_of_ten,
    _conversion,
    _temperature_scale,
    _rounding,
    _entries_swapped,
    _assembly,
)
