"""Rows of the overrides sheet, from the pages' forms or from a sheet, and what they decide in plain words."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from grader.bank import Assignment
from grader.core.phrases import counted, describe, joined, listed
from grader.core.points import points_text
from grader.core.records import AnswerResult, Person, Results, StudentResult
from grader.core.safe_text import printable
from grader.course.answers import File
from grader.course.grading.decision_log import History, by_subject, variant_count
from grader.course.refusals import Unconfirmed
from grader.errors import GraderError
from grader.overrides.apply import Overrides
from grader.overrides.record import NO_ANSWER, OverrideRow


def answer_row(student: StudentResult, answer: AnswerResult, score: str, comment: str) -> OverrideRow:
    """It holds what they wrote, so that the mark is set aside if they hand in something else."""
    automatic = answer.score if answer.auto_score is None else answer.auto_score
    return OverrideRow(
        student.id,
        student.name,
        answer.problem,
        answer.question,
        given=answer.given or NO_ANSWER,
        automatic="" if answer.verdict == "manual" else points_text(automatic),
        max_score=points_text(answer.max_score),
        score=score,
        comment=comment,
    )


def summary_of(rows: Sequence[OverrideRow]) -> str:
    """Of rows that decide the same for one or more students."""
    row = rows[0]
    who = joined([describe(Person(each.student_id, each.name)) for each in rows], 3) if row.student_id else ""
    about = ", ".join(filter(None, (row.file, f"{row.problem} {row.question}".strip(), who)))
    mark = f"{'mark' if row.problem else 'total'} {row.score}" if row.score else ""
    owner = "theirs" if row.names_owner else ""
    comment = f"“{printable(row.comment, 120)}”" if row.comment else ""
    return f"{about}: {', '.join(filter(None, (owner, mark, row.action, comment))) or 'back to the automatic marks'}"


def news_in_sheet(
    sheet: File, assignment: Assignment, history: History, results: Results, confirmed: bool
) -> list[OverrideRow]:
    """The rows that differ from those in force. The sheet may be old, so it replaces a decision only if confirmed."""
    overrides = Overrides.from_sheet(sheet.data, sheet.name, assignment.points(), variant_count(assignment))
    overrides.unused(results.students)  # It refuses an id that fits two students.
    news, replacing = [], []
    for subject, rows in by_subject(_in_our_spelling(overrides, results)).items():
        earlier = [row for row in history.in_force.get(subject, ()) if row.is_edit]
        if Counter(map(_decides, rows)) != Counter(map(_decides, earlier)):
            news += rows
            replacing += [summary_of(earlier)] if earlier else []
    if not news:
        raise GraderError(f"{sheet.name} decides nothing new. Fill in its yellow cells, save it, and send it again.")
    if replacing and not confirmed:
        count = counted(len(replacing), "decision")
        raise Unconfirmed(f"{sheet.name} would take the place of {count} made here: {listed(replacing, '; ')}.")
    return news


def _decides(row: OverrideRow) -> tuple[str, ...]:
    return row.student_id if row.names_owner else "", row.score, " ".join(row.comment.split()), row.action


def _in_our_spelling(overrides: Overrides, results: Results) -> list[OverrideRow]:
    """A sheet may name a team in one row, drop an id's zeros, or name a question without its problem."""
    people = [*(student.person for student in results.students), *results.not_submitted]
    meant = {id(decision): person for person in people for decision in overrides.decisions_for(person)}
    rows = [row for row in overrides.rows if row.is_edit and (_is_about_file(row) or _is_drop(row))]
    for decision in (*overrides.for_everyone, *(each for own in overrides.by_student.values() for each in own)):
        row, (problem, question) = decision.row, decision.question or ("", "")
        if person := meant.get(id(decision)):
            row = replace(row, student_id=person.id, name=row.name or person.name)
        if not (_is_about_file(row) or _is_drop(row)):
            rows.append(replace(row, problem=problem, question=question))
    return rows


def _is_about_file(row: OverrideRow) -> bool:
    return bool(row.file) and not (row.problem or row.question)


def _is_drop(row: OverrideRow) -> bool:
    return bool(row.action and (row.problem or row.question))
