import datetime

import pytest

from grader.sheets import UnreadableFile
from tests.sheets.invented_files import (
    ANSWERS,
    HEADER,
    ROWS,
    answers,
    book_of,
    clean_answers,
    outline,
    read_one,
    saved,
    text_file,
    workbook,
)

TABLE = [HEADER, *ROWS]
BAR_ROWS, TRUSS_ROWS = [row[1:] for row in ROWS[:3]], [row[1:] for row in ROWS[3:]]
FILLED_ONCE = [[row[0] if index in (0, 3) else "", *row[1:]] for index, row in enumerate(ROWS)]
LAYOUTS = {
    "titles": [["Homework 2"], ["Answer every question, with units"], [], *TABLE],
    "blank rows": [line for row in TABLE for line in (row, [], ["", " "])],
    "from C3": [[], [], *(["", "", *row] for row in TABLE)],
    "reversed columns": [row[::-1] for row in TABLE],
    "extra columns": [["#", *HEADER, "checked?"], *([str(n), *row, "yes"] for n, row in enumerate(ROWS, 1))],
    "blank columns": [[cell for own in row for cell in (own, "")] for row in TABLE],
    "capitals": [[cell.upper() for cell in HEADER], *([row[0].upper(), row[1].swapcase(), *row[2:]] for row in ROWS)],
    "padding": [[f" {cell}\xa0" for cell in row] for row in TABLE],
    "synonyms": [["Exercise", "Part", "Your answer:", "Units"], *ROWS],
    "more synonyms": [["Problem #", "Question_ID", "Value", "Unit (optional)"], *ROWS],
    "question and part": [["Question", "Part", "Result", "Unit"], *ROWS],
    "German": [["Aufgabe", "Frage", "Antwort", "Einheit"], *ROWS],
    "filled once": [HEADER, *FILLED_ONCE],
    "ditto marks": [HEADER, *([row[0] or '"', *row[1:]] for row in FILLED_ONCE)],
    "header repeated": [HEADER, *ROWS[:3], [], HEADER, *ROWS[3:]],
    "problem titles": [HEADER, *([{"bar": "Heated bar", "truss": "Problem 2"}[row[0]], *row[1:]] for row in ROWS)],
    "problem on its own row": [
        HEADER,
        ["bar"],
        *(["", *r] for r in BAR_ROWS),
        ["truss"],
        *(["", *r] for r in TRUSS_ROWS),
    ],
    "a table per problem": [["Heated bar"], HEADER[1:], *BAR_ROWS, [], ["Problem 2"], HEADER[1:], *TRUSS_ROWS],
    "qualified ids": [HEADER[1:], *([f"{row[0]}.{row[1]}", *row[2:]] for row in ROWS)],
    "side by side": [[*HEADER, "", *HEADER], [*ROWS[0], "", *ROWS[3]], [*ROWS[1], "", *ROWS[4]], ROWS[2]],
    "no header": ROWS,
    "working below": [*TABLE, [], ["", "", "EA/L", "2e7"], ["Thank you!"]],
    "unanswered": [*TABLE, ["truss", "idle", "", ""]],
    "all in column A": [[";".join(row)] for row in TABLE],
}


@pytest.mark.parametrize("write", [text_file, workbook])
@pytest.mark.parametrize("name", LAYOUTS)
def test_an_ordinary_layout_reads_as_the_clean_one(name, write):
    assert clean_answers(write(LAYOUTS[name])) == ANSWERS


def test_merged_problem_cells():
    book = book_of(TABLE)
    book.active.merge_cells("A2:A4")
    book.active.merge_cells("A5:A6")
    assert clean_answers(saved(book)) == ANSWERS


def test_an_answer_is_located_by_sheet_and_cell():
    assert read_one(workbook({"Mine": LAYOUTS["from C3"]})).entries[1].where == "Mine!E5"


@pytest.mark.parametrize(
    ("label", "unit"),
    [("p2", ""), ("P_2", ""), ("P₂", ""), ("P 2", ""), ("Ｐ２", ""), ("P2 =", ""), ("P2\u200b", ""), ("P2 (kN)", " kN"),
     ("P2 [kN]", " kN"), ("P2 (2 points)", ""), ("Force in element 2", ""), ("P2: the force", ""), ("b) P2", "")],
)  # fmt: skip
def test_spellings_of_a_question_id(label, unit):
    assert clean_answers(text_file([["question", "answer"], [label, "15"]])) == {"bar P2": "15" + unit}


def test_ids_that_differ_only_in_case_stay_apart():
    assert clean_answers("question,answer\nK,1\nk,2\n", outline(p=["k", "K"])) == {"p K": "1", "p k": "2"}


def test_a_unit_in_the_header_yields_to_the_unit_column():
    text = "question,answer (kN),unit\nP2,15,\nR1,400,N\n"
    assert clean_answers(text) == {"bar P2": "15 kN", "truss R1": "400 N"}


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("bar,stat2,C", ["B3", '"stat2"', 'nearest is "state2"', "not marked"]),
        ("trus,R1,4", ["A3", '"trus"', 'nearest is "truss"']),
        ("bar,R1,4", ["B3", "There is one in truss"]),
        ("bar,,4", ["C3", "no question id"]),
        ("bar,u2,,0.5", ["D3", "belongs in column C"]),
    ],
)
def test_an_answer_that_cannot_be_placed_is_reported(row, words):
    submission = read_one(f"problem,question,answer,unit\nbar,P2,15\n{row}\n")
    (notice,) = submission.notices
    assert answers(submission) == {"bar P2": "15"}
    assert [word for word in words if word not in notice] == []


