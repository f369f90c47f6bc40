"""A wall bracket, and the means to mark a sheet of answers to it.

A level bar of 4 m and a tie of 5 m, each with EA = 80,000 kN, hold 12 kN. The balance of node 2 gives the forces and
reactions, and virtual work the displacements. EA/L is 20 and 16 kN/mm, and the tie has C = 0.8 and S = -0.6.
"""

from functools import cache

from grader.core.records import Person
from grader.sheets import read_submissions
from grader.workflows.grade_student import StudentGrader, StudentWork
from grader.workflows.outline import forms_of, outline_of
from tests.grading import assignment_of
from tests.sheets.invented_files import text_file, workbook

MODEL = """
model:
  nodes: {1: [0, 0], 2: [4 m, 0], 3: [0, 3 m]}
  elements:
    1: {nodes: [1, 2], E: 200 GPa, A: 400 mm^2}
    2: {nodes: [3, 2], E: 200 GPa, A: 400 mm^2}
  supports: {1: pin, 3: pin}
  loads: {2: {y: -12 kN}}
questions:
"""
ASKED = {
    "u2": "{ask: u(2), unit: mm}",  # -0.8
    "v2": "{ask: v(2), unit: mm}",  # -3.15
    "F1": "{ask: force(1), unit: kN}",  # -16
    "F2": "{ask: force(2), unit: kN}",  # 20
    "s2": "{ask: stress(2), unit: MPa}",  # 50
    "state1": "{ask: state(1)}",  # compression
    "Rx1": "{ask: Rx(1), unit: kN}",  # 16
    "Rx3": "{ask: Rx(3), unit: kN}",  # -16
    "Ry3": "{ask: Ry(3), unit: kN}",  # 12
    "K": "{ask: reduced_stiffness(), unit: kN/mm}",  # [30.24 -7.68; -7.68 5.76]
    "k": "{ask: stiffness(2), unit: kN/mm}",  # 16 [C²  CS; CS  S²] in each corner, in the order of nodes 3 and 2
    "d": "{ask: '[u(2); v(2)]', unit: mm}",
}


@cache
def _grader(questions):
    assignment = assignment_of(MODEL + "".join(f"  {name}: {ASKED[name]}\n" for name in questions.split()))
    return StudentGrader(assignment), outline_of(forms_of(assignment))


def rows_of(text):
    """Rows are parted by " / ", and cells by "|"."""
    return [line.strip(" ").split("|") for line in text.split(" / ")]


def typed_workbook(rows):
    """As a spreadsheet stores what is typed into it."""

    def stored(cell):
        try:
            return float(cell)
        except ValueError:
            return cell

    return workbook([[stored(cell) for cell in row] for row in rows])


WRITERS = (text_file, typed_workbook)


def submitted(data, questions):
    return read_submissions(data, "answers", _grader(questions)[1])


def marked(data, questions):
    """The verdict of each answer that is not right, and the messages for review."""
    (submission,) = submitted(data, questions)
    student, review = _grader(questions)[0].grade(StudentWork(Person("1"), (("answers", submission),)))
    return {a.question: a.verdict for a in student.answers if a.verdict != "correct"}, [r.message for r in review]
