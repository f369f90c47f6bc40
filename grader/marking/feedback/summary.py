"""A problem's feedback: on each answer, and in a few sentences that start from where the work first went wrong."""

from collections.abc import Mapping, Sequence

from grader.core.phrases import counted, joined
from grader.core.records import AnswerResult, ProblemResult
from grader.marking.diagnosis.explanation import Explanation
from grader.marking.feedback.physics import Failure, failures
from grader.marking.feedback.sentences import without_a_name
from grader.marking.feedback.verdicts import Mark
from grader.marking.follow_through.working import Working
from grader.marking.mistakes import SLIPS

Marked = tuple[list[AnswerResult], ProblemResult]
_SLIP_CODES = {None, *(slip.code for slip in SLIPS)}


def with_feedback(
    right: Working, results: Mapping[str, AnswerResult], marks: Mapping[str, Mark], explanation: Explanation
) -> Marked:
    """`marks` are in the order of a hand solution."""
    charged = {name: mark for name, mark in marks.items() if mark.verdict == "wrong"}
    spoilt = {
        root: {root, *(n for n in marks if root in marks[n].origins)} for root in charged if not marks[root].finding
    }
    found = failures(explanation, set().union(*spoilt.values()), charged.keys() - spoilt.keys()) if spoilt else []
    unread = [part for name, part in right.parts.items() if results[name].verdict == "unreadable"]
    marks, results, first = dict(marks), dict(results), True
    for name, mark in marks.items():
        check = ""
        if name in spoilt:
            part = right.parts[name]
            check = next((failure.text for failure in found if failure.answers & spoilt[name]), "")
            if not mark.text:
                before = [each.id for each in unread if each.numeric and each.stage < part.stage]
                mark = marks[name] = mark._replace(text=without_a_name(part, before, first, bool(check)))
                first = first and bool(before)
        results[name] = results[name]._replace(
            verdict=mark.verdict,
            diagnosis=mark.finding.code if mark.finding else None,
            score=round(mark.share * results[name].max_score, 6),
            feedback=" ".join(filter(None, (mark.text, check, results[name].feedback))),
        )
    return summarise(right, results, marks, found)


def summarise(
    right: Working, results: Mapping[str, AnswerResult], marks: Mapping[str, Mark] = {}, found: Sequence[Failure] = ()
) -> Marked:
    every = list(results.values())
    total = ProblemResult(right.key.problem.id, sum([r.score for r in every]), sum([r.max_score for r in every]))
    lacking = {r.question: r for r in every if r.verdict in ("wrong", "missing", "unreadable")}
    if not lacking:
        return every, total
    charged = [results[name] for name in dict.fromkeys([*marks, *right.parts]) if results[name].verdict == "wrong"]
    # A mistake of method is the root, even where a slip comes before it.
    charged.sort(key=lambda result: result.diagnosis in _SLIP_CODES)
    sentences, summarised = _root_cause(charged, marks, found) if charged else ([], [])
    for verdict, words in (("unreadable", "Could not be read"), ("missing", "Not answered")):
        if names := [name for name, result in lacking.items() if result.verdict == verdict]:
            nothing = verdict == "missing" and len(names) == len(every)
            sentences.append("Nothing was answered." if nothing else f"{words}: {joined(names)}.")
    if not charged:
        return every, total._replace(summary=" ".join(sentences))

    case, root = right.parts[charged[0].question].question.case, marks.get(charged[0].question)
    parts = [part for result in charged if (part := right.parts[result.question]).question.case == case]
    places = [(each.members, each.nodes) for each in found] + [(part.members, part.nodes) for part in parts]
    if root and root.finding and (root.finding.members or root.finding.nodes):
        places = [(root.finding.members, root.finding.nodes)]
    structure = right.key.problem.structures.get(case)
    members, nodes = (structure.elements, structure.nodes) if structure else ({}, {})
    return every, total._replace(
        summary=" ".join(sentences),
        summarised=tuple(summarised),
        causes=tuple(dict.fromkeys(result.diagnosis for result in charged if result.diagnosis)),
        checks=tuple(failure.text for failure in found),
        members=tuple(dict.fromkeys(name for names, _ in places for name in names if name in members)),
        nodes=tuple(dict.fromkeys(name for _, names in places for name in names if name in nodes)),
        case=case,
    )


def _root_cause(
    charged: Sequence[AnswerResult], marks: Mapping[str, Mark], found: Sequence[Failure]
) -> tuple[list[str], list[str]]:
    """The sentences, and the questions whose feedback they give."""
    root, mark = charged[0], marks.get(charged[0].question)
    same = [r.question for r in charged if r is root or (root.diagnosis and r.feedback == root.feedback)]
    if mark and not mark.finding and found:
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
