"""Every kind of element can be read from a file, and a model that makes no sense is refused with its line."""

import pytest
from pytest import approx

import grader
from tests.bank.problems import loaded, refusal, solved

BEAM = """
model:
  defaults: {type: beam, E: 200 GPa, I: 4e6 mm^4}
  nodes: {1: [0], 2: [3], 3: [6]}
  elements:
    1: [1, 2]
    2: {nodes: [2, 3]}
  supports: {1: fixed}
  loads: {3: {y: -1 kN}}
questions:
  a: {ask: v(3), unit: mm}
"""
PLATE = """
model:
  defaults: {type: quad, E: 100 GPa, nu: 0.25, thickness: 10 mm, plane: stress}
  nodes: {1: [0, 0], 2: [2, 0], 3: [2, 1], 4: [0, 1]}
  elements:
    1: [1, 2, 3, 4]
  supports: {1: pin, 4: {x: 0}}
  edges: [{nodes: [2, 3], x: 5 MPa}]
questions:
  a: {ask: u(3), unit: mm}
"""
TRUSS = """
model:
  nodes: {A: [0, 0], B: [8, 0], C: [4, 3]}
  elements: {AB: [A, B], AC: [A, C], BC: [B, C]}
  supports: {A: pinned, B: roller}
  loads: {C: {y: -12 kN}}
questions:
  a: {ask: force(AC), unit: kN}
"""


def edited(text, *changes):
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


SPRING = "    3: {nodes: [3, ground], k: 3*200 GPa*4e6 mm^4/(6 m)^3, direction: y}\n  supports"
TURNING = "    3: {nodes: [1], k: 600 kN*m, direction: rz}\n  supports: {1: pin}"
SHAFT = (
    "type: beam, E: 200 GPa, I",
    "type: shaft, G: 80 GPa, J",
    "y: -1 kN",
    "rx: 1 kN*m",
    "v(3), unit: mm",
    "twist(3)",
)
BAR = ("type: beam, ", "", "I: 4e6 mm^4", "A: 100 mm^2", "y: -1 kN", "x: 20 kN", "v(3)", "u(3)")


@pytest.mark.parametrize(
    ("text", "changes", "value"),
    [
        (BEAM, (), -90),  # PL³/3EI
        (BEAM, ("{y: -1 kN}", "{rz: 4 kN*m}"), 90),  # ML²/2EI
        (BEAM, ("v(3), unit: mm", "rotation(3)"), -0.0225),
        (BEAM, ("I: 4e6 mm^4", "I: 4e6 mm^4, w: -1 kN/m", "-1 kN}", "0}"), -202.5),  # wL⁴/8EI
        (BEAM, ("[2, 3]}", "[2, 3], point: [{at: 3 m, y: -1 kN}]}"), -180),
        (BEAM, ("[2, 3]}", "[2, 3], point: {at: 3, y: -1000}}"), -180),
        (BEAM, ("  supports", SPRING), -45),
        (BEAM, ("  supports: {1: fixed}", TURNING), -150),
        (BEAM, ("{1: fixed}", "{1: {y: 0, rz: 1 mrad}}"), -84),
        (
            BEAM,
            ("[2, 3]}", "[2, 3], hinges: [2]}", "fixed", "fixed, 3: roller", "{3: {y", "{2: {y", "v(3)", "v(2)"),
            -11.25,
        ),
        (BEAM, SHAFT, 0.01875),  # TL/GJ
        (BEAM, BAR, 6),
        (BEAM, (*BAR, "[2, 3]}", "[2, 3], A: [150 mm^2, 50 mm^2]}"), 6),
        (BEAM, (*BAR, "[1, 2]", "[1, 2, 3]", "    2: {nodes: [2, 3]}\n", ""), 6),
        (BEAM, ("beam", "frame, A: 100 mm^2", "[0], 2: [3], 3: [6]", "[0, 0], 2: [0, 3], 3: [0, 6]"), -0.3),
        (PLATE, (), 0.1),
        (PLATE, ("stress}", "strain}"), 0.1 * (1 - 0.25**2)),
        (PLATE, ("x: 5 MPa", "pressure: 5 MPa"), -0.1),
        (PLATE, ("quad", "triangle", "[1, 2, 3, 4]", "[1, 2, 3]\n    2: [1, 4, 3]"), 0.1),
        (PLATE, ("stress}", "stress, body: {y: -50 kN/m^3}}", "u(3), unit: mm", "Ry(1), unit: kN"), 1),
        (
            PLATE,
            (
                "questions",
                "cases: {b: {edges: [{nodes: [3, 2], x: 1 MPa}]}}\nquestions",
                "unit: mm",
                "unit: mm, case: b",
            ),
            0.02,
        ),
        (PLATE, ("questions", "cases: {b: {remove: {edges: 3-2}}}\nquestions", "unit: mm", "case: b"), 0),
        (BEAM, ("questions", "cases: {b: {defaults: {E: 100 GPa}}}\nquestions", "unit: mm", "unit: mm, case: b"), -180),
        (TRUSS, (), -10),
        (TRUSS, ("force(AC)", "Ry(B)"), 6),
        (TRUSS, ("force(AC), unit: kN", "state(AB)"), "tension"),
    ],
)
def test_closed_forms(tmp_path, text, changes, value):
    assert solved(tmp_path, edited(text, *changes))["a"] == approx(value)


