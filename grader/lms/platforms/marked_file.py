"""A student's marked answers, as a file of the same type as the one they handed in."""

import io
import zipfile
from collections.abc import Callable, Mapping
from html import escape

from grader.core.points import is_pending, points_text
from grader.core.records import AnswerResult, StudentResult
from grader.core.safe_text import cell_text, csv_bytes, csv_text
from grader.lms.comments import answer_text, summary_lines
from grader.lms.platforms.platform import NoFeedback

_COLUMNS = {"problem": 22, "question": 14, "answer": 32, "result": 18, "score": 8, "out of": 8, "feedback": 70}
_RESULTS = {"follow_through": "follows through", "manual": "marked by hand"}
_FULL, _PART, _NONE = "DFF0D8", "FCF3CF", "F8D7DA"
_ODS = "application/vnd.oasis.opendocument.spreadsheet"
_OPEN_DOCUMENT = "urn:oasis:names:tc:opendocument:xmlns"


def marked_file(student: StudentResult, ending: str) -> bytes:
    if ending not in _WRITERS:
        raise NoFeedback(f'a marked file cannot be made with the ending "{ending}"')
    return _WRITERS[ending](student)


def _lead(student: StudentResult) -> list[str]:
    total, *rest = summary_lines(student)
    return [f"{student.name or student.id}: {total}", *rest]


def _cells(answer: AnswerResult) -> list[str]:
    result = _RESULTS.get(answer.verdict, answer.verdict)
    if is_pending(answer):
        result = "not yet marked"
    elif answer.auto_score is not None:
        result = _RESULTS["manual"]
    scores = map(points_text, (answer.score, answer.max_score))
    return [answer.problem, answer.question, answer.given, result, *scores, answer_text(answer)]


def _rows(student: StudentResult) -> list[list[str]]:
    return [*([line] for line in _lead(student)), [""], list(_COLUMNS), *map(_cells, student.answers)]


def _text(separator: str, encoding: str) -> Callable[[StudentResult], bytes]:
    def write(student: StudentResult) -> bytes:
        return csv_bytes((list(map(csv_text, row)) for row in _rows(student)), separator=separator, encoding=encoding)

    return write


def _xlsx(student: StudentResult) -> bytes:
    from grader.core.table_workbook import WRAPPED, Column, Style, Styled, TableSheet, Value, table_workbook

    title, *summary = _lead(student)
    rows: list[list[Value | Styled]] = [[*[None] * (len(_COLUMNS) - 1), line] for line in summary]
    for answer in student.answers:
        problem, question, given, result, score, most, feedback = _cells(answer)
        shade = _FULL if answer.score >= answer.max_score else _PART if answer.score or is_pending(answer) else _NONE
        marks = (Styled(float(text), Style(align="left")) for text in (score, most))
        rows.append([problem, question, given, Styled(result, WRAPPED._replace(fill=shade)), *marks, feedback])
    columns = [Column(name, width, WRAPPED) for name, width in _COLUMNS.items()]
    return table_workbook("Feedback", [TableSheet("Feedback", columns, rows, [title], sortable=False)])


def _xlsm(student: StudentResult) -> bytes:
    """Excel refuses a workbook whose declared type is not that of its ending."""
    with zipfile.ZipFile(io.BytesIO(_xlsx(student))) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    parts["[Content_Types].xml"] = parts["[Content_Types].xml"].replace(
        b"vnd.openxmlformats-officedocument.spreadsheetml.sheet.main", b"vnd.ms-excel.sheet.macroEnabled.main"
    )
    return _zipped(parts)


def _ods(student: StudentResult) -> bytes:
    def cell(text: str) -> str:
        paragraph = f"<text:p>{escape(cell_text(text))}</text:p>"
        return f'<table:table-cell office:value-type="string">{paragraph}</table:table-cell>'

    rows = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in _rows(student))
    spaces = " ".join(f'xmlns:{name}="{_OPEN_DOCUMENT}:{name}:1.0"' for name in ("office", "table", "text"))
    content = (
        f'<office:document-content {spaces} office:version="1.2"><office:body><office:spreadsheet>'
        f'<table:table table:name="Feedback"><table:table-column table:number-columns-repeated="{len(_COLUMNS)}"/>'
        f"{rows}</table:table></office:spreadsheet></office:body></office:document-content>"
    )
    manifest = (
        f'<manifest:manifest xmlns:manifest="{_OPEN_DOCUMENT}:manifest:1.0" manifest:version="1.2">'
        f'<manifest:file-entry manifest:full-path="/" manifest:media-type="{_ODS}"/>'
        '<manifest:file-entry manifest:full-path="content.xml" manifest:media-type="text/xml"/></manifest:manifest>'
    )
    parts = {"mimetype": _ODS, "content.xml": content, "META-INF/manifest.xml": manifest}
    return _zipped({name: text.encode("utf-8") for name, text in parts.items()})


def _zipped(parts: Mapping[str, bytes]) -> bytes:
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in parts.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    return data.getvalue()


_WRITERS: dict[str, Callable[[StudentResult], bytes]] = {
    ".csv": _text(",", "utf-8-sig"),
    ".tsv": _text("\t", "utf-8-sig"),
    ".txt": _text("\t", "utf-8-sig"),
    ".xls": _text("\t", "utf-16"),  # Excel opens this, after a warning that it is no workbook
    ".xlsx": _xlsx,
    ".xlsm": _xlsm,
    ".ods": _ods,
    ".zip": lambda student: _zipped({"feedback.xlsx": _xlsx(student)}),
}
