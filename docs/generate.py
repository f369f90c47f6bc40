"""`python -m docs.generate` rewrites what comes from the registries: parts of two schemas, and the list of mistakes."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from grader.bank.loading.model.structure_file import SUPPORT_WORDS
from grader.marking.mistakes import MISTAKES
from grader.mechanics import ELEMENTS, FREEDOMS, Convection, Edge, Property, declared
from grader.notation import describe

ROOT = Path(__file__).parents[1]
_VALUE = ["string", "number"]
_CREDIT_GROUPS = ("diagnosed", "follow_through", "follow_through_unexplained")
_WIDTH = 160


def generated() -> dict[Path, str]:
    """What each file should hold."""
    problem, assignment = (ROOT / "grader" / "schemas" / f"{kind}.schema.json" for kind in ("problem", "assignment"))
    return {
        problem: _json(_with_elements(json.loads(problem.read_text("utf-8")))) + "\n",
        assignment: _json(_with_codes(json.loads(assignment.read_text("utf-8")))) + "\n",
        ROOT / "docs" / "mistakes.md": _mistakes_page(),
    }


def _with_elements(schema: dict[str, Any]) -> dict[str, Any]:
    parts = schema["definitions"]
    types = list(dict.fromkeys(kind.type_name for kind in ELEMENTS))
    keys = {"type": {"description": "The kind of element. Bars and springs need none.", "enum": types}} | _keys(
        ELEMENTS
    )
    parts["defaults"]["properties"] = keys
    element = parts["elements"]["additionalProperties"]
    shared = {key: {"$ref": f"#/definitions/defaults/properties/{key}"} for key in keys}
    element["properties"] = {"nodes": element["properties"]["nodes"]} | shared
    parts["convection"]["additionalProperties"]["properties"] = _keys([Convection])
    edge = parts["edges"]["items"]
    edge["properties"] = {"nodes": edge["properties"]["nodes"]} | _keys([Edge])
    support, load = (parts[name]["additionalProperties"] for name in ("supports", "loads"))
    held = {name: _number(f"The value at which {name} is held.") for name in FREEDOMS}
    support["properties"] = held | {"roller": support["properties"]["roller"]}
    support["pattern"] = f"^({'|'.join(SUPPORT_WORDS)})$"
    load["properties"] = {name: _number(f"The load on {name}: {describe(f.load)}.") for name, f in FREEDOMS.items()}
    return schema


def _keys(kinds: Iterable[type]) -> dict[str, Any]:
    """A key that several kinds share accepts what any of them takes. The reader holds each element to its own."""
    uses: dict[str, list[Property]] = {}
    for kind in kinds:
        for key, about in declared(kind).items():
            uses.setdefault(key, []).append(about)
    return {key: _key(each) for key, each in uses.items()}


def _key(uses: list[Property]) -> dict[str, Any]:
    about = uses[0]
    words = f"{about.words[0].upper()}{about.words[1:]}"
    if about.choices:
        return {"description": f"{words}.", "enum": list(dict.fromkeys(word for use in uses for word in use.choices))}
    if about.record:
        record = _record(about.record)
        listed = {"type": ["object", "array"], "items": record} if about.listed else {}
        return {"description": f"{words}.", **record, **listed}
    several = {"type": [*_VALUE, "array"], "items": {"type": _VALUE}}
    if about.of_nodes:
        return {"description": f"{words}.", **several}
    if any(use.at_ends for use in uses):
        return {"description": f"{words}: one value, or one for each end.", **several, "minItems": 1, "maxItems": 2}
    return _number(f"{words}.")


def _record(kind: type) -> dict[str, Any]:
    return {"type": "object", "additionalProperties": False, "properties": _keys([kind])}


def _number(description: str) -> dict[str, Any]:
    return {"description": description, "type": _VALUE}


def _with_codes(schema: dict[str, Any]) -> dict[str, Any]:
    codes = (*_CREDIT_GROUPS, *(mistake.code for mistake in MISTAKES))
    schema["properties"]["credit"]["properties"] = {code: {"$ref": "#/definitions/share"} for code in codes}
    return schema


def _json(value: Any, indent: str = "", used: int = 0) -> str:
    """On one line where that fits."""
    line = json.dumps(value, ensure_ascii=False)
    if not isinstance(value, dict) or used + len(line) <= _WIDTH:
        return line
    starts = {key: f"{indent}  {json.dumps(key)}: " for key in value}
    entries = ",\n".join(start + _json(value[key], indent + "  ", len(start)) for key, start in starts.items())
    return f"{{\n{entries}\n{indent}}}"


def _mistakes_page() -> str:
    rows = "".join(f"| `{m.code}` | {m.title} | {m.description} | {m.credit:.0%} |\n" for m in MISTAKES)
    return (
        "<!-- Written by python -m docs.generate, from grader/marking/mistakes. -->\n"
        "# The mistakes that are named\n\n"
        "Reports show a mistake's title, and `results.json` has its code. The credit is the share of its points that\n"
        "the answer with the mistake earns, unless the assignment [sets another](marking.md#credit).\n\n"
        f"| Code | Title | The student | Credit |\n|---|---|---|---|\n{rows}"
    )


if __name__ == "__main__":
    for path, text in generated().items():
        path.write_text(text, "utf-8", newline="\n")
