"""A problem's given values as tables, so that it can be solved whatever its statement leaves out."""

import re
from collections.abc import Collection, Sequence
from dataclasses import fields
from typing import Any

from grader.bank import Key, Structure, Value, quantity_text
from grader.bank.givens.parameters import names_in, sources_of
from grader.bank.givens.placeholders import MATHS, inserted_in
from grader.bank.structure import ElementSpec, SupportSpec
from grader.core.phrases import capitalised, plural
from grader.mechanics import AXES, FREEDOMS, Polygon, Spring, declared
from grader.notation import Label, Name, Node, pretty_symbol, with_children
from grader.reporting.question_wording import is_worked_out, lettered, property_symbol
from grader.reporting.typesetting.blocks import Block, Cell, Symbol, Table

# By freedom: the headings of a prescribed value and of a load, and what a support is said to hold.
_AT_NODES = {axis: (f"Moved in {axis}", f"Load in {axis}", axis) for axis in AXES} | {
    "rx": ("Twisted by", "Torque", "twist"),
    "rz": ("Turned by", "Moment", "rotation"),
    "T": ("Held at", "Heat put in", ""),
}
# Where a key's symbol would not explain itself.
_HEADINGS = {
    "misfit": "Too long by",
    "hinges": "Hinged at node",
    "at": "From its first node",
    "point x": "Force in local x",
    "point y": "Force in local y",
    "point rz": "Moment",
    "body x": "Body force in x",
    "body y": "Body force in y",
    "x": "Traction in x",
    "y": "Traction in y",
    "flux": "Flux inwards",
}

_Row = dict[Cell, Cell]  # by heading


def given_data(key: Key, case: str = "") -> list[Block]:
    """The tables of given values. For a further case they hold only what differs from the model."""
    if not key.problem.structures[case].nodes:
        return _behind_the_questions(key)
    tables, bases = _tables(key, case), _tables(key, "") if case else {}
    blocks: list[Block] = []
    for noun, rows in tables.items():
        before = [_filled(row) for row in bases.get(noun, ())]
        changed = [row for row in rows if _filled(row) not in before]
        if any(len(_filled(row)) > 1 for row in changed):
            header = list(dict.fromkeys(heading for row in changed for heading in row))
            table = Table(header, [[row.get(heading, "") for heading in header] for row in changed])
            blocks.append(table.without_empty_columns())
        kept = {row[noun] for row in rows}
        if gone := list(dict.fromkeys(str(row[noun]) for row in bases.get(noun, ()) if row[noun] not in kept)):
            blocks.append(f"Without {plural(noun.lower(), len(gone))} {', '.join(gone)}.")
    return blocks if case else blocks + _named_in_prompts(key)


def _filled(row: _Row) -> _Row:
    return {heading: cell for heading, cell in row.items() if cell != ""}


def _named_in_prompts(key: Key) -> list[Block]:
    """What a question calls by name and no text gives."""
    problem = key.problem
    texts = [problem.statement, *(question.form.prompt for question in problem.questions)]
    given = {name for text in texts for name in inserted_in(text)} | problem.symbolic
    named = {
        name
        for question in problem.questions
        if question.ask and question.references and not question.form.symbols
        for name in names_in(question.ask) & set(re.findall(r"\w+", question.form.prompt))
    }
    # Where the figure has numbers, only this table can say which of them a formula's symbol stands for.
    symbols = {name for q in problem.questions if q.ask for name in set(q.form.symbols) - names_in(q.ask)}
    maths = " ".join(found[0] for text in texts for found in MATHS.finditer(text)).replace("_", "")
    unexplained = (named - given) | {name for name in symbols - problem.symbolic if name.replace("_", "") not in maths}
    return _parameter_table(key, unexplained)


