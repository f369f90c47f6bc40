"""OpenDocument spreadsheets (.ods, .fods), read without spelling out their runs of empty cells."""

import re
from itertools import product

from grader.core.patterns import regex
from grader.sheets import file_limits
from grader.sheets.cell_kinds import is_unit
from grader.sheets.formats.cell_formulas import settled_tables
from grader.sheets.formats.package import Package, walk_xml
from grader.sheets.formats.workbook import Book, NumberFormat, Sheet, raised
from grader.sheets.table import Table

_CELLS = ("table-cell", "covered-table-cell")
_NOT_CELL_TEXT = ("annotation", "frame", "custom-shape", "shapes", "dde-link")
_SPACING = {"s": " ", "tab": "\t", "line-break": "\n"}
_REFERENCE = regex(r"\[\$?('[^']*'|[^.\[\]]*)\.([$\w]+)(?::\.([$\w]+))?\]")
_WITH_UNIT = regex(r"[-+−(]?(\d[\d.,\s]*?(?:E[-+]\d+)?) ?([^\W\d].*?|°.*?)[)\s]*")
_SCALED_FORMAT = re.compile(rb'display-factor="(\d{1,12})"[^>]*>\s*(?:</number:number>)?<number:text>([^<]*)')
_ERROR = regex(r"#[A-Z/0]+[!?]?|Err:\d+")


def read_ods(package: Package) -> list[Table]:
    if "META-INF/manifest.xml" in package and b"encryption-data" in package.read("META-INF/manifest.xml"):
        raise file_limits.encrypted()
    return read_flat_ods(package.read("content.xml"), package.read("styles.xml") if "styles.xml" in package else b"")


def read_flat_ods(xml: bytes, styles: bytes = b"") -> list[Table]:
    scaled = _SCALED_FORMAT.findall(xml) + _SCALED_FORMAT.findall(styles)
    divisors = {unit.decode("utf-8", "replace").strip(): int(factor) or 1 for factor, unit in scaled}
    parser = _Parser()
    walk_xml(xml, parser.start, parser.end, parser.text)
    for sheet, rows, columns, cell, text in parser.blocks:
        for row, column in product(rows, columns):
            _put(sheet, row, column, cell, text, divisors)
    return settled_tables(parser.book)


def _repeats(attributes: dict[str, str], name: str) -> int:
    return max(1, int(attributes.get(name, 1)))


def _formula(attributes: dict[str, str]) -> str:
    """The cell's formula, spelt as Excel spells it."""

    def respell(reference: re.Match[str]) -> str:
        sheet, first, last = reference.groups()
        return (f"{sheet}!" if sheet else "") + first + (f":{last}" if last else "")

    return _REFERENCE.sub(respell, attributes.get("table:formula", "")[:2000].partition("=")[2])


