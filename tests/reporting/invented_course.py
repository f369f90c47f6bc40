"""Beams, frames, shafts, conductors and meshes from outside the bank, of shapes that are hard to draw and to work."""

import random

BEAM = {"type": "beam", "E": "200 GPa", "I": "40e6 mm^4"}
FRAME = BEAM | {"type": "frame", "A": "4000 mm^2"}
PLATE = {"E": "70 GPa", "nu": 0.3, "thickness": "10 mm"}
METAL = {"type": "conductor", "conductivity": "50 W/(m*K)"}
AIR = {"h": "25 W/(m^2*K)", "ambient": "20 degC"}


def problem(defaults, nodes, elements, supports, ask, parameters=None, **more):
    """Nodes and elements are numbered from 1. An element is its nodes, or its nodes and its other keys."""
    listed = [{"nodes": each[0], **each[1]} if isinstance(each, tuple) else each for each in elements]
    points = [point if isinstance(point, list) else [point] for point in nodes]
    model = {"nodes": dict(enumerate(points, 1)), "elements": dict(enumerate(listed, 1)), "supports": supports}
    questions = {f"q{n}": each if isinstance(each, dict) else {"ask": each} for n, each in enumerate(ask, 1)}
    return {"model": {"defaults": defaults, **model, **more}, "questions": questions, "parameters": parameters or {}}


def grid(columns, rows, size):
    """The nodes and the quads of a rectangle, row by row."""
    nodes = [[size * i, size * j] for j in range(rows + 1) for i in range(columns + 1)]
    firsts = (j * (columns + 1) + i + 1 for j in range(rows) for i in range(columns))
    return nodes, [[n, n + 1, n + columns + 2, n + columns + 1] for n in firsts]


