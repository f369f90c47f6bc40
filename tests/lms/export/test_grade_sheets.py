import json
from dataclasses import replace

import pytest

import grader
from grader.core.records import Person, ReviewItem
from grader.errors import GraderError
from grader.lms import LMS_NAMES, read_roster
from tests.invented_results import answer, results, student
from tests.lms.importers import IMPORTERS, table
from tests.lms.sample_class import (
    ARCHIVES,
    EVERY_ROSTER,
    IDS,
    MARKS,
    NAMES,
    PAT,
    ROSTERS,
    SAM_1,
    SAMPLES,
    ZOE,
    archive,
    author,
    edited,
    graded,
    roster,
    upload,
    written,
)

CELLS = {student_id: str(mark) for student_id, mark in MARKS.items()}
CANVAS, WORKSHEET = "canvas_gradebook.csv", "moodle_grading_worksheet.csv"
every_roster = pytest.mark.parametrize(("lms", "name"), EVERY_ROSTER)


def scoring(score, out_of=10, student_id=PAT, **fields):
    return student(student_id, [answer(score=score, max_score=out_of)], name=NAMES.get(student_id, "Kim"), **fields)


@pytest.fixture
def export(tmp_path):
    """Gives the file and the warnings."""

    def run(marks, lms, class_list=None, column=None):
        out = tmp_path / "out" / "grades.csv"
        warnings = grader.export(marks, lms, out, roster=class_list and SAMPLES / class_list, column=column)
        return out.read_bytes(), "\n".join(warnings)

    return run


@every_roster
@pytest.mark.parametrize("graded_with", ["it", "nothing", "another"])
def test_from_the_archive_each_mark_reaches_its_student(export, lms, name, graded_with):
    other = ROSTERS["blackboard" if lms == "canvas" else "canvas"][0]
    class_list = {"it": roster(name), "nothing": None, "another": roster(other)}[graded_with]
    data, warnings = export(graded(archive(ARCHIVES[lms][0]), class_list), lms, name)
    assert IMPORTERS[lms](data) == CELLS
    assert "Left out" not in warnings
    assert "another assignment" not in warnings


@every_roster
def test_with_no_ids_at_all_a_namesake_is_placed_by_key_or_left_out(export, lms, name):
    data, warnings = export(graded(archive(ARCHIVES[lms][0], dict.fromkeys(IDS, "")), None), lms, name)
    if roster(name).people[0].lms_key:
        assert IMPORTERS[lms](data) == CELLS
    else:
        assert IMPORTERS[lms](data) == {key: cell for key, cell in CELLS.items() if NAMES[key] != "Sam Sample"}
        assert "Left out" in warnings


@every_roster
def test_an_id_copied_from_an_absent_friend_does_not_give_the_friend_the_mark(export, lms, name):
    uploads = [each for each in archive(ARCHIVES[lms][0], {PAT: ZOE}) if author(each.file) != ZOE]
    uploads = [
        upload(each.file, ZOE, NAMES[PAT]) if author(each.file) == PAT and each.claims else each for each in uploads
    ]
    data, warnings = export(graded(uploads, None), lms, name)
    assert IMPORTERS[lms](data).items() <= CELLS.items()
    assert ZOE not in IMPORTERS[lms](data)
    assert "Pat Placeholder" in warnings


@every_roster
def test_only_graded_students_are_written_and_the_rest_are_named(export, lms, name):
    data, warnings = export(results(scoring(7), scoring(9, student_id="9999999")), lms, name)
    assert IMPORTERS[lms](data) == {PAT: "7"}
    assert "9999999" in warnings
    assert ZOE in warnings


@every_roster
def test_an_id_under_a_strange_name_is_pointed_out(export, lms, name):
    data, warnings = export(results(scoring(7, person=Person(PAT, "Kim Invented"))), lms, name)
    assert IMPORTERS[lms](data) == {PAT: "7"}
    assert "Kim Invented" in warnings


@pytest.mark.parametrize("lms", ROSTERS)
@pytest.mark.parametrize(("score", "out_of", "cell"), [(5.5, 7, "7.86"), (7, 7, "10"), (1, 16, "0.63"), (12, 10, "10")])
def test_marks_are_scaled_to_the_column(export, lms, score, out_of, cell):
    data, warnings = export(results(scoring(score, out_of)), lms, ROSTERS[lms][0])
    assert IMPORTERS[lms](data) == {PAT: cell}
    assert ("scaled" if score <= out_of else "Cut") in warnings


@every_roster
def test_an_excused_student_never_gets_a_number(export, lms, name):
    data, warnings = export(results(scoring(0, excused=True), scoring(9, student_id=ZOE)), lms, name)
    assert IMPORTERS[lms](data) == {ZOE: "9"} | ({PAT: "EX"} if lms == "canvas" else {})
    assert lms == "canvas" or "cannot excuse" in warnings


