import pickle
import random
from datetime import date

import openpyxl
import pytest

from grader.core.points import is_pending
from grader.core.records import Person
from grader.errors import GraderError
from grader.overrides.apply import Overrides, read_overrides
from grader.overrides.record import OverrideRow
from tests.invented_results import answer, student

QUESTIONS = {("bar", "u2"): 2.0, ("bar", "why"): 3.0, ("truss", "u2"): 1.0, ("truss", "P1"): 4.0}
HEADER = "student_id,problem,question,score,comment,action,file,name,student wrote\n"


def pat(student_id="0012345", **fields):
    """Has 2 + 0 + 0.5 + 4 = 6.5 of 10."""
    answers = [
        answer("u2", 2.0, max_score=2.0),
        answer("why", 0.0, max_score=3.0, verdict="manual", given="σ is the same"),
        answer("u2", 0.5, problem="truss"),
        answer("P1", 4.0, problem="truss", max_score=4.0),
    ]
    return student(student_id, answers, **fields)


@pytest.fixture
def read(tmp_path):
    def read(rows, header=HEADER, encoding="utf-8"):
        path = tmp_path / "marks.csv"
        path.write_text(header + rows, encoding=encoding)
        return read_overrides(path, QUESTIONS, variants=8)

    return read


def test_no_overrides_change_nothing(read):
    for overrides in (Overrides(), read(""), read("0012345,bar,why\n,,,,,,scan.csv\n")):
        assert not overrides
        assert overrides.apply(pat(), 0) == pat()
        assert overrides.unused([pat()]) == []


def test_a_manual_mark_is_kept_apart_from_the_automatic_one(read):
    overrides = pickle.loads(pickle.dumps(read("0012345,bar,why,2.5,Nearly.\n")))
    marked = overrides.apply(pat(), 0)
    assert overrides
    assert marked.answers[1] == pat().answers[1]._replace(score=2.5, auto_score=0.0, comment="Nearly.")
    assert [(each.score, each.max_score) for each in marked.problems] == [(4.5, 5), (4.5, 5)]
    assert (marked.score, marked.max_score, marked.auto_score) == (9, 10, None)
    assert overrides.apply(pat("0054321"), 0) == pat("0054321")


@pytest.mark.parametrize(("row", "pending"), [("0012345,bar,why,0", False), ("0012345,bar,why,,Hm.", True)])
def test_a_zero_is_a_mark_and_a_comment_is_not(read, row, pending):
    assert is_pending(read(row).apply(pat(), 0).answers[1]) == pending


def test_the_late_penalty_is_a_share_of_the_final_marks_unless_waived(read):
    late = read("0012345,bar,why,1.5\n").apply(pat(late=True), 0.25)
    assert (late.score, late.penalty) == (6, 2)
    waived = read("0012345,,,,,waive late\n").apply(pat(late=True), 0.25)
    assert (waived.score, waived.penalty, waived.late) == (6.5, 0, True)


def test_a_half_rounds_up():
    assert Overrides().apply(student(answers=[answer(score=0.125)]), 0).score == 0.13


def test_a_changed_total_is_final(read):
    marked = read("0012345,,,9,Paper copy.\n").apply(pat(), 0.5)
    assert (marked.score, marked.auto_score, marked.comment) == (9, 3.25, "Paper copy.")


@pytest.mark.parametrize(
    ("rows", "marks"),
    [(",truss,P1,,,drop\n0012345,truss,P1,3\n", (2.5, 6)), (",truss,,,,Drop\n", (2, 5)), ("all,,why,,,drop", (6.5, 7))],
)
def test_a_dropped_question_leaves_score_and_maximum(read, rows, marks):
    marked = read(rows).apply(pat(), 0)
    assert (marked.score, marked.max_score) == marks


