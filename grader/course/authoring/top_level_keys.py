"""Changes keys of a YAML file, and leaves its other lines and its comments as the author wrote them."""

import json
import re
from collections.abc import Mapping
from typing import Any

from grader.bank.documents.document import parse_document, yaml_loader

_PLAIN = re.compile(r"\w(?:[\w./%+() -]|:(?=\d))*(?<! )")


def with_keys(text: str, changes: Mapping[str, Any]) -> str:
    """A value is text, or a list or a mapping of such. None removes its key."""
    import yaml

    root: Any = yaml.compose(text, yaml_loader())
    if root and root.flow_style:  # JSON, which has no comments to keep
        return with_keys("", parse_document(text, "").data | dict(changes))
    spans = {key.value: (key.start_mark.index, _end(value)) for key, value in (root.value if root else ())}
    for name in sorted(spans.keys() & changes.keys(), key=spans.__getitem__, reverse=True):
        before, after = text[: spans[name][0]], text[spans[name][1] :]
        if changes[name] is None:
            text = before + after.partition("\n")[2]
        else:
            text = before + _entry(name, changes[name]) + after
    added = [_entry(name, value) for name, value in changes.items() if name not in spans and value is not None]
    return "\n".join([*filter(None, [text.rstrip("\n")]), *added, ""])


def _end(node: Any) -> int:
    """Where a value's own text ends. YAML counts the comments and the line end after a block as part of it."""
    if isinstance(node.value, list) and not node.flow_style:
        last = node.value[-1]
        return _end(last[1] if isinstance(last, tuple) else last)
    return node.end_mark.index - (getattr(node, "style", "") in ("|", ">"))


def _entry(name: str, value: Any) -> str:
    if isinstance(value, list):
        return "\n  - ".join([f"{name}:", *map(_inline, value)])
    return f"{name}: {_inline(value)}"


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_inline(key)}: {_inline(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_inline, value))}]"
    return value if _PLAIN.fullmatch(value) else json.dumps(value, ensure_ascii=False)
