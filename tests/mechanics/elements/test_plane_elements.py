"""Patch tests, and random meshes against scikit-fem."""

import numpy as np
import pytest
import skfem
from pytest import approx
from skfem.helpers import dot, grad, sym_grad, trace
from skfem.models.elasticity import lame_parameters, linear_elasticity

from grader.mechanics import BodyForce, Edge, Model, PlaneConductor, Quad, Solution, Support, Triangle

E, NU, T = 1000.0, 0.25, 0.5
SOLIDS = {3: Triangle, 4: Quad}


def distorted(corners, seed):
    """The unit square with its inner nodes moved, for scikit-fem and for us. Our cells run in either sense."""
    rng, ticks = np.random.default_rng(seed), np.linspace(0, 1, 4)
    mesh = (skfem.MeshTri if corners == 3 else skfem.MeshQuad).init_tensor(ticks, ticks)
    points = mesh.p.copy()
    points[:, mesh.interior_nodes()] += rng.uniform(-0.1, 0.1, (2, 4))
    nodes = {str(i): tuple(point) for i, point in enumerate(points.T.tolist())}
    cells = [tuple(map(str, np.roll(cell, rng.integers(4))[:: rng.choice([1, -1])])) for cell in mesh.t.T]
    return type(mesh)(points, mesh.t), nodes, {str(i): cell for i, cell in enumerate(cells)}


def sides(mesh, axis, at):
    facets = mesh.facets_satisfying(lambda x: np.isclose(x[axis], at))
    return [tuple(map(str, mesh.facets[:, facet]))[:: (-1) ** n] for n, facet in enumerate(facets)]


def bases(mesh, element):
    right = mesh.facets_satisfying(lambda x: np.isclose(x[0], 1))
    return skfem.Basis(mesh, element, intorder=3), skfem.FacetBasis(mesh, element, facets=right)


@pytest.mark.parametrize("plane", ["stress", "strain"])
@pytest.mark.parametrize("corners", [3, 4])
def test_a_patch_carries_a_uniform_stress_exactly(corners, plane):
    mesh, nodes, cells = distorted(corners, 0)
    elements = {
        n: SOLIDS[corners](cell, E, NU, thickness=T, plane=plane, alpha=1e-3, dT=2) for n, cell in cells.items()
    }
    supports = {n: Support({axis: 0 for axis, at in zip("xy", p, strict=True) if at == 0}) for n, p in nodes.items()}
    edges = (*(Edge(side, x=8) for side in sides(mesh, 0, 1)), *(Edge(side, pressure=2) for side in sides(mesh, 1, 1)))
    patch = Solution(Model(nodes, elements, supports, boundaries=edges))
    z = 0 if plane == "stress" else NU * 6 - E * 2e-3
    expected = {
        "stress_x": 8,
        "stress_y": -2,
        "stress_xy": 0,
        "principal_1": 8,
        "principal_2": -2,
        "principal_angle": 0,
        "strain_x": (8 - NU * (z - 2)) / E + 2e-3,
        "von_mises": np.sqrt((100 + (z + 2) ** 2 + (z - 8) ** 2) / 2),
    }
    for i in range(len(cells)):
        assert {name: patch.result(i, name) for name in expected} == approx(expected, abs=0, rel=1e-9)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("plane", ["stress", "strain"])