@pytest.mark.parametrize(
    ("rows", "scores"),
    [
        ("0012345,bar,,3.5", [2, 1.5, 0.5, 4]),
        ("0012345,truss,,2.25", [2, 0, 0.25, 2]),
        ("everyone,truss,,100%", [2, 0, 1, 4]),
        ("0012345,truss,u2,0\neveryone,truss,,5", [2, 0, 0, 4]),
        ("0012345,truss,,0\neveryone,truss,u2,1", [2, 0, 0, 0]),
        ("0012345,truss,,1\n,truss,P1,,,drop", [2, 0, 1, 0]),
    ],
)
def test_a_mark_for_a_whole_problem_is_shared_among_its_questions(read, rows, scores):
    marked = read(rows).apply(pat(), 0)
    assert [each.score for each in marked.answers] == scores
    assert [each.score for each in marked.problems] == [sum(scores[:2]), sum(scores[2:])]
    assert all(new.auto_score in (None, old.score) for new, old in zip(marked.answers, pat().answers, strict=True))


def test_a_mark_for_a_whole_problem_leaves_none_of_it_waiting(read):
    marked = read("0012345,bar,,2,Seen on paper.").apply(pat(), 0)
    assert not any(map(is_pending, marked.answers))
    assert marked.comment == "bar: Seen on paper."


@pytest.mark.parametrize("action", ["variant 7", "Variant7", '"waive late, variant #7"'])
def test_another_variant(read, action):
    overrides = read(f"12345,,,,,{action}")
    assert (overrides.variant_for(pat().person), overrides.variant_for(Person("7"))) == (7, None)


def test_a_row_may_name_a_team_and_a_members_own_row_wins(read):
    overrides = read('1002,bar,why,1\n"0012345, 1002",bar,why,3\n')
    assert [overrides.apply(pat(each), 0).score for each in ("0012345", "1002", "1003")] == [9.5, 7.5, 6.5]
    assert ["'1002'" in item.message for item in overrides.unused([pat()])] == [True, True]


def test_rows_in_memory_decide_as_a_sheet_does(read):
    row = OverrideRow("#0012345", problem="bar", question="why", score="2")
    assert Overrides.from_rows([row], QUESTIONS).apply(pat(), 0) == read("0012345,bar,why,2").apply(pat(), 0)
    with pytest.raises(GraderError, match="row 2: 11 is above the maximum"):
        Overrides.from_rows([row, OverrideRow("1", score="11")], QUESTIONS)


def test_a_students_own_mark_beats_the_one_for_everyone(read):
    overrides = read("0012345,truss,u2,0\nEveryone,truss,u2,1\n")
    assert [overrides.apply(each, 0).score for each in (pat(), pat("7"))] == [6, 7]


def test_a_student_called_all_is_not_everyone(read):
    overrides = read("all,truss,u2,1,1\n", "student_id,problem,question,max,score\n")
    assert [overrides.apply(each, 0).score for each in (pat("all"), pat("7"))] == [7, 6.5]


@pytest.mark.parametrize(
    ("header", "row"),
    [(HEADER, "0012345,,,,,Excused"), ("id,score\n", "0012345,EX"), ("Student,Excused\n", "0012345,yes\n7,no")],
)
def test_ways_to_excuse_a_student(read, header, row):
    overrides = read(row, header)
    assert [overrides.apply(each, 0).excused for each in (pat(), pat("7"))] == [True, False]


def test_someone_who_handed_in_nothing_can_be_excused_or_marked(read):
    overrides = read("1,,,,,excuse\n2,,,8\n3,truss,P1,4\n4,,,,Where is it?\neveryone,bar,u2,2\n")
    excused, with_total, with_mark, commented, other = (overrides.for_absent(Person(n)) for n in "12345")
    assert excused.excused
    assert (with_total.score, with_mark.score, with_mark.max_score) == (8, 6, 10)
    assert (commented, other) == (None, None)


def test_files_are_given_owners_or_ignored(read):
    overrides = read("0012345,,,,,,a.csv\n,,,,,ignore,b.csv\nIgnore,,,,,,c.csv\n,,,,Ask Sam.,,d.csv\n")
    assert overrides.owners == {"a.csv": "0012345", "b.csv": "ignore", "c.csv": "ignore"}
    assert overrides.unused([pat(files=("a.csv",))]) == []
    assert "row 2: no graded file is called 'a.csv'" in overrides.unused([pat()])[0].message
    assert ["c.csv" in item.message for item in overrides.unused([], ["a.csv", "b.csv"])] == [True]
    assert read("0012345,,,,,,pat.zip\n").unused([], ["pat.zip/work/a.csv"]) == []