def _behind_the_questions(key: Key) -> list[Block]:
    """With no model: what the questions rest on. One that is asked for is an answer, and is never shown."""
    problem = key.problem
    asks = [question.ask for question in problem.questions if question.ask and not question.form.symbols]
    used = {name for ask in asks for name in sources_of(problem.parameters, ask)}
    asked = {ask.name for ask in asks if isinstance(ask, Name)}
    return _parameter_table(key, used - asked - problem.symbolic - problem.stated)


def _parameter_table(key: Key, wanted: Collection[str]) -> list[Block]:
    """A computed parameter may be an answer, so it is never shown."""
    names = [name for name, parameter in key.problem.parameters.items() if name in wanted and not parameter.uses]
    return [Table([Name(name) for name in names], [[key.parameter_text(name) for name in names]])] if names else []


def _tables(key: Key, case: str) -> dict[str, list[_Row]]:
    """The rows of each table, by the heading of its first column."""
    structure, numbering = key.problem.structures[case], key.instance.solution(case).numbering
    elements = structure.elements
    several_types = len({spec.kind.type_name for spec in elements.values()} - {"spring"}) > 1
    boundaries = {count: [spec for spec in structure.boundaries if len(spec.nodes) == count] for count in (1, 2)}
    tables: dict[str, list[tuple[str, _Row]]] = {
        "Node": [(name, _node(key, structure, name, numbering.freedoms_at(name))) for name in structure.nodes],
        "Element": [
            (name, {"Type": spec.kind.type_name * several_types, "Nodes": _ends(key, structure, spec)} | row)
            for (name, spec), row in zip(elements.items(), _properties(key, list(elements.values())), strict=True)
        ],
        "Load on element": [
            (name, {_HEADINGS.get(f"{field} {part}") or _heading(part): _shown(key, load[part]) for part in load})
            for name, spec in elements.items()
            for field in spec.values
            if declared(spec.kind)[field].listed
            for load in spec.values[field]
        ],
        "Triangle": [(name, {"Nodes": ", ".join(corners)}) for name, corners in structure.triangles.items()],
    }
    for noun, specs in (("Convection at node", boundaries[1]), ("Edge", boundaries[2])):
        tables[noun] = list(zip((" to ".join(spec.nodes) for spec in specs), _properties(key, specs), strict=True))
    return {noun: [{noun: name, **row} for name, row in rows] for noun, rows in tables.items()}


def _node(key: Key, structure: Structure, name: str, freedoms: Sequence[str]) -> _Row:
    support, load = structure.supports.get(name, SupportSpec({})), structure.loads.get(name, {})
    # Along one line, the places of plain springs play no part.
    specs = structure.elements.values()
    measured = structure.dimensions > 1 or any(s.kind is not Spring or {"dT", "q"} & s.values.keys() for s in specs)
    row: _Row = {
        Symbol(axis): _given(key, value) for axis, value in zip(AXES, structure.nodes[name], strict=False) if measured
    }
    row["Support"] = _support_words(support, freedoms)
    row["Slope"] = _given(key, support.roller) if support.roller else ""
    moved = {f: value for f, value in support.prescribed.items() if value.absolute or value.at(key.instance.values)}
    for column, values in enumerate((moved, load)):
        row |= {_AT_NODES[f][column]: _shown(key, values[f]) if f in values else "" for f in FREEDOMS}
    return row


def _ends(key: Key, structure: Structure, spec: ElementSpec) -> str:
    if issubclass(spec.kind, Polygon) or len(spec.nodes) > 2:
        return ", ".join(spec.nodes)
    ends = " to ".join(("ground", *spec.nodes)[-2:])
    points = {tuple(value.at(key.instance.values) for value in structure.nodes[node]) for node in spec.nodes}
    direction = spec.settings.get("direction", "x")
    if len(points) > 1 or (structure.dimensions == 1 and direction == "x"):
        return ends
    return f"{ends}, along {direction}" if direction in AXES else f"{ends}, against {_AT_NODES[direction][2]}"


