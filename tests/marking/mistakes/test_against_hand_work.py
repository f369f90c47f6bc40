"""Each mistake's changed solution, against what a student who made it would get by hand."""

from math import pi

import numpy as np
import pytest

from grader.bank import Instance
from grader.bank.solving.unsolvable import UNSOLVABLE
from grader.marking.mistakes import BY_CODE, METHODS
from tests.grading import assignment_of


def problem(model, parameters="{}", **asks):
    questions = "".join(f'  {name}: {{ask: "{ask}"}}\n' for name, ask in asks.items())
    return f"parameters: {parameters}\nmodel:{model}\nquestions:\n{questions}"


def beam(right, keys="w: -6", I="1", parameters="{}"):
    """EI = 4 and L = 2, built in on the left."""
    model = f"""
  nodes: {{1: [0], 2: [2]}}
  elements: {{1: {{type: beam, nodes: [1, 2], E: 4, I: "{I}", {keys}}}}}
  supports: {{1: fixed, {right}}}"""
    asks = {"M": "moment(1, 0)", "middle": "moment(1, 1)", "V": "shear(1, 0)", "f": "load_vector(1)"}
    return problem(model, parameters, v="v(2)", turn="rotation(2)", R="Ry(1)", **asks)


# Right: v = -wL⁴/8EI = -3, M = -12 and V = R = 12.
CANTILEVER = beam("")
# Right: the far end turns by wL³/48EI = 0.25, M = -3 and V = R = 7.5.
PROPPED = beam("2: roller")
HINGED = problem(
    """
  defaults: {type: beam, E: 4, I: 1}
  nodes: {1: [0], 2: [2], 3: [4]}
  elements: {1: {nodes: [1, 2], hinges: [2]}, 2: [2, 3]}
  supports: {1: fixed, 3: fixed}
  loads: {2: {y: -6}}""",
    v="v(2)",
)
RAFTER = problem(
    """
  nodes: {1: [0, 0], 2: [3, 4]}
  elements: {1: {type: frame, nodes: [1, 2], E: 10, A: 2, I: 5, wy: -2}}
  supports: {1: fixed}""",
    v="v(2)",
    M="Mz(1)",
)
SHAFT = problem(
    """
  nodes: {1: [0], 2: [2]}
  elements: {1: {type: shaft, nodes: [1, 2], G: 4, J: pi*d^4/32}}
  supports: {1: fixed}
  loads: {2: {rx: 3}}""",
    "{d: 2 m}",
    twist="twist(2)",
)
TAPERED = problem(
    """
  nodes: {1: [0], 2: [1], 3: [2]}
  elements: {1: {nodes: [1, 2, 3], E: 4, A: [3, 1], q: 6}}
  supports: {1: pin}""",
    u="u(3)",
    f="load_vector()",
)
# kA/L = 6, hA = 4 and QAL/2 = 12. Right: 10·T = 600 + 80 + 12.
WALL = problem(
    """
  nodes: {1: [0], 2: [1]}
  elements: {1: {type: conductor, nodes: [1, 2], conductivity: 3, A: 2, source: 12}}
  supports: {1: {T: 100}}
  convection: {2: {h: 2, A: 2, ambient: 20}}""",
    T="temperature(2)",
    flux="flux(1)",
)
# kA/L = 6 and hPL/6 = 1. Right: 8·T = 500 + 60.
FIN = problem(
    """
  nodes: {1: [0], 2: [1]}
  elements: {1: {type: conductor, nodes: [1, 2], conductivity: 3, A: 2, h: 2, perimeter: 3, ambient: 20}}
  supports: {1: {T: 100}}""",
    T="temperature(2)",
)
# Only u2 is free, and εx = u2/2. D₁₁ is 16 in plane stress and 18 in plane strain, so k = tA·D₁₁/4 = 12.
# Half of the traction's 6·t·3 reaches node 2. Right: u = 4.5/12 = 0.375, and σx = 3.
PLATE = problem(
    """
  nodes: {1: [0, 0], 2: [2, 0], 3: [0, 6]}
  elements: {1: {type: triangle, nodes: [1, 2, 3], E: 15, nu: 0.25, thickness: 0.5}}
  supports: {1: pin, 2: {y: 0}, 3: pin}
  edges: [{nodes: [1, 2], x: 9}]""",
    u="u(2)",
    stress="stress_x(1)",
)
CASES = [
    ("fixed-end-moments-omitted", CANTILEVER, {"v": -4, "M": -12, "V": 12, "f": [-6, 0, -6, 0]}),
    ("fixed-end-moments-omitted", CANTILEVER, {"v": -4, "M": -12, "V": 6, "middle": -6, "R": 12}),
    ("fixed-end-moments-omitted", CANTILEVER, {"v": -4, "M": -14, "f": [-6, -2, -6, 2]}),
    ("fixed-end-moments-omitted", beam("", "w: [0, -10]"), {"f": [-3, 0, -7, 0], "v": -14 / 3, "V": 10}),
    ("fixed-end-moments-omitted", beam("", "point: {at: 0.5, y: -8}"), {"f": [-6, 0, -2, 0], "v": -4 / 3}),
    ("fixed-end-moments-sign", PROPPED, {"turn": -0.25, "M": 3, "V": 4.5, "R": 4.5}),
    ("fixed-end-moments-sign", PROPPED, {"turn": -0.25, "M": -1, "V": 4.5, "f": [-6, -2, -6, -2]}),
    ("fixed-end-forces-not-subtracted", PROPPED, {"turn": 0.25, "M": -1, "middle": 0.5, "V": 1.5, "R": 7.5}),
    ("fixed-end-forces-not-subtracted", PROPPED, {"M": -1, "middle": 3.5, "V": 1.5, "f": [-6, -2, -6, 2]}),
    ("fixed-end-forces-not-subtracted", PROPPED, {"middle": 0.5, "R": 1.5, "f": [-6, -2, -6, 2]}),
    ("fixed-end-forces-added", PROPPED, {"turn": 0.25, "M": 1, "V": -4.5, "R": 7.5}),
    ("reaction-load-omitted", PROPPED, {"M": -3, "R": 1.5}),
    ("fixed-as-pin", PROPPED, {"turn": 0.5, "M": 0, "R": 6}),
    ("pin-as-fixed", PROPPED, {"turn": 0, "M": -2, "R": 6}),
    ("hinge-ignored", HINGED, {"v": -6 * 4**3 / (192 * 4)}),
    ("length-power", CANTILEVER, {"v": -3 / 2, "M": -12}),
    ("length-power", CANTILEVER, {"v": -3 / 4, "M": -12}),
    ("not-transformed", RAFTER, {"v": -2 * 5**4 / (8 * 50), "M": 25}),
    ("load-not-resolved", RAFTER, {"M": 25}),
    ("load-not-resolved", RAFTER, {"M": 9}),
    ("load-sign", beam("", "point: {at: 0.5, y: -8}"), {"R": -8, "M": 4}),
    ("load-omitted", beam("", "w: -6, point: {at: 0.5, y: -8}"), {"v": -3, "M": -12}),
    ("feet-inches", beam("", parameters="{L: 1 ft}"), {"v": -3 / 144, "M": -12}),
    ("polar-for-second-moment", SHAFT, {"twist": 6 / pi}),
    ("polar-for-second-moment", beam("", I="pi*d^4/64", parameters="{d: 2 m}"), {"v": -6 / pi}),
    ("diameter-for-radius", SHAFT, {"twist": 3 / (16 * pi)}),
    ("section-turned", beam("", I="I", parameters="{b: 1.5 m, h: 2 m, I: b*h^3/12}"), {"v": -3 / 0.5625}),
    ("taper-ignored", TAPERED, {"u": 1}),
    ("distributed-lumped", TAPERED, {"f": [3, 6, 3]}),
    ("convection-matrix-omitted", WALL, {"T": 692 / 6}),
    ("convection-matrix-omitted", FIN, {"T": 110}),
    ("convection-load-omitted", WALL, {"T": 61.2, "flux": 3 * 38.8}),
    ("convection-load-omitted", FIN, {"T": 62.5}),
    ("convection-omitted", WALL, {"T": 102}),
    ("convection-lumped", FIN, {"T": 660 / 9}),
    ("source-omitted", WALL, {"T": 68}),
    ("load-sign", WALL, {"T": 66.8}),
    ("load-not-shared", WALL, {"T": 70.4}),
    ("settlement-omitted", WALL, {"T": 9.2}),
    ("plane-stress-strain", PLATE, {"u": 1 / 3, "stress": 3}),
    ("plane-stress-strain", PLATE, {"u": 1 / 3, "stress": 8 / 3}),
    ("plane-stress-strain", PLATE, {"u": 0.375, "stress": 3.375}),
    ("area-factor", PLATE, {"u": 0.375 / 4, "stress": 1.5}),
    ("area-factor", PLATE, {"u": 0.75, "stress": 3}),
    ("area-factor", PLATE, {"u": 0.375 / 2, "stress": 1.5}),
    ("thickness-omitted", PLATE, {"u": 0.375 / 2, "stress": 1.5}),
    ("thickness-omitted", PLATE, {"u": 0.75, "stress": 6}),
    ("load-not-shared", PLATE, {"u": 0.75}),
    ("load-sign", PLATE, {"u": -0.375}),
]


