"""What must hold for every kind of element, on samples that are made from what each kind declares."""

from dataclasses import replace

import numpy as np
import pytest

from grader.mechanics import ELEMENTS, BodyForce, Model, PointLoad, Polygon, Solution, solution

FORMS = [
    pytest.param(kind, count, dimensions, id=f"{kind.__name__}-{count}-nodes-{dimensions}d")
    for kind in ELEMENTS
    for count in kind.node_counts
    for dimensions in kind.coordinates
]
every_form = pytest.mark.parametrize(("kind", "count", "dimensions"), FORMS)


def sample(kind, count, dimensions, seed, **changes):
    """A model of one element, with every number given."""
    rng = np.random.default_rng(seed)
    if issubclass(kind, Polygon):
        angles = rng.choice([-1, 1]) * (np.arange(count) + rng.uniform(-0.2, 0.2, count)) * 2 * np.pi / count
        points = rng.uniform(-3, 3, 2) + np.column_stack([2 * np.cos(angles), np.sin(angles)])
    else:
        span = rng.uniform(1, 2, dimensions) * rng.choice([-1, 1], dimensions)
        points = rng.uniform(-3, 3, dimensions) + np.outer(np.linspace(0, 1, count), span)
    nodes = {f"{seed}.{i}": tuple(point) for i, point in enumerate(points.tolist())}
    values = {
        name: tuple(rng.uniform(0.1, 0.4, 2)) if about.at_ends else rng.uniform(0.1, 0.4)
        for name, about in kind.properties().items()
    }
    settings = {"point": (PointLoad(0.3, 0, 0.7, 0.2),), "body": BodyForce(0.3, -0.5)}
    settings |= {name: about.choices[0] for name, about in kind.settings().items() if about.required}
    values |= {name: value for name, value in settings.items() if name in kind.__dataclass_fields__}
    values |= {name: value for name, value in changes.items() if name in values}
    return Model(nodes, {str(seed): kind(tuple(nodes), **values)})


def rigid_motions(solved):
    """Each column moves the whole of it without deforming it, or warms it evenly."""
    labels = [solved.numbering.label(row) for row in range(solved.size)]
    shifts = [[name == moved for _, name in labels] for moved in ("x", "y", "z", "rx", "T")]
    points = {node: (*point, 0, 0) for node, point in solved.model.nodes.items()}
    turn = [{"x": -points[node][1], "y": points[node][0], "rz": 1}.get(name, 0) for node, name in labels]
    return np.array([*shifts, turn], dtype=float).T


@every_form
def test_the_stiffness_is_symmetric_and_stores_no_negative_energy(kind, count, dimensions):
    k = Solution(sample(kind, count, dimensions, 1)).stiffness_of(0)
    assert k == pytest.approx(k.T)
    assert np.linalg.eigvalsh(k).min() > -1e-12 * k.max()
    assert k.max() > 0


@pytest.mark.parametrize(("kind", "count", "dimensions"), [form for form in FORMS if form.values[1] > 1])
def test_rigid_motions_cause_no_force_and_no_deformation_is_spare(kind, count, dimensions):
    solved = Solution(sample(kind, count, dimensions, 2, h=0.0))
    assert solved.stiffness @ rigid_motions(solved) == pytest.approx(0, abs=1e-12)
    assert solved.mechanisms == solved.size - np.linalg.matrix_rank(solved.stiffness)
    assert solved.indeterminacy == 0


@pytest.mark.parametrize("dense_limit", [300, 0])
@every_form
def test_elements_worked_together_equal_each_worked_alone(kind, count, dimensions, dense_limit, monkeypatch):
    monkeypatch.setattr(solution, "DENSE_LIMIT", dense_limit)
    models = [sample(kind, count, dimensions, seed) for seed in range(3)]
    nodes = {name: point for model in models for name, point in model.nodes.items()}
    together = Solution(Model(nodes, {name: e for model in models for name, e in model.elements.items()}))
    assert len(together.mesh.groups) == 1
    for i in range(3):
        element, geometry = together.element(i), together.geometry(i)
        B, D = element.compatibility(geometry), element.rigidity(geometry)
        free = sum(element.free_deformations(geometry).values(), np.zeros(len(D)))
        assert together.stiffness_of(i) == pytest.approx(B.T @ D @ B)
        assert together.load_vector_of(i) == pytest.approx(sum(element.loads(geometry).values()) + B.T @ D @ free)


@pytest.mark.parametrize(("kind", "count", "dimensions"), [form for form in FORMS if form.values[1] > 1])
def test_listing_the_nodes_backwards_changes_nothing(kind, count, dimensions):
    model = sample(kind, count, dimensions, 3)
    before, element = Solution(model), model.elements["3"]
    changes = {name: getattr(element, name)[::-1] for name, about in kind.properties().items() if about.at_ends}
    changes |= {name: tuple(-each for each in changes[name]) for name in ("q", "w") if name in changes}
    if hasattr(element, "point"):
        changes["point"] = tuple(PointLoad(before.lengths[0] - p.at, -p.x, -p.y, p.rz) for p in element.point)
    after = Solution(replace(model, elements={"3": replace(element, nodes=element.nodes[::-1], **changes)}))
    assert after.stiffness == pytest.approx(before.stiffness)
    assert after.load_vector == pytest.approx(before.load_vector)


@pytest.mark.parametrize(("kind", "count", "dimensions"), [f for f in FORMS if f.values[0].type_name != "spring"])
def test_a_shape_function_is_one_at_its_own_node_and_zero_at_the_others(kind, count, dimensions):
    solved = Solution(sample(kind, count, dimensions, 4))
    element, geometry = solved.element(0), solved.geometry(0)
    places = np.linspace(0, geometry.length, count)[:, None]
    if geometry.area > 1e-9:
        places = geometry.points if count == 3 else [(-1, -1), (1, -1), (1, 1), (-1, 1)]
    assert [[element.shape(geometry, i, *at) for at in places] for i in range(count)] == pytest.approx(np.eye(count))
    assert not list(element.faults(geometry))


@every_form
def test_a_twin_with_one_number_changed_is_solved_as_if_afresh(kind, count, dimensions):
    model = sample(kind, count, dimensions, 5)
    before, element = Solution(model), model.elements["5"]
    for name in kind.properties():
        other = replace(model, elements={"5": replace(element, **{name: 0.45})})
        assert before.with_model(other).reduced_stiffness == pytest.approx(Solution(other).stiffness)
        assert before.with_model(other).load_vector == pytest.approx(Solution(other).load_vector)


@pytest.mark.parametrize("kind", ELEMENTS)
def test_it_gives_the_results_that_it_lists_and_has_words_for_its_law(kind):
    assert all(callable(getattr(kind, name)) for name in kind.results)
    assert "not match" in kind.law
