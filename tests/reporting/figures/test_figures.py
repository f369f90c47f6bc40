import re
from xml.etree import ElementTree

import pytest

from grader.bank import Key
from grader.reporting.figures import diagrams, draw
from tests.browser import look_at
from tests.reporting.figures.reading import heading, labels, parts, points, turning
from tests.reporting.invented_course import BEAM, problem, random_frame
from tests.reporting.invented_problems import BANK, INVENTED, corner, key_of, load, random_problem

NAMES = [name for name in (*BANK, *INVENTED) if key_of(name).problem.structures[""].nodes]

_FAULTS = """
const faults = {};
for (const svg of document.querySelectorAll("svg")) {
  const found = [], frame = svg.viewBox.baseVal;
  // A box holds room for accents and descenders, which these labels do not use.
  const inked = b => ({left: b.x, right: b.x + b.width, top: b.y + 2, bottom: b.y + b.height - 2});
  const labels = [...svg.querySelectorAll("text")].map(text => ({text, ...inked(text.getBBox())}));
  const lines = svg.querySelectorAll("[data-member], [data-load], [data-displacement], [data-pin], [data-roller], "
    + "[data-point], [data-wall], [data-distributed], [data-convection], [data-curve]");
  const points = [...lines].flatMap(line => {
    const length = line.getTotalLength();
    return Array.from({length: length / 4}, (_, i) => line.getPointAtLength(4 * i));
  });
  labels.forEach((a, i) => {
    const words = a.text.textContent, circled = a.text.getAttribute("font-size") == 12;
    if (a.left < frame.x || a.top < frame.y || a.right > frame.x + frame.width || a.bottom > frame.y + frame.height)
      found.push(`${words} is cut off`);
    if (!circled && points.some(p => a.left < p.x && p.x < a.right && a.top < p.y && p.y < a.bottom))
      found.push(`${words} is struck through`);
    for (const b of labels.slice(0, i))
      if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
        found.push(`${words} overlaps ${b.text.textContent}`);
  });
  faults[svg.parentNode.title] = found;
}
return faults;
"""


def figure(name, case="", **options):
    return ElementTree.fromstring(draw(key_of(name), case, **options))


def test_no_label_overlaps_another_or_a_line_or_the_edge():
    keys = {name: key_of(name) for name in NAMES}
    keys |= {f"seed {seed}": Key(load(random_problem(seed)).problems[0], {}) for seed in range(24)}
    keys |= {f"frame {seed}": Key(load(random_frame(seed)).problems[0], {}) for seed in range(12)}
    figures = {
        f"{name} {case} {results}": draw(key, case, results=results)
        for name, key in keys.items()
        for case, structure in key.problem.structures.items()
        if structure.nodes
        for results in ((False, True) if name in BANK else (True,))
    }
    for name in ("reversed-beam", "gable", "geared-shaft", "oven-wall", "cooled-slab"):
        own = {question.id: 1.0 for question in keys[name].problem.questions}
        figures |= {f"{name} {caption}": svg for caption, svg in diagrams(keys[name], own=own)}
    page = "".join(f'<div title="{name}">{svg}</div>' for name, svg in figures.items())
    assert look_at([(page, 900)], _FAULTS) == [{name: [] for name in figures}]