@pytest.mark.parametrize("lms", LMS_NAMES)
def test_pending_marks_are_warned_of(export, lms):
    waiting = student(answers=[answer(), answer("why", 0, verdict="manual")])
    assert "pending" in export(results(waiting), lms, ROSTERS.get(lms, [None])[0])[1]


@pytest.mark.parametrize("lms", ROSTERS)
def test_a_sheet_needs_the_lms_own_export_of_this_course(export, tmp_path, lms):
    for class_list, marks, message in [
        (None, scoring(7), "--roster"),
        (written(tmp_path, f"id,name\n{PAT},Pat Placeholder\n"), scoring(7), "plain list"),
        (ROSTERS[lms][0], scoring(7, student_id="9999999"), "none of the graded students"),
    ]:
        with pytest.raises(GraderError, match=message):
            export(results(marks), lms, class_list)
    assert not (tmp_path / "out").exists()


def test_unusable_calls(tmp_path):
    copy = edited(tmp_path, CANVAS)
    for marks, lms, out, message in [
        (results(scoring(7)), "canvas", copy, "holds the roster"),
        (results(scoring(7)), "canvas", tmp_path, "cannot be written"),
        (results(scoring(7)), "sakai", tmp_path / "a.csv", "one of canvas"),
        (results(), "csv", tmp_path / "a.csv", "no graded student"),
    ]:
        with pytest.raises(GraderError, match=message):
            grader.export(marks, lms, out, roster=copy)


@pytest.mark.parametrize(("lms", "name"), [pair for pair in EVERY_ROSTER if pair[1] != WORKSHEET])
def test_a_column_is_named_as_a_person_would(export, lms, name):
    marks = replace(results(scoring(7)), assignment="trusses", title="Trusses")
    for column in ("HW 2", "hw2", "Homework #02", "homework two"):
        assert IMPORTERS[lms](export(marks, lms, name, column)[0]) == {PAT: "7"}
    for column in (None, "HW", "HW 21", "Total"):
        with pytest.raises(GraderError, match=r"--column with one of these:\n  HW 1\n  HW 2$"):
            export(marks, lms, name, column)


@pytest.mark.parametrize(
    ("lms", "name", "column"),
    [
        ("moodle", "moodle_gradebook.csv", "Assignment: HW 2"),
        ("brightspace", "brightspace_gradebook.csv", "HW 2 Points Grade"),
        ("blackboard", "blackboard_gradebook.csv", "HW 2 [Total Pts: 10 Score]"),
    ],
)
def test_a_column_is_named_by_part_of_its_header(export, lms, name, column):
    header = export(results(scoring(7)), lms, name, column)[0].splitlines()[0]
    assert b"HW 2" in header
    assert b"HW 1" not in header


def test_a_translated_blind_worksheet(export, tmp_path):
    header = "Identifier,Status,Grade,Maximum grade,Last modified (grade)"
    blind = written(tmp_path, f"{header}\nTeilnehmer/in 7302,Submitted,,10.00,-\n")
    marks = graded([upload("Teilnehmerin_7302_assignsubmission_file/a.csv")], None)
    assert table(export(marks, "moodle", blind)[0])[1][0]["Grade"] == CELLS[PAT]


def test_a_teams_number_is_no_participants_in_a_blind_worksheet(export, tmp_path):
    rows = "".join(f"Participant {key},Submitted,,10.00,-\n" for key in (7301, 7302))
    blind = written(tmp_path, f"Identifier,Status,Grade,Maximum grade,Last modified (grade)\n{rows}")
    uploads = [upload(f"{folder}_assignsubmission_file/a.csv") for folder in ("Team A_7301", "Participant_7302")]
    assert IMPORTERS["moodle"](export(graded(uploads, None), "moodle", blind)[0]) == {PAT: CELLS[PAT]}


def test_two_columns_of_one_title_are_told_apart_by_header(export, tmp_path):
    path = edited(tmp_path, CANVAS, ("HW 1", "HW 2"))
    with pytest.raises(GraderError, match=r"HW 2 \(501\)\n  HW 2 \(502\)"):
        export(results(scoring(7)), "canvas", path)
    assert IMPORTERS["canvas"](export(results(scoring(7)), "canvas", path, "HW 2 (502)")[0]) == {PAT: "7"}


def test_the_only_column_is_taken_unless_it_has_another_assignments_number(export, tmp_path):
    def only(title):
        return written(tmp_path, f"Student,ID,SIS User ID,SIS Login ID,Section,{title} (502)\nPat,4102,{PAT},pat,A,\n")

    assert '"Trusses"' in export(results(scoring(7)), "canvas", only("Trusses"))[1]
    with pytest.raises(GraderError, match="--column"):
        export(results(scoring(7)), "canvas", only("HW 1"))


