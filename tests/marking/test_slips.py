import pytest

from tests.grading import UNEXPLAINED, mark, wrong


@pytest.mark.parametrize(
    ("problem", "question", "typed", "expected"),
    [
        ("corner-truss", "v1", 4.69e-4, wrong("sign")),
        ("uniform-load-bar", "R1", 3000, wrong("sign")),
        ("uniform-load-bar", "R1", "-3000 lb (→)", wrong("sign")),
        ("member-sizing", "A3", -4.5, wrong("sign")),
        ("heated-bar", "P2", "15 kN", wrong("tension-compression")),
        ("heated-bar", "P1", "-5 kN (T)", wrong("tension-compression")),
        ("heated-bar", "P2", "-15 kN (T)", wrong("tension-compression")),
        ("corner-truss", "stress1", -31.25, wrong("tension-compression")),
        ("heated-bar", "state2", "T", wrong("tension-compression", 0)),
        ("heated-bar", "state2", "zero", UNEXPLAINED),
        ("heated-bar", "u2", 0.0005, wrong("unit-scale")),
        ("heated-bar", "P2", "-15 N", wrong("unit-scale")),
        ("hung-joint", "u3", 0.04630 * 12, wrong("unit-scale")),
        ("two-bar-sideways", "u1", 3.048, UNEXPLAINED),  # The problem has no millimetres.
        ("heated-bar", "k1", "1e4*[1 -1; -1 1]", wrong("unit-scale")),
        ("heated-bar", "P1", "5 mm", wrong("wrong-dimension", 0)),
        ("heated-bar", "P1", "7 MPa", wrong("wrong-dimension", 0)),
        ("heated-bar", "P1", "50 MPa", wrong("force-stress")),
        ("corner-truss", "stress1", 12.5, wrong("force-stress")),
        ("corner-truss", "stress1", 12500, wrong("force-stress")),
        ("hung-joint", "F3", 4409, wrong("force-stress")),
        ("corner-truss", "stress2", 27, wrong("rounding")),
        ("corner-truss", "stress2", 26, wrong("rounding")),
        ("corner-truss", "stress2", 28, UNEXPLAINED),
        ("corner-truss", "stress2", 27.1, UNEXPLAINED),
        ("hung-joint", "u3", "1.2 mm", wrong("rounding")),
        ("roller-direction", "stable1", "stable", wrong("mechanism-missed", 0)),
        ("roller-direction", "mechanisms1", 0, wrong("mechanism-missed", 0)),
        ("roller-direction", "stable2", "mechanism", wrong("mechanism-claimed", 0)),
        ("roller-direction", "mechanisms1", 10, UNEXPLAINED),
        ("heated-bar", "K", "1e7*[1 -1 0; -1 1 -1; 0 -1 1]", wrong("assembly", 0.857)),
        ("heated-bar", "K", "1e7*[1 -1 0; -1 1 0; 0 0 0]", wrong("assembly")),
        ("heated-bar", "K", "1e7*[2 -1 -1; -1 1 0; -1 0 1]", wrong("assembly")),
        ("linear-load-element", "f", "[666.67, 583.33]", wrong("swapped")),
        ("opposed-loads-bar", "u1", "-PL/EA", wrong("sign")),
        ("opposed-loads-bar", "u1", "PL/E", wrong("wrong-dimension", 0)),
        ("three-bar-fan", "F2", "-P/(1+2c^3)", wrong("tension-compression")),
    ],
)
def test_one_answer_alone(problem, question, typed, expected):
    assert mark(problem, **{question: typed}).judged() == {question: expected}


def test_two_answers_exchanged():
    assert mark("member-sizing", u3=-0.27, v3=1.14, F1=75).judged() == dict.fromkeys(("u3", "v3"), wrong("swapped"))
    judged = mark("corner-truss", stress1=6.25, stress2=26.5, stress3=31.25).judged()
    assert judged == dict.fromkeys(("stress1", "stress3"), wrong("swapped"))


def test_equal_and_opposite_answers_name_both_slips():
    marked = mark("two-bar-sideways", u1=0.12, stress1=-6000, stress2=6000)
    assert marked["stress1"].diagnosis == "tension-compression"
    assert "swapped" in marked["stress1"].feedback


def test_a_matrix_is_credited_by_entry_and_zeros_alone_earn_nothing():
    assert mark("member-sizing", K_reduced="[0 0 0; 0 0 0; 0 0 0]").judged() == {"K_reduced": UNEXPLAINED}
    marked = mark("member-sizing", K_reduced="1e3*[111 0 0; 0 64 48; 0 48 202.7]")
    assert marked.judged() == {"K_reduced": wrong(None, 4 / 5)}
    assert "row 1, column 1" in marked["K_reduced"].feedback


def test_a_wrong_shape_is_named():
    answer = mark("heated-bar", K="[1 -1; -1 1]")["K"]
    assert (answer.verdict, answer.score) == ("wrong", 0)
    assert "2 × 2, and the answer is 3 × 3" in answer.feedback


def test_credit_can_be_set_for_one_diagnosis_and_for_all():
    credit = {"sign": 0.9, "diagnosed": 0.2}
    judged = mark("uniform-load-bar", credit, R1=3000, u2=0.75, stress1="1 mm").judged()
    assert judged == {"R1": wrong("sign", 0.9), "u2": wrong("unit-scale", 0.2), "stress1": wrong("wrong-dimension", 0)}
