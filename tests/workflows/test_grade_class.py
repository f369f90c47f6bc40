"""Grading and checking answers that never were in a file."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

import grader
from grader.bank.assignment import LatePenalty
from grader.core.records import Person
from grader.overrides.apply import read_overrides
from grader.sheets import Entry, Submission, UnreadableFile
from grader.workflows.grade_class import gather
from grader.workflows.grade_student import StudentGrader, StudentWork
from grader.workflows.handout import answer_workbook
from grader.workflows.self_check import SelfChecker
from tests.grading import write_csv

PROBLEM = "two-bar-sideways"
RIGHT = {"u1": 0.12, "v1": 0.0, "stress1": 6000.0, "stress2": -6000.0}
ANN, BO, CY = Person("1001", "Ann Example"), Person("1002", "Bo Example"), Person("1003", "Cy Example")


def typed(**changes):
    return Submission("", "", tuple(Entry(PROBLEM, question, cell) for question, cell in (RIGHT | changes).items()))


def work(person, late=False, **changes):
    return StudentWork(person, (("", typed(**changes)),), late)


def test_overrides_and_lateness_are_applied_and_doubts_are_listed(tmp_path):
    assignment = replace(grader.load(PROBLEM), late_penalty=LatePenalty(once=0.5))
    (tmp_path / "mine.csv").write_text(f"student_id,problem,question,score\n1001,{PROBLEM},u1,1\n", "utf-8")
    marking = StudentGrader(assignment, read_overrides(tmp_path / "mine.csv", assignment.points()))
    student, review = marking.grade(work(ANN, late=True, u1="3 bananas +", v1="3 bananas +"))
    assert (student.score, student.penalty, student.files, student.page) == (1.5, 1.5, (), "")
    assert [(item.kind, item.student) for item in review] == [("answer", "1001")]


def test_a_class_in_memory_gets_the_marks_of_the_same_class_in_files(tmp_path):
    changes = {ANN: {}, BO: {"stress2": 6000.0}}
    for person, changed in changes.items():
        write_csv(tmp_path / f"{person.id}.csv", PROBLEM, RIGHT | changed, person.id, person.name)
    marking = StudentGrader(grader.load(PROBLEM))
    graded = [marking.grade(work(person, **changed)) for person, changed in changes.items()]
    results = gather(marking, graded, [CY], [ANN, BO])
    assert [s.score for s in results.students] == [s.score for s in grader.grade(PROBLEM, tmp_path).students]
    assert ([s.score for s in results.students], results.not_submitted) == ([4, 3.5], (CY,))


def test_threads_may_share_a_grader():
    every = [work(Person(str(n)), u1=0.03 * (n % 8), stress1=1500.0 * (n % 5)) for n in range(80)]
    with ThreadPoolExecutor(8) as threads:
        together = list(threads.map(StudentGrader(grader.load(PROBLEM)).grade, every))
    assert together == list(map(StudentGrader(grader.load(PROBLEM)).grade, every))


def test_a_self_check_takes_a_submission_or_bytes():
    checker = SelfChecker(grader.load(PROBLEM))
    assert checker.check(typed(stress2=6000.0), ANN).student.score == 3.5
    submission = checker.read(b"Student ID,999\nquestion,answer\nu1,0.12\n", "mine.csv", ANN)
    checked = checker.check(submission, ANN, "mine.csv")
    assert (checked.student.id, checked.student.score, checked.student.files) == ("1001", 1, ("mine.csv",))
    with pytest.raises(UnreadableFile) as refusal:
        checker.read(b"%PDF-1.4", "scan.pdf", ANN)
    assert "Fill in the handout's" in checker.unreadable(refusal.value, ANN, "scan.pdf").student.messages[0]


def test_a_workbook_can_be_had_without_the_model(tmp_path):
    assignment = replace(grader.load(PROBLEM), self_check="full")
    for with_model, points in ((True, 4), (False, 0)):
        (tmp_path / "answers.xlsx").write_bytes(answer_workbook(assignment, ANN, with_model=with_model))
        checked = grader.check(tmp_path / "answers.xlsx")
        assert (checked.name, checked.max_score) == (ANN.name, points)
