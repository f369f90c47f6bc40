"""Excel workbooks (.xlsx, .xlsm), read sparsely, with what libraries drop: errors, formulas and number formats."""

import posixpath
from collections.abc import Iterable
from functools import lru_cache
from math import isfinite
from typing import NamedTuple
from urllib.parse import unquote

from grader.sheets.formats import xlsx_cells
from grader.sheets.formats.cell_formulas import settled_tables
from grader.sheets.formats.package import Package, remembered, walk_xml
from grader.sheets.formats.workbook import EPOCH_1900, EPOCH_1904, Book, NumberFormat, Sheet, number_format
from grader.sheets.submission import Cell
from grader.sheets.table import Table, column_index

_USUAL_WORKBOOK = "xl/workbook.xml"
_column = lru_cache(maxsize=None)(column_index)


class _Element(NamedTuple):
    name: str
    attributes: dict[str, str]


@remembered
def _elements(xml: bytes) -> list[_Element]:
    elements: list[_Element] = []
    walk_xml(xml, lambda name, attributes: elements.append(_Element(name, attributes)))
    return elements


def _related(package: Package, part: str) -> dict[str, tuple[str, str]]:
    """What a part refers to: the kind and the path, by id."""
    folder, name = posixpath.split(part)
    return {
        key: (kind, path if (path := _joined(folder, target)) in package else unquote(path))
        for key, kind, target in _relationships(package.read(_joined(folder, f"_rels/{name}.rels")))
    }


@remembered
def _relationships(xml: bytes) -> list[tuple[str, str, str]]:
    found = (attributes for name, attributes in _elements(xml) if name == "Relationship")
    return [(each["Id"], each["Type"].rpartition("/")[2], each["Target"].replace("\\", "/")) for each in found]


def _joined(folder: str, target: str) -> str:
    return posixpath.normpath(posixpath.join(folder, target)).lstrip("/")


def read_xlsx(package: Package) -> list[Table]:
    main = _USUAL_WORKBOOK if _USUAL_WORKBOOK in package else dict(_related(package, "").values())["officeDocument"]
    related = _related(package, main)
    parts = {kind: path for kind, path in related.values() if path in package}
    strings = xlsx_cells.shared_strings(package.read(parts["sharedStrings"])) if "sharedStrings" in parts else []
    styles = _styles(package.read(parts["styles"])) if "styles" in parts else {}
    elements = _elements(package.read(main))
    book = Book(EPOCH_1904 if _is_set(elements, "date1904") else EPOCH_1900)
    # A program that cannot calculate writes 0 as each formula's value, and asks for a calculation on opening.
    zero_is_unsaved = _is_set(elements, "fullCalcOnLoad")
    pending = []
    for name, attributes in elements:
        if name != "sheet":
            continue
        kind, path = related.get(next((v for k, v in attributes.items() if k.endswith(":id")), ""), ("", ""))
        if kind == "worksheet":
            xml = package.read(path)
            count = xlsx_cells.count_cells(xml)
            book.spend_cells(count)
            hidden = attributes.get("state", "visible") != "visible"
            pending.append((book.add_sheet(xlsx_cells.restore(attributes["name"]), hidden), xml, count))
    for sheet, xml, count in pending:
        _fill(sheet, xlsx_cells.raw_cells(xml, count), strings, styles, zero_is_unsaved)
    return settled_tables(book)


def _is_set(elements: list[_Element], attribute: str) -> bool:
    return any(element.attributes.get(attribute) in ("1", "true") for element in elements)


@remembered
def _styles(xml: bytes) -> dict[str, NumberFormat]:
    """The cell styles that change a number's meaning, by their index."""
    codes: dict[str, str] = {}
    used: list[str] = []
    section = ""
    for name, attributes in _elements(xml):
        if name in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
            section = name
        elif name == "numFmt" and section == "numFmts":
            codes[attributes["numFmtId"]] = attributes.get("formatCode", "")
        elif name == "xf" and section == "cellXfs":
            used.append(attributes.get("numFmtId", "0"))
    formats = (number_format(codes[number] if number in codes else int(number)) for number in used)
    return {str(index): style for index, style in enumerate(formats) if style}


def _fill(
    sheet: Sheet,
    cells: Iterable[xlsx_cells.RawCell],
    strings: list[str],
    styles: dict[str, NumberFormat],
    zero_is_unsaved: bool,
) -> None:
    row, row_text = 0, ""
    line: list[Cell] = []
    for letters, number, style, kind, has_formula, formula, text in cells:
        if number != row_text:
            row, row_text = int(number), number
            line = sheet.rows.setdefault(row, [])
        column = _column(letters)
        value: Cell
        if has_formula and ((not text and kind != "str") or (zero_is_unsaved and text in ("", "0"))):
            sheet.put_unsaved(row, column, formula)
            continue
        if not text:
            continue
        if kind == "s":
            value = strings[int(text)]
        elif kind in ("inlineStr", "str"):
            value = xlsx_cells.restore(text) if "_x" in text else text
        elif kind == "b":
            value = "TRUE" if text in ("1", "true") else "FALSE"
        elif kind == "e":
            sheet.put_error(row, column, text, formula)
            continue
        elif kind == "d":
            sheet.put_iso_date(row, column, text)
            continue
        elif has_formula or (style or "0") in styles or not isfinite(value := float(text)):
            sheet.put_number(row, column, float(text), styles.get(style or "0"), formula)
            continue
        if column == len(line):  # nearly always, and it saves a call
            line.append(value)
        else:
            sheet.put(row, column, value)