@pytest.mark.parametrize(
    ("text", "changes", "line", "words"),
    [
        (BEAM, (", I: 4e6 mm^4", ""), 8, "a beam needs I"),
        (BEAM, ("[2, 3]}", "[2, 3], q: 5}"), 9, "a beam has no q"),
        (BEAM, ("type: beam", "type: baem"), 5, "Did you mean 'beam'?"),
        (BEAM, ("type: beam", "type: frame, A: 1"), 8, "2 coordinates"),
        (BEAM, ("[1, 2]", "[1, 2, 3]"), 8, "has 2 nodes"),
        (BEAM, ("y: -1 kN", "x: -1 kN"), 11, "node 3 has no freedom x"),
        (BEAM, ("y: -1 kN", "rz: -1 kN"), 11, "wrong dimension"),
        (BEAM, ("[2, 3]}", "[2, 3], hinges: [1]}"), 9, "no end of this element"),
        (BEAM, ("[2, 3]}", "[2, 3], hinges: 3}", "y: -1 kN", "rz: 5"), 11, "hinged at node 3"),
        (BEAM, ("[2, 3]}", "[2, 3], point: [{y: 5}]}"), 9, "needs at"),
        (BEAM, ("[2, 3]}", "[2, 3], point: [{at: 4, y: 5}]}"), 9, "outside the element"),
        (BEAM, ("  supports", SPRING.replace(", direction: y", "")), 10, "Give it a direction"),
        (BEAM, (*BAR, "[2, 3]}", "[2, 3], type: conductor, conductivity: 5}"), 9, "shares no freedom"),
        (BEAM, (*BAR, "  loads", "  convection: {3: {h: 5, A: 1, ambient: 20}}\n  loads"), 11, "no freedom T"),
        (BEAM, (*BAR, "[2, 3]}", "[2, 3], I: 5}"), 9, "type: frame"),
        (
            BEAM,
            ("beam, E: 200 GPa, I: 4e6 mm^4", "conductor, A: 1", "[1, 2]", "{nodes: [1, 2], k: 5}"),
            8,
            "conductivity",
        ),
        (BEAM, (*SHAFT, "fixed", "pin"), 10, "no freedom x"),
        (PLATE, ("[1, 2, 3, 4]", "[1, 2, 4, 3]"), 8, "order"),
        (PLATE, ("0.25", "0.5"), 5, "between -1 and 0.5"),
        (PLATE, ("[2, 3], x", "[1, 3], x"), 10, "not the ends of a side"),
        (PLATE, ("x: 5 MPa", "flux: 5"), 10, "only a conductor"),
        (TRUSS, ("force(AC), unit: kN", "v(C)"), 10, "statics problem"),
        (TRUSS, ("force(AC), unit: kN", "stress(AC)"), 10, "statics problem"),
        (TRUSS, ("force(AC), unit: kN", "stiffness()"), 10, "statics problem"),
        (TRUSS, ("roller", "pin", "force(AC)", "force(AB)"), 10, "indeterminate"),
        (TRUSS, ("roller", "pin", "force(AC), unit: kN", "state(AB)"), 10, "indeterminate"),
        (TRUSS, ("AB: [A, B]", "AB: {nodes: [A, B], k: 5}"), 6, "either E and A"),
        (TRUSS, ("force(AC)", "uy(C)"), 10, "'uy' is not a known function. Did you mean v(C)?"),
        (TRUSS, ("force(AC)", "reaction(A)"), 10, "Did you mean Rx(A) or Ry(A)?"),
        (BEAM, ("v(3)", "uy(3)"), 13, "Did you mean v(3)?"),
        (BEAM, ("v(3)", "reaction(1)"), 13, "Did you mean Ry(1) or Mz(1)?"),
        (BEAM, ("v(3)", "slope(3)"), 13, "did you mean rotation(3)?"),
    ],
)
def test_nonsense_is_located(tmp_path, text, changes, line, words):
    first = refusal(tmp_path, edited(text, *changes)).splitlines()[0]
    assert f"p.yaml, line {line}:" in first
    assert words in first


def test_a_missing_member_is_reported_once(tmp_path):
    text = edited(TRUSS, "AB: [A, B], ", "") + "  b: {ask: force(BC)}\n  c: {ask: Ry(B)}\n"
    (fault,) = refusal(tmp_path, text).splitlines()
    assert "mechanism" in fault
    assert "b and c" in fault


def test_each_entry_of_a_mixed_matrix_has_its_own_unit(tmp_path):
    text = BEAM + (
        "  k: {ask: stiffness(1), unit: kN/m,\n"
        "    expect: '800/27*[12 18 -12 18; 18 36 -18 18; -12 -18 12 -18; 18 18 -18 36]'}\n"
        "  d: {ask: displacements(), unit: mm}\n"
        "  turn: {ask: 'entry(stiffness(1), 2, 2)', unit: kN*m}\n"
        "  det: {ask: det(reduced_stiffness())}\n"
    )
    values, forms = solved(tmp_path, text), {q.id: q.form for q in loaded(tmp_path, text).problem.questions}
    assert [unit.text for unit in forms["k"].entry_units[:6]] == ["kN/m", "kN", "kN/m", "kN", "kN", "kN*m"]
    assert forms["k"].freedoms == (("1", "y"), ("1", "rz"), ("2", "y"), ("2", "rz"))
    assert values["d"][4:] == approx([-90, -0.0225])
    assert grader.solve(tmp_path / "p.yaml")[2]["entry_units"] == ["mm", "rad"] * 3
    assert values["turn"] == approx(4 * 800 / 3)
    assert forms["det"].unit.text == "N^4"


def test_a_plain_quantity_names_its_subject(tmp_path):
    form = loaded(tmp_path, TRUSS).problem.questions[0].form
    assert form.subject == ("element", "AC", "A-C", "C-A", "CA")
    assert "axial force" in form.headings


def test_a_parameter_named_like_a_quantity_still_multiplies(tmp_path):
    assert solved(tmp_path, "parameters: {D: 4}" + edited(BEAM, "v(3), unit: mm", "D(1 + 2)"))["a"] == 12
