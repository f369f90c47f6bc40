"""The sentences of feedback that belong to no one diagnosis. None of them holds a value of the key."""

from collections.abc import Sequence

import numpy as np

from grader.core.phrases import joined
from grader.marking.answers import Answer, Finding
from grader.marking.reading import shape_fault
from grader.marking.tolerance import Band, Motions, Target
from grader.mechanics import Array

_MOST_LISTED = 12
_CLOSE = 0.05

UNEXPLAINED = "This is not right, and no common mistake explains it."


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


def on_own_working(slip: Finding) -> Finding:
    """For a slip in an answer that an earlier mistake would have made wrong anyway."""
    return slip._replace(text=f"Measured against your own working, not the key: {slip.text[0].lower()}{slip.text[1:]}")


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
    form = answer.step.question.form
    if answer.misshapen:
        return shape_fault(form, np.shape(answer.value)[bool(answer.formula) :])
    if isinstance(target, Motions):
        return "This is no free motion: it stretches a member, moves a support, or moves nothing."
    if answer.conflict:
        return "This is not right, and its sign and its label contradict each other."
    if not isinstance(target, Band):
        return "This is not right."
    if np.prod(form.shape) > 1 and not target.fits(answer.value):
        return "The pattern is right, but the common factor is not." if is_proportional(answer, target) else ""
    if answer.is_number_for_formula:
        return "A formula in the symbols is asked, and this is a number."
    if answer.formula:
        return "This formula is not right."
    if form.unit.text and np.all(abs(answer.value - target.value) < _CLOSE * abs(target.value)):
        return "This is close, but outside the tolerance. Check the arithmetic, and carry more figures."
    return UNEXPLAINED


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
