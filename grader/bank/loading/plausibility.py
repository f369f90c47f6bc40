"""What is valid in a problem file, but probably not what its author meant."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress

from grader.bank.documents.document import Place
from grader.bank.givens.parameters import Parameter, sources_of, walk_sources
from grader.bank.givens.placeholders import inserted_in
from grader.bank.givens.unit_system import quantity_text
from grader.bank.loading.problem_file import texts_of
from grader.bank.problem import Problem
from grader.bank.solving.instance import Instance
from grader.bank.structure import Value, values_in
from grader.core.patterns import regex
from grader.mechanics import declared
from grader.notation import (
    AREA,
    LENGTH,
    NUMBER,
    SECOND_MOMENT,
    STRESS,
    TEMPERATURE,
    Dimension,
    Name,
    NotationError,
    Unit,
    parse_unit,
    temperature_zero,
)

# By dimension, in SI: what a solid element's own properties lie between, and the unit that is more likely meant.
_USUAL = {
    STRESS: (1e6, 2e12, "GPa"),
    AREA: (1e-10, 2.0, "mm^2"),
    SECOND_MOMENT: (1e-20, 10.0, "mm^4"),
    LENGTH: (1e-6, 2.0, "mm"),
    TEMPERATURE**-1: (1e-8, 1e-3, "* 1e-6 /degC"),
}
_LONGEST = 500.0  # metres from the origin
_SPELT_OUT = regex(r"(?<![\w.^{])(\d+(?:,\d{3})*(?:\.\d+)?(?:[eE][-+]?\d+)?)(?![\d}]) *((?:[^\W\d]|[°%])[\w°/^·*]*)?")

Doubt = tuple[Place, str]


def doubts(problem: Problem) -> list[str]:
    """The warnings about a problem, each with its file and line."""
    instance = Instance(problem, {})
    found: dict[Place, str] = {}
    for place, message in (*_sizes(instance), *_bare_among_units(instance), *_unused_defaults(problem)):
        found.setdefault(place, message)
    first_places = {message: place for place, message in reversed(found.items())}
    kept = [(place, message) for message, place in reversed(first_places.items())]
    return [problem.document.locate(*doubt) for doubt in (*kept, *_spelt_out(instance))]


def _is_bare(problem: Problem, value: Value) -> bool:
    """Whether no unit is written in it or in its parameters. One that students see only as a symbol does not count."""
    nodes = walk_sources(problem.parameters, value.tree)
    has_unit = any(isinstance(node, Unit) and node.dimension != NUMBER for node in nodes)
    return not has_unit and not sources_of(problem.parameters, value.tree) & problem.symbolic


def _taken_as(instance: Instance, value: Value, why: str, unit: str) -> Doubt:
    """Warns of how a bare number was taken. It points at the parameter, where the value is just a parameter."""
    number, name = value.at(instance.values), value.tree.name if isinstance(value.tree, Name) else ""
    text = instance.problem.parameters[name].text if name else value.text
    found = f"'{text}' has no unit, so it is {quantity_text(number, value.unit, value.zero)}, {why}."
    example = f"{(number - value.zero) / value.unit.factor:g} {unit}"
    return ("parameters", name) if name else value.place, f"{found} Write its unit, as in {example}."


def _sizes(instance: Instance) -> Iterator[Doubt]:
    problem = instance.problem
    for case, structure in problem.structures.items():
        model = instance.model(case)
        for name, spec in structure.elements.items():
            if "T" in model.elements[name].freedoms(model.dimensions):  # A wall may have any area.
                continue
            for key, about in spec.kind.properties().items():
                if key in spec.values and about.dimension in _USUAL and not about.cause:
                    low, high, unit = _USUAL[about.dimension]
                    for value in values_in(spec.values[key]):
                        size = abs(value.at(instance.values))
                        is_plain = size / value.unit.factor in (0, 1)  # as in exercises that have no units
                        if not low <= size <= high and not is_plain and _is_bare(problem, value):
                            why = f"which is very {'small' if size < low else 'large'} for {about.words}"
                            yield _taken_as(instance, value, why, unit)
        far = max(values_in(structure.nodes), key=lambda value: abs(value.at(instance.values)), default=None)
        if far and abs(far.at(instance.values)) > _LONGEST and _is_bare(problem, far):
            place, message = _taken_as(instance, far, "which is very large for a structure", "mm")
            yield place, f"{message} Or set units: {{length: mm}}."


def _bare_among_units(instance: Instance) -> Iterator[Doubt]:
    """A bare number that would be more like its fellows in their unit than it is in the problem's."""
    problem = instance.problem
    fellows: dict[tuple[object, Dimension], list[Value]] = {}
    for value in (value for each in problem.structures.values() for value in each.values()):
        section, *keys = (key for key in value.place[1 + (value.place[0] == "cases") :] if isinstance(key, str))
        if value.at(instance.values):
            kind = keys[-1] if section in ("elements", "defaults") else section
            fellows.setdefault((kind, value.unit.dimension), []).append(value)
    for values in fellows.values():
        bare = [value for value in values if _is_bare(problem, value)]
        measured = [value for value in values if not _is_bare(problem, value)] if bare else []
        for value in bare if measured else ():
            other = measured[0]
            size, ratio = abs(value.at(instance.values)), other.unit.factor / value.unit.factor
            distances = [math.log(size / abs(each.at(instance.values))) for each in measured]
            is_nearer = min(abs(d + math.log(ratio)) for d in distances) < min(map(abs, distances)) - 1e-9
            if value.zero != other.zero if value.absolute else is_nearer:
                yield _taken_as(instance, value, f"where others like it are in {other.unit.text}", other.unit.text)


