"""The simplest story that explains a student's answers to one problem.

A story gives each wrong answer an account: it is what a mistake of method leads to, it follows from the student's own
earlier answers, it is a slip, or it is unexplained. Each account has a cost in bits, for how surprising it is. A
mistake of method is named when it makes the story cheaper, and also fits more closely than chance would.
"""

from collections.abc import Sequence
from typing import NamedTuple

from grader.bank import Stage
from grader.marking.accounts import SIGN_CODES, Account, accounts_of, filler_among, without_doubtful_slips
from grader.marking.answers import Answer, Finding
from grader.marking.attempt import Attempt, Mistaken
from grader.marking.evidence import bits_needed, bits_of, closeness, is_vouched_for
from grader.marking.follow_through import FollowThrough
from grader.marking.slips import Slip

_COSTS = {"method": 0.0, "follows": 1.0, "slip": 6.0, "unexplained": 14.0}
_COMMON_COST, _RARE_COST = 5.0, 8.0
# An answer that is right although the mistake would have changed it. Before the mistake enters, that is no surprise.
_CONTRADICTION_COST, _BEFORE_ENTRY_COST = 14.0, 1.0
_EARLIER_MISS_COST = 0.5
_TIE_BITS = 2.0


class Story(NamedTuple):
    accounts: dict[str, Account]  # of each wrong answer
    rivals: dict[Mistaken, Finding]  # what explains the answers as well as a mistake that is named
    attempt: Attempt


class _Trial(NamedTuple):
    mistaken: Mistaken
    accounts: dict[str, Account]  # those that it changes
    saving: float  # in bits, before the cost of the mistake itself
    misfit: float
    is_complete: bool
    is_slip_too: bool  # a slip gives the same answers, and is the simpler cause


def explain(right: Attempt, answers: Sequence[Answer]) -> Story:
    """`answers` are in the order of the stages."""
    filler = filler_among(right, answers)
    answers = [answer for answer in answers if answer.id not in filler]
    wrong = [answer for answer in answers if not answer.correct]
    follow = FollowThrough(answers)
    story = Story(dict.fromkeys(filler, Account("unexplained")) | accounts_of(right, wrong, follow), {}, right)
    while unsettled := [a for a in wrong if _is_open(a, story.accounts[a.id])]:
        trials: list[_Trial] = []
        for each in _candidates(story.attempt, unsettled):
            # Once a mistake accounts for everything outright, only another that does so can rival it.
            outright = any(trial.is_complete for trial in trials)
            if (not outright or all(map(each.fits, unsettled))) and (
                trial := _try(each, story, answers, unsettled, follow)
            ):
                trials.append(trial)
        if not trials:
            break
        best = max(trials, key=lambda t: (not t.is_slip_too, round(t.saving - _cost(t.mistaken) - t.misfit / 2, 9)))
        if best.is_slip_too:
            also = Slip(finding_of(best.mistaken), None)
            swapped = {n: a._replace(slips=(a.slips[0], also)) for n, a in story.accounts.items() if n in best.accounts}
            return story._replace(accounts=story.accounts | swapped)
        rival = _rival(best, trials, story)
        rivals = story.rivals | ({best.mistaken: rival} if rival else {})
        # What merely followed from the answers that it explains, or seemed to follow from others, is its doing too.
        following = (a.id for a in wrong if story.accounts[a.id].kind == "follows" and _shows(best.mistaken, a))
        shown = dict.fromkeys(following, Account("method", best.mistaken))
        story = Story(story.accounts | shown | best.accounts, rivals, best.mistaken)
    return story._replace(accounts=without_doubtful_slips(story.accounts, answers))


def finding_of(mistaken: Mistaken) -> Finding:
    return Finding(mistaken.mistake.code, mistaken.way.feedback, mistaken.way.members, mistaken.way.nodes)


def _shows(mistaken: Mistaken, answer: Answer) -> bool:
    return answer.id in mistaken.changed and mistaken.fits(answer)


def _is_open(answer: Answer, account: Account) -> bool:
    return account.kind in ("slip", "unexplained") and answer.step.mechanical and not answer.flaw


def _candidates(attempt: Attempt, unsettled: Sequence[Answer]) -> list[Mistaken]:
    numeric = [answer for answer in unsettled if answer.numeric]
    if not numeric:
        return []
    near = set() if isinstance(attempt, Mistaken) else {each for answer in numeric for each in attempt.near(answer)}
    used, earlier = set(), attempt
    while isinstance(earlier, Mistaken):
        used.add(earlier.mistake.code)
        earlier = earlier.parent
    late = numeric[-1].step.stage >= Stage.FORCE
    if not near and not late:
        return []
    ids = {answer.id for answer in numeric}
    found = [
        each
        for each in attempt.mistakes
        if (each in near or (late and each.way.late)) and each.mistake.code not in used and each.changed & ids
    ]
    matches = {each: sum(_matches_size(each, answer) for answer in numeric) for each in found}
    # A mistake before the displacements shows in a good part of what it changes, if only in size.
    return sorted(
        (each for each in found if each.way.late or 3 * matches[each] >= len(each.changed & ids)),
        key=lambda each: -matches[each],
    )


