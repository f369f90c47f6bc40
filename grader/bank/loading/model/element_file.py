"""Reads an element by what the kinds in ELEMENTS declare: which kind it is, and the value of each of its keys."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from grader.bank.documents.document import Place
from grader.bank.loading.model.values import ValueReader, as_list
from grader.bank.structure import ElementSpec
from grader.core.phrases import counted, did_you_mean, joined
from grader.mechanics import ELEMENTS, Bar, Edge, Element, Property, declared

# The types that an element's keys imply, where the file names none.
_IMPLIED_TYPES = ("bar", "spring")

Keys = Mapping[str, tuple[Any, Place]]  # the text of each key, and where it stands


class Written(NamedTuple):
    """An element as its file has it, with the defaults that its kind can take."""

    kind: type[Element]
    nodes: tuple[str, ...]
    keys: Keys
    place: Place
    typed: bool = True  # whether the file names its type
    statics: bool = False  # whether it may lack a stiffness


def keys_of(raw: Mapping[str, Any], place: Place) -> dict[str, tuple[Any, Place]]:
    return {key: (text, (*place, key)) for key, text in raw.items() if key not in ("nodes", "type")}


def written_element(raw: Any, place: Place, defaults: Keys, nodes: Collection[str], dimensions: int) -> Written:
    """The kind that fits best. Where none fits, that is the one against which its faults are told."""
    raw = {"nodes": raw} if isinstance(raw, list) else raw
    ends = tuple(node for node in raw["nodes"] if node != "ground" or node in nodes)
    own = keys_of(raw, place)

    def misfit(kind: type[Element]) -> tuple[int, ...]:
        takes = declared(kind)
        foreign = sum(key not in takes or not _is_choice(takes[key], text) for key, (text, _) in own.items())
        shape = (len(ends) not in kind.node_counts) + (dimensions not in kind.coordinates)
        provided = [key in own or key in defaults for key, about in takes.items() if about.required]
        return foreign, shape, not any(provided), not all(provided)

    named = raw.get("type") or defaults.get("type", ("",))[0]
    kind = min((k for k in ELEMENTS if k.type_name in ((named,) if named else _IMPLIED_TYPES)), key=misfit)
    # A spring among beams needs no type of its own. Among conductors, a k can only be meant as the conductivity.
    if named and "type" not in raw and misfit(kind)[0] and "conductivity" not in declared(kind):
        implied = (k for k in ELEMENTS if k.type_name in _IMPLIED_TYPES and not any(misfit(k)) and not _missing(k, own))
        kind = next(implied, kind)
    taken = {key: entry for key, entry in defaults.items() if key in declared(kind)}
    return Written(kind, ends, taken | own, place, bool(named))


def is_statics(elements: Collection[Written]) -> bool:
    """Whether they are plain bars, and none has any part of a stiffness."""
    stiffness = set(_missing(Bar, ()))
    return bool(elements) and all(each.kind is Bar and stiffness.isdisjoint(each.keys) for each in elements)


def numbers_in(kind: type, keys: Keys) -> Iterator[tuple[str, Property]]:
    """The text of each number that is given to an element or a record."""
    for key, (raw, place) in keys.items():
        about = declared(kind).get(key)
        for each in as_list(raw) if about else ():
            if about and about.record:
                yield from numbers_in(about.record, keys_of(each, place))
            elif about and about.dimension is not None:
                yield each, about


def read_element(written: Written, reader: ValueReader, dimensions: int) -> ElementSpec:
    kind, nodes, keys, place, typed, statics = written
    noun = "an edge" if kind is Edge else f"a {kind.type_name}"
    missing = [] if statics else _missing(kind, keys)
    if not typed and (missing or keys.keys() - declared(kind).keys()):
        reader.fault(place, _untyped_fault(keys))
        return ElementSpec(kind, nodes, {}, {}, place)
    _check_nodes(written, noun, reader, dimensions)
    settings = _settings(written, reader)
    return ElementSpec(kind, nodes, _values(kind, keys, place, noun, reader, missing), settings, place)


def _check_nodes(written: Written, noun: str, reader: ValueReader, dimensions: int) -> None:
    """What is needed is said of every kind that shares the type's name and would fit otherwise."""
    kind, nodes, keys, place, *_ = written
    alike = [other for other in ELEMENTS if other.type_name == kind.type_name]
    if len(set(nodes)) != len(nodes) or not nodes:
        fix = "zero length: both ends are the same node. Name two different nodes."
        reader.fault((*place, "nodes"), fix if len(nodes) < 3 else "a node is named twice. Name each once.")
    elif dimensions not in kind.coordinates:
        fitting = [other for other in alike if len(nodes) in other.node_counts] or [kind]
        needed = _either({count for other in fitting for count in other.coordinates}, "coordinate")
        found = f"{noun} needs nodes with {needed}, and these have {dimensions}."
        reader.fault(place, f"{found} Change the nodes' coordinates, or the type.")
    elif len(nodes) not in kind.node_counts:
        fitting = [k for k in alike if dimensions in k.coordinates and keys.keys() <= declared(k).keys()] or [kind]
        needed = _either({count for other in fitting for count in other.node_counts}, "node")
        found = f"{noun} like this has {needed}, and this names {len(nodes)}."
        reader.fault((*place, "nodes"), f"{found} Correct the list.")


