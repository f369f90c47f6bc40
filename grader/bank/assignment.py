"""An assignment as loaded: its problems and its policy."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property
from zoneinfo import ZoneInfo

from grader.bank.documents.document import Document
from grader.bank.problem import Problem
from grader.bank.solving.key import Key
from grader.bank.variants import Variants

DEFAULT_CHECKS = 10


@dataclass(frozen=True, slots=True)
class LatePenalty:
    """Shares of the earned mark."""

    once: float = 0.0
    per_day: float = 0.0  # for each day begun
    most: float = 1.0
    grace_minutes: int = 0

    def share(self, late: bool, minutes: int | None) -> float:
        """The share of the mark that is lost. Where the LMS says only that work was late, it counts as one day."""
        if not late or (minutes is not None and minutes <= self.grace_minutes):
            return 0.0
        days = 1 if minutes is None else math.ceil(minutes / (24 * 60))
        return min(self.once + days * self.per_day, self.most)


@dataclass(frozen=True, eq=False)
class Assignment:
    """One or more problems, with the rules by which they are marked. Get one from `grader.load`."""

    id: str
    title: str
    problems: tuple[Problem, ...]
    weights: Mapping[str, float] = field(default_factory=dict)  # multiply a problem's points
    variants: Variants | None = None
    self_check: str = "hints"
    feedback: str = "hints"  # hints, key or full: what the feedback pages show
    credit: Mapping[str, float] = field(default_factory=dict)  # where it differs from the default
    due: datetime | None = None
    late_penalty: LatePenalty = field(default_factory=LatePenalty)
    opens: datetime | None = None
    closes: datetime | None = None
    timezone: ZoneInfo | None = None  # of the three times; none for the machine's own
    checks: int | None = DEFAULT_CHECKS  # of each problem, on the course server; none for unlimited
    document: Document | None = field(default=None, repr=False)  # of its assignment file, where it has one
    _keys: dict[tuple[str, tuple[float, ...]], Key] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def varies(self) -> bool:
        """Whether students get different numbers."""
        return bool(self.variants) and any(problem.varied for problem in self.problems)

    def variant_of(self, student_id: str | None) -> int | None:
        return self.variants.number_for(student_id) if self.variants and self.varies and student_id else None

    def variant_numbers(self) -> list[int | None]:
        """The numbers of the variants, or [None] where everyone has the same values."""
        return list(range(1, self.variants.count + 1)) if self.variants and self.varies else [None]

    def key(self, problem: Problem, variant: int | None = None) -> Key:
        """A problem's key, solved once for each distinct set of numbers.

        With no variant, it is at the nominal values.
        """
        overrides = self.variants.overrides(problem, variant) if self.variants and variant else {}
        numbers = problem.id, tuple(overrides.values())
        if numbers not in self._keys:
            self._keys[numbers] = Key(problem, overrides)
        return self._keys[numbers]

    def keys_of(self, variant: int | None) -> list[Key]:
        return [self.key(problem, variant) for problem in self.problems]

    def points(self) -> dict[tuple[str, str], float]:
        """What each question is worth, by problem and question id, in order."""
        return {(p.id, q.id): q.form.points * self.weights.get(p.id, 1.0) for p in self.problems for q in p.questions}

    def __getstate__(self) -> dict[str, object]:
        return {**vars(self), "_keys": {}}