@pytest.mark.parametrize(("cell", "expected"), [("EX", {PAT: "EX", ZOE: "9"}), ("N/A", {ZOE: "9"})])
def test_canvas_keeps_an_excusal_and_skips_the_unassigned(export, tmp_path, cell, expected):
    path = edited(tmp_path, CANVAS, ("A,7.00,,", f"A,7.00,{cell},"))
    assert IMPORTERS["canvas"](export(results(scoring(7), scoring(9, student_id=ZOE)), "canvas", path)[0]) == expected


def test_canvas_header_that_would_be_dropped(export, tmp_path):
    path = edited(tmp_path, CANVAS, ("HW 2", "Final Grade essay"))
    data, warnings = export(results(scoring(7)), "canvas", path, "final grade essay")
    assert IMPORTERS["canvas"](data) == {PAT: "7"}
    assert "silently drops" in warnings


@pytest.mark.parametrize(
    "text",
    [
        f"Student;ID;SIS User ID;Section;HW 2 (502)\n    Points Possible;;;;12,50\nPlaceholder, Pat;4102;{PAT};A;\n",
        "LastName,FirstName,ID,SIS User ID,SIS Login ID,Integration ID,Section,Notes,HW 2 (502)\n"
        f"    Points Possible,,,,,,,,12.50\nPlaceholder,Pat,4102,{PAT},pat,i7,A,,\n",
    ],
)
def test_other_shapes_of_canvas_export(export, tmp_path, text):
    assert IMPORTERS["canvas"](export(results(scoring(7)), "canvas", written(tmp_path, text))[0]) == {PAT: "8.75"}


def test_moodle_comments_keep_a_persons_words_and_replace_our_own(export, tmp_path):
    first, warnings = export(results(scoring(7, student_id=SAM_1, comment="<b> is no bar")), "moodle", WORKSHEET)
    (row,) = table(first)[1]
    assert row["Feedback comments"].endswith("7 out of 10. &lt;b&gt; is no bar")
    assert row["Last modified (grade)"] == "Thursday, 12 March 2026, 10:20 AM"
    assert "stale" in warnings
    second, _ = export(results(scoring(8, student_id=SAM_1)), "moodle", written(tmp_path, first.decode()))
    assert table(second)[1][0]["Feedback comments"] == "Check units, then resubmit. Marked automatically: 8 out of 10."


def test_moodle_traps_are_warned_of(export, tmp_path):
    assert "locked" in export(results(scoring(7)), "moodle", edited(tmp_path, WORKSHEET, (",Yes,", ",No,")))[1]
    assert "mark of 0" in export(results(scoring(0)), "moodle", WORKSHEET)[1]
    assert "no maximum" in export(results(scoring(7)), "moodle", "moodle_gradebook.csv")[1]
    elsewhere = edited(tmp_path, WORKSHEET, ("Participant 73", "Participant 64"))
    assert "another assignment" in export(graded(archive(ARCHIVES["moodle"][0]), None), "moodle", elsewhere)[1]


def test_a_german_worksheet(export, tmp_path):
    header = (
        "ID,Vollständiger Name,ID-Nummer,Status,Bewertung,Bestwertung,Bewertung kann geändert werden,"
        "Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung),Feedback als Kommentar"
    )
    row = f'Teilnehmer/in7302,Pat Placeholder,{PAT},Abgegeben,"4,00","20,00",Ja,-,"Freitag, 13. März 2026, 21:30",'
    data, warnings = export(results(scoring(7.25)), "moodle", written(tmp_path, f"{header}\n{row}\n"))
    titles, (cells,) = table(data)
    assert (",".join(titles), cells["ID"], cells["Bewertung"]) == (header, "Teilnehmer/in7302", "14.5")
    assert "cannot read the date" in warnings


@pytest.mark.parametrize("graded_with", [None, "blind", "moodle_gradebook.csv"])
@pytest.mark.parametrize("revealed", [False, True])
def test_moodle_blind_marking(export, tmp_path, graded_with, revealed):
    rows = "".join(f"Participant {7301 + n},Submitted,,10.00,-\n" for n in range(5))
    blind = written(tmp_path, f"Identifier,Status,Grade,Maximum grade,Last modified (grade)\n{rows}")
    uploads = [upload(f"Participant_{7301 + n}_assignsubmission_file/a.csv", each) for n, each in enumerate(IDS)]
    marks = graded(uploads, graded_with and read_roster(blind if graded_with == "blind" else SAMPLES / graded_with))
    assert IMPORTERS["moodle"](export(marks, "moodle", WORKSHEET if revealed else blind)[0]) == CELLS


