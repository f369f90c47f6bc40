"""Imports run one way, and the dependencies are the ones that are used."""

import ast
import re
import sys
import tomllib
from collections import defaultdict
from functools import cache
from graphlib import TopologicalSorter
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


def imports_of(path, for_types=True):
    tree = ast.parse(path.read_text("utf-8"))
    if not for_types:
        tree.body = [n for n in tree.body if not (isinstance(n, ast.If) and ast.unparse(n.test) == "TYPE_CHECKING")]
    for node in ast.walk(tree):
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


def module_name(path):
    return ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(".__init__")


@cache
def import_graph():
    """For each module of ours, the others that it imports, at its top or inside a function."""
    paths = {module_name(path): path for path in PACKAGE.rglob("*.py")}
    graph = {}
    for module, path in paths.items():
        names = (name if name in paths else name.rpartition(".")[0] for name in imports_of(path, for_types=False))
        graph[module] = {name for name in names if name in paths}
    return graph


def test_no_modules_import_each_other():
    TopologicalSorter(import_graph()).prepare()  # It raises CycleError, which names the circle.


@pytest.mark.parametrize("package", sorted(STAGES | {"workflows"}))
def test_no_sub_packages_import_each_other(package):
    graph = defaultdict(set)
    for module, imported in import_graph().items():
        for other in imported if module.startswith(f"grader.{package}.") else ():
            pairs = zip(f"{module}.__init__".split("."), f"{other}.__init__".split("."), strict=False)
            depth = next(i for i, (own, theirs) in enumerate(pairs, 1) if own != theirs)
            graph[tuple(module.split(".")[:depth])].add(tuple(other.split(".")[:depth]))
    assert graph
    TopologicalSorter(graph).prepare()


def test_only_the_quantities_know_their_names():
    compared = re.compile(r"\b(?:quantity|q)\.name (?:==|!=|in|not in) [\"(_A-Z]|\" in \S*quantity\.name")
    outside = (path for path in PACKAGE.rglob("*.py") if "quantities" not in path.relative_to(PACKAGE).parts)
    assert not [module_name(path) for path in outside if compared.search(path.read_text("utf-8"))]


def test_each_dependency_is_used_and_each_library_is_declared():
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
    declared = {re.match(r"(\w+)>=", requirement)[1] for requirement in project["dependencies"]}
    used = {module.split(".")[0] for path in PACKAGE.rglob("*.py") for module in imports_of(path)}
    # The standard library loads tzdata.
    assert {{"yaml": "pyyaml"}.get(name, name) for name in used - {"grader", *sys.stdlib_module_names}} == declared - {
        "tzdata"
    }
