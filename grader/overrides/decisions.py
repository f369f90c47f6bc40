"""Work out what each row of an overrides sheet decides, and refuse those that are unusable."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import get_args

from grader.core.identity import exact_id, loose_id, squashed
from grader.core.phrases import suggestion
from grader.core.safe_text import printable
from grader.errors import GraderError
from grader.overrides.read import ACTIONS, CellFault, Line
from grader.overrides.record import EVERYONE, IGNORE, Action, OverrideRow, same_text

QuestionId = tuple[str, str]  # problem and question
WHOLE_PROBLEM = ""  # in place of the question

_MOST_FAULTS_SHOWN = 40
_ROUNDING = 0.005  # a maximum of 2/3 is shown, and typed, as 0.67

_NUMBER = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?"
_SCORE = re.compile(rf"({_NUMBER})\s*(?:(%)|(?:/|of|out of)\s*({_NUMBER}))?\s*(?:points?|pts?|marks?)?", re.IGNORECASE)
_VARIANT = re.compile(r"\s*variant\s*[#:=]?\s*(\d{1,9})\s*", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class Decision:
    """What one row decides about one answer or problem or, with no question, about a student or a file."""

    row: OverrideRow
    question: QuestionId | None
    score: float | None
    actions: frozenset[Action]
    variant: int | None = None  # the one to mark on, in place of the student's own

    @property
    def is_on_problem(self) -> bool:
        return self.question is not None and self.question[1] == WHOLE_PROBLEM


class _Fault(Exception):
    """What is wrong with one field of a row."""

    def __init__(self, field: str, message: str) -> None:
        self.field, self.message = field, message


def decide(
    lines: Iterable[Line | CellFault], questions: Mapping[QuestionId, float], variants: int | None, source: str
) -> tuple[list[OverrideRow], list[Decision]]:
    """Every row, and what the filled ones decide. Raises GraderError with every fault."""
    faults: list[str] = []
    rows = []
    decided: list[tuple[Line, Decision]] = []
    for line in lines:
        if isinstance(line, CellFault):
            faults.append(str(line))
            continue
        try:
            decisions = _row_decisions(line.row, questions, variants)
        except _Fault as fault:
            faults.append(f"{line.cell(fault.field)}: {fault.message}")
        else:
            rows.append(line.row)
            decided += [(line, decision) for decision in decisions]
    faults += _disagreements(decided)
    faults += _totals_too_high(decided, questions)
    if faults:
        shown = [f"  {printable(fault)}" for fault in faults[:_MOST_FAULTS_SHOWN]]
        if len(faults) > len(shown):
            shown.append(f"  ... and {len(faults) - len(shown)} more")
        raise GraderError("\n".join([f"{source}: correct these cells, save, and grade again.", *shown]))
    return rows, [decision for _, decision in decided]


def _row_decisions(row: OverrideRow, questions: Mapping[QuestionId, float], variants: int | None) -> list[Decision]:
    if not row.is_edit:
        return []
    actions, variant = actions_in(row.action, variants)
    on_question = bool(row.problem or row.question)
    if "drop" in actions:
        if row.student_id and not row.is_for_everyone:
            raise _Fault("student_id", "'drop' removes the question for everyone. Use a row with no student_id.")
        if row.score or variant or len(actions) > 1 or not on_question:
            raise _Fault("action", "'drop' needs a problem or a question in its row, and no score or other action.")
        return [Decision(row, question, None, actions) for question in _questions_meant(row, questions)]
    if IGNORE in actions:
        if not row.file or on_question or row.student_id or row.score or variant or len(actions) > 1:
            raise _Fault("action", "'ignore' needs a file in its row, and no student_id, question or score.")
        return [Decision(row, None, None, actions)]
    if not row.student_id:
        if row.file and not (on_question or row.score or row.action):
            return []  # a remark beside a file that is still undecided
        raise _Fault("student_id", f"whom is this row for? Type the student's id, or '{EVERYONE}'.")
    if row.is_for_everyone and row.names_owner:
        raise _Fault("student_id", "a file is not everyone's. Type its student's id, or its team's ids.")
    if not on_question:
        return [Decision(row, None, _score(row.score, sum(questions.values())), actions, variant)]
    if row.action:
        raise _Fault("action", f"'{row.action}' is for the whole assignment. Use a row with no problem or question.")
    meant = _questions_meant(row, questions)
    score = _score(row.score, sum(questions[question] for question in meant))
    return [Decision(row, meant[0] if len(meant) == 1 else (meant[0][0], WHOLE_PROBLEM), score, actions)]


def actions_in(text: str, variants: int | None = None) -> tuple[frozenset[Action], int | None]:
    """The actions in a cell, and the variant that it names."""
    words = [word for word in re.split(r"[,;+&]| and ", text) if word.strip()]
    named = [found for word in words if (found := _VARIANT.fullmatch(word))]
    words = [squashed(word) for word in words if not _VARIANT.fullmatch(word)]
    if len(named) > 1 or not all(word in ACTIONS for word in words):
        known = f"{', '.join(get_args(Action))}, or variant with its number"
        raise _Fault("action", f"'{text}' is not an action. Use one of: {known}.")
    variant = int(named[0][1]) if named else None
    if variant is not None and (variant < 1 or (variants is not None and variant > variants)):
        fix = (
            f"Its variants are 1 to {variants}."
            if variants
            else "Everyone has the same numbers."
            if variants == 0
            else ""
        )
        raise _Fault("action", f"the assignment has no variant {variant}. {fix}".strip())
    return frozenset(ACTIONS[word] for word in words), variant


def _score(text: str, most: float) -> float | None:
    if not text:
        return None
    match = _SCORE.fullmatch(unicodedata.normalize("NFKC", text).lstrip("+'"))
    wanted = f"Type a number from 0 to {round(most, 2):g}."
    if not match:
        raise _Fault("score", f"'{text}' is not a mark. {wanted}")
    score = float(match[1].replace(",", "."))
    if match[2]:
        score *= most / 100
    if match[3] and abs(float(match[3].replace(",", ".")) - most) > _ROUNDING:
        raise _Fault("score", f"'{text}' is not out of this row's maximum. {wanted}")
    if score > most + _ROUNDING:
        raise _Fault("score", f"{text} is above the maximum. {wanted}")
    return min(score, most)


def _questions_meant(row: OverrideRow, questions: Mapping[QuestionId, float]) -> list[QuestionId]:
    """The one question that the row names, or all those of its problem if it names none."""
    if (row.problem, row.question) in questions:
        return [(row.problem, row.question)]
    candidates = list(questions)
    if row.problem:
        problem = _one_of(row.problem, [problem for problem, _ in candidates], "problem")
        candidates = [key for key in candidates if key[0] == problem]
    if row.question:
        question = _one_of(row.question, [question for _, question in candidates], "question")
        candidates = [key for key in candidates if key[1] == question]
        if len(candidates) > 1:
            problems = ", ".join(problem for problem, _ in candidates)
            raise _Fault("problem", f"several problems have a question {question}. Type one of: {problems}.")
    return candidates


def _one_of(typed: str, ids: list[str], field: str) -> str:
    ids = list(dict.fromkeys(ids))
    for spelling in (str, str.casefold, loose_id, lambda text: re.sub(r"[\s_-]", "", text.casefold())):
        found = [known for known in ids if spelling(known) == spelling(typed)]
        if len(found) == 1:
            return found[0]
    raise _Fault(field, f"the assignment has no {field} '{typed}'. {suggestion(typed, ids, f'{field}s')}")


def _disagreements(decided: list[tuple[Line, Decision]]) -> Iterator[str]:
    marks: dict[tuple[str, QuestionId | None], list[tuple[Line, Decision]]] = {}
    owners: dict[str, Line] = {}
    variants: dict[str, Decision] = {}
    for line, decision in decided:
        row = line.row
        if row.names_owner or IGNORE in decision.actions:
            first = owners.setdefault(row.file, line)
            if loose_id(first.row.student_id) != loose_id(row.student_id):
                yield f"{line.cell('student_id')}: {first.row.where} decides otherwise for {row.file}. Keep one row."
        if decision.variant:
            chosen = variants.setdefault(exact_id(row.student_id), decision)
            if chosen.variant != decision.variant:
                yield f"{line.cell('action')}: {chosen.row.where} gives them variant {chosen.variant}. Keep one."
        if decision.score is not None:
            who = EVERYONE if row.is_for_everyone else loose_id(row.student_id)
            earlier = marks.setdefault((who, decision.question), [])
            for other, theirs in earlier:
                if theirs.score != decision.score and _same_subject(row, other.row):
                    clash = f"{row.score} disagrees with the {other.row.score} in {other.cell('score')}"
                    yield f"{line.cell('score')}: {clash}, for the same student and question. Keep one."
                    break
            earlier.append((line, decision))


def _same_subject(a: OverrideRow, b: OverrideRow) -> bool:
    """False for marks of two versions of an answer, or of two students whose ids differ only by leading zeros."""
    two_versions = a.given and b.given and not (same_text(a.given, b.given) or same_text(b.given, a.given))
    two_students = a.student_id != b.student_id and a.name and b.name and a.name != b.name
    return not two_versions and not two_students


def _totals_too_high(decided: list[tuple[Line, Decision]], questions: Mapping[QuestionId, float]) -> Iterator[str]:
    dropped = {decision.question for _, decision in decided if "drop" in decision.actions}
    most: dict[QuestionId | None, float] = defaultdict(float)
    for question, points in questions.items():
        for total in (None, (question[0], WHOLE_PROBLEM)):
            most[total] += 0 if question in dropped else points
    for line, decision in decided:
        if decision.question in most and (decision.score or 0) > most[decision.question] + _ROUNDING:
            left = round(most[decision.question], 2)
            yield f"{line.cell('score')}: without the dropped questions the maximum is {left:g}. Lower it."