def test_blackboard_feedback_goes_with_a_single_column(export, tmp_path):
    text = (
        "Last Name,First Name,Username,Student ID,HW 2 [Total Pts: 10] |900102,Grading Notes,Notes Format,"
        f"Feedback to Learner,Feedback Format\nPlaceholder,Pat,pat_placeholder,{PAT},,Seen,SMART_TEXT,,\n"
    )
    data, _ = export(results(scoring(7)), "blackboard", written(tmp_path, text))
    assert IMPORTERS["blackboard"](data) == {PAT: "7"}
    assert list(table(data)[1][0].values())[-4:] == [
        "Seen",
        "SMART_TEXT",
        "Marked automatically: 7 out of 10.",
        "SMART_TEXT",
    ]


def test_brightspace_uses_the_key_that_everyone_has(export, tmp_path):
    path = edited(tmp_path, "brightspace_gradebook.csv", (f"#{PAT}", "#"), ("MaxPoints:10", "MaxPoints:20 Weight:5"))
    marks = graded(archive(ARCHIVES["brightspace"][0]), read_roster(path))
    assert IMPORTERS["brightspace"](export(marks, "brightspace", path)[0])[PAT] == "14.5"


def test_brightspace_leaves_out_a_student_with_no_key(export, tmp_path):
    path = edited(tmp_path, "brightspace_gradebook.csv", (f"#{PAT},#pat_placeholder", "#,#"))
    data, warnings = export(graded(archive(ARCHIVES["brightspace"][0]), read_roster(path)), "brightspace", path)
    assert IMPORTERS["brightspace"](data) == {key: cell for key, cell in CELLS.items() if key != PAT}
    assert "Pat Placeholder" in warnings


def test_gradescope(export):
    one = student(answers=[answer("u2", 1), answer("P2", 0.5, feedback="Check the sign.")])
    document = json.loads(export(results(one), "gradescope")[0])
    assert document["score"] == 1.5
    assert [(test["name"], test["score"], test["status"], test["output"]) for test in document["tests"]] == [
        ("bar u2", 1, "passed", ""),
        ("bar P2", 0.5, "failed", "Check the sign."),
    ]
    data, warnings = export(results(one, scoring(9, student_id=ZOE)), "gradescope")
    assert json.loads(data)["students"][PAT] == document
    assert "one student's results at a time" in warnings


def test_plain_csv_keeps_text_as_text(export):
    data, _ = export(results(student(name="=1+1", late=True), scoring(9, student_id=ZOE, excused=True)), "csv")
    assert [list(row.values()) for row in table(data)[1]] == [
        [PAT, "'=1+1", "1", "1", "yes", ""],
        [ZOE, "Zoë Exámple", "", "10", "", "yes"],
    ]


def test_moodle_is_sent_no_online_text_and_no_backslash_before_a_quotation_mark(export, tmp_path):
    header = "Identifier,Full name,ID number,Grade,Maximum grade,Last modified (submission),Online text,"
    row = f'Participant 7302,Pat Placeholder,{PAT},,10,-,"""C:\\hw2\\""",-,"see ""a\\"""'
    path = written(tmp_path, f"{header}Last modified (grade),Feedback comments\n{row}\n")
    data, _ = export(results(scoring(7, comment="Saved in C:\\")), "moodle", path)
    assert IMPORTERS["moodle"](data) == {PAT: "7"}
    assert b"Online text" not in data
    assert b'\\"' not in data


def test_a_comment_is_on_the_columns_scale(export, tmp_path):
    path = edited(tmp_path, WORKSHEET, ("10.00", "30.00"))
    (row,) = table(export(results(scoring(8, penalty=2)), "moodle", path)[0])[1]
    assert (row["Grade"], row["Feedback comments"]) == ("24", "Marked automatically: 24 out of 30. Late penalty: 6.")


@pytest.mark.parametrize(
    ("score", "had", "warned"), [(7, "", True), (7, "10.00", True), (10, "", False), (7, "4", False)]
)
def test_canvas_may_drop_partial_marks(export, tmp_path, score, had, warned):
    path = edited(tmp_path, CANVAS, ("A,9.50,,", f"A,9.50,{had},"))
    assert ("Complete/Incomplete" in export(results(scoring(score)), "canvas", path)[1]) == warned


def test_gradescope_tells_the_student_why_a_file_was_not_marked(export):
    review = (ReviewItem("scan.pdf", "This is a PDF."),)
    nothing, some = (json.loads(export(results(*own, review=review), "gradescope")[0]) for own in ([], [scoring(7)]))
    assert (nothing["score"], some["score"]) == (0, 7)
    assert "scan.pdf: This is a PDF." in nothing["output"]
    assert "scan.pdf: This is a PDF." in some["output"]


def test_gradescope_gets_one_result_for_a_team(export):
    team = results(scoring(7, teammates=(ZOE,)), scoring(7, student_id=ZOE, teammates=(PAT,)))
    assert json.loads(export(team, "gradescope")[0])["score"] == 7
