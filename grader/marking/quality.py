"""Where a problem's numbers would mark or diagnose poorly."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np

from grader.bank import Key, Stage
from grader.marking.attempt import Attempt, Mistaken
from grader.marking.plan import Plan
from grader.marking.tolerance import Band

# These name what the problem is about. Where one of them changes no answer, the problem does not test it.
_THE_POINT = ("thermal-omitted", "distributed-omitted", "settlement-omitted", "misfit-omitted")


def weaknesses(key: Key) -> Iterator[tuple[str, str]]:
    """Each with its question's id, or with none where it concerns the whole problem."""
    plan = Plan(key.instance)
    right = Attempt(key, plan)
    for name, step in plan.steps.items():
        target, form = right.target(step), step.question.form
        if not isinstance(target, Band) or not isinstance(target.value, float) or not 0 < abs(target.value) < np.inf:
            continue
        if target.low <= 0 <= target.high:
            yield name, "the answer is so small beside its terms or its tolerance that zero and either sign will pass."
        elif not target.fits(float(f"{target.value / form.unit.factor:.3g}") * form.unit.factor):
            yield name, "the right answer to three figures is outside the tolerance. Tell students how many to give."
    if not any(step.stage >= Stage.DISPLACEMENT for step in plan.steps.values()):
        return
    with np.errstate(all="ignore"):
        first_ways: dict[str, Mistaken] = {}
        for each in right.mistakes:
            first_ways.setdefault(each.mistake.code, each)
        for code in _THE_POINT:
            if code in first_ways and not first_ways[code].changed:
                yield "", f"the mistake {code} changes no answer, so it would go unnoticed. Change the numbers."
        common = [each for each in right.mistakes if each.mistake.common and each.changed]
        pairs = [(a, b) for a, b in combinations(common, 2) if a.mistake is not b.mistake and _alike(a, b)]
    for first, second in dict.fromkeys((a.mistake.code, b.mistake.code) for a, b in pairs):
        yield (
            "",
            f"the answers cannot tell {first} from {second}, so feedback will name both. Ask more.",
        )


def _alike(first: Mistaken, second: Mistaken) -> bool:
    if first.changed != second.changed:
        return False
    steps = [first.plan.steps[name] for name in first.changed]
    return all((target := first.target(step)) and target.fits(second.value(step)) for step in steps)
