"""An authored YAML file as text with line numbers, and the faults found in it.

Every scalar stays text, since YAML's own typing reads the id 3.10 as 3.1, 010 as 8 and `no` as false.
"""

import json
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from grader.bank.documents.yaml_slips import find_slip
from grader.errors import GraderError

Place = tuple[str | int, ...]  # the keys that lead to a value

MAX_BYTES = 5_000_000
MAX_VALUES = 500_000  # with aliases expanded
MAX_DEPTH = 20
_FAULTS_SHOWN = 25
_PROSE = ("prompt", "feedback", "title")


class AuthoringError(GraderError):
    """A problem or assignment file has faults, each with its file, line and fix."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        more = [f"... and {len(self.faults) - _FAULTS_SHOWN} more"] if len(self.faults) > _FAULTS_SHOWN else []
        return "\n".join([*self.faults[:_FAULTS_SHOWN], *more])


@dataclass
class Document:
    name: str
    data: Any = None
    lines: dict[Place, int] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)
    embedded: list[Path] = field(default_factory=list)  # other files that were read into `data`

    def locate(self, place: Place, message: str) -> str:
        line = next((self.lines[place[:n]] for n in range(len(place), 0, -1) if place[:n] in self.lines), 1)
        keys = ".".join(key for key in place if isinstance(key, str))
        return f"{self.name}, line {line}: {keys}: {message}" if keys else f"{self.name}, line {line}: {message}"

    def fault(self, place: Place, message: str) -> None:
        if (located := self.locate(place, message)) not in self.faults:
            self.faults.append(located)

    def raise_faults(self) -> None:
        if self.faults:
            raise AuthoringError(*self.faults)


def read_document(path: Path) -> Document:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise AuthoringError(f"{path}: the file is over the limit of {MAX_BYTES // 1_000_000} MB.")
        data = path.read_bytes()
    except OSError as error:
        raise GraderError(f"{path}: cannot be opened ({error.strerror}). Check the path.") from None
    return parse_document(decode_text(data, str(path)), str(path))


def parse_document(text: str, name: str) -> Document:
    import yaml

    document = Document(name)
    # JSON writes a letter such as an italic theta as two escapes, which YAML does not know.
    text = re.sub(
        r"(?i)\\ud[89ab][0-9a-f]{2}\\ud[c-f][0-9a-f]{2}", lambda pair: json.loads(f'"{pair[0].lower()}"'), text
    )
    try:
        document.data = _Builder(document, yaml.parse(text, yaml_loader())).build()
    except yaml.YAMLError as error:
        raise AuthoringError(_syntax_fault(name, text, error)) from None
    document.raise_faults()
    if not isinstance(document.data, dict):
        raise AuthoringError(f"{name}, line 1: this is no problem or assignment file. One starts with 'format: 1'.")
    return document


def yaml_loader() -> Any:
    """Whatever reads an author's text uses this one: PyYAML's two differ, as over a `?` within braces."""
    import yaml

    return getattr(yaml, "CBaseLoader", yaml.BaseLoader)


def decode_text(data: bytes, name: str) -> str:
    utf16 = data[:2] in (b"\xff\xfe", b"\xfe\xff")
    # Notepad's "ANSI" is the last resort: all that it usually differs in is ° and ².
    for encoding in ("utf-16",) if utf16 else ("utf-8-sig", "cp1252"):
        try:
            return data.decode(encoding).replace("\u00a0", " ")
        except UnicodeDecodeError:
            continue
    raise AuthoringError(f"{name}, line 1: this is not readable text. Save it as UTF-8.")


def _syntax_fault(name: str, text: str, error: Exception) -> str:
    mark = getattr(error, "problem_mark", None)
    if mark is None:
        return f"{name}, line 1: this is not a YAML text file. Save it as plain text, in UTF-8."
    line, message = find_slip(text, mark.line, mark.column)
    return f"{name}, line {line + 1}: {message}"


class _Builder:
    """Turns parser events into dicts, lists and text, counting what aliases would expand to."""

    def __init__(self, document: Document, events: Any) -> None:
        self.document, self.events = document, events
        self.anchors: dict[str, tuple[Any, int]] = {}
        self.count = 0

    def build(self) -> Any:
        data = None
        for event in self.events:
            if _kind(event) == "DocumentStart":
                content = self._value(next(self.events), ())
                if data and content:
                    self._refuse(event, "a second document starts here. Keep each problem in a file of its own.")
                data = data or content
        return data

    def _value(self, event: Any, place: Place) -> Any:
        self.document.lines.setdefault(place, event.start_mark.line + 1)
        before, kind = self.count, _kind(event)
        self.count += 1
        value: Any
        if kind == "Alias":
            if event.anchor not in self.anchors:
                self._refuse(event, f"*{event.anchor} is not defined above. Put quotes round text that starts with *.")
            value, size = self.anchors[event.anchor]
            self.count += size
        elif kind == "Scalar":
            value = event.value
        elif len(place) >= MAX_DEPTH:
            self._refuse(event, f"values are nested past the limit of {MAX_DEPTH} levels.")
        elif kind == "SequenceStart":
            value = self._sequence(place)
        else:
            value = self._mapping(place, bool(event.flow_style))
        if self.count > MAX_VALUES:
            self._refuse(event, f"with its aliases expanded, the file is over the limit of {MAX_VALUES:,} values.")
        if kind != "Alias" and event.anchor:
            self.anchors[event.anchor] = value, self.count - before
        return value

    def _sequence(self, place: Place) -> list[Any]:
        items: list[Any] = []
        for event in self._until("SequenceEnd"):
            value = self._value(event, (*place, len(items)))
            if items and isinstance(value, str) and not getattr(event, "style", "") and _is_open_call(items[-1]):
                items[-1] += f", {value}"  # as in [hypot(a, b), 0]
            else:
                items.append(value)
        return items

    def _mapping(self, place: Place, in_braces: bool) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for event in self._until("MappingEnd"):
            if _kind(event) != "Scalar":
                self._refuse(event, "a key must be plain text. Put quotes round a value that starts with { or [.")
            key, line = event.value, event.start_mark.line + 1
            first = self.document.lines.get((*place, key))
            self.document.lines[(*place, key)] = line
            value = self._value(next(self.events), (*place, key))
            if key == "<<":
                for part in value if isinstance(value, list) else [value]:
                    merged = (part if isinstance(part, dict) else {}) | merged
            elif key in own:
                self.document.fault(
                    (*place, key), f"duplicate key: '{key}' is also on line {first}. Rename or remove one."
                )
            elif in_braces and own and value == "" and _goes_on(last := next(reversed(own)), own[last], key):
                # Inside { }, YAML ends a value at any comma, as in {ask: exact_stress(1, x)} or in a sentence.
                own[last] += f", {key}"
                del self.document.lines[(*place, key)]
            else:
                own[key] = value
        return merged | own

    def _until(self, end: str) -> Any:
        while _kind(event := next(self.events)) != end:
            yield event

    def _refuse(self, event: Any, message: str) -> None:
        raise AuthoringError(f"{self.document.name}, line {event.start_mark.line + 1}: {message}")


def _kind(event: Any) -> str:
    return type(event).__name__.removesuffix("Event")


def _goes_on(key: str, value: Any, rest: str) -> bool:
    """Whether what follows a comma belongs to the value before it. A lone word is more likely a key left empty."""
    is_sentence = key in _PROSE and isinstance(value, str) and not rest.isidentifier() and ":" not in rest
    return is_sentence or _is_open_call(value)


def _is_open_call(value: Any) -> bool:
    return isinstance(value, str) and value.count("(") > value.count(")")
