"""Problem files written on the spot."""

import pytest

import grader
from grader.workflows.validation import validate

HEAD = "format: 1\nid: p\ntitle: P\n"


def write(tmp_path, text):
    """The text starts on line 4."""
    path = tmp_path / "p.yaml"
    path.write_text(HEAD + text.lstrip("\n"), encoding="utf-8")
    return path


def solved(tmp_path, text):
    """The key by question, once every `expect` has been found to hold."""
    assert validate(str(write(tmp_path, text))).faults == []
    return {row["question"]: row["value"] for row in grader.solve(tmp_path / "p.yaml")}


def loaded(tmp_path, text):
    assignment = grader.load(write(tmp_path, text))
    return assignment.key(assignment.problems[0])


def refusal(tmp_path, text):
    with pytest.raises(grader.GraderError) as raised:
        grader.solve(write(tmp_path, text))
    return str(raised.value)
