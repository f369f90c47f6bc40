"""Gradescope: the results.json that its autograder returns for one student."""

import json
from collections.abc import Sequence

from grader.core.points import is_pending
from grader.core.records import AnswerResult, Results, StudentResult
from grader.lms.comments import answer_text, summary_lines
from grader.lms.platforms.platform import Export, warning_about


def write(results: Results) -> Export:
    """One student's results.json; for a class, one such object for each student, by id."""
    warnings = warning_about(
        "Gradescope's results cannot excuse a student; do so there",
        (student for student in results.students if student.excused),
    )
    document: object
    # Gradescope's members of a group share one submission, and so one result.
    if len({frozenset((each.id, *each.teammates)) for each in results.students}) <= 1:
        marked = {file for student in results.students for file in student.files}
        unread = [f"{item.file}: {item.message}" for item in results.review if item.file and item.file not in marked]
        document = _results(results.students[0], unread) if results.students else _not_marked(unread)
    else:
        document = {"format": 1, "students": {student.id: _results(student) for student in results.students}}
        warnings.append(
            f"Gradescope takes one student's results at a time, and these are {len(results.students)} students. "
            'The file holds the results.json of each under "students", by id; it cannot be uploaded whole.'
        )
    return Export(json.dumps(document, indent=1).encode("ascii") + b"\n", warnings)


def _not_marked(reasons: Sequence[str]) -> dict[str, object]:
    """Without a results.json, Gradescope tells the student only that the autograder failed."""
    return {
        "score": 0,
        "output": "\n".join(["Nothing could be marked.", *reasons]),
        "output_format": "text",
        "tests": [],
    }


def _results(student: StudentResult, unread: Sequence[str] = ()) -> dict[str, object]:
    return {
        "score": student.score,
        "output": "\n".join([*summary_lines(student), *unread]),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "tests": [_test(answer) for answer in student.answers],
    }


def _test(answer: AnswerResult) -> dict[str, object]:
    test: dict[str, object] = {
        "name": f"{answer.problem} {answer.question}",
        "score": answer.score,
        "max_score": answer.max_score,
        "output": answer_text(answer),
    }
    if not is_pending(answer):
        test["status"] = "passed" if answer.score >= answer.max_score else "failed"
    return test
