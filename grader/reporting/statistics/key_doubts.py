"""Find questions where most of the class agrees on an answer that the key rejects: the key may be the one at fault."""

from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from grader.core.records import AnswerResult, Results

_CLOSENESS = 0.01
_FEWEST_IN_CLASS = 3
# A variant is a small group, and there are many, so one alone must show more before chance is ruled out.
_FEWEST_IN_VARIANT = 4
_SHARE_IN_VARIANT = 0.75
_REJECTED = ("wrong", "unreadable")

_Rows = Sequence[Sequence[AnswerResult]]  # each student's answers


@dataclass(frozen=True, slots=True)
class KeyDoubt:
    problem: str
    question: str
    answer: str  # as one of them typed it
    agreeing: int
    answered: int
    variants: tuple[int, ...] = ()  # in each of which students agree; `answer` is from the first
    diagnosis: str | None = None  # the one that most of them were given

    @property
    def message(self) -> str:
        answer = f"'{self.answer[:80]}'"
        if len(self.variants) > 1:
            answer = f"with others of their variant (in variant {self.variants[0]}, on {answer})"
        else:
            answer = f"on {answer}" + "".join(f" in variant {variant}" for variant in self.variants)
        return (
            f"{self.problem} {self.question}: {self.agreeing} of the {self.answered} who answered agree {answer}, "
            "which the key rejects. Check the key, the tolerance and the wording."
        )


@dataclass(frozen=True, slots=True)
class _Group:
    """One variant's answers to one question."""

    variant: int | None
    answered: int
    agreeing: Sequence[AnswerResult]


def key_doubts(results: Results) -> list[KeyDoubt]:
    """In the assignment's order. Numbers agree within 1%, other answers by how they were read."""
    by_variant: dict[int | None, list[Sequence[AnswerResult]]] = defaultdict(list)
    for student in results.students:
        if student.answers and not student.excused:
            by_variant[student.variant].append(student.answers)
    doubts = (_doubt(_groups(by_variant, position)) for position in _mostly_rejected(by_variant.values()))
    return list(filter(None, doubts))


def _mostly_rejected(variants: Iterable[_Rows]) -> list[int]:
    """The positions of the only questions worth a closer look, which in a large class is slow."""
    lead: Counter[int] = Counter()  # of rejected answers over the others
    positions = set()
    for rows in variants:
        for position, verdicts in enumerate(zip(*([each.verdict for each in row] for row in rows), strict=False)):
            answered, rejected = len(verdicts) - verdicts.count("missing"), sum(map(verdicts.count, _REJECTED))
            lead[position] += 2 * rejected - answered if answered > 1 else 0
            if rejected >= max(_FEWEST_IN_VARIANT, _SHARE_IN_VARIANT * answered):
                positions.add(position)
    return sorted(positions.union(+lead))


def _groups(by_variant: Mapping[int | None, _Rows], position: int) -> list[_Group]:
    groups = []
    for variant, rows in by_variant.items():
        answered = [answer for row in rows for answer in row[position : position + 1] if answer.verdict != "missing"]
        rejected = [answer for answer in answered if answer.verdict in _REJECTED]
        groups.append(_Group(variant, len(answered), _largest_agreement(rejected)))
    return groups


def _doubt(groups: Sequence[_Group]) -> KeyDoubt | None:
    groups = [group for group in groups if group.answered > 1]  # nobody can agree with a variant's only student
    agreeing = sum(len(group.agreeing) for group in groups)
    if agreeing < _FEWEST_IN_CLASS or 2 * agreeing <= sum(group.answered for group in groups):
        groups = [
            group
            for group in groups
            if len(group.agreeing) >= max(_FEWEST_IN_VARIANT, _SHARE_IN_VARIANT * group.answered)
        ]
    united = sorted((group for group in groups if group.agreeing), key=lambda group: -len(group.agreeing))
    if not united:
        return None
    answers = [answer for group in united for answer in group.agreeing]
    return KeyDoubt(
        problem=answers[0].problem,
        question=answers[0].question,
        answer=Counter(answer.given for answer in united[0].agreeing).most_common(1)[0][0],
        agreeing=len(answers),
        answered=sum(group.answered for group in groups),
        variants=tuple(group.variant for group in united if group.variant is not None),
        diagnosis=Counter(answer.diagnosis for answer in answers).most_common(1)[0][0],
    )


def _largest_agreement(rejected: Sequence[AnswerResult]) -> Sequence[AnswerResult]:
    """Two or more that agree, or none. Answers that the instructor has already marked or dropped are settled."""
    numbers: list[tuple[float, AnswerResult]] = []
    texts = defaultdict(list)
    for answer in rejected:
        if answer.auto_score is not None or not answer.max_score:
            continue
        if answer.value is not None:
            numbers.append((answer.value, answer))
        elif text := "".join((answer.read_as or answer.given).split()):
            texts[text].append(answer)
    numbers.sort(key=lambda pair: pair[0])
    values = [value for value, _ in numbers]
    # Within 1% of a common middle value is within 2% of the lowest.
    runs = ((start, bisect_right(values, low + 2 * _CLOSENESS * abs(low))) for start, low in enumerate(values))
    start, end = max(runs, key=lambda run: run[1] - run[0], default=(0, 0))
    largest = max([[answer for _, answer in numbers[start:end]], *texts.values()], key=len)
    return largest if len(largest) > 1 else ()
