import pytest

from tests.sheets.bracket import WRITERS, marked, rows_of

pytestmark = pytest.mark.parametrize("write", WRITERS)


def sheet(text):
    return rows_of(f"question|unit|answer / {text} / F2||20")


@pytest.mark.parametrize(
    "text",
    [
        "K|||u2|v2 / ||u2|30.24|-7.68 / ||v2|-7.68|5.76",
        "K|| / |||3|4 / ||3|30.24|-7.68 / ||4|-7.68|5.76",
        "K|| / ||DOF|2x|2y / ||2x|30.24|-7.68 / ||2y|-7.68|5.76",
        "K||3|4 / ||30.24|-7.68|3 / ||-7.68|5.76|4",
        "K||u2|v2 / ||30.24|-7.68 / ||-7.68|5.76",
        "K||u2|v2 / u2||30.24|-7.68 / v2||-7.68|5.76",
        "K||u2|v2 / |u2|30.24|-7.68 / |v2|-7.68|5.76",
        "K||30.24|-7.68|u2 / ||-7.68|5.76|v2",
        "K||30.24|-7.68 / ||-7.68|5.76 / ||u2|v2",
        "K|N/m|1e6 / |||u2|v2 / ||u2|30.24|-7.68 / ||v2|-7.68|5.76",
        "K||30.24|-7.68|x10^6 N/m / ||-7.68|5.76",
        "K||30.24|-7.68 / ||-7.68|5.76||× 10^3|kN/m",
        "K||30240|-7680||kN/m / ||-7680|5760",
        "K||=|[|30.24|-7.68|] / |||[|-7.68|5.76|]",
        "K|N/m| / ||1.0e+07 * /  / ||3.024   -0.768 / ||-0.768   0.576",
        "K|N/m|1.0e+07 * / ||3.024   -0.768 / ||-0.768   0.576",
        "K|N/m| / ||K = /  / ||1.0e+07 * /  / ||3.024   -0.768 / ||-0.768   0.576",
        "K||[30.24 -7.68; -7.68 5.76]|x10^6|N/m",
        "d||u2|-0.8 / ||v2|-3.15",
        "d||u2|v2 / ||-0.8|-3.15",
        "d|m| / ||1.0e-03 * / ||-0.8 / ||-3.15",
    ],
)
def test_what_is_written_round_a_matrix(text, write):
    assert marked(write(sheet(text)), f"{text[0]} F2 u2") == ({"u2": "missing"}, [])


def test_freedoms_in_another_order_go_to_review(write):
    verdicts, (message,) = marked(write(sheet("K|||v2|u2 / ||v2|5.76|-7.68 / ||u2|-7.68|30.24")), "K F2")
    assert verdicts == {"K": "unreadable"}
    assert "order" in message


def test_a_wrong_matrix_with_its_freedoms_in_order_is_wrong(write):
    assert marked(write(sheet("K|||3|4 / ||3|11|-7.68 / ||4|-7.68|5.76")), "K F2") == ({"K": "wrong"}, [])