def _matches_size(mistaken: Mistaken, answer: Answer) -> bool:
    target = mistaken.target(answer.step) if answer.id in mistaken.changed else None
    return target is not None and (target.fits(answer.value) or target.fits(-answer.value))


def _try(
    mistaken: Mistaken, story: Story, answers: Sequence[Answer], unsettled: Sequence[Answer], follow: FollowThrough
) -> _Trial | None:
    affected = [answer for answer in answers if answer.id in mistaken.changed]
    fitting = [answer for answer in affected if mistaken.fits(answer)]
    fitting_ids = {answer.id for answer in fitting}
    open_ids = {answer.id for answer in unsettled}
    entry = min(Stage.DISPLACEMENT, *(answer.step.stage for answer in affected if answer.id in open_ids))
    against = [a for a in affected if a.id not in fitting_ids and (a.correct or story.accounts[a.id].kind == "method")]
    saving = -sum(_BEFORE_ENTRY_COST if a.step.stage < entry else _CONTRADICTION_COST for a in against)
    if saving + sum(_COSTS[story.accounts[name].kind] for name in open_ids) < _cost(mistaken):
        return None

    accounts = {
        name: account
        for name, account in accounts_of(mistaken, unsettled, follow).items()
        if _COSTS[account.kind] < _COSTS[story.accounts[name].kind]
    }
    shown = [answer for answer in unsettled if answer.id in accounts and answer.numeric]
    if not shown:
        return None
    saving += sum(_COSTS[story.accounts[a.id].kind] - _COSTS[accounts[a.id].kind] for a in shown)
    missed = [answer for answer in affected if answer.id in open_ids and answer.id not in accounts]
    later_against = sum(answer.step.stage >= entry for answer in against)
    supporting = {answer.id for answer in shown} | {answer.id for answer in fitting if not answer.correct}
    # What it misses at a later stage may be a second mistake.
    missed_early = sum(answer.step.stage <= shown[-1].step.stage for answer in missed)
    if saving < _cost(mistaken) or len(shown) < missed_early or len(supporting) <= later_against:
        return None
    # Where only one kind of answer is reversed, or two have changed places, the slip is the simpler cause.
    slips = [each[0].finding.code if (each := story.accounts[answer.id].slips) else "" for answer in shown]
    one_kind = len({answer.step.stage for answer in answers if answer.id in supporting}) == 1
    is_slip_too = slips == ["swapped"] * 2 or (one_kind and all(code in SIGN_CODES for code in slips))
    if (is_slip_too and (len(shown) < 2 or missed or against)) or not is_vouched_for(mistaken, answers, accounts):
        return None

    merged = story.accounts | accounts
    unexplained = [not a.correct and merged[a.id].kind == "unexplained" for a in answers if a.numeric]
    fits = [closeness(answer, answer.value, mistaken) for answer in fitting if not answer.correct]
    bits = sorted(bits_of(answer, accounts[answer.id], mistaken, follow) for answer in shown)
    # What follows from a matching answer is no second match, but it may show the first to more figures.
    bits[-1] = max([bits[-1], *(fit.bits for fit in fits)])
    if sum(bits) < bits_needed(mistaken, len(shown), len(missed), unexplained):
        return None
    saving -= _EARLIER_MISS_COST * missed_early
    is_complete = not against and all(answer.id in fitting_ids for answer in unsettled)
    return _Trial(mistaken, accounts, saving, sum(fit.misfit for fit in fits), is_complete, is_slip_too)


def _cost(mistaken: Mistaken) -> float:
    return _COMMON_COST if mistaken.mistake.common else _RARE_COST


def _identity(mistaken: Mistaken) -> tuple[object, ...]:
    """Ways that differ only in their detail are one mistake to the student."""
    return mistaken.mistake.code, mistaken.way.members, mistaken.way.nodes


def _rival(best: _Trial, trials: Sequence[_Trial], story: Story) -> Finding | None:
    for trial in trials:
        equal = trial.saving >= best.saving and trial.misfit <= best.misfit + _TIE_BITS
        if equal and not trial.is_slip_too and _identity(trial.mistaken) != _identity(best.mistaken):
            return finding_of(trial.mistaken)
    replaced = [story.accounts[name] for name, account in best.accounts.items() if account.kind != "follows"]
    if len(best.accounts) == 1 and replaced and replaced[0].slips and replaced[0].slips[0].finding.code != "assembly":
        return replaced[0].slips[0].finding
    return None
