from dataclasses import replace

from grader.reporting.results_file import read_results, results_json
from grader.reporting.statistics.mark_changes import changed_marks
from tests.invented_results import results, simulated_class, student


def test_each_kind_of_change_has_its_line():
    before = results(student(score=5.5), *(student(n, name="") for n in ("same", "ill", "shorter", "left")))
    after = results(
        student(score=6.0),
        student("same", name="Now Named"),
        student("ill", name="", excused=True),
        student("shorter", name="", max_score=2),
        student("new", name=""),
    )
    assert changed_marks(before, after) == [
        "0012345 Pat Placeholder: 5.5 -> 6",
        "ill: 1 -> excused",
        "shorter: 1 of 1 -> 1 of 2",
        "new: not graded -> 1",
        "left: 1 -> not graded",
    ]


def test_the_same_run_again_changes_nothing(tmp_path):
    (tmp_path / "results.json").write_text("".join(results_json(simulated_class(5))), "utf-8")
    assert changed_marks(read_results(tmp_path / "results.json", totals_only=True), simulated_class(5)) == []


def test_another_assignment_is_not_compared():
    assert changed_marks(replace(results(student(score=0)), assignment="hw1"), results(student())) == []