@pytest.mark.parametrize("name", [name for name in NAMES if name not in ("lattice", "fine-mesh")])
def test_every_node_member_and_load_is_drawn_and_named(name):
    for case, structure in key_of(name).problem.structures.items():
        svg = figure(name, case)
        bold = [text.text for text in svg.findall(".//{*}text[@font-weight='bold']")]
        circled = [text.text for text in svg.findall(".//{*}text[@font-size='12']")]
        footnoted = re.findall(r"Element (\w+): (?:from|nodes)", " ".join(labels(svg)))
        assert sorted(bold) == sorted(structure.nodes)
        assert sorted(circled + footnoted) == sorted([*structure.elements, *structure.triangles])
        assert len(footnoted) <= (name in ("tower", "dam"))
        assert parts(svg, "member").keys() == structure.elements.keys()
        assert parts(svg, "load").keys() == structure.loads.keys()
        assert float(svg.get("viewBox").split()[2]) < 600, "too wide to be read on a phone"


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("heated-bar", ["20 kN", "ΔT = 100 °C", "1 m", "x"]),
        ("hung-joint", ["5 kip", "20 kip", "30 ft", "40 ft", "20 ft", "x", "y"]),
        ("three-bar-fan", ["H", "P", "L", "α"]),
        ("ramp-load", ["q0/3", "2q0/3", "q0", "2P", "L/3"]),
        ("slanted-load", ["P cos θ", "P sin θ", "a", "h"]),
        ("parallel-springs", ["200 kN/m", "250 kN/m", "300 kN/m", "800 N"]),
        ("sleeve", ["0.2 mm too short", "ΔT = −30 °C"]),
        ("tiny", ["4×10⁻⁷ m", "2.5×10⁻⁶ N"]),
        ("shallow", ["0.02 m", "Not to scale"]),
        ("tower", ["9 (2, 2, 7)", "Coordinates (m)", "z"]),
        ("settling-support", ["2 mm"]),
        ("reversed-beam", ["12 kN", "5 kN/m", "3 kN/m", "6 kN·m", "3 kN·m", "4 mm", "1 m", "1.5 m"]),
        ("lettered-beam", ["w0", "M0", "P", "L/3", "2L/3"]),
        ("sprung-beam", ["900 kN·m/rad", "400 kN/m"]),
        ("gable", ["9 kN", "2 m from 4", "7 kN", "1.5 m", "6 kN/m"]),
        ("kelvin-fin", ["T = 400 K", "T∞ = 300 K", "h = 25 W/(m²·K)", "2 W"]),
        ("fahrenheit-wall", ["T = 200 °F", "T∞ = 40 °F"]),
        ("oven-wall", ["Q = 4 kW/m³", "T∞ = 400 °C", "T∞ = 20 °C"]),
        ("dam", ["98 kPa", "49 kPa", "Throughout: body force 24 kN/m³ in −y"]),
        ("long-names", ["<b>&top"]),
    ],
)
def test_the_given_values_are_written(name, wanted):
    assert set(wanted) <= set(labels(figure(name)))


def test_a_formula_problem_shows_no_sample_value():
    written = labels(figure("apex-truss", "braced"))
    assert {"L/√2", "(1 − 1/√2)L", "F"} <= set(written)
    assert not [text for text in written if re.search(r"\d (m|kN)", text)]


@pytest.mark.parametrize(
    ("name", "kind", "which", "way"),
    [
        ("stepped-bar", "load", "2", 1),
        ("stepped-bar", "load", "3", -1),
        ("stepped-bar", "load", "5", -1),
        ("bridge", "load", "3", -1j),
        ("bridge", "load", "6", 1),
        ("settling-support", "displacement", "3", -1j),
        ("uniform-load-bar", "distributed", "1", 1),
        ("hanging-rod", "distributed", "2", -1j),
        ("simple-span", "distributed", "1", -1j),
        ("reversed-beam", "distributed", "1", -1j),  # Local y points down on a beam that runs leftwards.
        ("reversed-beam", "point", "1", -1j),
        ("sprung-beam", "load", "3", 1j),
        ("gable", "distributed", "1", 1),
        ("gable", "distributed", "2", -1j),
        ("gable", "point", "3", (-2 - 5j) / 29**0.5),
        ("gable", "point", "4", -1),
        ("geared-shaft", "load", "3", -1),
        ("dam", "distributed", "1–4", 1),
        ("dam", "body", "1", -1j),
        ("cooled-slab", "distributed", "10–11", -1j),
        ("cooled-slab", "load", "3", -1j),
    ],
)
def test_arrows_point_the_way_that_they_act(name, kind, which, way):
    assert heading(parts(figure(name), kind)[which]) == pytest.approx(way, abs=0.01)


@pytest.mark.parametrize(("case", "axis"), [("one", 1j), ("two", 1)])
def test_a_roller_stands_along_the_axis_that_it_holds(case, axis):
    svg = figure("roller-direction", case)
    apex, *base = points(parts(svg, "roller")["3"])
    assert ((sum(base) / 2 - apex) / axis).imag == pytest.approx(0, abs=0.1)
    assert list(parts(svg, "pin")) == ["1"]


def test_a_plane_truss_is_drawn_to_scale():
    start, end = points(parts(figure("member-sizing"), "member")["1"])
    assert (end - start).imag / (end - start).real == pytest.approx(9 / 12, rel=0.01)


def test_parallel_springs_do_not_hide_each_other():
    members = parts(figure("parallel-springs"), "member")
    assert len({points(members[name])[0].imag for name in "234"}) == 3


def test_a_bar_in_space_is_broken_behind_a_nearer_one():
    pieces = {name: path.get("d").count("M") for name, path in parts(figure("tower"), "member").items()}
    assert pieces["1"] > 1, "the leg at the origin is the farthest from the viewer"
    assert pieces["3"] == 1


