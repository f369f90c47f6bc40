"""The sentences of feedback that belong to no one diagnosis. None of them holds a value of the key."""

from collections.abc import Sequence

import numpy as np

from grader.bank import Stage
from grader.core.phrases import joined
from grader.marking.answers.answer import Answer, Finding
from grader.marking.answers.parts import Part
from grader.marking.answers.reading import shape_fault
from grader.marking.answers.tolerance import Band, Motions, Target
from grader.marking.diagnosis.slips import Slip
from grader.mechanics import Array

_MOST_LISTED = 12
_CLOSE = 0.05  # Nearer than this, arithmetic is a likelier cause than method.


def either(first: Finding, second: Finding | None = None) -> Finding:
    """Two diagnoses that explain the answers equally, under the likelier one's code."""
    if second is None:
        return first
    text = f"Two mistakes would give this ({first.code} or {second.code}). {first.text} Or else: {second.text}"
    if first.code == second.code:
        text = f"{first.text} Or else: {second.text.partition('. ')[0].rstrip('.')}."
    members, nodes = (
        tuple(dict.fromkeys(a + b)) for a, b in ((first.members, second.members), (first.nodes, second.nodes))
    )
    return Finding(first.code, text, members, nodes)


def of_slips(slips: Sequence[Slip]) -> Finding:
    finding = either(*(slip.finding for slip in slips[:2]))
    if not slips[0].on_own_working:
        return finding
    text = finding.text[0].lower() + finding.text[1:]
    return finding._replace(text=f"Measured against your own working, not the key: {text}")


def opposite_convention(rule: str) -> str:
    return f"You have kept the opposite sign convention throughout, as some textbooks do. Here: {rule}"


def without_a_name(part: Part, unread: Sequence[str], is_first: bool, has_check: bool) -> str:
    """Only the first such answer of a problem says that it has no name, and that one gives something to check."""
    if unread:
        return f"This is not right. Your {joined(unread)} could not be read, so it could not be followed from there."
    if not is_first:
        return "This is not right."
    if part.stage < Stage.DISPLACEMENT:
        advice = "Check the values and units that went into it."
    elif part.stage < Stage.DEFORMATION:
        advice = "Put it back into the equations that you solved, and check their entries."
    else:
        advice = "Check the given values and their units, then draw a free body that it acts on and test the balance."
    return f"This is not right, and no common mistake explains it. {'' if has_check else advice}".strip()


def followed(origins: Sequence[str], reduced: bool, by_method: bool) -> str:
    if by_method:
        return f"This comes from the mistake in {origins[0]}, which is charged only there."
    if not origins:
        return "This follows correctly from your own rounded values."
    text = f"This follows correctly from what went wrong in {joined(origins)}."
    return (
        f"{text} It rests on several wrong values that no known mistake explains, so it earns less."
        if reduced
        else text
    )


def unexplained(answer: Answer, target: Target | None) -> str:
    """What can be said from the answer alone, if anything."""
    form = answer.part.form
    if answer.misshapen:
        return shape_fault(form, np.shape(answer.value)[bool(answer.formula) :])
    if isinstance(target, Motions):
        return "This is no free motion: it stretches a member, moves a support, or moves nothing."
    if answer.conflict:
        return "This is not right, and its sign and its label contradict each other."
    if not isinstance(target, Band):
        return "This is not right."
    if np.prod(form.shape) > 1 and not target.fits(answer.value):
        return (
            "The pattern is right, but the common factor is not."
            if is_proportional(answer, target)
            else "This is not right."
        )
    if answer.is_number_for_formula:
        return "A formula in the symbols is asked, and this is a number."
    if answer.formula:
        return "This formula is not right."
    if (
        form.unit.text
        and not answer.part.has_no_zero
        and np.all(abs(answer.value - target.value) < _CLOSE * abs(target.value))
    ):
        return "This is close, but outside the tolerance. Check the arithmetic, and carry more figures."
    return ""


def is_proportional(answer: Answer, target: Target) -> bool:
    """Whether a matrix is right but for its common factor."""
    given, right = answer.one_draw(answer.value), answer.one_draw(target.value)
    if np.count_nonzero(right) < 2 or not np.isfinite(given).all():
        return False
    largest = np.abs(right).argmax()
    scaled = right * (given.flat[largest] / right.flat[largest])
    return bool(scaled.any() and np.allclose(given, scaled, rtol=0.015, atol=2e-3 * np.abs(scaled).max()))


def entries(answer: Answer, off: Array) -> str:
    """Names the wrong entries. In a symmetric matrix, an entry and its mirror image are one."""
    if not off.any() or off.size == 1:
        return ""
    if off.all():
        return "Both entries are off." if off.size == 2 else f"All {off.size} entries are off."
    value = answer.one_draw(answer.value)
    mirrored = (
        off.ndim == 2 and off.shape[0] == off.shape[1] and np.array_equal(value, value.T) and (off == off.T).all()
    )
    places = np.argwhere(np.triu(off) if mirrored else off) + 1
    names = [f"row {p[0]}, column {p[1]}" if len(p) == 2 else f"entry {p[0]}" for p in places[:_MOST_LISTED].tolist()]
    more = f"; and {len(places) - _MOST_LISTED} more" if len(places) > _MOST_LISTED else ""
    mirror = " (mirrored below the diagonal)" if mirrored and np.triu(off, 1).any() else ""
    return f"{'This entry is' if len(places) == 1 else 'These entries are'} off: {'; '.join(names)}{more}{mirror}."
