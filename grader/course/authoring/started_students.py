"""Whether an edit would change the numbers of students who have already started."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, partial
from pathlib import Path

from grader.bank import Assignment, AuthoringError, Key
from grader.bank.loading.assignment_file import read_assignment
from grader.core.phrases import counted, describe, joined
from grader.core.records import Person
from grader.course.authoring.course_files import as_if_saved
from grader.course.course import Course
from grader.errors import GraderError


def consequences(course: Course, path: Path, text: str) -> Iterator[str]:
    """A sentence for each assignment whose students this text at `path` would upset. Mending a key upsets nobody."""
    for served in course.folder.served.values():
        before = served.assignment
        if served.file not in course.folder.faults and path not in (each.resolve() for each in served.sources):
            continue
        try:
            after = read_assignment(course.folder.path / served.file, as_if_saved(path, text))
        except GraderError:
            continue  # The last good version stays in service.
        started = _started(course, before)
        gone = {each.id for each in before.problems} - {each.id for each in after.problems}
        differ = cache(partial(_differ, before, after))
        changed = [each for each in started if differ(before.variant_of(each.id), after.variant_of(each.id))]
        if started and (gone or after.id != before.id):
            what = joined(sorted(gone)) if after.id == before.id else "all of it"
            yield f"{_who(started, before)}. Work is kept by id, so theirs on {what} would no longer count."
        elif changed:
            yield (
                f"{_who(changed, before)}, and this would change their numbers. "
                "What they have worked out so far would be marked against the new ones."
            )


def _who(people: list[Person], assignment: Assignment) -> str:
    names = joined(list(map(describe, people)), 3)
    have = "has" if len(people) == 1 else "have"
    return f"{counted(len(people), 'student')} ({names}) {have} already started {assignment.title}"


def _started(course: Course, assignment: Assignment) -> list[Person]:
    """Brought-in files show that the class has worked on it elsewhere."""
    numbers, everyone = course.drafts.started(assignment), bool(course.brought_in.batches(assignment))
    return [each.person for each in course.accounts.all("student") if everyone or each.number in numbers]


def _differ(before: Assignment, after: Assignment, old_variant: int | None, new_variant: int | None) -> bool:
    problems = {problem.id: problem for problem in after.problems}
    with suppress(AuthoringError):
        for problem in (each for each in before.problems if each.id in problems):
            old, new = _givens(before.key(problem, old_variant)), _givens(after.key(problems[problem.id], new_variant))
            if any(old[name] != new[name] for name in old.keys() & new.keys()):
                return True
    return False


def _givens(key: Key) -> dict[tuple[str, ...], object]:
    """All that a student works from, by where it stands."""
    problem, data = key.problem, key.problem.document.data

    def numbers_in(text: str) -> list[str]:
        return sorted(re.findall(r"\d+(?:\.\d+)?", key.fill(text)))

    return {
        **{("parameter", name): key.instance.values[name] for name in problem.parameters},
        **{("case", name): case for name, case in data.get("cases", {}).items()},
        **{(name,): data.get(name) for name in ("model", "units", "image")},
        **{("prompt", name): numbers_in(raw["prompt"]) for name, raw in data["questions"].items() if "prompt" in raw},
        ("statement",): numbers_in(problem.statement),
    }
