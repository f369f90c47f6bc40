"""Finds and reads what ASSIGNMENT names: an assignment file, a problem file, or the id of either in the bank."""

import re
from collections.abc import Callable, Sequence
from datetime import datetime, time
from itertools import pairwise
from pathlib import Path
from zoneinfo import ZoneInfo, available_timezones

from grader.bank.assignment import DEFAULT_CHECKS, Assignment, LatePenalty
from grader.bank.bundled import bank_files
from grader.bank.documents.document import AuthoringError, Document, read_document
from grader.bank.documents.schema import check_schema, share
from grader.bank.loading.problem_file import read_problem
from grader.bank.problem import Problem
from grader.bank.variants import Variants
from grader.core.phrases import did_you_mean
from grader.errors import GraderError

_TIME_OF_BARE_DATE = {"opens": time(0, 0), "due": time(23, 59), "closes": time(23, 59)}


def load_assignment(name: str | Path) -> Assignment:
    path = _find(str(name), Path())
    if path is None:
        raise GraderError(_not_found(str(name), Path()))
    return read_assignment(path)


def read_assignment(path: Path, read: Callable[[Path], Document] = read_document) -> Assignment:
    """Another `read` can stand in for the disk, to show what an edit would give before it is saved."""
    document = read(path)
    if not is_assignment(document):
        problem = read_problem(document)
        return Assignment(problem.id, problem.title, (problem,))
    check_schema(document, "assignment")
    problems: list[Problem] = []
    for i, entry in enumerate(document.data["problems"]):
        reference = entry["problem"] if isinstance(entry, dict) else entry
        try:
            found = _find(reference.replace("\\", "/"), path.parent)
            if found is None:
                document.fault(("problems", i), _not_found(reference, path.parent))
            elif is_assignment(listed := read(found)):
                document.fault(("problems", i), f"'{reference}' is an assignment. List its problems instead.")
            else:
                problems.append(read_problem(listed))
                if problems[-1].id.casefold() in (problem.id.casefold() for problem in problems[:-1]):
                    document.fault(("problems", i), f"the id '{problems[-1].id}' is there twice. Rename or remove one.")
        except AuthoringError as error:
            document.faults += error.faults
    document.raise_faults()
    return assignment_of(document, problems)


def is_assignment(document: Document) -> bool:
    keys = document.data.keys()
    return not {"model", "questions"} & keys and bool({"problems", "problem", "self_check", "variants"} & keys)


def _find(name: str, folder: Path) -> Path | None:
    try:
        return folder / name if (folder / name).is_file() else bank_files().get(name)
    except OSError:
        return None


def _not_found(name: str, folder: Path) -> str:
    nearby = [path.name for pattern in ("*.yaml", "*.yml") for path in sorted(folder.glob(pattern))]
    otherwise = "Check the path, or run 'grader list' to see the bank."
    fix = did_you_mean(f"{name}.yaml" if f"{name}.yaml" in nearby else name, [*nearby, *bank_files()], otherwise)
    return f"'{name}' is no file and no id in the bank. {fix}"


def assignment_of(document: Document, problems: Sequence[Problem]) -> Assignment:
    """Builds the assignment from a document that is known to fit the schema, and the problems that it lists."""
    data, weights = document.data, {}
    for i, (entry, problem) in enumerate(zip(data["problems"], problems, strict=True)):
        if isinstance(entry, dict):
            if "points" in entry and "weight" in entry:
                document.fault(("problems", i), "give 'points' or 'weight', not both.")
            total = sum(question.form.points for question in problem.questions) or 1.0
            weights[problem.id] = float(entry["points"]) / total if "points" in entry else float(entry.get("weight", 1))
    variants, penalty = data.get("variants"), data.get("late_penalty", {})
    zone = _timezone(document)
    opens, due, closes = _times(document, zone)
    checks = data.get("checks", DEFAULT_CHECKS)
    document.raise_faults()
    return Assignment(
        data["id"],
        data.get("title", data["id"]),
        tuple(problems),
        weights,
        variants and Variants(int(float(variants["count"])), variants.get("seed", data["id"])),
        data.get("self_check", "hints"),
        data.get("feedback", "hints"),
        {code: share(text) for code, text in data.get("credit", {}).items()},
        due,
        LatePenalty(
            share(penalty.get("once", "0")),
            share(penalty.get("per_day", "0")),
            share(penalty.get("max", "1")),
            int(float(penalty.get("grace_minutes", 0))),
        ),
        opens,
        closes,
        zone,
        None if checks == "unlimited" else int(float(checks)),
        document,
    )


def _timezone(document: Document) -> ZoneInfo | None:
    name = document.data.get("timezone")
    if name is None:
        return None
    # Looked up in the list, since a file system that ignores case would otherwise take names that another refuses.
    known = available_timezones()
    if name in known:
        return ZoneInfo(name)
    fix = did_you_mean(name, sorted(known), "Name a region and a city, as in America/Chicago, or write UTC.")
    document.fault(("timezone",), f"'{name}' is no time zone. {fix}")
    return None


def _times(document: Document, zone: ZoneInfo | None) -> list[datetime | None]:
    """When it opens, is due and closes."""
    times = {key: _time(document, key, zone) for key in _TIME_OF_BARE_DATE}
    given = [(key, moment) for key, moment in times.items() if moment]
    for (earlier_key, earlier), (key, moment) in pairwise(given):
        if moment.timestamp() < earlier.timestamp():
            document.fault((key,), f"this is before '{earlier_key}'. Correct one of the two.")
    return list(times.values())


def _time(document: Document, key: str, zone: ZoneInfo | None) -> datetime | None:
    text = document.data.get(key)
    if text is None:
        return None
    try:
        moment = datetime.fromisoformat(re.sub(r"(?<= )(\d:)", r"0\1", text))
        if ":" not in text:
            moment = datetime.combine(moment, _TIME_OF_BARE_DATE[key])
        moment.timestamp()  # Not every system can count from a year such as 0026.
        return moment.astimezone(zone) if zone and moment.tzinfo else moment.replace(tzinfo=zone or moment.tzinfo)
    except (ValueError, OverflowError, OSError):
        document.fault((key,), "write the date and time in the course's time zone, as in 2026-03-13 23:59.")
        return None
