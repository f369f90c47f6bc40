import json
from dataclasses import fields, replace
from pathlib import Path

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import grader
from grader.core.records import AnswerResult, Person, ProblemResult, ReviewItem, StudentResult
from grader.errors import GraderError
from grader.reporting.results_file import read_results, results_json, student_record
from tests.invented_results import answer, results, simulated_class, student

SCHEMA = json.loads((Path(grader.__file__).parent / "schemas/results.schema.json").read_text(encoding="utf-8"))

HAND_MADE = """{"format": 1, "assignment": "hw2",
 "students": [{"id": "0012345", "name": "Pat Placeholder", "score": 5.5, "max_score": 7,
   "answers": [{"problem": "heated-bar", "question": "P2", "given": "15 kN", "verdict": "wrong",
                "diagnosis": "tension-compression", "score": 0.5, "max_score": 1, "feedback": "..."}]}],
 "review": [{"file": "scan.pdf", "message": "A PDF."}]}"""

WITH_EVERY_FIELD = StudentResult(
    Person("0012345", "Zoë Placeholder", "canvas", "77", "zoe", "zoe@example.invalid", "Team A"),
    *(1.5, 2),
    (AnswerResult("bar", "u2", "-1", "wrong", "sign", 1.0, 2, "Sign.", "−1 mm", "C7", 0.0, 0.0, "Fine."),),
    (ProblemResult("bar", 1.0, 2, "Sign.", ("sign",), ("Joint 3.",), ("1",), ("3",), "braced", ("u2",), True),),
    *(
        ("a.csv",),
        ("old.csv",),
        3,
        True,
        0,
        0.25,
        0.0,
        True,
        "Well done.",
        ("Merged.",),
        ("Copied?",),
        "feedback/a.html",
        ("1000001",),
        (7,),
    ),
)


def write_results(graded, path):
    path.write_bytes("".join(results_json(graded)).encode("utf-8", "replace"))


@pytest.fixture
def path(tmp_path):
    return tmp_path / "results.json"


def test_a_plain_student_has_the_documented_keys_and_no_unset_ones():
    assert student_record(student()) == {
        "id": "0012345",
        "name": "Pat Placeholder",
        "score": 1,
        "max_score": 1,
        "problems": [{"problem": "bar", "score": 1, "max_score": 1}],
        "answers": [
            {"problem": "bar", "question": "u2", "given": "1.5", "verdict": "correct", "diagnosis": None}
            | {"score": 1, "max_score": 1, "feedback": ""}
        ],
    }


@pytest.mark.parametrize("graded", [results(), results(WITH_EVERY_FIELD), simulated_class(8)])
def test_results_fit_the_schema_and_read_back(graded, path):
    write_results(graded, path)
    jsonschema.validate(json.loads(path.read_bytes()), SCHEMA)
    assert read_results(path) == graded


def test_every_field_of_the_records_is_written_and_in_the_schema():
    record = student_record(WITH_EVERY_FIELD)
    described = {name: set(part["properties"]) for name, part in SCHEMA["$defs"].items()}
    names = {field.name for field in fields(Person) + fields(StudentResult)} - {"person"}
    assert set(record) == names == described["person"] | described["student"]
    assert set(record["answers"][0]) == set(AnswerResult._fields) == described["answer"]
    assert set(record["problems"][0]) == set(ProblemResult._fields) == described["problem"]


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.lists(st.text() | st.sampled_from([',"problems":[', ',"students":[\n', "\u2028", "\r", "\\"])).map("".join))
def test_any_text_reads_back(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "any-text.json"
    one = student(text, [answer(given=text)], name=text, comment=text)
    graded = replace(results(one, one, review=(ReviewItem(text, text),)), title=text)
    write_results(graded, path)
    assert read_results(path) == graded
    assert read_results(path, totals_only=True).students == (replace(one, answers=(), problems=()),) * 2


def test_the_file_is_strict_json_whatever_a_student_gave(path):
    answers = [answer("a", value=float("inf")), answer("b", value=float("nan"), given="x\udc80")]
    write_results(results(student(answers=answers)), path)
    document = json.loads(path.read_text(encoding="utf-8"), parse_constant=pytest.fail)
    assert [each.get("value") for each in document["students"][0]["answers"]] == [None, None]
    assert document["students"][0]["answers"][1]["given"] == "x?"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_hand_made_file_needs_only_the_documented_keys(path, encoding):
    path.write_text(HAND_MADE, encoding=encoding)
    jsonschema.validate(json.loads(HAND_MADE), SCHEMA)
    read = read_results(path)
    assert (read.students[0].person, read.students[0].score) == (Person("0012345", "Pat Placeholder"), 5.5)
    assert read.students[0].answers == (
        AnswerResult("heated-bar", "P2", "15 kN", "wrong", "tension-compression", 0.5, 1, "..."),
    )
    assert read.review == (ReviewItem("scan.pdf", "A PDF."),)


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: json.dumps(json.loads(text), indent=2, sort_keys=True),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace(',\n{"id"', ',\n  {"id"', 1),
        lambda text: text.replace('"name":', '"added_later":1,"name":'),
    ],
)
def test_a_file_laid_out_otherwise_reads_the_same(path, edit):
    graded = simulated_class(3)
    write_results(graded, path)
    path.write_bytes(edit(path.read_text(encoding="utf-8")).encode())
    assert read_results(path) == graded


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (HAND_MADE.replace('"format": 1', '"format": 2'), "newer grader"),
        (HAND_MADE.replace("5.5", '"five"'), '"five" stands where a number belongs'),
        (HAND_MADE.replace("5.5", "NaN"), "NaN stands where a number belongs"),
        (HAND_MADE.replace('"wrong"', '"odd"'), '"odd" is not a verdict'),
        (HAND_MADE.replace('"max_score": 7,', ""), "no 'max_score'"),
        (HAND_MADE[:200], "line 3: this is not complete JSON"),
        ("[1, 2]", "not a usable results file"),
        ('{"format": 1, "assignment": "a", "students": [3]}', "not a usable results file"),
        ("PK\x03\x04\xff\xfe", "results.json that `grader grade` wrote"),
        ("", "not complete JSON"),
    ],
)
def test_a_wrong_file_is_refused_with_the_reason(path, content, message):
    path.write_bytes(content.encode("latin-1"))
    with pytest.raises(GraderError, match=message):
        read_results(path)


def test_a_file_cut_between_two_students_is_refused(path):
    write_results(simulated_class(3), path)
    path.write_bytes(b"".join(path.read_bytes().splitlines(keepends=True)[:3]))
    with pytest.raises(GraderError, match="not complete JSON"):
        read_results(path)


def test_a_missing_file_is_named(path):
    with pytest.raises(GraderError, match=r"results\.json: cannot be opened"):
        read_results(path)