@pytest.mark.parametrize(
    "typed", ["1.5", '"1,5"', " 1.50 ", "50%", "50 %", "1.5/3", "1.5 of 3", "1.5 pts", "１.５", "1.5E+00", "15e-1"]
)
def test_spellings_of_a_mark(read, typed):
    assert read(f"0012345,bar,why,{typed}\n").apply(pat(), 0).answers[1].score == 1.5


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "Marks for homework 2\n\nFeedback;MARK;Question;Student No.;Problem\nTrès bien;1,5;WHY;12345;Bar\n",
        "\tID\tQuestion\tPoints\tComments\tmy notes\n\n\t0012345\twhy\t1.5\tTrès bien\tcheck again\n",
    ],
)
def test_a_sheet_written_by_hand(read, text, encoding):
    marked = read(text, "", encoding).apply(pat(), 0).answers[1]
    assert (marked.score, marked.comment) == (1.5, "Très bien")


def test_a_workbook_with_numbers_for_ids_and_a_date_for_a_mark(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["some scratch work"])
    sheet = book.create_sheet("Marks")
    sheet.append(["student_id", "question", "score"])
    sheet.append([12345, "why", 2])
    book.save(tmp_path / "marks.xlsx")
    assert read_overrides(tmp_path / "marks.xlsx", QUESTIONS).apply(pat(), 0).score == 8.5
    sheet.append([12345, "P1", date(2026, 1, 2)])
    sheet.append([12346, "P1", "=1+1"])
    book.save(tmp_path / "marks.xlsx")
    with pytest.raises(GraderError, match=r"(?s)Marks!C3.*Marks!C4"):
        read_overrides(tmp_path / "marks.xlsx", QUESTIONS)


@pytest.mark.parametrize(
    ("row", "applies"),
    [
        ("PAT,,,9", True),
        ("pat@example.invalid,,,9", True),
        ("77,,,9,,,,Pat Placeholder", True),
        ("77,,,9", False),
        ('12345,,,9,,,,"Placeholder, Pat"', True),
        ("12345,,,9,,,,Sam Example", False),
        ("012345,,,9", False),
    ],
)
def test_other_keys_of_a_student_count_only_when_safe(read, row, applies):
    known = pat(person=Person("0012345", "Pat Placeholder", "canvas", "77", "pat", "pat@example.invalid"))
    overrides = read(row)
    assert overrides.apply(known, 0).score == (9 if applies else 6.5)
    assert len(overrides.unused([known])) == (0 if applies else 1)


def test_an_id_that_fits_two_students_stops_the_run_until_a_name_settles_it(read):
    twins = [pat("012"), pat("12", name="Sam Example")]
    with pytest.raises(GraderError, match="row 2: the id '12' fits 012 Pat Placeholder and 12 Sam Example"):
        read("12,,,9").unused(twins)
    settled = read("12,,,9,,,,Sam Example\n012,,,8,,,,Pat Placeholder")
    assert [settled.apply(each, 0).score for each in twins] == [8, 9]
    assert settled.unused(twins) == []


def test_a_name_that_is_not_the_ids_is_reported(read):
    (item,) = read("0012345,,,9,,,,Sam Example").unused([pat()])
    assert (item.file, item.kind, item.student) == ("marks.csv", "override", "0012345")
    assert "names Sam Example, but the id 0012345 belongs to Pat Placeholder" in item.message


def test_a_mark_for_a_text_that_has_changed_waits_again(read):
    stale = "0012345,bar,why,3,Good.,,,,an earlier text\n"
    assert read(stale).apply(pat(), 0) == pat()
    assert "bar why has changed since you marked it" in read(stale).unused([pat()])[0].message
    marked_again = read(stale + "0012345,bar,why,1,,,,,?  is the same\n")
    assert marked_again.apply(pat(), 0).answers[1].score == 1
    assert marked_again.unused([pat()]) == []


