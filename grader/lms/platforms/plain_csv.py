"""No LMS: a grade sheet for any spreadsheet."""

from grader.core.points import points_text
from grader.core.records import Results
from grader.core.safe_text import csv_bytes, csv_text
from grader.lms.platforms.platform import Export


def write(results: Results) -> Export:
    rows = [["id", "name", "score", "max_score", "late", "excused"]]
    for student in results.students:
        score = "" if student.excused else points_text(student.score)
        flags = ("yes" if flag else "" for flag in (student.late, student.excused))
        rows.append([csv_text(student.id), csv_text(student.name), score, points_text(student.max_score), *flags])
    data = csv_bytes(rows)
    # Excel reads UTF-8 only after a byte-order mark.
    return Export(data if data.isascii() else csv_bytes(rows, encoding="utf-8-sig"))