def _settings(written: Written, reader: ValueReader) -> dict[str, Any]:
    kind, nodes, keys, place, *_ = written
    settings = {}
    for key, about in kind.settings().items():
        if key in keys and not about.record:
            raw, at = keys[key]
            is_default = at[: len(place)] != place  # It then names the nodes of other elements too.
            settings[key] = tuple(n for n in as_list(raw) if n in nodes or not is_default) if about.of_nodes else raw
            if not _is_choice(about, raw):
                reader.fault(at, f"this {kind.type_name} cannot take '{raw}'. Write {' or '.join(about.choices)}.")
    return settings


def _values(kind: type, keys: Keys, place: Place, noun: str, reader: ValueReader, missing: list[str]) -> dict[str, Any]:
    takes, values = declared(kind), dict[str, Any]()
    for key in missing:
        reader.fault(place, f"{noun} needs {_explained(key, takes[key])}. Add it.")
    for key, (raw, at) in keys.items():
        if (about := takes.get(key)) is None:
            fix = did_you_mean(key, takes, f"It takes {joined(list(takes), 20)}.")
            reader.fault(at, f"{noun} has no {key}. Remove it, or change the type. {fix}")
            continue
        for needed in (needed for needed in about.needs if needed not in keys):
            reader.fault(at, f"{key} needs {_explained(needed, takes[needed])}. Add it.")
        if about.record:
            places = [(*at, i) for i in range(len(raw))] if isinstance(raw, list) else [at]
            records = tuple(
                _values(about.record, keys_of(each, here), here, about.words, reader, _missing(about.record, each))
                for each, here in zip(as_list(raw), places, strict=True)
            )
            values[key] = records if about.listed else records[0]
        elif about.dimension is not None:
            each = [reader.value(text, about.dimension, at, absolute=about.absolute) for text in as_list(raw)]
            if len(each) > 1 and not about.at_ends:
                reader.fault(at, f"{noun} has one value of {key} throughout. Give just one.")
            values[key] = (each[0], each[-1]) if about.at_ends else each[0]
    return values


def _explained(key: str, about: Property) -> str:
    return key if about.words == f"the {key}" else f"{key}, {about.words}"


def _missing(kind: type, keys: Collection[str]) -> list[str]:
    return [key for key, about in declared(kind).items() if about.required and key not in keys]


def _is_choice(about: Property, raw: Any) -> bool:
    return not about.choices or raw in about.choices


def _either(counts: Collection[int], noun: str) -> str:
    *fewer, most = sorted(counts)
    return " or ".join([*map(str, fewer), counted(most, noun)])


def _untyped_fault(keys: Collection[str]) -> str:
    types = list(dict.fromkeys(kind.type_name for kind in ELEMENTS if set(keys) <= declared(kind).keys()))
    if types and not set(types) & set(_IMPLIED_TYPES):
        return f"say what kind of element this is, as in {' or '.join(f'type: {name}' for name in types)}."
    return "an element with no 'type' has either E and A (a bar) or k (a spring). Give one or the other."