class _Parser:
    def __init__(self) -> None:
        self.book = Book()
        # Equal cells, spelt out only once the whole file is known to be within the limits.
        self.blocks: list[tuple[Sheet, range, range, dict[str, str], str]] = []
        self._sheet: Sheet | None = None
        self._style = ""
        self._hidden_styles: set[str] = set()
        self._raised_styles: set[str] = set()
        self._raised_from: int | None = None
        self._row = self._rows = self._column = self._skipping = self._paragraphs = 0
        self._cell: dict[str, str] = {}
        self._text: list[str] = []
        self._in_paragraph = False

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if self._skipping or name in _NOT_CELL_TEXT:
            self._skipping += 1
        elif name in _CELLS:
            self._cell, self._text, self._paragraphs = attributes, [], 0
        elif name == "p":
            self._text.append("\n" if self._paragraphs else "")
            self._paragraphs += 1
            self._in_paragraph = True
        elif name in _SPACING:
            self._text.append(_SPACING[name] * min(_repeats(attributes, "text:c"), 20))
        elif name == "table-row":
            self._row += self._rows
            self._rows, self._column = _repeats(attributes, "table:number-rows-repeated"), 0
        elif name == "table":
            hidden = attributes.get("table:style-name") in self._hidden_styles
            self._sheet = self.book.add_sheet(attributes.get("table:name", ""), hidden)
            self._row, self._rows = 1, 0
        elif name == "style":
            self._style = attributes.get("style:name", "")
        elif name == "table-properties" and attributes.get("table:display") == "false":
            self._hidden_styles.add(self._style)
        elif name == "text-properties" and re.match("super|[1-9]", attributes.get("style:text-position", "")):
            self._raised_styles.add(self._style)
        elif name == "span" and attributes.get("text:style-name") in self._raised_styles:
            self._raised_from = len(self._text)

    def text(self, text: str) -> None:
        if self._in_paragraph and not self._skipping:
            self._text.append(text)

    def end(self, name: str) -> None:
        if self._skipping:
            self._skipping -= 1
        elif name == "p":
            self._in_paragraph = False
        elif name == "span" and self._raised_from is not None:
            self._text[self._raised_from :] = [raised("".join(self._text[self._raised_from :]))]
            self._raised_from = None
        elif name in _CELLS and self._sheet:
            first = self._column
            self._column += _repeats(self._cell, "table:number-columns-repeated")
            text = "".join(self._text)
            if self._paragraphs and not text and "table:formula" in self._cell:  # the formula gave ""
                self._cell = {"office:value-type": "string"} | self._cell
            if text or "office:value-type" in self._cell or "table:formula" in self._cell:
                self.book.spend_cells(self._rows * (self._column - first))
                if self._rows > file_limits.MAX_ROWS:
                    raise file_limits.past_limit("rows", file_limits.MAX_ROWS)
                rows = range(self._row, self._row + self._rows)
                self.blocks.append((self._sheet, rows, range(first, self._column), self._cell, text))


def _divisor(size: float, shown: str, possible: int) -> int:
    """Whether the cell has the format that shows its unit in thousands: another may show that unit as it is."""
    number = float(re.sub(r"\s|\.(?=.*\.)", "", shown.replace(",", ".")))
    return min((1, possible), key=lambda divisor: abs(size / divisor - number))


def _put(sheet: Sheet, row: int, column: int, cell: dict[str, str], text: str, divisors: dict[str, int]) -> None:
    kind = cell.get("office:value-type")
    formula = _formula(cell) if "table:formula" in cell else ""
    if cell.get("calcext:value-type") == "error" or (formula and _ERROR.fullmatch(text)):
        sheet.put_error(row, column, text or "#N/A", formula)
    elif formula in ("TRUE()", "FALSE()"):
        sheet.put(row, column, formula.removesuffix("()"))
    elif kind == "float" and (shown := _WITH_UNIT.fullmatch(text)) and is_unit(shown[2]) and "office:value" in cell:
        value = float(cell["office:value"])
        divisor = _divisor(abs(value), shown[1], divisors.get(shown[2], 1))
        sheet.put_number(row, column, value, NumberFormat(unit=shown[2], divisor=divisor), formula)
    elif kind in ("float", "percentage", "currency") and "office:value" in cell:
        style = NumberFormat(padded="0" * len(text)) if re.fullmatch(r"0\d+", text) else None
        sheet.put_number(row, column, float(cell["office:value"]), style, formula)
    elif kind == "date":
        sheet.put_iso_date(row, column, cell.get("office:date-value", text))
    elif kind == "time":
        sheet.put_iso_date(row, column, text or cell.get("office:time-value", ""))
    elif kind == "boolean":
        sheet.put(row, column, "TRUE" if cell.get("office:boolean-value") == "true" else "FALSE")
    elif formula and kind is None and not text:
        sheet.put_unsaved(row, column, formula)
    else:
        sheet.put(row, column, cell.get("office:string-value") or text)
