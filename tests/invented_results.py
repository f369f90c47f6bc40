"""Builders of invented result records."""

import random

from grader.core.records import AnswerResult, Person, ProblemResult, Results, ReviewItem, StudentResult

HOSTILE_TEXTS = [
    "=1+1",
    '=HYPERLINK("x")',
    "{=SUM(A1)}",
    "<script>alert(1)</script>",
    "<r><t>a & b</r>",
    "http://example.invalid/a",
    'a "quoted", line\nand another',
    "σ = −5 kN 😀",
    "_x000D_",
    "007",
]


def answer(question="u2", score=1.0, *, problem="bar", max_score=1.0, verdict=None, given="1.5", **fields):
    verdict = verdict or ("correct" if score == max_score else "wrong")
    return AnswerResult(problem, question, given, verdict, fields.pop("diagnosis", None), score, max_score, **fields)


def student(student_id="0012345", answers=None, *, name="Pat Placeholder", causes=(), **fields):
    """A student whose totals follow from the answers. `causes` are charged in the first problem."""
    answers = tuple([answer()] if answers is None else answers)
    problems = tuple(
        ProblemResult(
            problem,
            sum(each.score for each in answers if each.problem == problem),
            sum(each.max_score for each in answers if each.problem == problem),
            causes=() if index else tuple(causes),
        )
        for index, problem in enumerate(dict.fromkeys(each.problem for each in answers))
    )
    totals = {"score": round(sum(p.score for p in problems), 2), "max_score": sum(p.max_score for p in problems)}
    person = fields.pop("person", Person(student_id, name))
    return StudentResult(person, answers=answers, problems=problems, **(totals | fields))


def results(*students, **fields):
    return Results("hw2", "Homework 2", students, **fields)


def class_with_marks(rows):
    """A student for each row of marks, out of 1 each."""
    return results(
        *(student(f"s{n}", [answer(f"q{q}", mark) for q, mark in enumerate(row)]) for n, row in enumerate(rows))
    )


def simulated_class(size, problems=3, questions=5, seed=1):
    """A class of mixed ability, with free text, unreadable answers, late work and files to review."""
    rng = random.Random(seed)
    students = []
    for number in range(size):
        ability = rng.betavariate(5, 2)
        answers = [
            _simulated_answer(rng, ability, f"plane-truss-{p + 1}", q)
            for p in range(problems)
            for q in range(questions)
        ]
        text = "Bar 2 is held at both ends, so warming it can only push on the walls. " * rng.randint(1, 3)
        answers[-1] = answers[-1]._replace(question="why", given=text, verdict="manual", score=0.0, max_score=2.0)
        answers[-1] = answers[-1]._replace(diagnosis=None, value=None, feedback="", read_as="")
        causes = dict.fromkeys(each.diagnosis for each in answers if each.diagnosis)
        identity = f"{number + 12345:07}"
        name = f"{rng.choice(['Pat', 'Sam', 'Zoë', 'Kim'])} {rng.choice(['Placeholder', 'Example', 'Invented'])}"
        extras = {"files": (f"{identity}.xlsx",), "page": f"feedback/{identity}.html", "late": number % 11 == 3}
        students.append(student(identity, answers, name=name, causes=causes, **extras))
    review = (
        ReviewItem("scan.pdf", "This is a PDF. Ask the student for the workbook."),
        ReviewItem("Sam Example/answers.xlsx", "Two students are called Sam Example: 0099001 and 0099002.", "identity"),
    )
    return results(*students, review=review, not_submitted=(Person("0099003", "Alex Absent"),))


def _simulated_answer(rng, ability, problem, index):
    key = 12.5 * (index + 1)
    verdict, diagnosis, score, value, feedback = "correct", None, 1.0, key * rng.uniform(0.998, 1.002), ""
    if rng.random() > ability:
        verdict, diagnosis, score, value, feedback = rng.choices(
            [
                ("wrong", "sign", 0.5, -key, "The size is right, but the sign is not. Check your axes."),
                ("wrong", "unit-scale", 0.5, 1000 * key, "This is off by a factor of 1000. Check your units."),
                ("wrong", None, 0.0, rng.uniform(0, 99), "This is not the expected value."),
                ("missing", None, 0.0, None, "No answer was found."),
                ("unreadable", None, 0.0, None, "'about' is not a number or a unit."),
            ],
            weights=[20, 8, 30, 8, 1],
        )[0]
    given = {"missing": "", "unreadable": "about 3?"}.get(verdict) if value is None else f"{value:.4g}"
    read = {} if value is None else {"read_as": f"{given} kN", "where": f"Answers!C{index + 6}", "value": float(given)}
    marks = {"verdict": verdict, "diagnosis": diagnosis, "feedback": feedback}
    return answer(f"P{index + 1}", score, problem=problem, given=given, **marks, **read)
