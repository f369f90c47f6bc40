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
from grader.mechanics import ELEMENTS, Model, Solution, declared
from grader.workflows.validation import validate

ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]}


def text(page):
    return PAGES[page].read_text("utf-8")


def blocks(language, pages=PAGES):
    found = ((page, block) for page in pages for block in re.findall(f"```{language}\n(.*?)```", text(page), re.DOTALL))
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


@pytest.mark.parametrize("block", blocks("python", ["api.md"]))
def test_a_python_example_runs(block, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "submissions", tmp_path / "submissions")
    monkeypatch.chdir(tmp_path)
    exec(block, {})
    assert (tmp_path / "grades.csv").is_file()


def recipe(word):
    """The names that the architecture's example defines, when it is run in the module that its first line names."""
    (block,) = (each.values[0] for each in blocks("python", ["architecture.md"]) if word in each.values[0])
    module = ROOT / block.partition("\n")[0].removeprefix("# ")
    names = {"__name__": "recipe"}
    exec(compile((module.read_text("utf-8") if module.exists() else "") + block, module.name, "exec"), names)
    return names


def test_the_recipes_for_an_element_a_quantity_and_a_mistake_run():
    tube = recipe("class SquareTube")["SquareTube"](("1", "2"), G=80e9, side=0.1, thickness=0.005)
    solved = Solution(Model({"1": (0.0,), "2": (2.0,)}, {"1": tube}))
    assert solved.stiffness[0, 0] == pytest.approx(80e9 * 4 * 0.01**2 * 0.005 / 0.4 / 2)  # Bredt's formula
    assert "OF_TORSION" in recipe('result("shear_flow"')
    assert recipe("@mistake")["e_for_g"].code == "e-for-g"


@pytest.mark.parametrize("block", blocks("console"))
def test_quoted_output_is_real(block, capsys, monkeypatch):
    command, _, quoted = block.partition("\n")
    monkeypatch.chdir(ROOT)
    run(shlex.split(command)[2:])
    assert " ".join(quoted.split()) in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize("page", PAGES)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([\w/.-]+\.(?:md|png))?(?:#([\w-]+))?\)", text(page)):
        target = PAGES[page].parent / (file or page)
        assert target.is_file(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], file


def test_the_architecture_names_every_package_and_only_files_that_exist():
    page = text("architecture.md")
    assert [path.parent.name for path in ROOT.glob("grader/*/__init__.py") if f" {path.parent.name}/" not in page] == []
    paths = re.findall(r"`(\w+/[\w/.]+)`", page.replace("`PL/EA`", ""))
    assert [path for path in paths if not (ROOT / path).exists() and not (ROOT / "grader" / path).exists()] == []


def test_what_comes_from_the_registries_is_current():
    stale = [path.name for path, wanted in generated().items() if path.read_text("utf-8") != wanted]
    assert stale == [], "Run python -m docs.generate"


def test_every_element_and_its_keys_are_documented():
    words = {word for kind in ELEMENTS for word in (kind.type_name, *declared(kind))}
    assert [word for word in words if f"`{word}`" not in text("problem-format.md")] == []


def test_every_quantity_and_flag_is_documented():
    assert [name for name, _ in QUANTITIES if f"`{name}(" not in text("quantities.md")] == []
    for name, command in commands.commands.items():
        (row,) = re.findall(rf"^\| `grader {name}\b.*", text("commands.md"), re.MULTILINE)
        assert set(re.findall(r"--\w+", row)) == {o for p in command.params for o in p.opts if o.startswith("--")}
