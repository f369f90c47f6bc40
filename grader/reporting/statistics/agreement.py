"""Sorts answers to one question into those that say the same."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence

from grader.core.records import AnswerResult


def agreeing(answers: Sequence[AnswerResult], closeness: float) -> list[list[int]]:
    """The positions in each group of two or more, largest first. Answers that the instructor has settled are in none.

    Numbers agree within the share `closeness` of a common middle value, and other answers by how they were read.
    """
    numbers: list[tuple[float, int]] = []
    texts = defaultdict(list)
    for position, answer in enumerate(answers):
        if answer.auto_score is not None or not answer.max_score:
            continue
        if answer.value is not None:
            numbers.append((answer.value, position))
        elif text := "".join((answer.read_as or answer.given).split()):
            texts[text].append(position)
    numbers.sort()
    values = [value for value, _ in numbers]
    runs = [range(start, bisect_right(values, low + 2 * closeness * abs(low))) for start, low in enumerate(values)]
    groups, taken = [], set[int]()
    for run in sorted(runs, key=len, reverse=True):
        if len(run) > 1 and run.start not in taken:
            groups.append([numbers[place][1] for place in run if place not in taken])
            taken.update(run)
    return sorted((group for group in (*groups, *texts.values()) if len(group) > 1), key=len, reverse=True)
