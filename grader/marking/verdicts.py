"""From the story of a problem to marks: each mistake is charged once, where it enters."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from grader.bank import Stage
from grader.core.records import Verdict
from grader.marking import wording
from grader.marking.accounts import Account
from grader.marking.answers import Answer, Finding
from grader.marking.attempt import Attempt, Mistaken
from grader.marking.credit import Credit, by_entry, entries_off
from grader.marking.diagnosis import Story, finding_of
from grader.marking.slips import find_slips
from grader.marking.tolerance import Target


class Mark(NamedTuple):
    verdict: Verdict
    share: float
    text: str
    finding: Finding | None = None  # the diagnosis that it is charged with or inherits
    origins: tuple[str, ...] = ()  # the charged answers that it follows from


def marks_of(story: Story, answers: Sequence[Answer], right: Attempt, credit: Credit) -> dict[str, Mark]:
    """For the wrong answers, in the order of the stages."""
    wrong = {answer.id: answer for answer in answers if not answer.correct}
    entries = _entry_points(story, wrong)
    marks: dict[str, Mark] = {}
    invented = _invented(story, answers, right)
    # A number may follow from a formula of its own stage.
    for name in sorted(wrong, key=lambda name: (wrong[name].step.stage, not wrong[name].formula)):
        answer, account = wrong[name], story.accounts[name]
        target = right.target(answer.step)
        entry = entries.get(account.mistaken) if account.mistaken else None
        if entry and entry[0] == name:
            slip = wording.on_own_working(account.slips[0].finding).text if account.slips else ""
            slip = wording.unexplained(answer, target) if answer.misshapen else slip
            mark = Mark("wrong", credit.diagnosed(entry[1].code), f"{entry[1].text} {slip}".strip(), entry[1])
        elif account.slips:
            mark = _slipped(answer, account, target, credit)
        elif account.kind == "unexplained":
            mark = Mark("wrong", 0.0, wording.unexplained(answer, target))
        else:
            mark = _followed(account, entry, marks, invented, credit)
            if mark.share < 1 and answer.numeric and target:  # It never earns less than the key alone would give.
                slips = find_slips(answer, target, right.key.instances(answer.step.question)[0])
                mark = mark._replace(share=max([mark.share, *(credit.diagnosed(s.finding.code) for s in slips[:1])]))
        if (off := entries_off(answer, target)) is not None and mark.share < 1:
            named = wording.entries(answer, off) if mark.verdict == "wrong" else ""
            mark = mark._replace(share=max(mark.share, by_entry(answer, target)), text=f"{mark.text} {named}".strip())
        marks[name] = mark
    return marks


def _entry_points(story: Story, wrong: Mapping[str, Answer]) -> dict[Mistaken, tuple[str, Finding]]:
    """The answer that each mistake of method is charged to: the first that shows it, and no slip beside it."""
    showing: dict[Mistaken, list[Answer]] = {}
    for name, account in story.accounts.items():
        if account.mistaken and wrong[name].numeric:
            showing.setdefault(account.mistaken, []).append(wrong[name])
    entries = {}
    for mistaken, answers in showing.items():
        first = min(answers, key=lambda answer: (bool(story.accounts[answer.id].slips), answer.step.stage))
        finding = finding_of(mistaken)
        if finding.code == "member-omitted" and first.step.asks_stiffness_matrix:
            finding = finding._replace(code="assembly")
        rival = story.rivals.get(mistaken)
        entries[mistaken] = first.id, wording.either(finding, rival) if rival else finding
    return entries


def _slipped(answer: Answer, account: Account, target: Target | None, credit: Credit) -> Mark:
    finding = wording.either(*(slip.finding for slip in account.slips[:2]))
    if answer.numeric and not (answer.flaw or answer.conflict or (target and target.fits(account.slips[0].mended))):
        finding = wording.on_own_working(finding)
    restates_choice = answer.step.question.form.kind == "state"
    return Mark("wrong", 0.0 if restates_choice else credit.diagnosed(finding.code), finding.text, finding)


def _followed(
    account: Account,
    entry: tuple[str, Finding] | None,
    marks: Mapping[str, Mark],
    invented: Mapping[str, int],
    credit: Credit,
) -> Mark:
    before = [(name, marks[name]) for name in marks if name in account.roots]
    origins = [entry[0]] if entry else []
    origins += [origin for name, mark in before for origin in (mark.origins if mark.verdict != "wrong" else (name,))]
    origins = list(dict.fromkeys(origins))
    finding = entry[1] if entry else next((mark.finding for _, mark in before if mark.finding), None)
    reduced = sum(invented.get(name, 0) for name in origins) > 1
    share = credit.follow_through(reduced)
    return Mark(
        "follow_through", share, wording.followed(origins, reduced, account.kind == "method"), finding, tuple(origins)
    )


def _invented(story: Story, answers: Sequence[Answer], right: Attempt) -> dict[str, int]:
    """For each answer that nothing explains, as how many wrong values it counts."""
    numeric = [answer for answer in answers if answer.numeric]
    unexplained = [a for a in numeric if not a.correct and story.accounts[a.id].kind == "unexplained"]
    # Displacements are solved together, so several wrong ones are several, whichever of them an answer uses.
    displacements = sum(answer.step.stage == Stage.DISPLACEMENT for answer in unexplained)
    own = sum(answer.correct or story.accounts[answer.id].kind != "follows" for answer in numeric)
    mostly = len(unexplained) >= 3 and 2 * len(unexplained) > own
    return {
        a.id: 2 if mostly or (displacements > 1 and a.step.stage == Stage.DISPLACEMENT) or _is_several(a, right) else 1
        for a in unexplained
    }


def _is_several(answer: Answer, right: Attempt) -> bool:
    target = right.target(answer.step)
    off = entries_off(answer, target)
    if off is None or target is None or np.count_nonzero(off) < 2:
        return False
    if answer.step.stage == Stage.DISPLACEMENT:
        return True
    return by_entry(answer, target) < 0.5 and not wording.is_proportional(answer, target)
