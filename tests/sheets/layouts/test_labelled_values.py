import pytest

from tests.sheets.bracket import WRITERS, marked, rows_of, submitted

pytestmark = pytest.mark.parametrize("write", WRITERS)


@pytest.mark.parametrize(
    "text",
    [
        "F1|-16||u2|-0.8 / F2|20||v2|-3.15",
        "F1|16|C|u2|-0.8|mm / F2|20|T|v2|3.15|down",
        "F1|=|-16000|N / F2 =|20 / u2:|-0.8 / v2 (m)||-0.00315",
        "Forces (N)|||Displacements (m) / F1|-16000||u2|-0.0008 / F2|20000||v2|-0.00315",
        "u2|-0.8||F1 (kN)|-16 / v2|-3.15||F2 (kN)|20",
        "F1|F2 / -16|20 / u2|v2 / -0.8|-3.15",
        "F1|F2|u2|v2 / 16|20|0.8|3.15 / kN|kN|mm|mm / C|T|left|down",
        "F1 = -16 kN|F2 = 20 kN / u2: -0.8|v2 = -3.15",
        "F1 = -16, F2 = 20; u2 = -0.8 / v2 -3.15 mm",
        "F1 = 16|kN (C) / F2 = 20 / u2 = -0.8 / v2 = -3.15",
        "1|F1|Force in the level bar|-16 / 2|F2|Force in the tie|20 / 3|u2|sideways|-0.8 / 4|v2|sag|-3.15",
        "question|answer||u2|-0.8 / F1|-16||v2|-3.15 / F2|20",
        "Given / E|200|GPa / A|400|mm2 / L|4|m / P|12|kN /  / Results / F1|-16 / F2|20 / u2|-0.8 / v2|-3.15",
    ],
)
def test_values_by_their_labels(text, write):
    assert marked(write(rows_of(text)), "F1 F2 u2 v2") == ({}, [])


@pytest.mark.parametrize(
    "text",
    [
        "K|30.24|-7.68 / |-7.68|5.76 / state1|C",
        "K / 30.24|-7.68 / -7.68|5.76 /  / state1|compression",
        "K|u2|v2 / u2|30.24|-7.68 / v2|-7.68|5.76 / state1|C",
        "K = [30.24, -7.68; -7.68, 5.76] / state1 = C",
        "state1|C||K|30.24|-7.68 / ||||-7.68|5.76",
    ],
)
def test_matrices_and_words_by_their_labels(text, write):
    assert marked(write(rows_of(text)), "K state1") == ({}, [])


def test_a_wrong_value_by_its_label_is_wrong(write):
    assert marked(write(rows_of("F1|16||F2|20")), "F1 F2") == ({"F1": "wrong"}, [])


@pytest.mark.parametrize("text", ["F1|-16 / F2|20|25", "F1|-16 / tie|20", "F1|-16 / the tie carries = 20"])
def test_a_cell_that_may_hold_a_missing_answer_is_reported(text, write):
    verdicts, (message,) = marked(write(rows_of(text)), "F1 F2")
    assert verdicts == {"F2": "missing"}
    assert "not read" in message


def test_an_id_above_statements(write):
    (submission,) = submitted(write(rows_of("Student ID|1010001 / F1 = -16 kN / F2 = 20 kN")), "F1 F2")
    assert (submission.student_id, len(submission.entries)) == ("1010001", 2)
