import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.sheets import read_tables
from tests.sheets.bracket import marked
from tests.sheets.invented_files import ANSWERS, HEADER, ROWS, answers, clean_answers, outline, read_one, text_file


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_any_separator_and_line_end(separator, line_end):
    submission = read_one(text_file([HEADER, *ROWS], separator, line_end=line_end))
    assert (answers(submission), submission.separator) == (ANSWERS, separator)
    assert [entry.where for entry in submission.entries] == ["C2", "C3", "C4", "C5", "C6"]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"]
)
def test_any_encoding(encoding):
    assert clean_answers(text_file([HEADER, *ROWS], encoding=encoding)) == ANSWERS


@pytest.mark.parametrize(
    ("encoding", "name", "answer"),
    [
        ("cp1252", "Zoë Müller", "–5 N/mm²"),
        ("cp1252", "José Ejemplo", "2×10^3 µm"),
        ("cp1252", "Pat Placeholder", "12\xa0500 N·m"),
        ("cp1252", "Pat Placeholder", "30°"),
        ("cp1252", "Søren Prøve", "½"),
        ("cp1252", "Pat Placeholder", "–5 (see § 2.1 ©)"),
        ("cp1252", "Pat Placeholder", "§ 2"),
        ("cp866", "Иван Примеров", "5"),
        ("gbk", "张三", "－5 μm"),
        ("gbk", "王小明", "2×10^3"),
        ("gbk", "Pat Placeholder", "2×10^3"),
        ("gbk", "Pat Placeholder", "5 μm"),
        ("gbk", "Pat Placeholder", "－5"),
        ("gbk", "Pat Placeholder", "5 kN ↓"),
        ("gbk", "Pat Placeholder", "α*ΔT*L"),
        ("gbk", "李四", "受压"),
        ("cp950", "陳大文", "5"),
        ("cp932", "山田太郎", "5 μm"),
        ("cp932", "やまだ たろう", "－5"),
        ("cp949", "홍길동", "5"),
        ("cp1250", "Łukasz Przykład", "5 µm"),
        ("cp1250", "Jiří Dvořák", "–5"),
        ("cp1251", "Иван Примеров", "–5"),
        ("cp1253", "Γιώργος Παράδειγμα", "5 μm"),
        ("cp1254", "Ayşe Yılmaz", "5"),
        ("cp1255", "ישראל ישראלי", "5"),
        ("cp1256", "محمد عبدالله", "5"),
        ("cp1257", "Jānis Bērziņš", "5"),
        ("cp874", "สมชาย ใจดี", "5"),
        ("mac_roman", "Zoë Müller", "5 µm"),
        ("mac_roman", "Pat Placeholder", "–5"),
        ("cp1251", "Pat Placeholder", "0,5 мм"),
        ("koi8_r", "Иван Примеров", "0,5 мм"),
        ("cp852", "Jiří Dvořák", "5"),
        ("iso8859_2", "Łukasz Śląski", "5"),
        ("cp437", "Pat Placeholder", "√2"),
        ("cp950", "Pat Placeholder", "5 μm"),
        ("cp949", "Pat Placeholder", "5 mm →"),
        ("euc_jp", "山田太郎", "5×10^3"),
        ("iso2022_jp", "山田太郎", "5"),
    ],
)
def test_legacy_code_pages_keep_names_and_signs(encoding, name, answer):
    submission = read_one(text_file([["Name", name], HEADER, ["bar", "u2", answer]], encoding=encoding))
    assert (submission.name, answers(submission)) == (name, {"bar u2": answer})


def test_a_utf8_file_with_a_line_added_in_another_program():
    data = "question,answer\nP2,−15 kN\nR1,4×10⁴\n".encode() + "state2,Zug über\n".encode("cp1252")
    assert clean_answers(data) == {"bar P2": "−15 kN", "truss R1": "4×10⁴", "bar state2": "Zug über"}


def test_one_stray_byte_does_not_change_the_encoding():
    assert read_one("Name,Feë Bövî-Vuçlérô\nquestion,answer\nP2,1\n".encode() + b"\xff").name == "Feë Bövî-Vuçlérô"


def test_a_long_run_of_bare_carriage_returns():
    assert clean_answers("question,answer" + "\r" * 200_000 + "P2,1") == {"bar P2": "1"}


