"""Write and read results.json, as `schemas/results.schema.json` describes it.

The file is ordinary JSON. It is laid out with one student per line, so that neither writing nor reading ever holds
more than one student's text.
"""

import json
import math
from collections.abc import Callable, Iterator
from dataclasses import fields
from functools import lru_cache
from pathlib import Path
from typing import Any, TextIO, get_args

from grader.core.records import AnswerResult, Person, ProblemResult, Results, ReviewItem, StudentResult, Verdict
from grader.errors import GraderError

FORMAT = 1

Record = dict[str, Any]

# Quotes inside a JSON string are escaped, so no student's text can imitate this.
_STUDENTS_BEGIN = ',"students":['

_WHICH_FILE = "Give the results.json that `grader grade` wrote, or grade again."
_PERSON_EXTRAS = {field.name: field.default for field in fields(Person)[2:]}
_STUDENT_EXTRAS = {field.name: field.default for field in fields(StudentResult)[5:]}
_PROBLEM_EXTRAS = ProblemResult._field_defaults
_VERDICTS = {verdict: verdict for verdict in get_args(Verdict)}
_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False, separators=(",", ":")).encode


def student_record(student: StudentResult) -> Record:
    """One student as results.json and `grader check --json` give them. Optional fields are left out when unset."""
    return _without_answers(student) | {"answers": list(map(_answer_record, student.answers))}


def _without_answers(student: StudentResult) -> Record:
    return (
        _person_record(student.person)
        | {"score": student.score, "max_score": student.max_score}
        | _set_fields(student, _STUDENT_EXTRAS)
        | {"problems": list(map(_problem_record, student.problems))}
    )


def student_of(record: Record) -> StudentResult:
    """The reverse of `student_record`."""
    return _StudentReader(totals_only=False).student(record)


def results_json(results: Results) -> Iterator[str]:
    """The text of results.json, a student at a time. The same results always give the same text."""
    document = {
        "format": FORMAT,
        "assignment": results.assignment,
        "title": results.title,
        "students": [],
        "review": [
            {"file": item.file, "message": item.message, "kind": item.kind, **_set_fields(item, {"student": ""})}
            for item in results.review
        ],
        "not_submitted": list(map(_person_record, results.not_submitted)),
        "skipped": [{"file": item.file, "message": item.message} for item in results.skipped],
    }
    head, begin, tail = _encode(document).partition(_STUDENTS_BEGIN)
    yield head + begin
    answer_json = lru_cache(50_000)(lambda answer: _encode(_answer_record(answer)))  # Most answers recur in a class.
    for number, student in enumerate(results.students):
        opening, answers = _encode(_without_answers(student)).removesuffix("}"), map(answer_json, student.answers)
        yield (",\n" if number else "\n") + f'{opening},"answers":[{",".join(answers)}]}}'
    yield f"\n{tail}\n"


def read_results(path: Path, *, totals_only: bool = False) -> Results:
    """Read a graded class. With `totals_only`, students come without answers and problems, in little memory."""
    try:
        with path.open(encoding="utf-8-sig") as file:
            results = _read_by_line(file, path, totals_only)
        if results is None:  # laid out by an editor or another program
            document = json.loads(path.read_bytes())
            _check_format(document, path)
            reader = _StudentReader(totals_only)
            results = _results(document, [reader.student(record) for record in document["students"]])
    except OSError as error:
        raise GraderError(f"{path}: cannot be opened ({error.strerror}). {_WHICH_FILE}") from error
    except json.JSONDecodeError as error:
        raise GraderError(f"{path}, line {error.lineno}: this is not complete JSON. {_WHICH_FILE}") from error
    except KeyError as error:
        raise GraderError(f"{path}: an entry has no {error}. {_WHICH_FILE}") from error
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError) as error:
        detail = f" ({error})" if isinstance(error, _BadValue) else ""
        raise GraderError(f"{path}: this is not a usable results file{detail}. {_WHICH_FILE}") from error
    return results


def _set_fields(source: object, defaults: Record) -> Record:
    return {
        name: list(value) if isinstance(value, tuple) else value
        for name, default in defaults.items()
        if (value := getattr(source, name)) != default
    }


def _person_record(person: Person) -> Record:
    return {"id": person.id, "name": person.name, **_set_fields(person, _PERSON_EXTRAS)}


def _problem_record(problem: ProblemResult) -> Record:
    marks = {"score": float(problem.score), "max_score": float(problem.max_score)}
    return {"problem": problem.problem} | marks | _set_fields(problem, _PROBLEM_EXTRAS)


