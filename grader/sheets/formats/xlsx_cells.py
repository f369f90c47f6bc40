"""The cells and shared strings in an .xlsx file's XML, as raw text.

A class holds millions of cells, and the XML parser alone makes reading nearly three times slower. So the few
spellings that the common programs write are matched by regular expressions.
A part with anything else in it goes through the parser.
"""

import re
from collections.abc import Iterable

from grader.core.patterns import regex
from grader.sheets import file_limits
from grader.sheets.formats.package import remembered, walk_xml
from grader.sheets.formats.workbook import raised
from grader.sheets.table import column_index, column_letters

# column letters, row, style, type, "f" if it has a formula, the formula, the value
RawCell = tuple[str, str, str, str, str, str, str]

# (?:x|) is much quicker than (?:x)?.
_FILLED_CELL = regex(
    r'<c r="([A-Z]{1,3})([0-9]+)"(?: s="([0-9]+)"|)(?: t="([a-zS]+)"|)>'
    r"(?:<(f)(?: [^<>/]*|)(?:/>|>([^<]*)</f>)|)"
    r'(?:<(?:v>|is><t(?: xml:space="preserve"|)>)([^<]*)</(?:v|t></is)>|<v ?/>|)</c>'
)
_STRING = regex(r'<si><t(?: xml:space="preserve"|)>([^<]*)</t></si>|(<si>(?s:.*?)(?:</si>|$))')
_ESCAPED = regex("_x([0-9A-Fa-f]{4})_")
_NAMED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_ENTITY = regex(rf"&(?:({'|'.join(_NAMED)})|#x([0-9A-Fa-f]+)|#([0-9]+));")
_MANY_BYTES = 2_000_000


def _ordinary_text(xml: bytes, root: str) -> str | None:
    """The part as text, if it is whole, in UTF-8, and without prefixes, comments or CDATA."""
    if not xml.rstrip().endswith(f"</{root}>".encode()):
        return None
    try:
        text = xml.decode("utf-8")
    except UnicodeDecodeError:
        return None
    return None if "!" in text and "<!" in text else text


def _unescape(text: str) -> str:
    def character(entity: re.Match[str]) -> str:
        return _NAMED[entity[1]] if entity[1] else chr(int(entity[2], 16) if entity[2] else int(entity[3]))

    return _ENTITY.sub(character, text)


def restore(text: str) -> str:
    """Undo the _x000D_ escapes in which the format keeps control characters."""
    if "_x" not in text:
        return text
    text = _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def shared_strings(xml: bytes) -> list[str]:
    text = _ordinary_text(xml, "sst")
    if text is not None:
        count = text.count("<si")
        file_limits.check_cells(count)
        found = _STRING.findall(text)
        if len(found) == count:
            others = "".join([other for _, other in found if other])
            formatted = iter(_parsed_strings(f"<sst>{others}</sst>".encode()))
            if "&" in text or "_x" in text:
                found = [(restore(_unescape(s)) if "&" in s or "_x" in s else s, other) for s, other in found]
            return [next(formatted, "") if other else plain for plain, other in found]
    return _parsed_strings(xml)


@remembered
def _parsed_strings(xml: bytes) -> list[str]:
    parser = _Parser()
    walk_xml(xml, parser.start, parser.end, parser.text)
    return parser.strings


def count_cells(xml: bytes) -> int:
    return xml.count(b"</c>") or xml.count(b":c>")


def raw_cells(xml: bytes, count: int) -> Iterable[RawCell]:
    """The cells that are not empty, of which `count_cells` found `count`."""
    text = _ordinary_text(xml, "worksheet")
    if text is not None and len(text) < _MANY_BYTES:
        cells = _FILLED_CELL.findall(text)
        if len(cells) == count:
            return (
                [_unescaped(cell) if "&" in cell[6] or "&" in cell[5] else cell for cell in cells]
                if "&" in text
                else cells
            )
    elif text is not None and sum(1 for _ in _FILLED_CELL.finditer(text)) == count:
        return (_unescaped(match.groups("")) for match in _FILLED_CELL.finditer(text))
    parser = _Parser()
    walk_xml(xml, parser.start, parser.end, parser.text)
    return parser.cells


def _unescaped(cell: tuple[str, ...]) -> RawCell:
    letters, row, style, kind, has_formula, formula, value = cell
    return letters, row, style, kind, has_formula, _unescape(formula), _unescape(value)


class _Parser:
    """Reads any well-formed sheet or string table: rich text, prefixes, cells without addresses."""

    def __init__(self) -> None:
        self.cells: list[RawCell] = []
        self.strings: list[str] = []
        self._row, self._column = 0, -1
        self._cell: dict[str, str] = {}
        self._value: list[str] = []
        self._formula: list[str] | None = None
        self._target: list[str] | None = None
        self._phonetic = self._is_inline = False
        self._raised_from: int | None = None

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "row":
            self._row, self._column = int(attributes.get("r") or self._row + 1), -1
        elif name in ("c", "si"):
            self._cell, self._value, self._formula = attributes, [], None
            self._is_inline = False
        elif name == "is":  # it takes the place of any <v>
            self._value, self._is_inline = [], True
        elif (name == "t" and not self._phonetic) or (name == "v" and not (self._is_inline and self._value)):
            self._target = self._value
        elif name == "f":
            self._target = self._formula = []
        elif name == "rPh":
            self._phonetic = True
        elif name == "vertAlign" and attributes.get("val") == "superscript":
            self._raised_from = len(self._value)

    def text(self, text: str) -> None:
        if self._target is not None:
            self._target.append(text)

    def end(self, name: str) -> None:
        self._target = None
        if name == "rPh":
            self._phonetic = False
        elif name == "r" and self._raised_from is not None:
            self._value[self._raised_from :] = [raised("".join(self._value[self._raised_from :]))]
            self._raised_from = None
        elif name == "si":
            self.strings.append(restore("".join(self._value)))
        elif name == "c":
            self._end_cell()

    def _end_cell(self) -> None:
        address = re.fullmatch(r"\$?([A-Za-z]{1,3})\$?(\d+)", self._cell.get("r", ""))
        row, self._column = (address[2], column_index(address[1])) if address else (str(self._row), self._column + 1)
        if self._value or self._formula is not None:
            style, kind = self._cell.get("s", ""), "inlineStr" if self._is_inline else self._cell.get("t", "")
            has_formula, formula = ("", "") if self._formula is None else ("f", "".join(self._formula))
            letters = column_letters(self._column)
            self.cells.append((letters, row, style, kind, has_formula, formula, "".join(self._value)))
