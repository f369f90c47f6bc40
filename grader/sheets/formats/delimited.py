"""CSV, TSV and other delimited text."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator

from grader.core.patterns import regex
from grader.sheets import file_limits
from grader.sheets.labels.headings import heading
from grader.sheets.table import Position, Row, Table

# Of two that fit equally well the earlier wins: commas also stand inside numbers, and semicolons inside matrices.
SEPARATORS = ("\t", ";", ",", "|", "，")
_DECLARED = regex(r'"?sep=(.)"?[,;\t]*(?:\n|$)', re.IGNORECASE)
_LINE_END = regex("\r{1,3}\n|[\r\x85\u2028\u2029]")
_SAMPLE_LENGTH = 20_000
_SAMPLE_ROWS = 60
_UNCLOSED_QUOTE = "The cell opens a quotation mark that is never closed, so it may have been cut short."

csv.field_size_limit(max(csv.field_size_limit(), file_limits.MAX_FILE_BYTES))


def read_delimited(text: str) -> Table:
    if max(text.count("\n"), text.count("\r")) > 3 * file_limits.MAX_ROWS:
        raise file_limits.past_limit("rows", file_limits.MAX_ROWS)
    text = _LINE_END.sub("\n", text)
    declared = _DECLARED.match(text)
    if declared and declared[1] != '"':  # Excel does not show this line, so it takes no row number
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = find_separator(text)
    file_limits.check_cells(text.count(separator) - _gaps(text, separator) - text.count(separator + "\n"))
    faults: dict[Position, str] = {}
    try:
        rows = _filled(_reader(text, separator, strict=True))
    except csv.Error:
        rows = _filled(_forgiving_records(text, separator, faults))
    return Table("", rows, separator=separator, faults=faults)


def _gaps(text: str, separator: str) -> int:
    """No fewer than the cells that are empty between two others."""
    return 2 * text.count(separator * 2)


def _reader(text: str, separator: str, strict: bool = False) -> Iterator[list[str]]:
    spaced = f'{separator} "' in text  # a quote after a space still opens a quoted cell
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=spaced, strict=strict)


def _filled(records: Iterable[list[str]]) -> tuple[Row, ...]:
    rows: list[Row] = []
    filled = area = 0
    for number, cells in enumerate(records, 1):
        if "".join(cells).strip():
            filled, area = filled + len(cells) - cells.count(""), area + len(cells)
            if len(cells) > file_limits.MAX_COLUMNS:
                raise file_limits.past_limit("columns", file_limits.MAX_COLUMNS)
            if len(rows) == file_limits.MAX_ROWS:
                raise file_limits.past_limit("rows", file_limits.MAX_ROWS)
            file_limits.check_cells(filled, area)
            rows.append(Row(number, tuple(cells)))
    return tuple(rows)


def _forgiving_records(text: str, separator: str, faults: dict[Position, str]) -> Iterator[list[str]]:
    """Splits text that has a stray quotation mark, which must spoil its own cell and not swallow the rows below."""
    mark = re.escape(separator)
    cell = re.compile(rf' *"((?:[^"]|"")*+)" *(?=[{mark}\n]|$)|[^{mark}\n]*')
    position, number = 0, 1
    cells: list[str] = []
    while position <= len(text) and (match := cell.match(text, position)):
        if match[1] is None and match[0].lstrip().startswith('"') and match[0].count('"') == 1:
            faults[number, len(cells)] = _UNCLOSED_QUOTE
        cells.append(match[0] if match[1] is None else match[1].replace('""', '"'))
        position = match.end() + 1
        if text[match.end() : position] != separator:
            yield cells
            cells, number = [], number + 1


def find_separator(text: str) -> str:
    """The separator under which the most headings appear, and then the most rows are equally long."""
    sample = text[:_SAMPLE_LENGTH].lstrip("\n")
    present = [separator for separator in SEPARATORS if separator in sample]
    if len(present) <= 1:
        return present[0] if present else ","

    def fit(separator: str) -> tuple[int, int]:
        records = [cells for cells, _ in zip(_reader(sample, separator), range(_SAMPLE_ROWS), strict=False)]
        records = [cells for cells in records if len(cells) > 1]
        headings = max((sum(heading(cell) is not None for cell in cells) for cells in records), default=0)
        return headings, max(Counter(map(len, records)).values(), default=0)

    return max(present, key=fit)
