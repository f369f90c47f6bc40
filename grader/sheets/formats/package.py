"""A workbook that is a zip of XML parts."""

import io
from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar
from xml.parsers import expat

from grader.sheets import file_limits
from grader.sheets.formats.zips import Archive

_MAX_NESTING = 200
_REMEMBERED_BYTES = 100_000

T = TypeVar("T")


class Package:
    def __init__(self, data: bytes) -> None:
        self._archive = Archive(io.BytesIO(data), "workbook", file_limits.MAX_WORKBOOK_PARTS)
        self._members = {member.name.lower().lstrip("/"): member for member in self._archive.members}
        self._size = 0

    def __contains__(self, name: str) -> bool:
        return name.lower() in self._members

    def read(self, name: str) -> bytes:
        member = self._members.get(name.lower())
        if member is None:
            raise file_limits.damaged("workbook")
        self._size += member.size
        if self._size > file_limits.MAX_WORKBOOK_BYTES:
            raise file_limits.too_large(file_limits.MAX_WORKBOOK_BYTES, "unpacks to")
        return self._archive.read(member, "workbook")


def remembered(parse: Callable[[bytes], T]) -> Callable[[bytes], T]:
    """Parse a small part only once: copies of one handout share most of theirs, byte for byte."""
    cached = lru_cache(maxsize=32)(parse)
    return lambda xml: cached(xml) if len(xml) < _REMEMBERED_BYTES else parse(xml)


def walk_xml(
    xml: bytes,
    start: Callable[[str, dict[str, str]], None],
    end: Callable[[str], None] | None = None,
    text: Callable[[str], None] | None = None,
) -> None:
    """Call back for each element, by its name without a prefix. No tree is built, and no entity is expanded."""
    if xml.count(b"<") - xml.count(b"</") > file_limits.MAX_XML_ELEMENTS:
        raise file_limits.past_limit("cells and formatting marks", file_limits.MAX_XML_ELEMENTS)
    depth = 0

    def on_start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > _MAX_NESTING:
            refuse()
        start(name.rpartition(":")[2], attributes)

    def on_end(name: str) -> None:
        nonlocal depth
        depth -= 1
        if end:
            end(name.rpartition(":")[2])

    def refuse(*_: object) -> None:
        raise file_limits.damaged("workbook")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = on_start, on_end
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = refuse
    try:
        parser.Parse(xml, True)
    except (expat.ExpatError, LookupError) as error:
        raise file_limits.damaged("workbook") from error