def outcomes(code, text):
    (read,) = assignment_of(text).problems
    instance = Instance(read, {})
    for misstep in BY_CODE[code].missteps(instance, ""):
        mistaken = instance.reworked(misstep.change)
        try:
            yield {question.id: mistaken.answer(question) for question in read.questions}
        except UNSOLVABLE:
            continue


@pytest.mark.parametrize(("code", "text", "expected"), CASES, ids=[code for code, *_ in CASES])
def test_one_of_its_missteps_gives_the_students_answers(code, text, expected):
    found = [{name: each[name] for name in expected} for each in outcomes(code, text)]
    assert any(all(np.allclose(each[name], expected[name]) for name in expected) for each in found), found


LOADS = {"load-sign", "load-omitted"}
SPAN_LOAD = {"reaction-load-omitted", "distributed-omitted", "load-sign"}
BENDING = SPAN_LOAD | {"fixed-end-moments-omitted", "fixed-end-moments-sign", "length-power"}
CONVECTION = {"convection-matrix-omitted", "convection-load-omitted", "convection-omitted", "settlement-omitted"}


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        (CANTILEVER, BENDING | {"fixed-end-forces-not-subtracted", "fixed-end-forces-added"}),
        (HINGED, LOADS | {"hinge-ignored", "fixed-as-pin", "length-power", "member-omitted"}),
        (RAFTER, BENDING | {"not-transformed", "load-not-resolved", "sin-cos-swap", "degrees-as-radians"}),
        (SHAFT, LOADS | {"polar-for-second-moment", "diameter-for-radius"}),
        (TAPERED, SPAN_LOAD | {"taper-ignored", "distributed-lumped"}),
        (WALL, CONVECTION | {"source-omitted", "load-sign", "load-not-shared", "reaction-load-omitted"}),
        (FIN, CONVECTION | {"convection-lumped", "reaction-load-omitted"}),
        (
            PLATE,
            LOADS
            | {"plane-stress-strain", "area-factor", "thickness-omitted"}
            | {"load-not-shared", "reaction-load-omitted", "roller-as-pin"},
        ),
        ("parameters: {a: 2}\nquestions: {a: {ask: a}}\n", set()),
    ],
    ids=["cantilever", "hinged", "rafter", "shaft", "tapered", "wall", "fin", "plate", "no model"],
)
def test_only_the_mistakes_that_have_a_meaning_are_offered(text, codes):
    misplaced = {"angle-sign", "same-area", "load-misplaced", "support-misplaced"}  # These hang on the layout alone.
    assert {mistake.code for mistake in METHODS if list(outcomes(mistake.code, text))} - misplaced == codes
