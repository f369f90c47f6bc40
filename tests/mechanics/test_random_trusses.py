from dataclasses import replace

import numpy as np
import pytest
from Pynite import FEModel3D

from grader.mechanics import Solution, solution
from tests.mechanics.trusses import lattice, random_truss, rotation, turned

SEEDS = range(8)


def same(a, b):
    np.testing.assert_allclose(a, b, rtol=1e-6, atol=1e-7 * np.abs(b).max())


@pytest.mark.parametrize("dimensions", [1, 2, 3])
@pytest.mark.parametrize("seed", SEEDS)
def test_reactions_balance_the_loads(seed, dimensions):
    model = random_truss(seed, dimensions, effects=True)
    total = np.sum([list(load.values()) for load in model.loads.values()], axis=0)
    for bar in model.elements.values():
        total += np.subtract(model.nodes[bar.nodes[1]], model.nodes[bar.nodes[0]]) * sum(bar.q) / 2
    result = Solution(model)
    same(result.reactions.reshape(-1, dimensions).sum(axis=0), -total)
    same(result.stiffness @ result.displacements - result.load_vector, result.reactions)


@pytest.mark.parametrize("seed", SEEDS)
def test_superposition(seed):
    both = random_truss(seed, 2, effects=True)
    plain = {name: replace(bar, dT=0, misfit=0, q=(0, 0)) for name, bar in both.elements.items()}
    parts = Solution(replace(both, loads={})), Solution(replace(both, elements=plain))
    same(parts[0].forces + parts[1].forces, Solution(both).forces)


@pytest.mark.parametrize("seed", SEEDS)
def test_rotation_turns_displacements_and_keeps_forces(seed):
    model = random_truss(seed, 2, effects=True)
    before, after = Solution(model), Solution(turned(model, 0.7))
    same(after.forces, before.forces)
    same(after.displacements.reshape(-1, 2), before.displacements.reshape(-1, 2) @ rotation(0.7).T)


@pytest.mark.parametrize("seed", SEEDS)
def test_renumbering_and_reversing_members_change_nothing(seed):
    model = random_truss(seed, 3, effects=True)
    flipped = {name: replace(b, nodes=b.nodes[::-1], q=(-b.q[1], -b.q[0])) for name, b in model.elements.items()}
    other = replace(model, nodes=dict(reversed(model.nodes.items())), elements=dict(reversed(flipped.items())))
    same(Solution(other).forces[::-1], Solution(model).forces)


@pytest.mark.parametrize("model", [lattice(6, 3), random_truss(1, 3, effects=True)])
def test_the_sparse_path_agrees_with_the_dense(model, monkeypatch):
    dense = Solution(model)
    assert dense.dense
    monkeypatch.setattr(solution, "DENSE_LIMIT", 0)
    sparse = Solution(model)
    same(sparse.stiffness.toarray(), dense.stiffness)
    same(sparse.forces, dense.forces)
    same(sparse.reactions, dense.reactions)


@pytest.mark.parametrize("dimensions", [2, 3])
@pytest.mark.parametrize("seed", SEEDS)
def test_against_pynite(seed, dimensions):
    model, frame = random_truss(seed, dimensions), FEModel3D()
    for name, point in model.nodes.items():
        frame.add_node(name, *(*point, 0.0)[:3])
        held = name in model.supports
        frame.def_support(name, held, held, held or dimensions == 2, True, True, True)
        for axis, load in zip("XYZ", model.loads[name].values(), strict=False):
            frame.add_node_load(name, f"F{axis}", load)
    for name, bar in model.elements.items():
        frame.add_material(name, bar.E, bar.E / 2.6, 0.3, 0)
        frame.add_section(name, bar.mean_area, 1e-9, 1e-9, 1e-9)
        frame.add_member(name, *bar.nodes, name, name)
        frame.def_releases(name, Ryi=True, Rzi=True, Ryj=True, Rzj=True)
    frame.analyze_linear(check_stability=False)

    def nodal(prefix):
        return [getattr(frame.nodes[n], prefix + axis)["Combo 1"] for n in model.nodes for axis in "XYZ"[:dimensions]]

    ours = Solution(model)
    same(ours.displacements, nodal("D"))
    same(ours.reactions, nodal("RxnF"))
    same(ours.forces, [-frame.members[name].axial(0) for name in model.elements])  # Pynite's compression is positive