@pytest.mark.parametrize("first_line", ["sep=;", "\ufeffsep=;", '"sep=;"', "SEP=;;;"])
def test_excels_sep_line(first_line):
    submission = read_one(f"{first_line}\r\nquestion;answer\r\nP2;1,5\r\n")
    assert (answers(submission), submission.entries[0].where) == ({"bar P2": "1,5"}, "B2")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("question;answer\nP2;1,5\nR1;2,5\n", {"bar P2": "1,5", "truss R1": "2,5"}),
        ("P2;1,5\nR1;2,5\n", {"bar P2": "1,5", "truss R1": "2,5"}),
        ("Homework 2, part 1, week 3\nquestion;answer\nP2;1,5\n", {"bar P2": "1,5"}),
        ("question,answer\nK,[1 -1; -1 1]\n", {"bar K": "[1 -1; -1 1]"}),
        ("question;answer\nK;[1 -1; -1 1]\n", {"bar K": "[1 -1; -1 1]"}),
        ("question,answer,unit\nK,[[1, -1], [-1, 1]],N/m\n", {"bar K": "[[1, -1], [-1, 1]] N/m"}),
        ('question,answer\nK,"[1 -1\n-1 1]"\n', {"bar K": "[1 -1\n-1 1]"}),
        ("question,answer,unit\nP2,1,5,kN\n", {"bar P2": "1,5 kN"}),
        ("question,answer\nP2,-12,500 N\n", {"bar P2": "-12,500 N"}),
        ("question,answer\nidle,1,3,5\n", {"truss idle": "1,3,5"}),
        ("question,answer,unit\nidle,1,3,5,\n", {"truss idle": "1,3,5"}),
        ("question,answer,unit\nidle,AB, CD,\n", {"truss idle": "AB, CD"}),
        ("question,answer\nP2,15,kN\n", {"bar P2": "15 kN"}),
        ("question,answer\nP2,15,C\n", {"bar P2": "15 C"}),
        ('question, answer\nP2, "1,5"\n', {"bar P2": "1,5"}),
        ('question,answer\nP2,5"\nR1,4\n', {"bar P2": '5"', "truss R1": "4"}),
        ('"question,answer"\n"P2,15"\n', {"bar P2": "15"}),
        ("question answer\nP2 15 kN\nR1 4\n", {"bar P2": "15 kN", "truss R1": "4"}),
        ("P2 = 15 kN\nR1: 4\n", {"bar P2": "15 kN", "truss R1": "4"}),
        ("P2 = 1,5 kN\nR1 = 4,5\n", {"bar P2": "1,5 kN", "truss R1": "4,5"}),
        ("| question | answer |\n|---|---|\n| P2 | 15 |\n", {"bar P2": "15"}),
        ("question,answer\nP2,15\n\x1a", {"bar P2": "15"}),
        ("question，answer\nP2，15\n", {"bar P2": "15"}),
    ],
)
def test_text_typed_by_hand(text, expected):
    assert clean_answers(text) == expected


def test_an_unclosed_quote_spoils_only_its_own_cell():
    first, second = read_one('question,answer\nP2,"15\nR1,4\n').entries
    assert "quotation mark" in first.fault
    assert (second.cell, second.fault) == ("4", "")


def test_two_unclosed_quotes_that_swallow_the_rows_between_are_reported():
    entries = read_one('question,answer\nP2,"15\nR1,4\nidle,3"\n').entries
    assert "taken in the rows below" in entries[0].fault


def test_a_number_that_may_be_cut_at_its_comma_is_not_read_as_its_whole_part():
    (entry,) = read_one("question,answer,unit,comment\nP2,1,5,kN\n").entries
    assert '"1,5"' in entry.fault


def test_a_file_cut_short_inside_a_character_keeps_its_other_rows():
    data = "question,answer\nP2,−15\nR1,4 µ".encode()[:-1]
    assert read_one(data).entries[0].cell == "−15"


CELLS = st.text(st.characters(categories=("L", "N", "P", "S", "Zs")) | st.sampled_from(',;"\n\t'), max_size=12)


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(st.lists(st.lists(CELLS, min_size=3, max_size=3), max_size=5), st.sampled_from(",;\t"), st.booleans())
def test_what_the_csv_module_writes_reads_back(rows, separator, is_wide):
    rows = [HEADER, *([*row, "end"] for row in rows)]
    (table,) = read_tables(text_file(rows, separator, "utf-16" if is_wide else "utf-8"), "a.csv")
    assert [list(row.cells) for row in table.rows] == rows


@pytest.mark.parametrize("answer", ["–16", "–.5 kN", "1e–3", "–PL/EA", "— 16"])
def test_a_dash_for_a_minus_in_windows_1252(answer):
    assert clean_answers(f"question,answer\nP2,{answer}\n".encode("cp1252")) == {"bar P2": answer}


@pytest.mark.parametrize("matrix", ["k1+k3,-k3\n-k3,k3", "k1,k3\nk3,k1"])
def test_a_quoted_cell_may_have_lines_that_start_like_ids(matrix):
    found = clean_answers(text_file([["question", "answer"], ["K", matrix], ["k3", "5"]]), outline(p=["K", "k3"]))
    assert found == {"p K": matrix, "p k3": "5"}


def test_a_quoted_decimal_comma_in_a_comma_separated_file():
    assert marked(b'question,answer\nv2,"-3,150 mm"\n', "v2") == ({}, [])
