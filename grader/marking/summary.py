"""A problem's result in a few sentences: the root cause first, and where in the structure to look."""

from collections.abc import Mapping, Sequence

from grader.bank import Key
from grader.core.phrases import counted, joined
from grader.core.records import AnswerResult, ProblemResult
from grader.marking.mistakes import METHODS
from grader.marking.physics import Failure
from grader.marking.plan import Plan
from grader.marking.verdicts import Mark
from grader.marking.wording import UNEXPLAINED

_METHODS = {mistake.code for mistake in METHODS}


def summarise(
    key: Key, plan: Plan, results: Sequence[AnswerResult], marks: Mapping[str, Mark], found: Sequence[Failure]
) -> ProblemResult:
    total = ProblemResult(key.problem.id, sum([r.score for r in results]), sum([r.max_score for r in results]))
    lacking = {r.question: r for r in results if r.verdict in ("wrong", "missing", "unreadable")}
    if not lacking:
        return total
    charged = [lacking[name] for name in plan.steps if name in lacking and lacking[name].verdict == "wrong"]
    # A mistake of method is the root, even where a slip comes before it.
    charged.sort(key=lambda result: result.diagnosis not in _METHODS)
    sentences, summarised = _root_cause(charged, marks, found) if charged else ([], [])
    for verdict, words in (("unreadable", "Could not be read"), ("missing", "Not answered")):
        if names := [name for name, result in lacking.items() if result.verdict == verdict]:
            nothing = verdict == "missing" and len(names) == len(results)
            sentences.append("Nothing was answered." if nothing else f"{words}: {joined(names)}.")
    if not charged:
        return total._replace(summary=" ".join(sentences))

    case = plan.steps[charged[0].question].question.case
    root = marks.get(charged[0].question)
    steps = [step for result in charged if (step := plan.steps[result.question]).question.case == case]
    places = [(each.members, each.nodes) for each in found] + [(step.members, step.nodes) for step in steps]
    if root and root.finding and (root.finding.members or root.finding.nodes):
        places = [(root.finding.members, root.finding.nodes)]
    model = key.instance.model(case)
    return total._replace(
        summary=" ".join(sentences),
        causes=tuple(dict.fromkeys(result.diagnosis for result in charged if result.diagnosis)),
        checks=tuple(failure.text for failure in found),
        members=tuple(dict.fromkeys(name for names, _ in places for name in names if name in model.elements)),
        nodes=tuple(dict.fromkeys(name for _, names in places for name in names if name in model.nodes)),
        case=case,
        summarised=tuple(summarised),
    )


def _root_cause(
    charged: Sequence[AnswerResult], marks: Mapping[str, Mark], found: Sequence[Failure]
) -> tuple[list[str], list[str]]:
    root, mark = charged[0], marks.get(charged[0].question)
    same = [r.question for r in charged if r is root or (root.diagnosis and r.feedback == root.feedback)]
    if mark and not mark.finding and found and mark.text == UNEXPLAINED:
        sentences = [f"The first answer that is off is {root.question}."]
    elif root.diagnosis == "swapped" and len(same) > 1:
        sentences = [root.feedback]
    else:
        sentences = [f"{joined(same)}: {(mark.finding or mark).text if mark else root.feedback}"]
    if following := sum(not set(each.origins).isdisjoint(same) for each in marks.values()):
        sentences.append(f"That carries into {counted(following, 'other answer')}.")
    if others := [result.question for result in charged if result.question not in same]:
        sentences.append(f"Also check {joined(others)}.")
    return sentences, same
