"""What `grade` and `check` print."""

from collections import Counter
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import mean, median
from typing import TYPE_CHECKING

from grader.cli.console import wrapped
from grader.core.phrases import counted, describe
from grader.core.points import is_pending, points_text
from grader.core.records import AnswerResult, ProblemResult, Results

if TYPE_CHECKING:
    from grader.workflows.reports_folder import GradingRun
    from grader.workflows.self_check import Checked

_MOST_LISTED = 8
_URGENCY = ("internal", "identity", "file", "deadline", "override", "answer")


def class_summary(run: "GradingRun", out: Path) -> Iterator[str]:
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


def check_summary(checked: "Checked", every_answer: bool) -> Iterator[str]:
    student, keys, worked = checked.shown, checked.key_texts(), checked.worked_solutions()
    # Before the verdicts, which would otherwise scroll out of sight.
    for problem in student.problems:
        if problem.summary and problem.problem in worked:
            yield f"Worked solution of {problem.problem}\n\n{worked[problem.problem]}\n"
    variant = f", variant {student.variant}" if student.variant else ""
    yield wrapped(f"{checked.title}: {describe(student.person)}{variant}")
    yield from (wrapped(message, "! ") for message in (*checked.notes, *student.messages))
    yield ""
    width = max(len(problem.problem) for problem in student.problems)
    marks = {
        p.problem: f"{points_text(p.score)} of {points_text(p.max_score)}" if p.max_score else ""
        for p in student.problems
    }
    mark_width = max(map(len, marks.values()))
    for problem in student.problems:
        answers = [answer for answer in student.answers if answer.problem == problem.problem]
        if checked.level == "format":
            yield problem.problem
        else:
            head = f"{problem.problem:<{width}}  {marks[problem.problem]:<{mark_width}}  "
            yield wrapped(problem.summary or "No mistake found.", head, "    ")
            yield from (wrapped(check, "    ") for check in problem.checks)
        everything = every_answer or checked.level == "format"
        lines = {answer.question: _answer_text(answer, problem, keys, everything) for answer in answers}
        indent = max((len(name) for name, line in lines.items() if line), default=0)
        yield from (wrapped(line, f"    {name:<{indent}}  ") for name, line in lines.items() if line)
    yield ""
    yield from map(wrapped, _closing(checked))


def _answer_text(
    answer: AnswerResult, problem: ProblemResult, keys: Mapping[tuple[str, str], str], everything: bool
) -> str:
    """What there is to say of an answer beyond what its problem's lines have said; often nothing."""
    news = "" if answer.question in problem.summarised or problem.grader_failed else answer.feedback
    key = f"Key: {keys[answer[:2]]}." if keys and answer.verdict not in ("correct", "manual") else ""
    if not everything and not key and (not news or answer.verdict in ("manual", "follow_through")):
        return ""
    verdict = {"missing": "No answer.", "correct": "Correct."}.get(answer.verdict, "")
    read = f"Read as {answer.read_as}." if answer.read_as else ""
    return " ".join(filter(None, (read, verdict, news, key)))


def _closing(checked: "Checked") -> Iterator[str]:
    student = checked.shown
    verdicts = Counter(answer.verdict for answer in student.answers)
    if checked.level == "format":
        yield "This check only shows how your answers are read. It does not say whether they are right."
    else:
        yield f"Total: {points_text(student.score)} of the {points_text(student.max_score)} points that were checked."
        if left := verdicts["unchecked"]:
            yield f"Not checked here: {counted(left, 'answer')} in words, such as tension or compression."
        if left := verdicts["manual"]:
            yield f"Left for your instructor to mark: {counted(left, 'answer')}."
    first = next((problem for problem in student.problems if problem.summary), None)
    if verdicts["unreadable"]:
        yield "Next: retype what could not be read, save, and check again."
    elif verdicts["wrong"] and first:
        yield "Next: mend the first cause in each problem, rework what follows from it, and check again."
    elif verdicts["missing"]:
        yield f"Next: fill in the {counted(verdicts['missing'], 'missing answer')}, save, and check again."