FAULTS = [
    ("1,bar,why,good", "D2: 'good' is not a mark. Type a number from 0 to 3."),
    ("1,bar,why,-1", "D2: '-1' is not a mark"),
    ("1,bar,why,nan", "D2: 'nan' is not a mark"),
    ("1,bar,why,1/2", "D2: '1/2' is not out of this row's maximum"),
    ("1,bar,why,3.5", "D2: 3.5 is above the maximum"),
    ("1,bar,why,1,5", "D2: is 1,5 one mark? Type it as 1.5."),
    ("1,,,11", "D2: 11 is above the maximum. Type a number from 0 to 10."),
    ("2,,,9\n,truss,P1,,,drop", "D2: without the dropped questions the maximum is 6"),
    ("1,bar,whyy,1", "C2: the assignment has no question 'whyy'. Did you mean 'why'?"),
    ("1,trus,P1,1", "B2: the assignment has no problem 'trus'. Did you mean 'truss'?"),
    ("1,,u2,1", "B2: several problems have a question u2"),
    ("1,bar,,6", "D2: 6 is above the maximum. Type a number from 0 to 5."),
    ("1,truss,,3\n,truss,P1,,,drop", "D2: without the dropped questions the maximum is 1"),
    ("1,bar,why,1e999", "D2: 1e999 is above the maximum"),
    ("1,,,,,variant 9", "F2: the assignment has no variant 9. Its variants are 1 to 8."),
    ("1,,,,,variant", "F2: 'variant' is not an action"),
    ("1,bar,,,,variant 2", "F2: 'variant 2' is for the whole assignment"),
    ("1,,,,,variant 2\n1,,,,,variant 3", "F3: row 2 gives them variant 2"),
    (",bar,why,1", "A2: whom is this row for?"),
    ("1,bar,why,1\n01,bar,why,2", "D3: 2 disagrees with the 1 in D2"),
    ("1,,,,,,a.csv\n,,,,,ignore,a.csv", "A3: row 2 decides otherwise for a.csv"),
    ("1,bar,why,,,drop", "A2: 'drop' removes the question for everyone"),
    ("1,bar,why,,,excuse", "F2: 'excuse' is for the whole assignment"),
    ("1,,,,,ignore", "F2: 'ignore' needs a file"),
    ("1,,,,,pardon", "F2: 'pardon' is not an action"),
    ("1,bar,why,1,a,,,,,b", "J2: 'b' has no heading"),
]


@pytest.mark.parametrize(("rows", "message"), FAULTS)
def test_an_unusable_row_is_refused_with_its_cell(read, rows, message):
    with pytest.raises(GraderError) as refusal:
        read(rows)
    assert message in str(refusal.value)


def test_all_faults_come_at_once(read):
    with pytest.raises(GraderError, match=r"(?s)marks\.csv.*D2.*C3.*F4"):
        read("1,bar,why,x\n1,bar,zzz,1\n1,,,,,zzz\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,bar,why,2\n", "no header row"),
        ("", "cannot be read"),
        ("overrides format 2\n" + HEADER, "newer grader"),
        ("id,question,punkte\n1,why,2\n", "C2: 'punkte' is not a known column"),
        ("id,question,score,mark\n1,why,2,3\n", "D1: 'score' and 'mark' could both hold the score"),
    ],
)
def test_an_unusable_sheet_is_refused(read, text, message):
    with pytest.raises(GraderError, match=message):
        read(text, "")


def test_a_missing_sheet_is_named(tmp_path):
    with pytest.raises(GraderError, match=r"absent\.xlsx: the overrides sheet cannot be opened"):
        read_overrides(tmp_path / "absent.xlsx", QUESTIONS)


def test_any_rows_are_refused_or_give_a_total_within_the_maximum(read):
    rng = random.Random(1)
    choices = [["0012345", "everyone"], ["bar", "truss"], ["why", "u2", "P1"], ["0", "1", "4", "100%", "EX"], ["Hm"]]
    choices += [["drop", "excuse", "waive late", "ignore", "", "", ""], ["a.csv", "", ""]]
    accepted = 0
    for _ in range(600):
        rows = [",".join(rng.choice([*cells, ""]) for cells in choices) for _ in range(rng.randint(1, 2))]
        try:
            overrides = read("\n".join(rows))
        except GraderError:
            continue
        accepted += 1
        marked = overrides.apply(pat(), rng.random())
        assert 0 <= marked.score <= marked.max_score <= 10
        assert all(0 <= each.score <= each.max_score for each in marked.answers)
    assert accepted > 40
