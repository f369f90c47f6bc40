"""A model's given values as tables, so that it can be solved whatever its statement leaves out."""

import re
from collections.abc import Sequence

from grader.bank import Key, Structure, Value, quantity_text
from grader.bank.parameters import names_in, with_sources
from grader.bank.placeholders import placeholders
from grader.bank.structure import ElementSpec, SupportSpec, values_in
from grader.mechanics import AXES
from grader.notation import Binary, Call, Label, Name, Negate, Node
from grader.reporting.question_wording import lettered
from grader.reporting.typesetting.blocks import Block, Cell, Symbol, Table

_PROPERTIES: dict[str, Cell] = {
    **{name: Symbol(name) for name in ("E", "A", "k")},
    "alpha": Symbol("α"),
    "dT": Symbol("ΔT"),
    "misfit": "Too long by",
}


def given_data(key: Key, case: str = "") -> list[Block]:
    """For a further case, only what differs from the model."""
    structures = key.problem.structures
    tables = _tables(key, structures[case])
    blocks: list[Block] = []
    for table, base in zip(tables, _tables(key, structures[""]) if case else tables, strict=True):
        before = {row[0]: row for row in base.rows} if case else {}
        rows = [row for row in table.rows if before.pop(row[0], None) != row]
        if any(cell != "" for row in rows for cell in row[1:]):
            blocks.append(Table(table.header, rows).without_empty_columns())
        if before:
            noun = str(table.header[0]).lower() + ("s" if len(before) > 1 else "")
            blocks.append(f"Without {noun} {', '.join(map(str, before))}.")
    return blocks if case else blocks + _named_in_prompts(key)


def _named_in_prompts(key: Key) -> list[Block]:
    """What a prompt calls by name and no text gives. A computed parameter may be an answer, so it is never shown."""
    problem = key.problem
    texts = [problem.statement, *(question.form.prompt for question in problem.questions)]
    stated = {name for text in texts for names in placeholders(text) for name in names} | problem.symbolic
    named = {
        name
        for question in problem.questions
        if question.ask and question.references and not question.form.symbols
        for name in names_in(question.ask) & set(re.findall(r"\w+", question.form.prompt))
    }
    names = [name for name, p in problem.parameters.items() if name in named - stated and not p.uses]
    return [Table([Name(name) for name in names], [[key.parameter_text(name) for name in names]])] if names else []


def _tables(key: Key, structure: Structure) -> tuple[Table, ...]:
    axes = AXES[: structure.dimensions]
    # Along one line, the places of plain springs play no part.
    measured = len(axes) > 1 or any({"E", "dT", "q"} & spec.values.keys() for spec in structure.elements.values())

    def by_axis(values: Sequence[Value | None]) -> list[Cell]:
        return [_shown(key, value) if value else "" for value in values]

    def node(name: str) -> list[Cell]:
        support, load = structure.supports.get(name, SupportSpec({})), structure.loads.get(name, {})
        moved = [
            value if value and value.at(key.instance.values) else None for value in map(support.prescribed.get, axes)
        ]
        values = by_axis([support.roller, *moved, *map(load.get, axes)])
        point = structure.nodes[name] if measured else [None]
        return [name, *by_axis(point), _support_words(support, len(axes)), *values]

    def element(name: str, spec: ElementSpec) -> list[Cell]:
        ends = " to ".join(spec.nodes) if len(spec.nodes) == 2 else f"ground to {spec.nodes[0]}"
        points = {tuple(value.at(key.instance.values) for value in structure.nodes[node]) for node in spec.nodes}
        along = f", along {spec.settings.get('direction', 'x')}" if len(points) == 1 and len(axes) > 1 else ""
        return [
            name,
            ends + along,
            *by_axis(
                [
                    *(next(values_in(spec.values.get(key, ())), None) for key in _PROPERTIES),
                    *spec.values.get("q", (None, None)),
                ]
            ),
        ]

    node_header: list[Cell] = ["Node", *(Symbol(axis) for axis in axes), "Support", "Slope"]
    node_header += [f"{words} in {axis}" for words in ("Moved", "Load") for axis in axes]
    element_header = ["Element", "Nodes", *_PROPERTIES.values(), Symbol("q", "start"), Symbol("q", "end")]
    return (
        Table(node_header, [node(name) for name in structure.nodes]),
        Table(element_header, [element(*entry) for entry in structure.elements.items()]),
        Table(["Triangle", "Nodes"], [[name, ", ".join(corners)] for name, corners in structure.triangles.items()]),
    )


def _support_words(support: SupportSpec, dimensions: int) -> str:
    if support.roller:
        return "roller"
    if len(support.prescribed) == dimensions:
        return "fixed" if dimensions == 1 else "pin"
    return f"held in {', '.join(axis for axis in sorted(support.prescribed))}" if support.prescribed else ""


def _shown(key: Key, value: Value) -> Cell:
    if _is_symbolic(key, value.tree):
        return _in_symbols(key, value.tree)
    number = value.at(key.instance.values)
    return quantity_text(number, value.unit) if number else "0"


def _is_symbolic(key: Key, tree: Node) -> bool:
    return bool(with_sources(key.problem.parameters, names_in(tree)) & lettered(key.problem))


def _in_symbols(key: Key, tree: Node) -> Node:
    """The tree with every parameter that is not one of the problem's symbols written out."""
    match tree:
        case Name(name) if name not in lettered(key.problem):
            if _is_symbolic(key, tree):
                return _in_symbols(key, key.problem.parameters[name].tree)
            return Label(f"({key.parameter_text(name)})")
        case Negate(operand):
            return Negate(_in_symbols(key, operand))
        case Binary(op, left, right):
            return Binary(op, _in_symbols(key, left), _in_symbols(key, right))
        case Call(function, arguments):
            return Call(function, tuple(_in_symbols(key, argument) for argument in arguments))
    return tree
