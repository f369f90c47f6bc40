"""Turns a problem document into a problem, or into all the faults that can be found in it."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from grader.bank.documents.document import AuthoringError, Document, Place
from grader.bank.documents.schema import check_schema
from grader.bank.givens.parameters import Parameters, dimensions_of, mark_angles, read_parameters
from grader.bank.givens.placeholders import embellished, outside_maths
from grader.bank.givens.temperatures import Temperatures
from grader.bank.givens.unit_system import UnitSystem, read_unit_system
from grader.bank.loading.ask import FUNCTIONS, gives_temperature
from grader.bank.loading.image_file import embed_image, is_embedded
from grader.bank.loading.model.bare_numbers import BareNumbers
from grader.bank.loading.model.structure_file import read_structures
from grader.bank.loading.question_file import QuestionReader
from grader.bank.problem import Image, Problem
from grader.bank.solving.instance import Instance
from grader.bank.structure import Unsound
from grader.core.phrases import suggestion
from grader.notation import TEMPERATURE, Dimension, NotationError, parse_expression


def read_problem(document: Document) -> Problem:
    check_schema(document, "problem")
    if not document.data["id"].strip():
        document.fault(("id",), "the id is blank. Give a short name, such as heated-bar.")
    for name, raw in document.data["questions"].items():
        if not name.strip():
            document.fault(("questions", name), "a question's id is blank. Give a short name, such as u2.")
        if "choices" in raw and "answer" not in raw:
            document.fault(("questions", name), "say which choice is right, as in answer: b.")
    if "cases" in document.data and "model" not in document.data:
        document.fault(("cases",), "a case changes the model, and there is none. Add a 'model', or remove 'cases'.")
    embed_image(document)
    return interpret_problem(document)


def interpret_problem(document: Document) -> Problem:
    """Builds the problem from a document that is known to fit the schema."""
    bare = BareNumbers(document.data)
    units = read_unit_system(document, bare.temperature_unit(), bare.has_heat)
    dimensions = bare.dimensions()
    try:
        return _interpret(document, units, dimensions, bare)
    except AuthoringError as first:
        if not dimensions:
            raise
        # Where giving bare parameters their dimensions clashes with another use, they stay plain numbers.
        document.faults.clear()
        try:
            return _interpret(document, units, {}, bare)
        except AuthoringError:
            raise first from None


def _interpret(document: Document, units: UnitSystem, used_as: Mapping[str, Dimension], bare: BareNumbers) -> Problem:
    data = document.data
    parameters = read_parameters(document, units, used_as)
    if bare.has_heat:
        parameters = read_parameters(document, units, used_as, _temperatures(document, parameters, bare))
    structures = read_structures(document, parameters, units)
    parameters = mark_angles(parameters, (value.tree for s in structures.values() for value in s.values()))
    problem = Problem(data["id"], data["title"], data.get("statement", ""), units, parameters, structures, (), document)
    instance = Instance(problem, {})
    for case in structures:
        try:
            instance.model(case)
        except Unsound as error:
            for place, message in error.faults:
                document.fault(place, message)
    document.raise_faults()
    for place, text in texts_of(document):
        for name in (name for name in outside_maths(text) if name not in parameters):
            document.fault(place, f"{{{name}}} names no parameter. {suggestion(name, parameters, 'parameters')}")
        for name in (name for name in embellished(text) if name in parameters):
            document.fault(place, f"braces take a parameter's name alone, as in {{{name}}}, with no sum or format.")
    image = Image(data["image"], data.get("image_alt", data["title"])) if is_embedded(data.get("image", "")) else None
    given_data = data.get("given_data", "true").lower() == "true"
    return replace(problem, questions=QuestionReader(instance).questions(), image=image, given_data=given_data)


def texts_of(document: Document) -> Iterator[tuple[Place, str]]:
    """All that students read with their own numbers filled in."""
    yield ("statement",), document.data.get("statement", "")
    for name, raw in document.data["questions"].items():
        yield ("questions", name, "prompt"), raw.get("prompt", "")
        for i, mistake in enumerate(raw.get("mistakes", [])):
            yield ("questions", name, "mistakes", i, "feedback"), mistake["feedback"]


def _temperatures(document: Document, parameters: Parameters, bare: BareNumbers) -> Temperatures:
    """The parameters that are absolute temperatures: marked so, or used so by the model or a question."""
    entries = document.data.get("parameters", {}).items()
    marked = [name for name, raw in entries if isinstance(raw, dict) and raw.get("absolute", "").lower() == "true"]
    for name in (name for name in marked if parameters[name].dimension != TEMPERATURE):
        document.fault(("parameters", name, "absolute"), "only a temperature is absolute. Give it a unit, as in 300 K.")
    uses = list(bare.temperatures)
    for raw in document.data["questions"].values():
        with suppress(NotationError):  # The questions' reader reports it.
            uses.append((parse_expression(raw.get("ask", ""), parameters, FUNCTIONS), False))
    temperatures = Temperatures(dimensions_of(parameters), marked, gives_temperature)
    temperatures.spread({name: parameter.tree for name, parameter in parameters.items()}, uses)
    return temperatures
