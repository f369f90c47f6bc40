"""Marks answers that are written out in a test."""

import csv
from dataclasses import replace
from functools import cache

import grader
from grader.bank import Assignment
from grader.bank.documents.document import parse_document
from grader.bank.loading.problem_file import read_problem
from grader.core.records import Person
from grader.marking.marker import Marker
from grader.sheets import Entry, Submission


@cache
def assignment_of(problem):
    """A bank id, or the text of a problem file, for which the first three keys may be left out."""
    if "\n" not in problem:
        return grader.load(problem)
    head = "" if "format:" in problem else "format: 1\nid: own\ntitle: Own\n"
    read = read_problem(parse_document(head + problem, "own.yaml"))
    return Assignment(read.id, read.title, (read,))


@cache
def _marker(problem, credit):
    return Marker(replace(assignment_of(problem), credit=dict(credit)))


class Marked(dict):
    """The answers that were given, by question."""

    def judged(self):
        """The verdict, the diagnosis and the share of the points, for all that are not simply correct."""
        return {
            name: (a.verdict, a.diagnosis, round(a.score / a.max_score, 3))
            for name, a in self.items()
            if a.verdict != "correct"
        }


def mark(problem, credit=None, **answers):
    marker = _marker(problem, tuple((credit or {}).items()))
    name = marker.assignment.problems[0].id
    cells = {question: cell if isinstance(cell, str) else float(cell) for question, cell in answers.items()}
    entries = tuple(
        Entry(name, question, cell, where=f"C{row}") for row, (question, cell) in enumerate(cells.items(), 2)
    )
    student = marker.mark(Person("1"), [Submission("1", "", entries)])
    assert not student.instructor_notes, student.instructor_notes
    marked = Marked({answer.question: answer for answer in student.answers if answer.question in answers})
    assert marked.keys() == answers.keys()
    marked.problem = student.problems[0]
    return marked


def write_csv(path, problem, answers, student_id="", name=""):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", newline="") as file:
        head = [["Student ID", student_id], ["Name", name]] if student_id else []
        rows = [[problem, question, answer] for question, answer in answers.items()]
        csv.writer(file).writerows([*head, ["problem", "question", "answer"], *rows])
    return path


def wrong(code, share=0.5):
    return "wrong", code, share


def follows(code=None, share=1.0):
    return "follow_through", code, share


UNEXPLAINED = wrong(None, 0.0)
