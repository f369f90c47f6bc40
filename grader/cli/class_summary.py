"""What `grade` prints."""

from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import mean, median
from typing import get_args

from grader.cli.console import wrapped
from grader.core.phrases import counted, describe
from grader.core.points import is_pending, points_text
from grader.core.records import Results, ReviewKind
from grader.workflows.reports_folder import GradingRun

_MOST_LISTED = 8
_URGENCY = get_args(ReviewKind)


def class_summary(run: GradingRun, out: Path) -> Iterator[str]:
    results = run.results
    students = [student for student in results.students if not student.excused]
    held = {item.student for item in results.review} - {"", *(student.id for student in results.students)}
    not_yet = f", and {len(held)} not yet" if held else ""
    yield wrapped(f"{results.title}: {counted(len(results.students), 'student')} marked{not_yet}.")
    if students:
        scores = [student.score for student in students]
        figures = (
            ("Mean", mean(scores)),
            ("median", median(scores)),
            ("lowest", min(scores)),
            ("highest", max(scores)),
        )
        spread = ", ".join(f"{name} {points_text(value)}" for name, value in figures)
        yield f"{spread}, of {points_text(students[0].max_score)}."
    causes = Counter((problem.problem, code) for s in students for problem in s.problems for code in problem.causes)
    if causes:
        yield "\nCommonest mistakes"
        for (problem, code), count in causes.most_common(5):
            yield wrapped(f"{code} in {problem}", f"{count:5}  ")
    yield from _section("Is the key right?", list(run.key_doubts))
    yield from _section("For you to review", _to_review(results))
    yield from _section("Handed in nothing", list(map(describe, results.not_submitted)))
    yield from _section("Left out", [f"{item.file}: {item.message}" for item in results.skipped])
    yield from _section("Changed since the last run", list(run.changes))
    yield ""
    if run.overrides_used:
        yield f"Your decisions in {run.overrides_used} were applied."
    yield f"Open {out / 'index.html'}. Beside it are gradebook.xlsx, results.json and feedback."
    if run.overrides_offered and results.review:
        used = run.overrides_used
        again = (
            "grade again with it as --overrides" if used and used.parent.resolve() != out.resolve() else "grade again"
        )
        carried = " It holds your earlier decisions too." if used else ""
        yield f"To mark by hand, fill in {out / run.overrides_offered} and {again}.{carried}"


def _to_review(results: Results) -> list[str]:
    """What costs a student their whole mark comes first. Answers to mark take a line for each question."""
    listed = {item.student for item in results.review if item.kind == "manual"}
    answers = (answer for student in results.students if student.id in listed for answer in student.answers)
    waiting = Counter(f"{answer.problem} {answer.question}" for answer in answers if is_pending(answer))
    items = sorted((item for item in results.review if item.kind != "manual"), key=lambda i: _URGENCY.index(i.kind))
    to_mark = [f"{name}: {counted(count, 'answer')} to mark." for name, count in waiting.items()]
    lines = {": ".join(filter(None, (item.file, item.message))): item.kind for item in items}  # once for a team
    urgent = [line for line, kind in lines.items() if kind != "answer"]
    return [*urgent, *to_mark, *(line for line, kind in lines.items() if kind == "answer")]


def _section(heading: str, lines: list[str]) -> Iterator[str]:
    if lines:
        yield f"\n{heading} ({len(lines)})"
        yield from (wrapped(line, "  - ") for line in lines[:_MOST_LISTED])
    if len(lines) > _MOST_LISTED:
        yield f"  ... and {len(lines) - _MOST_LISTED} more in index.html"
