"""The benchmark's figures, each with its target."""

import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

import grader
from benchmarks.diagnosis.mistakes import METHODS
from benchmarks.diagnosis.scoring import Marked, mark
from benchmarks.diagnosis.students import GROUPS, Students


@dataclass(frozen=True)
class Figure:
    groups: tuple[str, ...]
    words: str
    value: Callable[[Marked], float]
    least: float | None = None
    most: float | None = None
    among: Callable[[Marked], bool] = lambda _: True

    def counts(self, script: Marked) -> bool:
        return script.script.group in self.groups and self.among(script)

    def values(self, scripts: Sequence[Marked]) -> list[float]:
        return [self.value(script) for script in scripts if self.counts(script)]

    def fails(self, script: Marked) -> bool:
        return self.counts(script) and bool(self.value(script)) == (self.most is not None)

    def met(self, share: float) -> bool:
        return (self.least or 0) <= share <= (1 if self.most is None else self.most)


def _named_alone(script: Marked) -> bool:
    return script.named == script.injected


def _both_named(script: Marked) -> bool:
    return script.named >= script.injected


def _still_wrong(script: Marked) -> bool:
    return script.answers[script.script.mistakes[0].name].verdict == "wrong"


# The figures by name, which is also what --show takes. The targets for naming are the release's own figures.
FIGURES = {
    "full-marks": Figure(("rounded",), "full marks", lambda m: not m.lost, least=0.995),
    "listed-fair": Figure(("listed",), "fair", lambda m: m.fair, least=0.95),
    "named": Figure(("listed",), "named, and no other", _named_alone, least=0.996, among=lambda m: m.lost > 0),
    "unlisted-fair": Figure(("unlisted",), "fair", lambda m: m.fair, least=0.95),
    "two-fair": Figure(("two",), "fair", lambda m: m.fair, least=0.85),
    "both-named": Figure(
        ("two",), "a method and a slip both named", _both_named, least=0.936, among=lambda m: m.has_method_and_slip
    ),
    "still-wrong": Figure(("off",), "still wrong", _still_wrong, least=1),
    "random-points": Figure(("random",), "share of the points earned", lambda m: m.share_earned(True), most=0.02),
    "random-method": Figure(
        ("random",), "told of a mistake of method", lambda m: bool(m.false_codes & set(METHODS)), most=0.02
    ),
    "no-work-points": Figure(("no-work",), "share of the points earned", lambda m: m.share_earned(False), most=0),
    **{
        f"{group}-false": Figure((group,), "told of a mistake not made", lambda m: bool(m.false_codes), most=0.02)
        for group in GROUPS
    },
    "overall": Figure(
        ("listed", "unlisted", "two"), "fair, and told of no mistake not made", lambda m: m.fair and not m.false_codes
    ),
}


def measure(family: str, exercises: int, seed: int = 0) -> tuple[list[Marked], list[str]]:
    """The marked scripts, and the first thing that the grader said of each problem file that it refused."""
    scripts, refusals = [], []
    with tempfile.TemporaryDirectory() as folder:
        for number in range(exercises):
            name = f"{family}-{seed}-{number}"
            try:
                scripts += mark(name, Students.of_random_exercise(family, Random(name)), Path(folder))
            except grader.GraderError as error:
                refusals.append(f"{name}: {str(error).splitlines()[0]}")
    return scripts, refusals
