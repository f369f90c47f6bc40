"""Every misstep applies to any model, and on top of any other."""

from contextlib import suppress
from itertools import permutations

import numpy as np
import pytest

from grader.bank import UNSOLVABLE
from grader.marking.mistakes import BY_CODE, METHODS
from tests.bank.problems import loaded

QUESTION = "questions: {K: {ask: stiffness()}}"
TRUSS = """
model:
  defaults: {E: 200 GPa, A: pi*(20 mm)^2/4}
  nodes: {1: [0, 0], 2: [12 ft, 0], 3: [1, 2]}
  elements:
    1: {nodes: [1, 2], q: [1 kN/m, 3 kN/m]}
    2: {nodes: [1, 3], alpha: 1e-5, dT: 40}
    3: {nodes: [2, 3], misfit: 1 mm}
    4: {nodes: [3, ground], k: 9 kN/mm, direction: x}
  supports: {1: {x: 0, y: -1 mm}, 2: {roller: 20 deg}}
  loads: {3: {x: 5 kN, y: -8 kN}}
"""
FRAME = TRUSS.replace("{E", "{type: frame, I: 1e6 mm^4, E").replace("q:", "w:")
PLATE = """
model:
  defaults: {type: triangle, E: 70 GPa, nu: 0.3, thickness: 5 mm, alpha: 1e-5, dT: 40}
  nodes: {1: [0, 0], 2: [2, 0], 3: [2, 1], 4: [0, 1]}
  elements: {1: [1, 2, 3], 2: [1, 3, 4]}
  supports: {1: pin, 4: {x: 1 mm}}
  edges: [{nodes: [2, 3], x: 5 MPa}]
"""


def results(solution):
    return np.concatenate([solution.displacements, solution.forces, solution.reactions])


def first_missteps(instance):
    return {mistake.code: step for mistake in METHODS if (step := next(mistake.missteps(instance, ""), None))}


@pytest.mark.parametrize("model", [TRUSS, FRAME, PLATE])
def test_a_misstep_changes_the_results_and_leaves_the_original_alone(tmp_path, model):
    instance = loaded(tmp_path, model + QUESTION).instance
    right = results(instance.solution())
    for code, misstep in first_missteps(instance).items():
        with suppress(*UNSOLVABLE):
            assert not np.array_equal(results(misstep.change(instance.solution())), right), code
    assert np.array_equal(results(instance.solution()), right)


def test_what_has_no_meaning_yields_nothing(tmp_path):
    codes = first_missteps(loaded(tmp_path, PLATE + QUESTION).instance)
    assert "thermal-omitted" in codes
    assert not codes.keys() & {
        "sin-cos-swap",
        "degrees-as-radians",
        "same-length",
        "distributed-omitted",
        "misfit-sign",
    }


@pytest.mark.parametrize("model", [TRUSS, FRAME])
def test_two_missteps_give_the_same_in_either_order(tmp_path, model):
    instance = loaded(tmp_path, model + QUESTION).instance
    codes = (
        "thermal-sign",
        "misfit-omitted",
        "load-sign",
        "distributed-lumped",
        "roller-level",
        "diameter-for-area",
        "sin-cos-swap",
    )
    changes = [next(BY_CODE[code].missteps(instance, "")).change for code in codes]
    for first, second in permutations(changes, 2):
        one, other = results(first(second(instance.solution()))), results(second(first(instance.solution())))
        assert one == pytest.approx(other)
        assert not np.array_equal(one, results(first(instance.solution())))
