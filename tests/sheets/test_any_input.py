"""Whatever a file holds, the outcome is submissions or a refusal."""

import random

import pytest

from grader.sheets import UnreadableFile
from grader.sheets.layouts import row_per_answer
from tests.sheets.bracket import submitted
from tests.sheets.invented_files import HEADER, ROWS, read, text_file, unzipped, workbook, zipped

ODD_CELLS = [
    *("", "", " ", "\n", '"', "\0", "\u200b", "²", "٣", "1e999", "1,5", "5", "-1.5 kN", "2-Jan", "[1", "2]", "=C3"),
    *("K", "F", "u2", "P2 (kN)", "truss", "row 1", "N/m", "C", "Student ID", "Name:", "ID", "sep=;", *HEADER),
    *("Member", "Node", "T/C", "x10^3", "Forces (N)", "u2 = 5", "u1", "1", "2", "-"),
]


def outcome(data):
    try:
        return read(data)
    except UnreadableFile as error:
        return str(error)


def spoilt_table(chance):
    order = chance.sample(range(4), 4)
    rows = [[row[column] for column in order] for row in (HEADER, *ROWS)]
    for _ in range(chance.randint(1, 8)):
        row = chance.choice(rows)
        place = chance.randint(0, len(row))
        row[place : place + chance.randint(0, 1)] = [chance.choice(ODD_CELLS)]
        if chance.random() < 0.3:
            rows.insert(chance.randint(0, len(rows)), chance.choices(ODD_CELLS, k=chance.randint(0, 5)))
    return "\n".join(map(chance.choice(",;\t").join, rows))


def spoilt_bytes(data, chance):
    data = bytearray(data)
    for _ in range(chance.randint(1, 3)):
        place = chance.randrange(len(data))
        data[place : place + chance.randint(0, 4)] = chance.choice([b"\0", b"\xff", b"9", b"-", b'"', b"<", b""])
    return bytes(data)


def test_the_short_cut_for_plain_rows_changes_nothing(monkeypatch):
    chance = random.Random(1)
    tables = [spoilt_table(chance) for _ in range(600)]
    quick = list(map(outcome, tables))
    monkeypatch.setattr(row_per_answer._Reader, "_place_plain", lambda _reader, _block, start: start)
    assert list(map(outcome, tables)) == quick


@pytest.mark.parametrize("part", ["", "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/styles.xml"])
def test_a_spoilt_workbook_is_read_or_refused_with_advice(part):
    chance, whole = random.Random(2), workbook([HEADER, *ROWS, ["bar", "K", 1.5, "=C7*2"]])
    files = unzipped(whole)
    for _ in range(100):
        data = zipped(files | {part: spoilt_bytes(files[part], chance)}) if part else spoilt_bytes(whole, chance)
        result = outcome(data)
        assert isinstance(result, list) or "Ask for" in result or "Unpack it" in result


def test_any_heap_of_cells_is_read_or_refused_with_advice():
    chance = random.Random(3)
    cells = [*ODD_CELLS, "Force", "u", "F1", "F2", "d", "k", "v2", "3", "4", "From", "To", "Value", "1e3 *", "="]
    for _ in range(500):
        rows = [chance.choices(cells + [""] * 20, k=chance.randint(0, 6)) for _ in range(chance.randint(1, 7))]
        try:
            assert submitted(text_file(rows), "F1 F2 u2 v2 state1 K k d")
        except UnreadableFile as error:
            assert "Ask for" in str(error)
