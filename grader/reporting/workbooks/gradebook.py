"""gradebook.xlsx: the class's marks, laid out for a person."""

from collections.abc import Iterator, Sequence

from grader.core.points import is_pending, round_points
from grader.core.records import AnswerResult, Results, StudentResult
from grader.core.table_workbook import CENTRED, WRAPPED, Column, Style, Styled, TableSheet, Value, table_workbook
from grader.reporting.pages.class_page import REVIEW_KINDS, student_flags
from grader.reporting.statistics import ClassStatistics
from grader.reporting.statistics.item_analysis import aligned_answers, questions_of

_PERCENT, _DECIMAL = CENTRED._replace(number_format="0%"), CENTRED._replace(number_format="0.00")
_BY_HAND = Style(align="right", fill="DCE9F7")
_WAITING = Styled("to mark", Style(align="right", fill="FFF8DC"))
_DROPPED = Styled("–", Style(align="right"))


def gradebook(results: Results, statistics: ClassStatistics) -> bytes:
    """The sheets Totals, Marks, By hand, Review and Questions. The same results give the same bytes."""
    sheets = _totals(results), _marks(results), _by_hand(results), _review(results, statistics), _questions(statistics)
    return table_workbook(f"Gradebook: {results.title}", sheets)


def _who(results: Results) -> list[Column]:
    people = [*(student.person for student in results.students), *results.not_submitted]
    return [
        Column("Student ID", _width([person.id for person in people], 13)),
        Column("Name", _width([person.name for person in people], 18)),
    ]


def _width(texts: Sequence[str], least: int) -> int:
    return max(least, min(max(map(len, texts), default=0) + 2, 36))


def _totals(results: Results) -> TableSheet:
    problems = {each.problem: each.max_score for student in results.students for each in student.problems}
    columns = [
        *_who(results),
        Column("Total", 10, Style(align="right", bold=True)),
        Column("Out of", 10, None),
        Column("Percent", 11, _PERCENT._replace(align="right")),
        *(
            Column(f"{problem}\n(of {round(most, 2):g})", min(_width([problem], 10) + 2, 20), None)
            for problem, most in problems.items()
        ),
        Column("Automatic marks", 13, None),
        Column("Changed by hand", 13, None),
        Column("Late penalty", 14, None),
        Column("Flags", 42, WRAPPED),
    ]
    rows = [_total_row(student, list(problems)) for student in results.students]
    marked = {"", *(student.id for student in results.students)}
    for held in dict.fromkeys(item.student for item in results.review if item.student not in marked):
        rows.append([held, *[None] * (len(columns) - 2), "not marked: see Review"])
    for person in results.not_submitted:
        rows.append([person.id, person.name, *[None] * (len(columns) - 3), "handed in nothing"])
    return TableSheet("Totals", columns, rows, frozen=2)


def _total_row(student: StudentResult, problems: Sequence[str]) -> list[Value]:
    scores = {problem.problem: round_points(problem.score) for problem in student.problems}
    marks = [each.score if each.auto_score is None else each.auto_score for each in student.answers if each.max_score]
    automatic = round_points(sum(marks))
    by_hand = round(student.score + student.penalty - automatic, 2)
    share = student.score / student.max_score if student.max_score and not student.excused else None
    return [
        *(student.id, student.name, "excused" if student.excused else student.score, student.max_score, share),
        *map(scores.get, problems),
        *(automatic, by_hand or None, -student.penalty or None, ", ".join(student_flags(student))),
    ]


def _marks(results: Results) -> TableSheet:
    questions = questions_of(results)
    columns = [Column("\n".join(question), min(_width(question, 8), 18), None) for question in questions]
    rows = ([each.id, each.name, *map(_mark, aligned_answers(each, questions))] for each in results.students)
    return TableSheet("Marks", _who(results) + columns, rows, frozen=2)


def _mark(answer: AnswerResult) -> Value | Styled:
    if not answer.max_score:
        return _DROPPED
    if is_pending(answer):
        return _WAITING
    mark = round(answer.score, 3)  # Weights make marks such as 10/13.
    return mark if answer.auto_score is None else Styled(mark, _BY_HAND)


def _by_hand(results: Results) -> TableSheet:
    def rows() -> Iterator[list[Value]]:
        for student in results.students:
            who = student.id, student.name
            for answer in student.answers:
                if answer.auto_score is not None and answer.max_score:
                    marks = map(round_points, (answer.auto_score, answer.score, answer.max_score))
                    yield [*who, answer.problem, answer.question, answer.given, *marks, answer.comment]
            if student.auto_score is not None:
                yield [*who, "(total)", "", "", student.auto_score, student.score, student.max_score, student.comment]

    columns = [
        *_who(results),
        Column("Problem", 20),
        Column("Question", 14),
        Column("Answer", 44, WRAPPED),
        Column("Automatic mark", 13, CENTRED),
        Column("Mark given", 10, _BY_HAND._replace(align="center")),
        Column("Out of", 10, CENTRED),
        Column("Told to the student", 44, WRAPPED),
    ]
    return TableSheet("By hand", columns, rows(), frozen=2)


def _review(results: Results, statistics: ClassStatistics) -> TableSheet:
    rows = [["Is the key right?", "", "", doubt.message({})] for doubt in statistics.key_doubts]
    for kind, (heading, _) in REVIEW_KINDS.items():
        rows += ([heading, item.student, item.file, item.message] for item in results.review if item.kind == kind)
    for student in results.students:
        rows += (
            ["Notes for you alone", student.id, ", ".join(student.files), note] for note in student.instructor_notes
        )
    rows += (["Files left out", "", item.file, item.message] for item in results.skipped)
    columns = [Column("Topic", 26, WRAPPED), Column("Student ID", 14), Column("File", 34, WRAPPED)]
    return TableSheet("Review", [*columns, Column("Message", 90, WRAPPED)], rows)


def _questions(statistics: ClassStatistics) -> TableSheet:
    tallies = ("right", "follow_through", "wrong", "missing", "unreadable")
    columns = {
        "problem": Column("Problem", 24),
        "question": Column("Question", 18),
        "max_score": Column("Points", 10, _DECIMAL),
        "difficulty": Column("Difficulty\n(share earned)", 16, _PERCENT),
        "discrimination": Column("Discrimination\n(−1 to 1)", 18, _DECIMAL),
        **{name: Column(name.capitalize().replace("_", "-"), 14, CENTRED) for name in tallies},
        "pending": Column("To mark", 12, CENTRED),
    }
    rows = statistics.questions[list(columns)].itertuples(index=False)
    return TableSheet("Questions", list(columns.values()), rows, frozen=2)
