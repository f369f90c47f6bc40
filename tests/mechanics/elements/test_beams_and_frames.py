"""Against the beam tables, and against Pynite on random frames."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest
from Pynite import FEModel3D
from pytest import approx

from grader.mechanics import (
    Bar,
    Beam,
    Frame,
    MechanismError,
    Model,
    PointLoad,
    RotationalSpring,
    Solution,
    Spring,
    Support,
    solution,
)

FIXED, PIN, ROLLER = Support({"x": 0, "y": 0, "rz": 0}), Support({"x": 0, "y": 0}), Support({"y": 0})
E, I, L, P, w = 7.0, 3.0, 5.0, 11.0, 2.0
EI = E * I


def span(left, right, loads=None, others=None, **keys):
    supports = {node: support for node, support in (("1", left), ("2", right)) if support}
    elements = {"1": Beam(("1", "2"), E, I, **keys), **(others or {})}
    return Solution(Model({"1": (0.0,), "2": (L,)}, elements, supports, loads or {}))


def test_the_textbook_matrix_and_load_vector():
    beam = span(None, None, w=w)
    k = [
        [12, 6 * L, -12, 6 * L],
        [6 * L, 4 * L**2, -6 * L, 2 * L**2],
        [-12, -6 * L, 12, -6 * L],
        [6 * L, 2 * L**2, -6 * L, 4 * L**2],
    ]
    assert beam.stiffness == approx(EI / L**3 * np.array(k))
    assert beam.load_vector == approx([w * L / 2, w * L**2 / 12, w * L / 2, -w * L**2 / 12])


def test_a_cantilever_with_a_load_at_its_tip():
    beam = span(FIXED, None, {"2": {"y": -P}})
    assert beam.displacements[2:] == approx([-P * L**3 / (3 * EI), -P * L**2 / (2 * EI)])
    assert beam.reactions[:2] == approx([P, P * L])
    assert [beam.result(0, name, 2) for name in ("moment", "shear")] == approx([-P * (L - 2), P])
    assert beam.result(0, "deflection", 2) == approx(-P * 4 * (3 * L - 2) / (6 * EI))
    assert beam.result(0, "moment", L) == 0


def test_one_element_is_exact_between_its_nodes():
    beam = span(ROLLER, ROLLER, w=-w)
    assert beam.result(0, "deflection", L / 2) == approx(-5 * w * L**4 / (384 * EI))
    assert beam.result(0, "max_moment") == approx(w * L**2 / 8)
    assert [beam.result(0, name, L / 2) for name in ("shear", "slope")] == [0, 0]
    assert [beam.result(0, "moment", x) for x in (0, L)] == [0, 0]


def test_a_triangular_load():
    assert span(ROLLER, ROLLER, w=(0, -w)).result(0, "max_moment") == approx(w * L**2 / (9 * math.sqrt(3)))
    assert span(FIXED, FIXED, w=(0, -w)).reactions == approx(
        [3 * w * L / 20, w * L**2 / 30, 7 * w * L / 20, -w * L**2 / 20]
    )


def test_at_a_jump_the_value_is_that_on_the_first_nodes_side():
    beam = span(ROLLER, ROLLER, point=(PointLoad(2, y=-P),))
    assert [beam.result(0, "shear", x) for x in (0, 2, 2.001, L)] == approx([0.6 * P, 0.6 * P, -0.4 * P, -0.4 * P])
    couple = span(ROLLER, ROLLER, point=(PointLoad(2, rz=P),))
    assert couple.result(0, "moment", 2) == approx(0.4 * P)
    assert couple.result(0, "max_moment") == approx(-0.6 * P)


@pytest.mark.parametrize(("at", "shear"), [(0, 0), (L, P)])
def test_a_point_load_at_an_end_acts_as_a_load_on_the_node(at, shear):
    beam = span(FIXED, None, point=(PointLoad(at, y=-P),))
    assert [beam.result(0, "shear", x) for x in (0, L)] == approx([shear, shear])
    assert beam.reactions[:2] == approx([P, P * at])


def test_a_hinged_end_makes_a_propped_cantilever():
    beam = span(FIXED, FIXED, w=-w, hinges=("2",))
    assert beam.numbering.freedoms_at("2") == ("y",)
    assert beam.reactions == approx([5 * w * L / 8, w * L**2 / 8, 3 * w * L / 8])
    assert beam.result(0, "slope", L) == approx(w * L**3 / (48 * EI))
    assert beam.indeterminacy == 1


def test_springs_to_the_ground():
    turning = span(ROLLER, None, {"2": {"y": -P}}, {"s": RotationalSpring(("1",), 40.0, "rz")})
    assert turning.displacements[2] == approx(-P * L**3 / (3 * EI) - P * L**2 / 40)
    assert turning.result(1, "torque") == approx(-P * L)
    propped = span(FIXED, None, {"2": {"y": -P}}, {"s": Spring(("2",), 4.0, direction="y")})
    assert propped.displacements[2] == approx(-P / (3 * EI / L**3 + 4))


def portal(hinges=None, A=1e-2, feet=PIN, scale=1.0):
    nodes = {"a": (0, 0), "b": (0, 4), "c": (6, 4), "d": (6, 0)}
    members = {
        ends: Frame(tuple(ends), 2e11, A, 1e-4, hinges=(hinges or {}).get(ends, ())) for ends in ("ab", "bc", "dc")
    }
    nodes = {name: (scale * x, scale * y) for name, (x, y) in nodes.items()}
    return Model(nodes, members, {"a": feet, "d": feet}, {"b": {"x": 12.0}})


@pytest.mark.parametrize("dense_limit", [300, 0])
@pytest.mark.parametrize("scale", [1, 1e-3, 1e3])
@pytest.mark.parametrize(
    ("hinges", "feet", "mechanisms", "indeterminacy"),
    [
        ({}, FIXED, 0, 3),
        ({}, PIN, 0, 1),
        ({"bc": ("c",)}, PIN, 0, 0),
        ({"bc": ("c",), "dc": ("c",)}, PIN, 0, 0),
        ({"bc": ("b", "c")}, PIN, 1, 0),
        ({"bc": ("b", "c")}, FIXED, 0, 1),
        ({}, ROLLER, 1, 0),
    ],
)
def test_stability_with_hinges(hinges, feet, mechanisms, indeterminacy, scale, dense_limit, monkeypatch):
    monkeypatch.setattr(solution, "DENSE_LIMIT", dense_limit)
    frame = Solution(portal(hinges, feet=feet, scale=scale))
    assert (frame.mechanisms, frame.indeterminacy) == (mechanisms, indeterminacy)


def test_three_hinges_in_line_are_a_mechanism():
    beams = {"1": Beam(("1", "2"), E, I, hinges=("2",)), "2": Beam(("2", "3"), E, I)}
    model = Model({"1": (0,), "2": (2,), "3": (5,)}, beams, {"1": ROLLER, "3": ROLLER})
    with pytest.raises(MechanismError, match="node 2 can move"):
        _ = Solution(model).displacements


@pytest.mark.parametrize("A", [1e3, 1e6, 1e9, 1e12])
def test_a_huge_area_gives_the_frame_that_does_not_stretch(A):
    frame = Solution(portal(A=A))
    assert frame.displacements[3] == approx(12 * 4**2 * (2 * 4 + 6) / (12 * 2e7), rel=1e-5)
    assert [frame.result(i, "force") for i in range(3)] == approx([8, -6, -8], rel=1e-5)
    assert frame.reactions[[0, 1, 9, 10]] == approx([-6, -8, -6, 8], rel=1e-5)


def test_a_load_along_y_on_a_rafter_has_no_part_along_x():
    rafter = Solution(Model({"1": (0, 0), "2": (2.3, 1.7)}, {"1": Frame(("1", "2"), E, 1, I, wy=-w)}))
    length = math.hypot(2.3, 1.7)
    assert rafter.load_vector[:3].tolist() == [0, approx(-w * length / 2), approx(-w * length * 2.3 / 12)]


def test_a_heated_frame_member_between_walls():
    member = Frame(("1", "2"), E, 2, I, alpha=1e-3, dT=10)
    frame = Solution(Model({"1": (0, 0), "2": (3, 4)}, {"1": member}, {"1": FIXED, "2": FIXED}))
    assert frame.result(0, "stress") == approx(-E * 1e-2)
    assert frame.result(0, "max_moment") == 0


def random_frame(seed):
    """A tree that is built in at its root, with further members that are hinged or are bars."""
    rng = random.Random(seed)
    nodes = {f"n{i}": (rng.uniform(-5, 5), rng.uniform(-5, 5)) for i in range(6)}
    names = list(nodes)
    tree = [(names[i], rng.choice(names[:i])) for i in range(1, 6)]
    others = [(a, b) for i, a in enumerate(names) for b in names[:i] if (a, b) not in tree]
    members = {}
    for n, pair in enumerate(tree + rng.sample(others, 4)):
        ends, length = pair[:: rng.choice([1, -1])], math.dist(*map(nodes.get, pair))
        keys = {key: (rng.uniform(-3e3, 3e3), rng.uniform(-3e3, 3e3)) for key in ("w", "q", "wx", "wy")}
        keys["point"] = (PointLoad(rng.uniform(0, length), *(rng.uniform(-5e3, 5e3) for _ in range(3))),)
        keys["hinges"] = {5: ends[:1], 6: ends[1:], 7: ends}.get(n, ())
        A, I = rng.uniform(1e-3, 1e-2), rng.uniform(1e-5, 1e-4)
        members[f"m{n}"] = Bar(ends, 2e11, A) if n == 8 else Frame(ends, 2e11, A, I, **keys)
    supports = {"n0": Support({"x": 0, "y": 0, "rz": 1e-3}), "n5": Support({"y": -2e-3})}
    return Model(nodes, members, supports, {n: {f: rng.uniform(-1e4, 1e4) for f in ("x", "y", "rz")} for n in names})


def in_pynite(model):
    """With every load in global axes, since Pynite's local y always points upwards."""
    theirs = FEModel3D()
    theirs.add_material("steel", 2e11, 8e10, 0.3, 0)
    for name, point in model.nodes.items():
        theirs.add_node(name, *point, 0)
        held = model.supports.get(name, Support()).prescribed
        theirs.def_support(name, "x" in held, "y" in held, True, True, True, "rz" in held)
        for freedom, load, move in (("x", "FX", "DX"), ("y", "FY", "DY"), ("rz", "MZ", "RZ")):
            theirs.add_node_load(name, load, model.loads[name][freedom])
            if held.get(freedom):
                theirs.def_node_disp(name, move, held[freedom])
    for name, member in model.elements.items():
        m = member if isinstance(member, Frame) else Frame(member.nodes, 2e11, member.A, 1e-6, hinges=member.nodes)
        theirs.add_section(name, m.mean_area, m.I, m.I, m.I)
        theirs.add_member(name, *m.nodes, "steel", name)
        theirs.def_releases(name, Rzi=m.nodes[0] in m.hinges, Rzj=m.nodes[1] in m.hinges)
        chord = np.subtract(model.nodes[m.nodes[1]], model.nodes[m.nodes[0]])
        C, S = chord / np.linalg.norm(chord)
        for axis, (along, across, direct) in {"FX": (C, -S, m.wx), "FY": (S, C, m.wy)}.items():
            theirs.add_member_dist_load(name, axis, *(along * np.array(m.q) + across * np.array(m.w) + direct))
            for p in m.point:
                theirs.add_member_pt_load(name, axis, along * p.x + across * p.y, p.at)
        for p in m.point:
            theirs.add_member_pt_load(name, "MZ", p.rz, p.at)
    theirs.analyze_linear(check_stability=False)
    return theirs


