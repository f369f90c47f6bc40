"""The docs' examples run, and their tables are complete."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from docs.generate import generated
from grader.bank import QUANTITIES
from grader.bank.loading.plausibility import doubts
from grader.cli import run
from grader.cli.commands import commands
from grader.lms.lti.platform_file import parse_platforms
from grader.mechanics import ELEMENTS, declared
from grader.workflows.validation import validate

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}


def text(page):
    return PAGES[page].read_text("utf-8")


def blocks(language):
    found = ((page, block) for page in PAGES for block in re.findall(f"```{language}\n(.*?)```", text(page), re.DOTALL))
    return [pytest.param(block, id=page) for page, block in found]


@pytest.mark.parametrize("block", blocks("yaml"))
def test_a_yaml_example_validates(block, tmp_path):
    if "\nplatforms:" in block:
        assert parse_platforms(block.encode())
        return
    (tmp_path / "example.yaml").write_text(block, "utf-8")
    validation = validate(str(tmp_path / "example.yaml"))
    assert validation.faults == []
    assert [doubt for problem in validation.assignment.problems for doubt in doubts(problem)] == []


@pytest.mark.parametrize("block", blocks("python"))
def test_a_python_example_runs(block, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "submissions", tmp_path / "submissions")
    monkeypatch.chdir(tmp_path)
    exec(block, {})
    assert (tmp_path / "grades.csv").is_file()


@pytest.mark.parametrize("block", blocks("console"))
def test_quoted_output_is_real(block, capsys, monkeypatch):
    command, _, quoted = block.partition("\n")
    monkeypatch.chdir(ROOT)
    run(shlex.split(command)[2:])
    assert " ".join(quoted.split()) in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([\w/.-]+\.(?:md|png))[#)]", text(page))
    assert [target for target in targets if not (PAGES[page].parent / target).is_file()] == []


def test_what_comes_from_the_registries_is_current():
    stale = [path.name for path, wanted in generated().items() if path.read_text("utf-8") != wanted]
    assert stale == [], "Run python -m docs.generate"


def test_every_element_and_its_keys_are_documented():
    words = {word for kind in ELEMENTS for word in (kind.type_name, *declared(kind))}
    assert [word for word in words if f"`{word}`" not in text("problem-format.md")] == []


def test_every_quantity_and_flag_is_documented():
    assert [name for name, _ in QUANTITIES if f"`{name}(" not in text("quantities.md")] == []
    for name, command in commands.commands.items():
        (row,) = re.findall(rf"^\| `grader {name}\b.*", text("instructors.md"), re.MULTILINE)
        assert set(re.findall(r"--\w+", row)) == {o for p in command.params for o in p.opts if o.startswith("--")}
