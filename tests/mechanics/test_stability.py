from dataclasses import replace

import pytest

from grader.mechanics import MechanismError, Model, Solution, determinant, solution
from tests.mechanics.trusses import bars, lattice, pin, turned


def two_bars(rise):
    return Model({"1": (0, 0), "2": (1, rise), "3": (2, 0)}, bars(["12", "23"]), {"1": pin(), "3": pin()})


# Eight members and four reactions for six joints: the count holds, but one panel is braced twice and the other not.
PANELS = Model(
    {"a": (0, 0), "b": (0, 1), "c": (1, 0), "d": (1, 1), "e": (2, 0), "f": (2, 1)},
    bars(["ac", "bd", "cd", "ad", "bc", "ce", "df", "ef"]),
    {"a": pin(), "b": pin()},
)
CASES = {
    "shallow": (two_bars(1e-6), 0, 0),
    "collinear": (two_bars(0), 1, 1),
    "one panel unbraced": (PANELS, 1, 1),
    "no supports": (replace(two_bars(1), supports={}), 4, 0),
    "braced lattice": (lattice(3, 2), 0, 3),
}


@pytest.mark.parametrize("dense_limit", [300, 0])
@pytest.mark.parametrize("contrast", [1, 1e9])
@pytest.mark.parametrize(("angle", "scale"), [(0, 1), (0.37, 1), (2.1, 1e-6), (4.4, 39370)])
@pytest.mark.parametrize("case", CASES)
def test_the_verdict_rests_on_geometry_alone(case, angle, scale, contrast, dense_limit, monkeypatch):
    monkeypatch.setattr(solution, "DENSE_LIMIT", dense_limit)
    model, mechanisms, indeterminacy = CASES[case]
    elements = {**model.elements, "1": replace(model.elements["1"], E=model.elements["1"].E * contrast)}
    result = Solution(turned(replace(model, elements=elements), angle, scale))
    assert (result.mechanisms, result.indeterminacy) == (mechanisms, indeterminacy)


def test_a_mechanism_names_its_nodes_and_gives_no_numbers():
    with pytest.raises(MechanismError, match="nodes e, f can move"):
        _ = Solution(turned(PANELS, 0.3)).forces


def test_large_models():
    assert Solution(turned(lattice(40, 6, unbraced=range(10, 21)), 0.3)).mechanisms == 11
    slender = Solution(turned(lattice(1500, 1), 0.3))
    assert slender.stable
    assert abs(slender.forces).max() == pytest.approx(1500e3, rel=1e-5)


def test_a_determinant_that_should_be_zero_is_zero():
    assert determinant(Solution(turned(PANELS, 0.3)).reduced_stiffness) == 0
    assert determinant(Solution(two_bars(1)).reduced_stiffness) == pytest.approx(0.5)
