"""Find questions where most of the class agrees on an answer that the key rejects: the key may be the one at fault."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from grader.core.records import AnswerResult, Results
from grader.reporting.statistics.agreement import agreeing
from grader.reporting.statistics.item_analysis import counted_students, questions_of

_CLOSENESS = 0.01
_FEWEST_IN_CLASS = 3
# A variant is a small group, and there are many, so one alone must show more before chance is ruled out.
_FEWEST_IN_VARIANT = 4
_SHARE_IN_VARIANT = 0.75


@dataclass(frozen=True, slots=True)
class KeyDoubt:
    problem: str
    question: str
    answer: str  # as one of them typed it
    agreeing: int
    answered: int
    variants: tuple[int, ...] = ()  # in each of which students agree; `answer` is from the first
    diagnosis: str | None = None  # the one that most of them were given

    def message(self, titles: Mapping[str, str]) -> str:
        """`titles` gives diagnosis codes their plain words."""
        diagnosed = f" Diagnosed as: {titles.get(self.diagnosis, self.diagnosis)}." if self.diagnosis else ""
        answer = f"'{self.answer[:80]}'"
        if len(self.variants) > 1:
            answer = f"with others of their variant (in variant {self.variants[0]}, on {answer})"
        else:
            answer = f"on {answer}" + "".join(f" in variant {variant}" for variant in self.variants)
        return (
            f"{self.problem} {self.question}: {self.agreeing} of the {self.answered} who answered agree {answer}, "
            f"which the key rejects. Check the key, the tolerance and the wording.{diagnosed}"
        )


@dataclass(frozen=True, slots=True)
class _Group:
    """One variant's answers to one question."""

    variant: int | None
    answered: int
    agreeing: Sequence[AnswerResult]


def key_doubts(results: Results) -> list[KeyDoubt]:
    """The doubts, in the assignment's order. Numbers agree within 1%, other answers by how they were read."""
    students = [student for student in counted_students(results) if student.answers]
    sizes = Counter(student.variant for student in students)
    not_right: dict[tuple[tuple[str, str], int | None], list[AnswerResult]] = defaultdict(list)
    for student in students:
        for answer in student.answers:
            if answer.verdict != "correct":
                not_right[answer[:2], student.variant].append(answer)
    doubts = (
        _doubt([_group(variant, size, not_right.get((question, variant), ())) for variant, size in sizes.items()])
        for question in questions_of(results)
    )
    return list(filter(None, doubts))


def _group(variant: int | None, size: int, not_right: Sequence[AnswerResult]) -> _Group:
    answered = size - sum(answer.verdict == "missing" for answer in not_right)
    rejected = [answer for answer in not_right if answer.verdict in ("wrong", "unreadable")]
    largest = next(iter(agreeing(rejected, _CLOSENESS)), [])
    return _Group(variant, answered, [rejected[position] for position in largest])


def _doubt(groups: Sequence[_Group]) -> KeyDoubt | None:
    groups = [group for group in groups if group.answered > 1]  # nobody can agree with a variant's only student
    count = sum(len(group.agreeing) for group in groups)
    if count < _FEWEST_IN_CLASS or 2 * count <= sum(group.answered for group in groups):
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
