from itertools import zip_longest

import pytest

from grader.sheets import OutlineQuestion
from tests.sheets.bracket import WRITERS, marked, rows_of, submitted
from tests.sheets.invented_files import clean_answers, outline, read_one, text_file, workbook

TABLES = [
    ("u2 v2", "Node|u (mm)|v (mm) / 1|0|0 / 2|-0.8|-3.15 / 3|0|0"),
    ("u2 v2", "Joint no.|u_x|u_y / |m|m / 2|-0.0008|-0.00315"),
    ("u2 v2", "Node|u/m|v [×10^-3 m] / Node 2|-0.0008|-3.15"),
    ("u2 v2", "|u|v / Node 1|0|0 / Node 2|-0.8|-3.15"),
    ("u2 v2", "Node|dx|dir|dy|dir / 2|0.8|left|3.15|down"),
    ("u2 v2 Rx3 Ry3", "Node|Displacement (m)||Reaction (N) / |x|y|x|y / 2|-0.0008|-0.00315 / 3|0|0|-16000|12000"),
    ("u2 v2", "Joint|Horizontal displacement|Vertical deflection / 2|-0.8|-3.15"),
    ("v2 Rx1", "Node|Deflection|Reaction / 1|0|16 / 2|-3.15|"),
    ("F1 F2 state1", "Member|Force (kN)|T/C / 1|16|C / 2|20|T"),
    ("F1 F2 state1", "Member|Force / 1|16 (C) / 2|20 (T)"),
    ("F1 F2 s2", "Element|L (m)|E (GPa)|Axial force N (kN)|σ (MPa) / 1|4|200|-16|-40 / 2|5|200|20|50"),
    ("F1 F2", "Bar|F|Unit|Sense / 1-2|16000|N|Comp. / 2–3|20|kN|Tens."),
    ("F1 F2", "Member|Force|T/C / [-]|[N]|[-] / 1|16000|C / 2|20000|T"),
    ("F1 F2", "Member|N_i / ---|--- / M1|-16 / M2|20"),
    ("F1 F2", "Element|Internal axial force / Units|N / 1|-16000 / 2|20000"),
    ("u2 v2", "Node|Direction|Displacement (mm) / 2|x|-0.8 / 2|y|-3.15"),
    ("u2 v2", "Node|DOF|Value / 2|u|-0.8 / 2|v|-3.15"),
    ("F1 F2", "From|To|Force / 1|2|-16 / 2|3|20"),
    ("F1 F2", "Element|Node i|Node j|Force / 1|1|2|-16 / 2|3|2|20"),
    ("F1 F2", "Member|Tension (kN)|Compression (kN) / 1||16 / 2|20|"),
    ("F1 F2", "Member|Magnitude|Nature / 1|16|C / 2|20|T"),
    ("F1 F2", "Force|Member / -16|1 / 20|2"),
    ("F1 F2 s2", "Member|Quantity|Value|Unit / 1|Force|-16|kN / 2|Force|20|kN / |Stress|50|MPa"),
    ("F1 F2", "Member|Force||Member|Force / 1|-16||2|20"),
    ("F1 F2 u2", "Member|Force|Node|u / 1|-16|2|-0.8 / 2|20"),
    ("F1 F2 u2", "Member|Force / 1|-16 / 2|20 / Node|u / 2|-0.8"),
]
TITLED = [
    ("u2 v2", "Displacements / Node|x (m)|y (m)|u (mm)|v (mm) / 2|4|0|-0.8|-3.15"),
    ("F1 F2", "Member forces (N) / Member|Value / 1|-16000 / 2|20000"),
    ("F1 F2", "Member forces (N) / 1|-16000 / 2|20000"),
    ("F1 F2 Rx3 Ry3", "Forces (N)|||Reactions (kN) / Member|F||Support|x|y / 1|-16000||3|-16|12 / 2|20000"),
    ("F1 F2 u2", "question|answer / u2|-0.8 /  / Member|Force / 1|-16 / 2|20"),
    ("F1 F2 u2", "question|answer||Member|Force / u2|-0.8||1|-16 / |||2|20"),
    ("F1 F2", "question|answer||Member|Force (N) / F1|-16||1|-16000.2 / F2|20||2|20000"),
    ("F1 F2", "Member|Question|Answer / 1|F1|-16 / 2|F2|20"),
]


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize(("questions", "text"), TABLES + TITLED)
def test_a_table_is_read_through_what_each_question_asks(questions, text, write):
    assert marked(write(rows_of(text)), questions) == ({}, [])


@pytest.mark.parametrize(("questions", "text"), TABLES)
def test_a_table_may_run_across(questions, text):
    turned = list(zip_longest(*rows_of(text), fillvalue=""))
    assert marked(text_file(turned), questions) == ({}, [])


def test_a_wrong_value_in_a_table_is_wrong():
    assert marked(text_file(rows_of("Member|Force|T/C / 1|16|T / 2|20|T")), "F1 F2") == ({"F1": "wrong"}, [])


@pytest.mark.parametrize(
    "text", ["Member|Force / 1|-16 / tie|20", "Member|Force|Other / 1|-16| / 2||20", "Member|Force / 1|-16 / 7|20"]
)
def test_a_cell_that_may_hold_a_missing_answer_is_reported(text):
    verdicts, (message,) = marked(text_file(rows_of(text)), "F1 F2")
    assert verdicts == {"F2": "missing"}
    assert "answers to F2 in cells that were not read" in message


def test_working_that_differs_from_the_answer_is_mentioned_and_not_marked():
    sheets = {"Answers": rows_of("question|answer / F1|-16"), "Sheet2": rows_of("Member|Force / 1|-9")}
    assert marked(workbook(sheets), "F1") == ({}, ['The sheet "Sheet2" has other values for F1. They were not marked.'])


@pytest.mark.parametrize(
    "text",
    [
        "Student ID|Member|Force / 1001|1|-16 / 1002|1|-9",
        "Student ID|1001 / Member|Force / 1|-16 /  / Student ID|1002 / Member|Force / 1|-9",
    ],
)
def test_several_students_tables_stay_apart(text):
    students = submitted(text_file(rows_of(text)), "F1")
    assert [(s.student_id, [e.cell for e in s.entries]) for s in students] == [("1001", ["-16"]), ("1002", ["-9"])]


TEMPERATURE = OutlineQuestion("hot", subject=("node", "B"), headings=("T", "temperature"), unit="°C")
TWO_PROBLEMS = outline(wall=[TEMPERATURE], fin=[TEMPERATURE])


def test_a_title_says_which_problem_a_table_answers():
    text = "Wall,,,Fin\nNode,T (K),,Node,Temperatures\nB,300,,B,25"
    assert clean_answers(text, TWO_PROBLEMS) == {"wall hot": "300 K", "fin hot": "25"}


def test_a_table_that_fits_two_problems_is_not_guessed():
    submission = read_one("question,answer\nwall hot,5\n\nNode,T\nB,300", TWO_PROBLEMS)
    assert len(submission.entries) == 1
    assert "B5" in submission.notices[0]
