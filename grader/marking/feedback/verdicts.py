"""From a diagnosis to marks: each thing that was done wrong is charged once, on the first answer that shows it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from grader.bank import Stage
from grader.core.records import Verdict
from grader.marking.answers.answer import Answer, Finding
from grader.marking.credit import Credit, by_entry, entries_off
from grader.marking.diagnosis.chance import is_invented
from grader.marking.diagnosis.explanation import Reason
from grader.marking.diagnosis.search import Diagnosis
from grader.marking.diagnosis.slips import convention_of, find_slips
from grader.marking.evidence import TO_NAME
from grader.marking.feedback import sentences
from grader.marking.fitting.hidden_errors import broken_balance
from grader.marking.follow_through.working import Working

# A slip that is made on every answer of its kind is one habit. It is charged on this many of them, which at half
# credit keeps it within the two answers' points that one mistake may cost.
_MOST_REPEATS = 3


class Mark(NamedTuple):
    verdict: Verdict
    share: float
    text: str  # empty where nothing explains the answer, and nothing shows without a physics check
    finding: Finding | None = None  # the diagnosis that it is charged with or inherits
    origins: tuple[str, ...] = ()  # the charged answers that it follows from


class Verdicts:
    """`answers` are in the order of their parts."""

    def __init__(self, diagnosis: Diagnosis, answers: Sequence[Answer], right: Working, credit: Credit) -> None:
        self.explanation, self.named, self.right, self.credit = diagnosis.explanation, diagnosis.named, right, credit
        if right.reactions_first:
            answers = sorted(answers, key=lambda answer: answer.part.is_result and not answer.part.nodes)
        self.answers, self.reasons = answers, diagnosis.explanation.reasons
        self.wrong = {answer.id: answer for answer in answers if not answer.correct}
        self.departures = self.explanation.working.departures()
        self.first_shown = self._first_shown()

    def marks(self) -> dict[str, Mark]:
        """For the wrong answers, in their order."""
        charged = {name: self._of_mistake(self.wrong[name], each) for each, name in self.first_shown.items()}
        for name, answer in self.wrong.items():
            if self.reasons[name].kind == "error" and name not in charged:
                charged[name] = self._of_error(answer, self.reasons[name])
        charged |= self._habits(charged)
        marks = {name: charged.get(name) or self._followed(answer, charged) for name, answer in self.wrong.items()}
        return {name: self._by_entry(self.wrong[name], mark) for name, mark in marks.items()}

    def _first_shown(self) -> dict[Working, str]:
        """The answer that each mistake is charged on: the first that shows it, best with no slip beside it."""
        found: dict[Working, str] = {}
        order, carried = list(self.wrong), [each for each in self.departures if each.carried]
        for mistake in (each for each in self.departures if each.cause):

            def turn(answer: Answer) -> tuple[bool, bool, int]:
                later = self.reasons[answer.id].kind == "follows" or any(each.changes(answer.part) for each in carried)
                return self.reasons[answer.id].kind == "error", later, order.index(answer.id)

            if showing := [answer for answer in self.explanation.showing(mistake) if answer.id not in found.values()]:
                found[mistake] = min(showing, key=turn).id
        return found

    def _of_mistake(self, answer: Answer, mistake: Working) -> Mark:
        reason, key = self.reasons[answer.id], self.right.target(answer.part, slack=False)
        if mistake not in self.named:
            return self._of_error(answer, reason if reason.kind == "error" else Reason("error"))
        finding = sentences.either(*self.named[mistake])
        if finding.code == "member-omitted" and answer.part.is_stiffness:
            finding = finding._replace(code="assembly")
        more = sentences.of_slips(reason.slips).text if reason.slips else ""
        more = sentences.unexplained(answer, key) if answer.misshapen else more
        return Mark("wrong", self.credit.diagnosed(finding), f"{finding.text} {more}".strip(), finding)

    def _of_error(self, answer: Answer, reason: Reason) -> Mark:
        hidden = reason.hidden
        is_named = hidden and hidden.bits >= TO_NAME and all(error.balance for error in hidden.errors)
        balance = broken_balance(hidden.errors) if hidden and is_named else None
        # Two answers that were carried on rightly did not merely change places on the sheet.
        carried = sum(answer.id in each.roots for each in self.reasons.values())
        if reason.slips and not (balance and carried > 1 and reason.slips[0].finding.code == "swapped"):
            finding = sentences.of_slips(reason.slips)
            restates_choice = answer.part.form.kind == "state"
            return Mark("wrong", 0.0 if restates_choice else self.credit.diagnosed(finding), finding.text, finding)
        if balance:
            return Mark("wrong", self.credit.diagnosed(balance), balance.text, balance)
        return Mark("wrong", 0.0, sentences.unexplained(answer, self.right.target(answer.part, slack=False)))

    def _habits(self, charged: Mapping[str, Mark]) -> dict[str, Mark]:
        """The same slip on every answer of a kind. Where textbooks differ on a sign, that is charged just once."""
        found: dict[str, Mark] = {}
        seen: dict[object, list[str]] = {}
        for answer in (answer for answer in self.answers if answer.part.numeric and answer.id in charged):
            slips, sign = self.reasons[answer.id].slips, convention_of(answer.part)
            if not slips or charged[answer.id].finding is None or slips[0].miss is None:
                continue
            kind = sign if slips[0].reverses else answer.part.quantity
            alike = (a for a in self.answers if a.part.numeric and kind in (convention_of(a.part), a.part.quantity))
            if not kind or any(each.correct and np.any(self.right.value(each.part)) for each in alike):
                continue
            is_convention = slips[0].reverses and sign.disputed
            earlier = seen.setdefault((sign if is_convention else answer.part.stage, slips[0].finding.code), [])
            if len(earlier) >= (1 if is_convention else _MOST_REPEATS):
                first = charged[earlier[0]]
                if is_convention:
                    finding = Finding(sign.code, sentences.opposite_convention(sign.rule))
                    first = found[earlier[0]] = first._replace(text=finding.text, finding=finding)
                text = sentences.followed(earlier[:1], reduced=False, by_method=True)
                found[answer.id] = Mark(
                    "follow_through", self.credit.follow_through(False), text, first.finding, (earlier[0],)
                )
            earlier.append(answer.id)
        return found

    def _origins(self, name: str, charged: Mapping[str, Mark], through: tuple[str, ...] = ()) -> list[str]:
        if name in charged:
            return list(charged[name].origins or [name])
        if name in through or name not in self.wrong:
            return []
        reason, part = self.reasons[name], self.wrong[name].part
        changing = [
            each for each in self.departures if each.changes(part) or (not part.numeric and reason.kind == "fits")
        ]
        changing = changing or (self.departures if reason.kind == "fits" else [])
        before = [self.first_shown.get(each) or each.carried for each in changing] + [
            n for n in self.wrong if n in reason.roots
        ]
        return list(
            dict.fromkeys(origin for each in before for origin in self._origins(each, charged, (*through, name)))
        )

    def _followed(self, answer: Answer, charged: Mapping[str, Mark]) -> Mark:
        origins = self._origins(answer.id, charged)
        finding = next((charged[name].finding for name in origins if charged[name].finding), None)
        reduced = sum(map(self._invented_values, origins)) > 1
        share = self.credit.follow_through(reduced)
        if share < 1 and answer.part.numeric:  # It never earns less than the key alone would give.
            share = max(
                [
                    share,
                    *(
                        self.credit.diagnosed(slip.finding)
                        for slip in find_slips(answer, self.right)[:1]
                        if not slip.is_guess
                    ),
                ]
            )
        by_method = bool(finding) and self.reasons[answer.id].kind == "fits" and origins[0] in self.first_shown.values()
        return Mark("follow_through", share, sentences.followed(origins, reduced, by_method), finding, tuple(origins))

    def _invented_values(self, name: str) -> int:
        """As how many wrong values with no explanation an answer counts."""
        answer, reason = self.wrong[name], self.reasons[name]
        if not reason.unexplained or not answer.part.numeric:
            return 0
        stages = Counter(a.part.stage for a in self.wrong.values() if self.reasons[a.id].unexplained)
        # Displacements are solved together, so several wrong ones are several, whichever of them an answer uses.
        if is_invented(self.explanation) or (
            answer.part.stage == Stage.DISPLACEMENT and stages[Stage.DISPLACEMENT] > 1
        ):
            return 2
        key = self.right.target(answer.part, slack=False)
        off = entries_off(answer, key)
        if key is None or off is None or np.count_nonzero(off) < 2 or answer.part.is_result:
            return reason.entries
        return 2 if by_entry(answer, key) < 0.5 and not sentences.is_proportional(answer, key) else 1

    def _by_entry(self, answer: Answer, mark: Mark) -> Mark:
        key = self.right.target(answer.part, slack=False) if answer.part.form.shape else None
        if mark.share == 1 or (off := entries_off(answer, key)) is None:
            return mark
        named = sentences.entries(answer, off) if mark.verdict == "wrong" else ""
        return mark._replace(share=max(mark.share, by_entry(answer, key)), text=f"{mark.text} {named}".strip())