def _answer_record(answer: AnswerResult) -> Record:
    # Spelt out, because a large class has millions.
    problem, question, given, verdict, diagnosis, score, max_score, feedback, read_as, where, value, auto, note = answer
    record: Record = {
        "problem": problem,
        "question": question,
        "given": given,
        "verdict": verdict,
        "diagnosis": diagnosis,
        "score": float(score),
        "max_score": float(max_score),
        "feedback": feedback,
    }
    if read_as:
        record["read_as"] = read_as
    if where:
        record["where"] = where
    if value is not None and math.isfinite(value):
        record["value"] = value
    if auto is not None:
        record["auto_score"] = auto
    if note:
        record["comment"] = note
    return record


def _read_by_line(file: TextIO, path: Path, totals_only: bool) -> Results | None:
    """The results in a file that has our own layout, else None."""
    reader = _StudentReader(totals_only)
    students = []
    try:
        head = file.readline()
        if not head.endswith(_STUDENTS_BEGIN + "\n"):
            return None
        _check_format(json.loads(head + "]}"), path)
        while (line := file.readline()).startswith("{"):
            students.append(reader.student(json.loads(line.rstrip(",\n"))))
        document = json.loads(head + line + file.read())
    except (json.JSONDecodeError, UnicodeDecodeError, KeyError):
        return None
    return None if document["students"] else _results(document, students)


def _check_format(document: object, path: Path) -> None:
    if not isinstance(document, dict) or type(document.get("format")) is not int or "students" not in document:
        raise _BadValue('it has no "format" number and "students" list')
    if document["format"] > FORMAT:
        raise GraderError(
            f"{path}: written by a newer grader (format {document['format']}; this one reads {FORMAT}). Upgrade grader."
        )


def _results(document: Record, students: list[StudentResult]) -> Results:
    review = (
        ReviewItem(_text(item["file"]), _text(item["message"]), item.get("kind", "file"), item.get("student", ""))
        for item in document.get("review", ())
    )
    return Results(
        assignment=_text(document["assignment"]),
        title=_text(document.get("title", document["assignment"])),
        students=tuple(students),
        review=tuple(review),
        not_submitted=tuple(map(_person, document.get("not_submitted", ()))),
        skipped=tuple(ReviewItem(_text(item["file"]), _text(item["message"])) for item in document.get("skipped", ())),
    )


def _person(record: Record) -> Person:
    return Person(_text(record["id"]), *(_text(record.get(name)) for name in ("name", *_PERSON_EXTRAS)))


def _given_fields(record: Record, defaults: Record) -> Record:
    return {
        name: tuple(value) if isinstance(value, list) else value
        for name in defaults
        if (value := record.get(name)) is not None
    }


class _BadValue(ValueError):
    """Its text is ours, and fit to show."""


def _text(value: object) -> str:
    if not isinstance(value, str | int | float | None):
        raise _BadValue("a list or object stands where text belongs")
    return "" if value is None else str(value)


def _number(value: Any) -> float:
    if type(value) not in (int, float) or not math.isfinite(value):
        raise _BadValue(f"{json.dumps(value)[:40]} stands where a number belongs")
    return value


class _StudentReader:
    """Builds students from records. A class repeats most texts and marks, so one copy of each is shared."""

    def __init__(self, totals_only: bool) -> None:
        self._totals_only = totals_only
        self._text: Callable[[Any], str] = lru_cache(maxsize=200_000, typed=True)(_text)
        self._number: Callable[[Any], float] = lru_cache(maxsize=200_000, typed=True)(_number)

    def student(self, record: Record) -> StudentResult:
        details = {} if self._totals_only else record
        return StudentResult(
            person=_person(record),
            score=_number(record["score"]),
            max_score=_number(record["max_score"]),
            answers=tuple(map(self._answer, details.get("answers", ()))),
            problems=tuple(map(self._problem, details.get("problems", ()))),
            **_given_fields(record, _STUDENT_EXTRAS),
        )

    def _problem(self, record: Record) -> ProblemResult:
        marks = self._number(record["score"]), self._number(record["max_score"])
        return ProblemResult(self._text(record["problem"]), *marks, **_given_fields(record, _PROBLEM_EXTRAS))

    def _answer(self, record: Record) -> AnswerResult:
        text, number, get = self._text, self._number, record.get
        if record["verdict"] not in _VERDICTS:
            raise _BadValue(f"{json.dumps(record['verdict'])[:40]} is not a verdict")
        return AnswerResult(
            text(record["problem"]),
            text(record["question"]),
            text(get("given")),
            _VERDICTS[record["verdict"]],
            text(get("diagnosis")) or None,
            number(record["score"]),
            number(record["max_score"]),
            text(get("feedback")),
            text(get("read_as")),
            text(get("where")),
            None if (value := get("value")) is None else number(value),
            None if (auto_score := get("auto_score")) is None else number(auto_score),
            text(get("comment")),
        )
