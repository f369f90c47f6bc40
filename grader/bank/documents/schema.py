"""Holds a document against its published JSON Schema, and words each error as a fix."""

import json
from functools import cache
from importlib.resources import files
from itertools import product
from typing import Any

from grader.bank.documents.document import AuthoringError, Document
from grader.core.patterns import regex
from grader.core.phrases import suggestion

FORMAT = 1
_NUMBER = regex(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?")
_TYPE_WORDS = {
    "object": "keys with values, as in {key: value}",
    "array": "a list, as in [a, b]",
    "string": "text",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "true or false",
}


def check_schema(document: Document, kind: str) -> None:
    version = document.data.get("format")
    if isinstance(version, str) and version.isdecimal() and float(version) > FORMAT:
        message = f"this file is in format {version}, and this grader reads up to {FORMAT}. Upgrade grader."
        raise AuthoringError(document.locate(("format",), message))
    _drop_blanks(document.data)
    for error in _validator(kind).iter_errors(_typed(document.data)):
        _report(document, error)
    document.raise_faults()


def share(text: str) -> float:
    """Reads a share, which may be written as 0.5 or as 50%."""
    return float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)


def _drop_blanks(data: dict[str, Any]) -> None:
    """An optional key that is left empty, as programs and templates leave it, is as good as absent."""

    def entries(section: str) -> list[Any]:
        return list(data[section].values()) if isinstance(data.get(section), dict) else []

    for holders, keys in (
        ([data], ("statement", "units", "parameters", "tolerance", "cases", "variants", "model", "image")),
        ([data.get("model")], ("defaults", "supports", "loads", "convection", "edges")),
        (entries("parameters"), ("vary",)),
        (entries("questions"), ("unit", "symbols", "expect", "prompt", "tolerance", "mistakes")),
    ):
        for holder, key in product(holders, keys):
            value = holder.get(key) if isinstance(holder, dict) else None
            if value in ("", "~", "null") or (value == [] and key != "expect"):  # The empty set may be expected.
                del holder[key]


@cache
def _validator(kind: str) -> Any:
    from jsonschema import Draft7Validator

    return Draft7Validator(json.loads((files("grader") / "schemas" / f"{kind}.schema.json").read_text("utf-8")))


def _typed(value: Any) -> Any:
    """The data as an editor's YAML parser sees it."""
    if isinstance(value, dict):
        return {key: _typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_typed(item) for item in value]
    if _NUMBER.fullmatch(value):
        return float(value)
    return {"true": True, "false": False, "": None}.get(value.lower(), value)


def _report(document: Document, error: Any) -> None:
    place, schema, rule = tuple(error.absolute_path), error.schema, error.validator_value
    hint = f" {schema['description']}" if "description" in schema else ""
    match error.validator:
        case "additionalProperties":
            for key in (key for key in error.instance if key not in schema["properties"]):
                fix = suggestion(key, schema["properties"], "keys")
                if error.instance[key] is None and ":" in key:
                    fix = "Put a space after the colon."
                elif error.instance[key] is None and key[:1].isdecimal():
                    fix = "Write numbers with a decimal point and no commas."
                elif error.instance[key] is None and key.split()[1:]:
                    fix = "Put quotes round text that holds a comma."
                document.fault((*place, key), f"unknown key '{key}'. {fix}")
        case "required":
            for key in (key for key in rule if key not in error.instance):
                about = schema["properties"][key].get("description", "")
                document.fault(place, f"'{key}' is missing. Add it. {about}".strip())
        case "type":
            words = " or ".join(_TYPE_WORDS[name] for name in ([rule] if isinstance(rule, str) else rule))
            found = "is empty, and " if error.instance is None else ""
            document.fault(place, f"this {found}must be {words}.{hint}")
        case "enum":
            fix = suggestion(str(error.instance), map(str, rule), "choices")
            document.fault(place, f"'{error.instance}' is not allowed here. {fix}")
        case "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum":
            bound = {"minimum": "at least", "maximum": "at most", "exclusiveMinimum": "more than"}
            document.fault(place, f"this must be {bound.get(error.validator, 'less than')} {rule}.{hint}")
        case "minItems" | "minProperties" | "maxItems":
            bound_words = "at most" if error.validator == "maxItems" else "at least"
            document.fault(place, f"this must have {bound_words} {rule} {'entry' if rule == 1 else 'entries'}.{hint}")
        case _:
            document.fault(place, f"this value is not allowed.{hint}")