@pytest.mark.parametrize("corners", [3, 4])
def test_elasticity_against_scikit_fem(corners, plane, seed):
    mesh, nodes, cells = distorted(corners, seed)
    elements = {
        n: SOLIDS[corners](cell, E, NU, thickness=T, plane=plane, body=BodyForce(2, -3)) for n, cell in cells.items()
    }
    supports = {n: Support({"x": 0, "y": 0}) for n, (x, _) in nodes.items() if x == 0}
    edges = tuple(Edge(side, y=tuple(5 * nodes[n][1] for n in side), pressure=4) for side in sides(mesh, 0, 1))
    ours = Solution(Model(nodes, elements, supports, boundaries=edges))

    lam, mu = lame_parameters(E, NU)
    lam = lam if plane == "strain" else 2 * lam * mu / (lam + 2 * mu)
    element = skfem.ElementVector(mesh.elem())
    basis, edge = bases(mesh, element)
    K = T * linear_elasticity(lam, mu).assemble(basis)
    f = T * skfem.LinearForm(lambda v, _: 2 * v[0] - 3 * v[1]).assemble(basis)
    f += T * skfem.LinearForm(lambda v, w: 5 * w.x[1] * v[1] - 4 * v[0]).assemble(edge)
    u = skfem.solve(*skfem.condense(K, f, D=basis.get_dofs(lambda x: x[0] == 0)))
    assert ours.stiffness == approx(K.toarray(), abs=1e-9)
    assert ours.displacements == approx(u)
    centres = skfem.Basis(mesh, element, quadrature=(np.full((2, 1), 0.5 if corners == 4 else 1 / 3), np.ones(1)))
    strain = sym_grad(centres.interpolate(u))[..., 0]
    assert [ours.result(i, "stress_x") for i in range(len(cells))] == approx(
        lam * trace(strain) + 2 * mu * strain[0, 0]
    )
    assert [ours.result(i, "strain_xy") for i in range(len(cells))] == approx(2 * strain[0, 1])


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("corners", [3, 4])
def test_conduction_against_scikit_fem(corners, seed):
    mesh, nodes, cells = distorted(corners, seed)
    elements = {name: PlaneConductor(cell, 3, thickness=T, source=40) for name, cell in cells.items()}
    supports = {n: Support({"T": 100 * y}) for n, (x, y) in nodes.items() if x == 0}
    edges = tuple(Edge(side, h=6, ambient=20, flux=15) for side in sides(mesh, 0, 1))
    ours = Solution(Model(nodes, elements, supports, boundaries=edges))

    basis, edge = bases(mesh, mesh.elem())
    K = skfem.BilinearForm(lambda u, v, _: 3 * dot(grad(u), grad(v))).assemble(basis)
    K += skfem.BilinearForm(lambda u, v, _: 6 * u * v).assemble(edge)
    f = skfem.LinearForm(lambda v, _: 40 * v).assemble(basis) + skfem.LinearForm(lambda v, _: 135 * v).assemble(edge)
    u = skfem.solve(*skfem.condense(K, f, x=100 * mesh.p[1], D=basis.get_dofs(lambda x: x[0] == 0)))
    assert ours.displacements == approx(u)
    assert ours.reactions == approx(T * (K @ u - f), abs=1e-9)
    centres = skfem.Basis(mesh, mesh.elem(), quadrature=(np.full((2, 1), 0.5 if corners == 4 else 1 / 3), np.ones(1)))
    assert [ours.result(i, "flux_y") for i in range(len(cells))] == approx(-3 * centres.interpolate(u).grad[1, :, 0])


SQUARE = {"1": (0, 0), "2": (1, 0), "3": (1, 1), "4": (0, 1), "5": (0.3, 0.3), "6": (2, 0)}


@pytest.mark.parametrize(
    ("corners", "edge", "words"),
    [
        ("1243", None, "inside out"),
        ("1254", None, "inside out"),
        ("126", None, "on one line"),
        ("1234", Edge(("1", "3"), x=1), "not the ends of a side"),
        ("123", Edge(("1", "6"), x=1), "not the ends of a side"),
        ("123", Edge(("1", "2"), flux=1), "only a conductor"),
    ],
)
def test_faults(corners, edge, words):
    element = SOLIDS[len(corners)](tuple(corners), E, NU, thickness=T)
    solved, i = Solution(Model(SQUARE, {"1": element}, boundaries=(edge,) if edge else ())), int(edge is not None)
    ((_, message),) = solved.element(i).faults(solved.geometry(i))
    assert words in message
