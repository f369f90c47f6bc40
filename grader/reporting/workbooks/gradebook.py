"""Write gradebook.xlsx: the class's marks, laid out for a person."""

from collections.abc import Sequence
from pathlib import Path

from grader.core.points import is_pending, round_points
from grader.core.records import Results, StudentResult
from grader.reporting.pages.class_page import REVIEW_KINDS, student_flags
from grader.reporting.statistics.item_analysis import aligned_answers, question_statistics, questions_of
from grader.reporting.statistics.key_doubts import key_doubts
from grader.reporting.workbooks.tables import CENTRED, TEXT, WRAPPED, Column, TableSheet, Value, Workbook

_PERCENT = CENTRED | {"num_format": "0%"}
_BY_HAND = CENTRED | {"bg_color": "#DCE9F7"}
_WAITING = CENTRED | {"bg_color": "#FFF8DC"}


def write_gradebook(results: Results, path: Path) -> None:
    """Write the sheets Totals, Marks, By hand, Review and Questions. The same results give the same bytes."""
    workbook = Workbook(f"Gradebook: {results.title}")
    for add_sheet in (_totals, _marks, _by_hand, _review, _questions):
        add_sheet(workbook, results).add_filter()
    path.write_bytes(workbook.to_bytes())


def _who(results: Results) -> list[Column]:
    people = [*(student.person for student in results.students), *results.not_submitted]
    return [
        Column("Student ID", _width([person.id for person in people], 13)),
        Column("Name", _width([person.name for person in people], 18)),
    ]


def _width(texts: Sequence[str], least: int) -> int:
    return max(least, min(max(map(len, texts), default=0) + 2, 36))


def _totals(workbook: Workbook, results: Results) -> TableSheet:
    problems = {each.problem: each.max_score for student in results.students for each in student.problems}
    columns = [
        *_who(results),
        Column("Total", 10, CENTRED | {"bold": True}),
        Column("Out of", 10, CENTRED),
        Column("Percent", 11, _PERCENT),
        *(
            Column(f"{problem}\n(of {round(most, 2):g})", min(_width([problem], 10) + 2, 20), CENTRED)
            for problem, most in problems.items()
        ),
        Column("Automatic marks", 13, CENTRED),
        Column("Changed by hand", 13, CENTRED),
        Column("Late penalty", 14, CENTRED),
        Column("Flags", 42, WRAPPED),
    ]
    table = workbook.add_table("Totals", columns, frozen=2)
    for student in results.students:
        scores = {problem.problem: round_points(problem.score) for problem in student.problems}
        automatic = _automatic_total(student)
        by_hand = round(student.score + student.penalty - automatic, 2)
        share = student.score / student.max_score if student.max_score and not student.excused else None
        total = "excused" if student.excused else student.score
        table.add_row(
            [
                *(student.id, student.name, total, student.max_score, share),
                *map(scores.get, problems),
                *(automatic, by_hand or None, -student.penalty or None, ", ".join(student_flags(student))),
            ]
        )
    marked = {"", *(student.id for student in results.students)}
    for held in dict.fromkeys(item.student for item in results.review if item.student not in marked):
        table.add_row([held, *[None] * (len(columns) - 2), "not marked: see Review"])
    for person in results.not_submitted:
        table.add_row([person.id, person.name, *[None] * (len(columns) - 3), "handed in nothing"])
    return table


def _automatic_total(student: StudentResult) -> float:
    marks = [each.score if each.auto_score is None else each.auto_score for each in student.answers if each.max_score]
    return round_points(sum(marks))


def _marks(workbook: Workbook, results: Results) -> TableSheet:
    questions = questions_of(results)
    columns = _who(results) + [
        Column(f"{problem}\n{question}", min(_width([problem, question], 8), 18), CENTRED)
        for problem, question in questions
    ]
    table = workbook.add_table("Marks", columns, frozen=2)
    text, plain, by_hand, waiting = map(table.style, (TEXT, CENTRED, _BY_HAND, _WAITING))
    for student in results.students:
        values: list[Value] = [student.id, student.name]
        styles = [text, text]
        for answer in aligned_answers(student, questions):
            if not answer.max_score:
                values.append("–")
                styles.append(plain)
            elif is_pending(answer):
                values.append("to mark")
                styles.append(waiting)
            else:
                values.append(round(answer.score, 3))  # Weights make marks such as 10/13.
                styles.append(plain if answer.auto_score is None else by_hand)
        table.add_row(values, styles)
    return table


def _by_hand(workbook: Workbook, results: Results) -> TableSheet:
    columns = [
        *_who(results),
        Column("Problem", 20),
        Column("Question", 14),
        Column("Answer", 44, WRAPPED),
        Column("Automatic mark", 13, CENTRED),
        Column("Mark given", 10, _BY_HAND),
        Column("Out of", 10, CENTRED),
        Column("Told to the student", 44, WRAPPED),
    ]
    table = workbook.add_table("By hand", columns, frozen=2)
    for student in results.students:
        who = student.id, student.name
        for answer in student.answers:
            if answer.auto_score is not None and answer.max_score:
                marks = map(round_points, (answer.auto_score, answer.score, answer.max_score))
                table.add_row([*who, answer.problem, answer.question, answer.given, *marks, answer.comment])
        if student.auto_score is not None:
            table.add_row(
                [*who, "(total)", "", "", student.auto_score, student.score, student.max_score, student.comment]
            )
    return table


def _review(workbook: Workbook, results: Results) -> TableSheet:
    columns = [Column("Topic", 26, WRAPPED), Column("Student ID", 14), Column("File", 34, WRAPPED)]
    table = workbook.add_table("Review", [*columns, Column("Message", 90, WRAPPED)])
    for doubt in key_doubts(results):
        table.add_row(["Is the key right?", "", "", doubt.message])
    for kind, (heading, _) in REVIEW_KINDS.items():
        for item in results.review:
            if item.kind == kind:
                table.add_row([heading, item.student, item.file, item.message])
    for student in results.students:
        for note in student.instructor_notes:
            table.add_row(["Notes for you alone", student.id, ", ".join(student.files), note])
    for item in results.skipped:
        table.add_row(["Files left out", "", item.file, item.message])
    return table


def _questions(workbook: Workbook, results: Results) -> TableSheet:
    columns = {
        "problem": Column("Problem", 24),
        "question": Column("Question", 18),
        "max_score": Column("Points", 10, CENTRED | {"num_format": "0.00"}),
        "difficulty": Column("Difficulty\n(share earned)", 16, _PERCENT),
        "discrimination": Column("Discrimination\n(−1 to 1)", 18, CENTRED | {"num_format": "0.00"}),
        **{name: Column(name.capitalize(), 14, CENTRED) for name in ("right", "wrong", "missing", "unreadable")},
        "pending": Column("To mark", 12, CENTRED),
    }
    table = workbook.add_table("Questions", list(columns.values()), frozen=2)
    for row in question_statistics(results)[list(columns)].itertuples(index=False):
        table.add_row(row)
    return table