def _properties(key: Key, specs: Sequence[ElementSpec]) -> list[_Row]:
    """A row for each, with the same headings. A value that is given at both ends has two only where some differ."""
    declarations = {field: about for spec in specs for field, about in declared(spec.kind).items()}
    rows: list[_Row] = [{} for _ in specs]
    for field, about in sorted(declarations.items(), key=lambda entry: not entry[1].required):
        given = [spec.values.get(field) for spec in specs]
        columns: dict[Cell, list[Value | None]] = {}
        if about.record and not about.listed:
            for part in declared(about.record):
                heading: Cell = _HEADINGS.get(f"{field} {part}", f"{capitalised(field)} {part}")
                columns[heading] = [record and record.get(part) for record in given]
        elif about.dimension is not None:
            pairs = [value if isinstance(value, tuple) else (value, value) for value in given]
            varies = any(first and first.text != last.text for first, last in pairs)
            for end, word in enumerate(("start", "end") if varies else ("",)):
                columns[_heading(field, word)] = [pair[end] for pair in pairs]
        elif not about.record and field != "direction":  # That is said with its nodes.
            for row, spec in zip(rows, specs, strict=True):
                default = next((each.default for each in fields(spec.kind) if each.name == field), "")
                setting: Any = spec.settings.get(field, default)
                row[_heading(field)] = setting if isinstance(setting, str) else ", ".join(setting)
        for heading, values in columns.items():
            for row, value in zip(rows, values, strict=True):
                row[heading] = _shown(key, value) if value else row.get(heading, "")
    return rows


def _heading(field: str, end: str = "") -> Cell:
    name = _HEADINGS.get(field) or property_symbol(field)
    if isinstance(name, str):
        return f"{name}, {end}" if end else name
    return name._replace(subscript=", ".join(filter(None, (name.subscript, end))))


def _support_words(support: SupportSpec, freedoms: Sequence[str]) -> str:
    held = [freedom for freedom in freedoms if freedom in support.prescribed and freedom != "T"]
    if support.roller:
        return "roller"
    if not held:
        return ""
    if len(held) > 1 and held == [freedom for freedom in freedoms if freedom in AXES]:
        return "pin"
    if held == ["y"] and "x" not in freedoms and support.word:  # Under a beam, pins and rollers hold the same.
        return support.word
    return "fixed" if len(held) == len(freedoms) else f"held in {', '.join(_AT_NODES[name][2] for name in held)}"


def _shown(key: Key, value: Value) -> Cell:
    """What the student is to work out is given by what it is made of, or by its formula where no text has that."""
    if _is_symbolic(key, value.tree) or not is_worked_out(key.problem, value):
        return _given(key, value)
    parameters = key.problem.parameters
    sources = [name for name in parameters if name in sources_of(parameters, value.tree)]
    givens = [name for name in sources if not parameters[name].uses]
    if givens and set(givens) <= key.problem.stated:
        return "from " + ", ".join(f"{pretty_symbol(name)} = {key.parameter_text(name)}" for name in givens)
    return _in_symbols(key, value.tree, unworked=True)


def _given(key: Key, value: Value) -> Cell:
    if _is_symbolic(key, value.tree):
        return _in_symbols(key, value.tree)
    number = value.at(key.instance.values)
    return quantity_text(number, value.unit, value.zero) if number or value.absolute else "0"


def _is_symbolic(key: Key, tree: Node) -> bool:
    return bool(sources_of(key.problem.parameters, tree) & lettered(key.problem))


def _in_symbols(key: Key, tree: Node, unworked: bool = False) -> Node:
    """The tree with values in place of the parameters that are no symbols. With `unworked`, only of the given ones."""
    if not isinstance(tree, Name) or tree.name in lettered(key.problem):
        return with_children(tree, lambda child: _in_symbols(key, child, unworked))
    parameter = key.problem.parameters[tree.name]
    if _is_symbolic(key, tree) or (unworked and parameter.uses):
        return _in_symbols(key, parameter.tree, unworked)
    return Label(f"({key.parameter_text(tree.name)})")
