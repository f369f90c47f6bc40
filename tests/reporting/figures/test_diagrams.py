from xml.etree import ElementTree

import pytest

from grader.bank import Key
from grader.core.records import AnswerResult
from grader.reporting.figures import conventions, diagrams
from grader.reporting.figures.diagrams.traces import MOMENTS, trace
from grader.reporting.pages.feedback_page import FeedbackPages
from grader.reporting.pages.handout_page import handout_page
from grader.reporting.pages.solution_page import solution_page
from tests.reporting.figures.reading import heading, labels, parts, points, turning
from tests.reporting.invented_course import BEAM, problem, random_frame
from tests.reporting.invented_problems import assignment_of, key_of, load
from tests.reporting.invented_students import student


def drawn(key, **options):
    return {caption.split(" (")[0]: ElementTree.fromstring(svg) for caption, svg in diagrams(key, **options)}


def centre(circle):
    return complex(float(circle.get("cx")), -float(circle.get("cy")))


def test_a_simple_span_has_the_textbook_values():
    """wL/2, wL²/8 and 5wL⁴/384EI."""
    svgs = drawn(key_of("simple-span")).values()
    shears, moments, deflections = ([float(t.replace("−", "-")) for t in labels(svg)[:-2]] for svg in svgs)
    assert (sorted(shears), moments, deflections) == ([-12, 12], [18], [pytest.approx(-8.4375, abs=6e-4)])


def test_turning_a_beam_round_changes_no_curve():
    def curves(nodes, w):
        beam = problem(BEAM, [0, 6], [(nodes, {"w": w})], {1: "fixed"}, ["v(2)"])
        svgs = drawn(Key(load(beam).problems[0], {})).values()
        return [sorted((point.real, point.imag) for point in points(parts(svg, "curve")["1"])) for svg in svgs]

    for ahead, reversed_ in zip(curves([1, 2], [0, "-4 kN/m"]), curves([2, 1], ["4 kN/m", 0]), strict=True):
        assert sum(ahead, ()) == pytest.approx(sum(reversed_, ()), abs=0.11)


@pytest.mark.parametrize("seed", range(10))
def test_the_largest_moment_is_among_the_values_that_are_labelled(seed):
    solution = Key(load(random_frame(seed)).problems[0], {}).instance.solution()
    for i in range(len(solution.model.elements)):
        largest = max(abs(sample.value) for sample in trace(MOMENTS, solution, i) if sample.notable)
        assert largest == pytest.approx(abs(solution.result(i, "max_moment")), rel=1e-4)


@pytest.mark.parametrize(
    ("name", "titles"),
    [
        ("gable", ["Axial force", "Shear force", "Bending moment", "Deflected shape"]),
        ("geared-shaft", ["Torque", "Twist"]),
        ("oven-wall", ["Temperature"]),
        ("cooled-slab", ["Temperature"]),
        ("loose-beam", []),
        ("dam", ["Deflected shape"]),
        ("bridge", []),
    ],
)
def test_each_family_has_its_diagrams(name, titles):
    assert list(drawn(key_of(name))) == titles


@pytest.mark.parametrize(("name", "title"), [("heated-bar", "Displacement"), ("member-sizing", "Deflected shape")])
def test_bars_get_a_diagram_only_to_show_a_students_displacement(name, title):
    key = key_of(name)
    question = next(q for q in key.problem.questions if q.reference and q.reference.quantity.name == "u")
    svg = drawn(key, own={question.id: 7})[title]
    assert list(parts(svg, "own")) == [question.id]
    assert not drawn(key)


def test_a_profile_is_on_the_scale_asked():
    """The wall's resistance is three times the film's, so it takes 120 of the 160 degrees."""
    svg = drawn(key_of("fahrenheit-wall"), own={"q1": 100})["Temperature"]
    assert {"200", "yours 100", "key 80"} <= set(labels(svg))


@pytest.mark.parametrize(("value", "way"), [(9, -1j), (27, 1j), (1e300, 1j)])
def test_a_students_value_stands_beside_the_keys_and_on_the_page(value, way):
    svgs = drawn(key_of("simple-span"), own={"q1": value})
    miss = centre(parts(svgs["Bending moment"], "own")["q1"]) - centre(parts(svgs["Bending moment"], "key")["q1"])
    assert miss == pytest.approx(way * (60 if value > 99 else 24), abs=0.2)
    assert not parts(svgs["Shear force"], "own")


@pytest.mark.parametrize(("shows", "shown"), [("hints", False), ("key", True), ("full", True)])
def test_diagrams_are_only_beside_the_key(shows, shown):
    answers = [AnswerResult("simple-span", "q1", "9", "wrong", None, 0, 1, value=9.0)]
    marked = student("ann", answers)
    page = FeedbackPages(assignment_of("simple-span"), shows).body(marked)
    assert [words in page for words in ("data-curve", "yours 9", "key 18")] == [shown] * 3


def test_the_solution_has_the_diagrams_and_the_handout_only_the_conventions():
    assignment = assignment_of("simple-span")
    assert "data-curve" in solution_page(assignment, None)
    assert "data-curve" not in handout_page(assignment)
    assert "Positive bending moment" in handout_page(assignment)


@pytest.mark.parametrize(
    ("name", "wanted"),
    [
        ("simple-span", ["Positive bending moment", "Positive shear force"]),
        ("gable", ["Positive bending moment", "Positive end forces on a frame member"]),
        ("sprung-beam", []),
    ],
)
def test_a_convention_is_drawn_only_where_it_is_asked(name, wanted):
    assert [caption for caption, _ in conventions([key_of(name)])] == wanted


def test_the_conventions_are_sagging_and_up_on_the_first_face():
    moment, shear = (ElementTree.fromstring(svg) for _, svg in conventions([key_of("simple-span")]))
    assert {end: turning(arc) for end, arc in parts(moment, "couple").items()} == {"first": -1, "last": 1}
    assert {end: heading(arrow) for end, arrow in parts(shear, "force").items()} == {"first": 1j, "last": -1j}
