"""Ambiguity: a parser asks which way to go, and is run again for each other answer."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import TypeVar

from grader.notation.unreadable import NotationError

T = TypeVar("T")


class Decisions:
    """One run's decisions. Past the planned ones it takes the first, likeliest option."""

    def __init__(self, plan: tuple[int, ...] = ()) -> None:
        self.plan = plan
        self.offered: list[int] = []

    def among(self, count: int) -> int:
        if count < 2:
            return 0
        self.offered.append(count)
        return self.plan[len(self.offered) - 1] if len(self.offered) <= len(self.plan) else 0

    def otherwise(self) -> bool:
        """Whether to take the less likely of two ways."""
        return self.among(2) == 1


def every_way(read: Callable[[Decisions], T], most_runs: int) -> Iterator[T]:
    """What `read` gives for each set of decisions, fewest unlikely ones first. If all fail, the first one's error."""
    plans: deque[tuple[int, ...]] = deque([()])
    errors: list[NotationError] = []
    runs = 0
    while plans and runs < most_runs:
        decisions = Decisions(plans.popleft())
        runs += 1
        try:
            yield read(decisions)
        except NotationError as error:
            errors.append(error)
        for place in range(len(decisions.plan), min(len(decisions.offered), len(decisions.plan) + most_runs)):
            before = decisions.plan + (0,) * (place - len(decisions.plan))
            plans.extend((*before, option) for option in range(1, decisions.offered[place]))
    if len(errors) == runs:
        raise errors[0]
