"""Copies of problems, and the pictures that go beside them."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path, PurePath

from grader.bank import Assignment, AuthoringError
from grader.bank.documents.document import parse_document
from grader.core.safe_text import safe_file_name
from grader.course.answers import File
from grader.course.authoring.course_files import ABSENT, CourseFiles, open_text
from grader.course.authoring.top_level_keys import with_keys
from grader.course.course import Course
from grader.course.refusals import Conflict, Unknown
from grader.errors import GraderError

_PICTURES = (".png", ".jpg", ".jpeg", ".svg")


def copy_problem(files: CourseFiles, source: Path, new_id: str, text: str | None = None) -> str:
    """Gives the new file's name. `text` takes the place of the source's own, and may have faults."""
    return _copy(files, source, files.new_path(new_id), new_id, open_text(source).text if text is None else text)


def use_own_copy(course: Course, assignment: Assignment, problem_id: str) -> str:
    """Makes the assignment list a copy in the course folder, so that it can be mended. Ids and numbers stay."""
    place = next((n for n, each in enumerate(assignment.problems) if each.id == problem_id), None)
    if place is None or assignment.document is None:
        raise Unknown(f"{assignment.title} has no such problem.")
    source, path = Path(assignment.problems[place].document.name), Path(assignment.document.name)
    if name := course.files.name_of(source):
        return name
    opened = open_text(path)
    entries = parse_document(opened.text, path.name).data.get("problems")
    if entries != assignment.document.data["problems"]:
        raise Conflict(f"{path.name} has faults. Mend those first.")
    stem = safe_file_name(problem_id).replace("~", "-")
    target = next(each for each in _numbered(course.path / f"{stem}.yaml") if not each.exists())
    name = _copy(course.files, source, target, problem_id, open_text(source).text)
    reference = course.files.reference(name, path)
    entries[place] = entries[place] | {"problem": reference} if isinstance(entries[place], dict) else reference
    course.files.write_text(path, with_keys(opened.text, {"problems": entries}), opened.version)
    return name


def add_picture(files: CourseFiles, folder: Path, picture: File) -> str:
    """Gives the name that it has there. Loading the problem checks that it is a picture."""
    stem, suffix = safe_file_name(PurePath(picture.name).stem.lower()), PurePath(picture.name).suffix.lower()
    if suffix not in _PICTURES:
        raise GraderError(f"{picture.name} is no PNG, JPEG or SVG picture. Save it as one of those.")
    paths = _numbered(folder / f"{stem}{suffix}")
    path = next(each for each in paths if not each.exists() or each.read_bytes() == picture.data)
    if not path.exists():
        files.write(path, picture.data, ABSENT)
    return path.name


def _numbered(path: Path) -> Iterator[Path]:
    yield path
    yield from (path.with_stem(f"{path.stem}-{number}") for number in count(2))


def _copy(files: CourseFiles, source: Path, target: Path, new_id: str, text: str) -> str:
    with suppress(AuthoringError):
        changes = {"id": new_id}
        image = parse_document(text, source.name).data.get("image")
        if isinstance(image, str) and source.parent != target.parent and (picture := source.parent / image).is_file():
            changes["image"] = add_picture(files, target.parent, File(picture.name, picture.read_bytes()))
        text = with_keys(text, changes)
    files.write_text(target, text, ABSENT)
    return target.name
