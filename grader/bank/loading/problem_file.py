"""Turns a problem document into a problem, or into all the faults that can be found in it."""

from collections.abc import Mapping
from dataclasses import replace

from grader.bank.instance import Instance
from grader.bank.loading.bare_numbers import BareNumbers
from grader.bank.loading.document import AuthoringError, Document
from grader.bank.loading.question_file import QuestionReader
from grader.bank.loading.schema import check_schema
from grader.bank.loading.structure_file import read_structures
from grader.bank.parameters import mark_angles, read_parameters
from grader.bank.placeholders import embellished, placeholders
from grader.bank.problem import Problem
from grader.bank.structure import Unsound
from grader.bank.unit_system import UnitSystem, read_unit_system
from grader.core.phrases import suggestion
from grader.notation import Dimension


def read_problem(document: Document) -> Problem:
    check_schema(document, "problem")
    if not document.data["id"].strip():
        document.fault(("id",), "the id is blank. Give a short name, such as heated-bar.")
    for name, raw in document.data["questions"].items():
        if not name.strip():
            document.fault(("questions", name), "a question's id is blank. Give a short name, such as u2.")
        if "choices" in raw and "answer" not in raw:
            document.fault(("questions", name), "say which choice is right, as in answer: b.")
    return interpret_problem(document)


def interpret_problem(document: Document) -> Problem:
    """For a document that is known to fit the schema."""
    bare = BareNumbers(document.data)
    units = read_unit_system(document, bare.temperature_unit())
    dimensions = bare.dimensions()
    try:
        return _interpret(document, units, dimensions)
    except AuthoringError as first:
        if not dimensions:
            raise
        # Where giving bare parameters their dimensions clashes with another use, they stay plain numbers.
        document.faults.clear()
        try:
            return _interpret(document, units, {})
        except AuthoringError:
            raise first from None


def _interpret(document: Document, units: UnitSystem, used_as: Mapping[str, Dimension]) -> Problem:
    data = document.data
    parameters = read_parameters(document, units, used_as)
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
    prompts = [(("questions", name, "prompt"), raw.get("prompt", "")) for name, raw in data["questions"].items()]
    for place, text in [(("statement",), problem.statement), *prompts]:
        for name in (name for name in placeholders(text)[0] if name not in parameters):
            document.fault(place, f"{{{name}}} names no parameter. {suggestion(name, parameters, 'parameters')}")
        for name in (name for name in embellished(text) if name in parameters):
            document.fault(place, f"braces take a parameter's name alone, as in {{{name}}}, with no sum or format.")
    return replace(problem, questions=QuestionReader(instance).questions())