COURSE = {
    "simple-span": problem(
        BEAM,
        [0, 6],
        [([1, 2], {"w": "-4 kN/m"})],
        {1: "pin", 2: "roller"},
        [{"ask": "moment(1, 3 m)", "unit": "kN*m"}, {"ask": "shear(1, 0)", "unit": "kN"}],
    ),
    "reversed-beam": problem(
        BEAM,
        [0, 4, 7, 9],
        [
            ([2, 1], {"w": "5 kN/m", "point": [{"at": "1 m", "y": "12 kN"}]}),
            ([2, 3], {"w": ["-5 kN/m", "3 kN/m"], "point": [{"at": "1.5 m", "rz": "-6 kN*m"}]}),
            [4, 3],
        ],
        {1: "pin", 2: {"y": "-4 mm"}, 3: "roller"},
        ["v(4)", "moment(1, 1 m)", "max_moment()"],
        loads={4: {"y": "-8 kN", "rz": "3 kN*m"}},
    ),
    "sprung-beam": problem(
        BEAM,
        [0, 3, 6],
        [
            ([1, 2], {"w": "-2 kN/m"}),
            ([2, 3], {"w": "-2 kN/m"}),
            ([1], {"k": "900 kN*m", "direction": "rz"}),
            ([2], {"k": "400 kN/m", "direction": "y"}),
        ],
        {1: "pin", 3: {"rz": 0}},
        ["v(3)"],
        loads={2: {"y": "-10 kN"}, 3: {"y": "4 kN"}},
    ),
    "lettered-beam": problem(
        {"type": "beam", "E": "E", "I": "I"},
        [0, "L", "2*L"],
        [([1, 2], {"w": [0, "-w0"]}), ([2, 3], {"point": [{"at": "L/3", "y": "-P"}]})],
        {1: "fixed", 2: "roller", 3: "fixed"},
        [{"ask": "rotation(2)", "symbols": ["E", "I", "L", "w0", "P", "M0"]}],
        {"E": "200 GPa", "I": "4e6 mm^4", "L": "3 m", "w0": "2 kN/m", "P": "5 kN", "M0": "2 kN*m"},
        loads={2: {"rz": "-M0"}},
    ),
    "loose-beam": problem(BEAM, [0, 3, 6], [([1, 2], {"hinges": [2]}), [2, 3]], {1: "pin", 3: "roller"}, ["stable()"]),
    "gable": problem(
        FRAME,
        [[0, 0], [0, 4], [5, 6], [10, 4], [10, 0]],
        [
            ([1, 2], {"wx": ["3 kN/m", "1 kN/m"]}),
            ([2, 3], {"wy": "-6 kN/m", "hinges": [3]}),
            ([4, 3], {"w": "2 kN/m", "point": [{"at": "2 m", "y": "9 kN"}]}),
            ([4, 5], {"wy": "-1 kN/m", "point": [{"at": "1.5 m", "y": "-7 kN"}]}),
        ],
        {1: "fixed", 5: "pin"},
        ["u(2)", "local_end_forces(3)", "moment(2, 0)"],
        loads={2: {"x": "10 kN"}, 4: {"rz": "-5 kN*m"}},
    ),
    "two-storeys": problem(
        FRAME,
        [[0, 0], [6, 0], [0, 3.5], [6, 3.5], [0, 7], [6, 7]],
        [
            *([1, 3], [2, 4], [3, 5], [4, 6]),
            ([3, 4], {"w": "-20 kN/m"}),
            ([5, 6], {"w": "-12 kN/m", "hinges": [5, 6]}),
            ([1, 4], {"type": "bar", "alpha": 1.2e-5, "dT": 30}),
        ],
        {1: "fixed", 2: {"y": 0, "rz": 0}},
        ["u(5)"],
        loads={3: {"x": "15 kN"}, 5: {"x": "8 kN", "y": "-30 kN"}},
    ),
    "geared-shaft": problem(
        {"type": "shaft", "G": "80 GPa"},
        [0, 0.5, 1.2, 1.6],
        [
            ([1, 2], {"J": "6e5 mm^4"}),
            ([3, 2], {"J": "2e5 mm^4"}),
            ([3, 4], {"J": "1e5 mm^4"}),
            ([1], {"k": "50 kN*m", "direction": "rx"}),
        ],
        {},
        ["twist(4)", "torque(2)"],
        loads={2: {"rx": "900 N*m"}, 3: {"rx": "-500 N*m"}, 4: {"rx": "200 N*m"}},
    ),
    "oven-wall": problem(
        METAL | {"A": "1 m^2"},
        [0, 0.02, 0.2, 0.25],
        [[1, 2], ([3, 2], {"conductivity": "2 W/(m*K)", "source": "4 kW/m^3"}), [3, 4]],
        {},
        ["temperature(2)"],
        convection={1: {"h": "80 W/(m^2*K)", "A": "1 m^2", "ambient": "400 degC"}, 4: AIR | {"A": "1 m^2"}},
    ),
    "kelvin-fin": problem(
        METAL | {"A": "1e-4 m^2", "h": "25 W/(m^2*K)", "perimeter": "0.04 m", "ambient": "300 K"},
        [0, 0.05, 0.1],
        [[1, 2], [2, 3]],
        {1: {"T": "400 K"}},
        [{"ask": "temperature(3)", "unit": "K"}],
        convection={3: {"h": "25 W/(m^2*K)", "A": "1e-4 m^2", "ambient": "300 K"}},
        loads={2: {"T": "2 W"}},
    ),
    "fahrenheit-wall": problem(
        {"type": "conductor", "conductivity": "2 Btu/(h*ft*degF)", "A": "1 ft^2"},
        ["0 ft", "1 ft"],
        [[1, 2]],
        {1: {"T": "200 degF"}},
        [{"ask": "temperature(2)", "unit": "degF"}, {"ask": "heat(1)", "unit": "Btu/h"}],
        convection={2: {"h": "6 Btu/(h*ft^2*degF)", "A": "1 ft^2", "ambient": "40 degF"}},
    ),
    "cooled-slab": problem(
        METAL | {"thickness": "0.1 m"},
        *grid(3, 2, 0.1),
        {n: {"T": "100 degC"} for n in (1, 5, 9)},
        ["temperature(12)"],
        edges=[{"nodes": [4, 8], **AIR}, {"nodes": [8, 12], **AIR}, {"nodes": [10, 11], "flux": "9 kW/m^2"}],
        loads={3: {"T": "-40 W"}},
    ),
    "dam": problem(
        PLATE | {"type": "triangle", "plane": "strain", "body": {"y": "-24 kN/m^3"}},
        [[0, 0], [4, 0], [8, 0], [0, 5], [5, 5], [0, 10], [2, 10]],
        [[1, 2, 4], [2, 4, 5], [2, 3, 5], [4, 5, 6], [5, 7, 6]],
        {1: "pin", 2: "roller", 3: "roller"},
        ["u(6)"],
        edges=[
            {"nodes": [1, 4], "pressure": ["98 kPa", "49 kPa"]},
            {"nodes": [6, 4], "pressure": [0, "49 kPa"]},
            {"nodes": [3, 5], "y": "-20 kPa"},
            {"nodes": [6, 7], "x": "10 kPa"},
        ],
    ),
    "fine-mesh": problem(
        PLATE | {"type": "quad"},
        *grid(12, 4, 0.05),
        dict.fromkeys(range(1, 66, 13), "pin"),
        ["v(13)"],
        edges=[{"nodes": [n, n + 1], "y": "-2 MPa"} for n in range(53, 65)],
    ),
}


def random_frame(seed):
    """A beam or a chain of frame members between fixed ends, in either sense, with all that can act on them."""
    rng = random.Random(seed)
    xs = sorted(rng.sample(range(0, 16, 2), rng.randint(3, 5)))
    nodes = [[x, rng.choice((0, 3, 5))] for x in xs] if seed % 2 else xs

    def size(unit):
        return f"{rng.choice([-1, 1]) * rng.randint(1, 80) / 4} {unit}"

    def member(n):
        loads = {"w": size("kN/m"), "point": [{"at": "1 m", "y": size("kN")}]}
        loads |= {rng.choice(["wx", "wy"]) if seed % 2 else "w": [size("kN/m"), size("kN/m")]}
        return rng.sample([n, n + 1], 2), dict(rng.sample(sorted(loads.items()), rng.randint(0, 2)))

    members = [member(n) for n in range(1, len(nodes))]
    supports = {1: "fixed", len(nodes): rng.choice(["fixed", "pin", "roller"])}
    loads = {2: {"y": size("kN"), "rz": size("kN*m")}}
    return problem(FRAME if seed % 2 else BEAM, nodes, members, supports, ["v(2)"], loads=loads)