def test_tension_and_compression_differ_in_more_than_colour():
    svg = figure("member-sizing", results=True)
    looks = {
        name: (group.get("stroke-width"), group.get("stroke-dasharray"))
        for group in svg.findall("{*}g")
        for name in parts(group, "member")
    }
    assert len(set(looks.values())) == 3
    assert {"tension", "compression", "no force", "deformed (exaggerated)"} <= set(labels(svg))


def test_the_deformed_shape_moves_as_the_solution_does():
    svg = figure("member-sizing", results=True)
    shift = points(parts(svg, "motion")[""])[1] - points(parts(svg, "member")["1"])[1]
    assert shift.imag / shift.real == pytest.approx(-0.27 / 1.14, abs=0.02)
    assert shift.real > 0


def test_a_mechanism_shows_its_motion_and_no_state():
    written = labels(figure("unbraced-panel", results=True))
    assert "free motion" in written
    assert not {"tension", "compression"} & set(written)


def test_results_leave_the_numbers_where_the_handout_has_them():
    def places(svg):
        return [(text.text, text.get("x"), text.get("y")) for text in svg.findall(".//{*}text[@font-size='12']")]

    assert places(figure("bridge", results=True)) == places(figure("bridge"))


@pytest.mark.parametrize("name", [name for name in NAMES if name in BANK])
def test_without_results_nothing_solved_is_shown(name):
    assert not re.search("tension|compression|no force|deformed|motion", draw(key_of(name), members=("1",)))


def test_members_and_nodes_in_question_are_marked_and_unknown_ones_ignored():
    svg = figure("hung-joint", members=("2", "99"), nodes=("3", "3", "nowhere"))
    assert (list(parts(svg, "halo")), list(parts(svg, "ring"))) == (["2"], ["3"])
    assert not parts(figure("hung-joint"), "halo")


def test_a_computed_value_that_is_asked_for_is_shown_by_name():
    parameters = {"mass": 300, "W": "mass * 9.81 N"}
    weighed = load(corner(4, 3, "W", parameters=parameters, questions={"W": {"ask": "W"}})).problems[0]
    written = labels(ElementTree.fromstring(draw(Key(weighed, {}))))
    assert "W" in written
    assert "2943" not in "".join(written)


@pytest.mark.parametrize(
    ("name", "kind", "which", "sense"),
    [("reversed-beam", "point", "2", -1), ("gable", "load", "4", -1), ("reversed-beam", "load", "4", 1)],
)
def test_a_couple_turns_the_way_that_it_acts(name, kind, which, sense):
    assert turning(parts(figure(name), kind)[which]) == sense


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("simple-span", {"pin": {"1"}, "roller": {"2"}}),
        ("lettered-beam", {"wall": {"1", "3"}, "roller": {"2"}}),
        ("sprung-beam", {"pin": {"1"}, "guide": {"3"}}),
        ("gable", {"wall": {"1"}, "pin": {"5"}, "hinge": {"3"}}),
        ("two-storeys", {"wall": {"1"}, "guide": {"2"}, "hinge": {"1", "4", "5", "6"}}),
        ("cooled-slab", {"held": {"1", "5", "9"}}),
    ],
)
def test_each_support_and_hinge_has_its_own_symbol(name, wanted):
    found = {kind: set(parts(figure(name), kind)) for kind in ("pin", "roller", "wall", "guide", "hinge", "held")}
    assert {kind: nodes for kind, nodes in found.items() if nodes} == wanted


def test_heating_is_a_jacket_and_no_zigzag():
    assert len(points(parts(figure("heated-bar"), "jacket")["2"])) == 4


def test_a_load_that_is_to_be_worked_out_is_shown_by_its_letter():
    parameters = {"p": "3 kPa", "b": "2.5 m"}
    beam = problem(BEAM, [0, 6], [([1, 2], {"w": "-p*b"})], {1: "fixed"}, ["v(2)"], parameters)
    written = labels(ElementTree.fromstring(draw(Key(load(beam).problems[0], {}))))
    assert "w" in written
    assert not re.search("7.?5", "".join(written))


@pytest.mark.parametrize("name", NAMES)
def test_no_figure_has_a_style_or_a_script(name):
    svgs = [draw(key_of(name), results=True), *(svg for _, svg in diagrams(key_of(name)))]
    assert not re.search(r"<script|<style|\sstyle=|\son\w+=", "".join(svgs))