def test_an_id_that_two_problems_have_is_not_guessed():
    submission = read_one("question,answer\nu2,0.5\n")
    assert submission.entries == ()
    assert "bar or truss" in submission.notices[0]


def test_both_answers_to_one_question_are_kept_for_the_marker():
    submission = read_one("question,answer\nP2,15\np2,-15\n")
    assert [(entry.cell, entry.where) for entry in submission.entries] == [("15", "B2"), ("-15", "B3")]


def test_a_flood_of_unknown_ids_is_counted():
    notices = read_one("question,answer\nP2,15\n" + "".join(f"x{n},1\n" for n in range(1025))).notices
    assert (len(notices), notices[-1]) == (26, "1,000 more rows were not read either.")


def test_reading_that_stops_in_a_sheet_of_data_says_so():
    submission = read_one("question,answer\nP2,15\n" + "x,1\n" * 21_000)
    assert answers(submission) == {"bar P2": "15"}
    assert "Reading stopped" in submission.notices[0]


def test_labels_that_a_spreadsheet_turned_into_dates_and_numbers():
    rows = [["question", "answer"], [datetime.date(2026, 1, 2), "a"], [3.1, "b"], [3.2, "c"], [3.1, "d"], [4, "e"]]
    found = clean_answers(workbook(rows), outline(p=["1-2", "3.1", "3.2", "3.10", "4"]))
    assert found == {"p 1-2": "a", "p 3.1": "b", "p 3.2": "c", "p 3.10": "d", "p 4": "e"}


@pytest.mark.parametrize("label", [datetime.date(2026, 1, 2), 3.1])
def test_a_mangled_label_that_fits_two_questions_is_reported(label):
    submission = read_one(workbook([["question", "answer"], [label, "a"]]), outline(p=["1-2", "2-1", "3.1", "3.10"]))
    assert submission.entries == ()
    assert "Sheet1!A2" in submission.notices[0]


def test_a_stray_cell_in_the_last_row_and_column():
    book = book_of(TABLE)
    book.active["XFD1048576"] = "oops"
    assert clean_answers(saved(book)) == ANSWERS


def test_a_million_rows_of_separators_above_a_stray_cell():
    assert clean_answers(text_file(TABLE) + b",,,\n" * 1_048_000 + b",,,x\r\n") == ANSWERS


def test_scratch_sheets_before_the_answers():
    scratch = [["E", 2e11], ["A", 1e-4], ["K", 2e7], ["F", 10], ["L", 2]]
    submission = read_one(workbook({"Sheet1": scratch, "Empty": [], "Sheet3": TABLE}))
    assert answers(submission) == ANSWERS


def test_a_draft_does_not_count_but_is_mentioned():
    submission = read_one(workbook({"Draft": [HEADER, ["bar", "u2", "9"]], "Final": TABLE}))
    assert answers(submission) == ANSWERS
    assert submission.notices == ('The sheet "Draft" has other values for u2. They were not marked.',)


@pytest.mark.parametrize("names", [("bar", "truss"), ("Problem 1", "Problem 2"), ("Heated Bar", "Q2")])
def test_a_sheet_per_problem(names):
    sheets = dict(zip(names, ([HEADER[1:], *BAR_ROWS], [HEADER[1:], *TRUSS_ROWS]), strict=True))
    assert clean_answers(workbook(sheets)) == ANSWERS


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_a_hidden_sheet_does_not_beat_a_visible_one(state):
    book = book_of({"First": [HEADER, ["bar", "u2", "9"]], "Second": TABLE})
    book["First"].sheet_state, book.active = state, 1
    submission = read_one(saved(book))
    assert answers(submission) == ANSWERS
    assert 'hidden sheet "First"' in submission.notices[0]


def test_a_hidden_sheet_is_read_where_no_other_has_answers():
    book = book_of({"Cover": [["Homework 2"]], "Mine": TABLE})
    book["Mine"].sheet_state = "hidden"
    submission = read_one(saved(book))
    assert answers(submission) == ANSWERS
    assert 'hidden sheet "Mine"' in submission.notices[0]


def test_a_sheet_with_answers_in_no_known_layout_is_not_passed_over_in_silence():
    odd = [["My answers"], ["sag", 1.25], ["R1", 38, 40]]
    submission = read_one(workbook({"bar": [HEADER[1:], *BAR_ROWS], "truss": odd}))
    assert '"truss"' in submission.notices[0]


@pytest.mark.parametrize("text", ["Dear professor,\nI was ill.\n", "x,y\n1,2\n3,4\n"])
def test_a_file_without_answers_is_refused_with_what_is_needed(text):
    with pytest.raises(UnreadableFile, match='"question" and "answer"'):
        read_one(text)


def test_a_column_for_tension_or_compression():
    assert clean_answers("question,answer,unit,T/C\nP2,15,kN,C\nR1,4,N,") == {"bar P2": "15 C kN", "truss R1": "4 N"}


def test_an_id_on_the_right_of_the_header():
    assert read_one("question,answer,,Student ID,0012\nP2,15").student_id == "0012"


def test_a_row_with_another_separator_is_reported():
    (notice,) = read_one("question,answer\nR1,4\nP2;15").notices
    assert notice.startswith('A3: "P2;15" has its id and its answer in one cell')
