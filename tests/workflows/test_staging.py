import errno
import itertools
import shutil
from pathlib import Path

import pytest

from grader.errors import GraderError
from grader.workflows.staging import MANIFEST, staged

FIRST = {"results.json": "1", "gradebook.xlsx": "1", "feedback/a.html": "1", "feedback/gone.html": "1"}
SECOND = {"results.json": "2", "gradebook.xlsx": "2", "index.html": "2", "feedback/a.html": "2", "feedback/b.html": "2"}


def put(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, encoding="utf-8")


def run(out, files):
    with staged(out) as staging:
        put(staging, files)


def contents(out):
    files = (path for path in out.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path.relative_to(out).as_posix(): path.read_text(encoding="utf-8") for path in files}


def before_each_rename(monkeypatch, action):
    rename = Path.replace

    def watched(source, target):
        action(source, target)
        return rename(source, target)

    monkeypatch.setattr(Path, "replace", watched)


@pytest.fixture
def out(tmp_path):
    folder = tmp_path / "reports [1]" / "hw2"
    run(folder, FIRST)
    return folder


def test_a_run_replaces_the_last_and_removes_its_stale_pages(out):
    assert contents(out) == FIRST
    run(out, SECOND)
    assert contents(out) == SECOND


def test_files_that_are_not_ours_stay(out):
    theirs = {"README.md": "mine", "feedback/notes.html": "mine", "old/results.json": "mine"}
    put(out, theirs)
    run(out, SECOND)
    assert contents(out) == SECOND | theirs


def test_a_sheet_that_we_wrote_once_stays_when_it_is_not_written_again(out):
    run(out, FIRST | {"overrides.xlsx": "blank"})
    put(out, {"overrides.xlsx": "edited"})
    run(out, SECOND)
    assert contents(out) == SECOND | {"overrides.xlsx": "edited"}


def test_a_run_of_another_kind_leaves_the_feedback_pages(out):
    run(out, {"problems.html": "handout"})
    assert contents(out) == FIRST | {"problems.html": "handout"}


def test_a_foreign_file_whose_name_is_needed_is_kept(out):
    put(out, {"index.html": "my home page", "index.previous.html": "older"})
    run(out, SECOND)
    run(out, SECOND)
    assert contents(out) == SECOND | {"index.previous.html": "older", "index.previous2.html": "my home page"}


@pytest.mark.parametrize("error", [ValueError, KeyboardInterrupt, FileNotFoundError])
def test_a_failed_run_changes_nothing(out, error):
    with pytest.raises(error), staged(out) as staging:
        put(staging, SECOND)
        raise error
    assert contents(out) == FIRST


def test_a_full_disk_is_reported(out):
    with pytest.raises(GraderError, match="No space left"), staged(out):
        raise OSError(errno.ENOSPC, "No space left on device")
    assert contents(out) == FIRST


def test_a_workbook_that_is_open_in_excel_is_named(out, monkeypatch):
    def refuse(source, target):
        if out / "gradebook.xlsx" in (source, target):
            raise PermissionError(errno.EACCES, "in use")

    before_each_rename(monkeypatch, refuse)
    with pytest.raises(GraderError, match=r"gradebook\.xlsx is open in another program.*Close it"):
        run(out, SECOND)
    assert contents(out) == FIRST


@pytest.mark.parametrize("step", range(13))
def test_ctrl_c_at_any_step_of_the_swap_leaves_the_previous_results(out, monkeypatch, step):
    steps = itertools.count()

    def interrupt(source, target):
        if next(steps) == step:
            raise KeyboardInterrupt

    before_each_rename(monkeypatch, interrupt)
    with pytest.raises(KeyboardInterrupt):
        run(out, SECOND)
    assert contents(out) == FIRST


@pytest.fixture
def killed_runs(out, tmp_path, monkeypatch):
    """The folder as a run that was killed at each step of its swap would leave it."""
    copies = []
    with monkeypatch.context() as patch:
        before_each_rename(patch, lambda *_: copies.append(shutil.copytree(out, tmp_path / str(len(copies)))))
        run(out, SECOND)
    assert len(copies) > len(FIRST) + len(SECOND)
    return copies


def test_the_next_run_recovers_from_a_killed_one(killed_runs):
    for folder in killed_runs:
        with staged(folder) as staging:
            own_work = staging.parent.name
            assert {name: text for name, text in contents(folder).items() if own_work not in name} == FIRST
            put(staging, SECOND)
        assert contents(folder) == SECOND


def test_recovery_keeps_a_file_that_was_edited_meanwhile(killed_runs):
    folder = killed_runs[-1]
    put(folder, {"gradebook.xlsx": "edited"})
    run(folder, {})
    assert contents(folder) == FIRST | {"gradebook.xlsx": "edited"}


def test_of_two_runs_at_once_only_the_later_counts(out):
    with pytest.raises(GraderError, match="another run"), staged(out) as staging:
        run(out, SECOND)
        put(staging, {"results.json": "late"})
    assert contents(out) == SECOND


def test_a_folder_in_the_way_is_named_and_kept(out):
    put(out, {"index.html/mine.txt": "mine"})
    with pytest.raises(GraderError, match=r"index\.html"):
        run(out, SECOND)
    assert contents(out) == FIRST | {"index.html/mine.txt": "mine"}


def test_a_file_is_no_output_folder(out):
    with pytest.raises(GraderError, match="it is a file"):
        run(out / "results.json", SECOND)
