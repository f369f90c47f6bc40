"""Imports run one way, and the dependencies are the ones that are used."""

import ast
import re
import sys
import tomllib
from pathlib import Path

import pytest

import grader

PACKAGE = Path(grader.__file__).parent
SHARED = {"errors", "core"}
STAGES = {"mechanics", "notation", "bank", "sheets", "marking", "overrides", "lms", "reporting"}
MAY_IMPORT = {
    "errors": set(),
    "core": set(),
    "mechanics": {"notation"},
    "notation": set(),
    "bank": {"mechanics", "notation"},
    "sheets": {"notation"},
    "marking": {"mechanics", "notation", "bank", "sheets"},
    "overrides": {"sheets"},
    "lms": {"sheets", "overrides"},
    "reporting": {"bank", "mechanics", "notation", "overrides"},
    "workflows": STAGES,
    "api": {"bank", "workflows"},
    "course": {"bank", "sheets", "marking", "overrides", "lms", "reporting", "workflows"},
    "web": {"bank", "sheets", "marking", "overrides", "lms", "reporting", "workflows", "course"},
    "cli": {"workflows", "course", "web"},
    "__init__": {"api"},
    "__main__": {"cli"},
}


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


@pytest.mark.parametrize("part", sorted({path.relative_to(PACKAGE).parts[0] for path in PACKAGE.rglob("*.py")}))
def test_imports_run_one_way(part):
    name = part.removesuffix(".py")
    paths = [PACKAGE / part] if part.endswith(".py") else (PACKAGE / part).rglob("*.py")
    used = {module.split(".")[1] for path in paths for module in imports_of(path) if module.startswith("grader.")}
    assert used <= MAY_IMPORT[name] | SHARED | {name}


def test_each_dependency_is_used_and_each_library_is_declared():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
    declared = {re.match(r"(\w+)>=", requirement)[1] for requirement in project["dependencies"]}
    used = {module.split(".")[0] for path in PACKAGE.rglob("*.py") for module in imports_of(path)}
    # The standard library loads tzdata.
    assert {{"yaml": "pyyaml"}.get(name, name) for name in used - {"grader", *sys.stdlib_module_names}} == declared - {
        "tzdata"
    }