def _unused_defaults(problem: Problem) -> Iterator[Doubt]:
    kinds = {spec.kind for structure in problem.structures.values() for spec in structure.elements.values()}
    for key in problem.document.data.get("model", {}).get("defaults", {}):
        if key != "type" and not any(key in declared(kind) for kind in kinds):
            types = " or ".join(sorted({kind.type_name for kind in kinds}))
            yield ("model", "defaults", key), f"no element takes {key}: each is a {types}. Give a 'type', or remove it."


def _spelt_out(instance: Instance) -> Iterator[Doubt]:
    """A number in the text stays as it is, while each student's own changes."""
    problem, parameters = instance.problem, instance.problem.parameters
    changing = [parameters[name] for name in problem.varying]
    for place, text in texts_of(problem.document) if changing else ():
        inserted = inserted_in(text)
        fixed = [p for p in parameters.values() if p not in changing and p.name not in inserted]
        plain = re.sub(r"\\(?:text|mathrm)\{([^{}]*)\}", r"\1", re.sub(r"\^\{?\\circ\}?", "°", text))
        plain = re.sub(r"\\[,;! ]|[~$]", " ", plain)
        for found in _SPELT_OUT.finditer(plain):
            is_stated = plain[: found.start()].rstrip(" -−").endswith("=")
            same = [p for p in (*fixed, *changing) if _says(found, is_stated, p, instance.values[p.name])]
            if same and same[0] not in fixed:
                name = same[0].name
                why = f"'{found[0].strip()}' is written out, but {name} differs between students."
                yield place, f"{why} Write {{{name}}}, so that each reads their own."


def _says(found: re.Match[str], is_stated: bool, parameter: Parameter, value: float) -> bool:
    """A number with no unit may be a node's, so it counts only after an equals sign."""
    unit = parameter.unit if is_stated else None
    with suppress(NotationError):
        unit = parse_unit(found[2]) if found[2] else unit
    if unit is None or unit.dimension != parameter.dimension:
        return False
    size = abs(value - (temperature_zero(unit) if parameter.absolute else 0.0)) / unit.factor
    return size > 0 and math.isclose(float(found[1].replace(",", "")), size, rel_tol=1e-3)