@pytest.mark.parametrize("seed", range(6))
def test_random_frames_against_pynite(seed):
    model = random_frame(seed)
    ours, theirs = Solution(model), in_pynite(model)
    for found, names in ((ours.displacements, ("DX", "DY", "RZ")), (ours.reactions, ("RxnFX", "RxnFY", "RxnMZ"))):
        assert found == approx([getattr(theirs.nodes[n], name)["Combo 1"] for n in model.nodes for name in names])
    for i, name in enumerate(list(model.elements)[:-1]):
        member, up = theirs.members[name], np.sign(ours.directions[i, 0])
        for x in ours.lengths[i] * np.array([0, 0.3, 0.8, 1]):
            assert ours.result(i, "moment", x) == approx(-up * member.moment("Mz", x), abs=1e-4)
            assert ours.result(i, "shear", x) == approx(up * member.shear("Fy", x))
            assert ours.result(i, "deflection", x) == approx(up * member.deflection("dy", x), abs=1e-10)
            assert ours.result(i, "force", x) == approx(-member.axial(x))


@pytest.mark.parametrize("seed", range(3))
def test_the_largest_moment_is_the_largest_along_the_member(seed):
    frame = Solution(random_frame(seed))
    for i in range(8):
        member, state = frame.element(i), frame.state(i)
        at = member.point[0].at
        moments = [member.moment(state, x) for x in (*np.linspace(0, frame.lengths[i], 100), at, at + 1e-6)]
        assert member.max_moment(state) == approx(max(moments, key=abs), rel=1e-3)


def test_a_beam_listed_leftwards_has_its_local_axes_turned_over():
    model = span(FIXED, None, w=-w).model
    backwards = Solution(replace(model, elements={"1": Beam(("2", "1"), E, I, w=w)}))
    assert backwards.displacements[2] == approx(-w * L**4 / (8 * EI))
    assert backwards.result(0, "moment", L) == approx(w * L**2 / 2)
    assert backwards.result(0, "deflection", 0) == approx(w * L**4 / (8 * EI))


@pytest.mark.parametrize(
    ("keys", "key"),
    [
        ({"hinges": ("3",)}, "hinges"),
        ({"point": (PointLoad(6, y=1),)}, "point"),
        ({"point": (PointLoad(1, x=1),)}, "point"),
    ],
)
def test_faults(keys, key):
    beam = span(None, None, **keys)
    assert [at for at, _ in beam.element(0).faults(beam.geometry(0))] == [key]
