"""Where a problem's numbers would mark or diagnose poorly."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from grader.bank import Key, Stage
from grader.marking.answers.parts import Part, parts_of
from grader.marking.answers.tolerance import Band
from grader.marking.follow_through.working import Working
from grader.marking.mistakes import BY_CODE

# These name what the problem is about. Where one of them changes no answer, the problem does not test it.
_THE_POINT = ("thermal-omitted", "distributed-omitted", "settlement-omitted", "misfit-omitted")


def weaknesses(key: Key) -> Iterator[tuple[str, str]]:
    """Each with its question's id, or with none where it concerns the whole problem."""
    right = Working(key, parts_of(key.problem))
    for name, part in right.parts.items():
        target, form = right.target(part), part.form
        if not isinstance(target, Band) or not isinstance(target.value, float) or not 0 < abs(target.value) < np.inf:
            continue
        if target.low <= 0 <= target.high:
            yield name, "the answer is so small beside its terms or its tolerance that zero and either sign will pass."
        elif not target.fits(float(f"{target.value / form.unit.factor:.3g}") * form.unit.factor):
            yield name, "the right answer to three figures is outside the tolerance. Tell students how many to give."
    if not any(part.is_result and part.question.references for part in right.parts.values()):
        return
    changed = {
        each: [
            part for part in right.parts.values() if part.numeric and part.stage > Stage.GEOMETRY and each.changes(part)
        ]
        for each in right.mistaken
    }
    codes = {each: each.cause.finding.code for each in changed if each.cause and each.cause.finding}
    for code in _THE_POINT:
        if (first := next((each for each in changed if codes[each] == code), None)) and not changed[first]:
            yield "", f"the mistake {code} changes no answer, so it would go unnoticed. Change the numbers."
    common = [each for each in changed if changed[each] and BY_CODE[codes[each]].common]
    alike = (
        (codes[a], codes[b])
        for a, b in combinations(common, 2)
        if codes[a] != codes[b] and changed[a] == changed[b] and all(_alike(a, b, part) for part in changed[a])
    )
    for first_code, second_code in dict.fromkeys(alike):
        yield "", f"the answers cannot tell {first_code} from {second_code}, so feedback will name both. Ask more."


def _alike(first: Working, second: Working, part: Part) -> bool:
    target, other = first.target(part, slack=False), second.target(part, slack=False)
    return target is not None and other is not None and target.fits(other.value)
