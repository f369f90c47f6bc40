"""The bundled bank, and a first course folder."""

from importlib.resources import files
from pathlib import Path

from grader.bank import bank_files, bundled
from grader.bank.documents.document import read_document
from grader.errors import GraderError

DEMO_ASSIGNMENT = "example-class"


def demo_paths() -> tuple[Path, Path]:
    """The example assignment, and its invented class."""
    return bank_files()[DEMO_ASSIGNMENT], bundled("submissions")


def bank_listing() -> dict[str, list[tuple[str, str, int]]]:
    """The id, the title and the number of parts of each problem and each assignment."""
    listing: dict[str, list[tuple[str, str, int]]] = {"questions": [], "problems": []}
    for name, path in bank_files().items():
        data = read_document(path).data
        parts = "questions" if "questions" in data else "problems"
        listing[parts].append((name, data["title"], len(data[parts])))
    return listing


def start_course(folder: Path) -> list[Path]:
    """Copy the starter files, and return their paths within the folder. Nothing is ever overwritten."""
    package = Path(str(files("grader")))
    sources = {
        path.relative_to(package / "starter"): path for path in (package / "starter").rglob("*") if path.is_file()
    }
    sources |= {
        Path("schemas", name): package / "schemas" / name for name in ("problem.schema.json", "assignment.schema.json")
    }
    if taken := [name for name in sorted(sources) if (folder / name).exists()]:
        raise GraderError(f"{folder / taken[0]} is already there. Give a new or an empty folder.")
    for name, source in sources.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(source.read_bytes())
    return sorted(sources)


def example_course(folder: Path) -> Path:
    """The starter course in `folder`, with the example class's assignment as a second."""
    start_course(folder)
    (folder / "hw2.yaml").write_bytes(bank_files()[DEMO_ASSIGNMENT].read_bytes())
    return folder
