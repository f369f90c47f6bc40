"""What `check` prints."""

from collections import Counter
from collections.abc import Iterator, Mapping

from grader.cli.console import wrapped
from grader.core.phrases import counted, describe
from grader.core.points import points_text
from grader.core.records import AnswerResult, ProblemResult
from grader.workflows.self_check import Checked


def check_summary(checked: Checked, every_answer: bool) -> Iterator[str]:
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


def _closing(checked: Checked) -> Iterator[str]:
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
