"""What a handout carries for the self-check. It is the student's to edit, so grading never reads it."""

import base64
import json
import re
import zlib
from typing import Any, NamedTuple

from grader.bank import Assignment, Problem
from grader.bank.documents.document import MAX_BYTES, Document
from grader.bank.loading.problem_file import interpret_problem
from grader.bank.variants import Variants
from grader.errors import GraderError
from grader.workflows.outline import Forms, forms_of
from grader.workflows.self_check.stored_forms import form_of, form_record

FORMAT = 2
SUFFIX = ".grader"  # of the file that carries it beside a CSV
_LARGEST_IMAGE = 100_000  # characters; a larger one would swell every workbook, and the handout page shows it anyway
_PREFIX = "grader-self-check-"


class SelfCheckData(NamedTuple):
    title: str
    forms: list[Forms]
    assignment: Assignment | None  # none where only the format is checked
    needs_id: bool = False


def data_of(assignment: Assignment) -> SelfCheckData:
    model = assignment if assignment.self_check != "format" else None
    return SelfCheckData(assignment.title, forms_of(assignment), model, assignment.varies)


def pack(assignment: Assignment, with_model: bool = True) -> str:
    level = assignment.self_check if with_model else "format"
    data: dict[str, Any] = {"id": assignment.id, "title": assignment.title, "self_check": level}
    if level == "format":
        data["forms"] = [[name, title, list(map(form_record, forms))] for name, title, forms in forms_of(assignment)]
        data["needs_id"] = assignment.varies
    else:
        data["problems"] = [_without_answers(problem, assignment.self_check) for problem in assignment.problems]
        data["variants"] = assignment.variants and {
            "count": assignment.variants.count,
            "seed": assignment.variants.seed,
        }
        data |= {"weights": dict(assignment.weights), "credit": dict(assignment.credit)}
    return f"{_PREFIX}{FORMAT}:{base64.b64encode(zlib.compress(json.dumps(data).encode())).decode()}"


def unpack(text: str, name: str) -> SelfCheckData:
    found = re.fullmatch(rf"{_PREFIX}(\d{{1,4}}):(.*)", text.strip(), re.DOTALL)
    if found and int(found[1]) > FORMAT:
        raise GraderError(f"{name} was handed out by a newer grader. Upgrade grader to check it.")
    try:
        data = json.loads(zlib.decompressobj().decompress(base64.b64decode(found[2] if found else ""), MAX_BYTES))
        if data["self_check"] == "format":
            forms: list[Forms] = [(problem, title, list(map(form_of, each))) for problem, title, each in data["forms"]]
            return SelfCheckData(data["title"], forms, None, data["needs_id"])
        problems = tuple(interpret_problem(Document(name, problem)) for problem in data["problems"])
        variants = data["variants"] and Variants(data["variants"]["count"], data["variants"]["seed"])
        return data_of(
            Assignment(
                data["id"],
                data["title"],
                problems,
                data["weights"],
                variants,
                data["self_check"],
                credit=data["credit"],
            )
        )
    except (GraderError, ValueError, TypeError, LookupError, AttributeError, RecursionError, zlib.error):
        raise GraderError(
            f"{name}: the data for the self-check is damaged. Copy your answers into a fresh copy of the handout."
        ) from None


def _without_answers(problem: Problem, level: str) -> dict[str, Any]:
    data = problem.document.data
    secret = ("expect",) if level == "full" else ("expect", "answer")
    questions = {name: {k: v for k, v in raw.items() if k not in secret} for name, raw in data["questions"].items()}
    for raw in questions.values():
        if "choices" in raw and "answer" not in raw:  # The wrong choices would give the right one away.
            raw.pop("mistakes", None)
    kept = {**data, "questions": questions}
    image = kept.pop("image", "")
    # A parameter that only an `expect` uses may be a step of the solution.
    parameters = dict(data.get("parameters", {}))
    while True:
        words = set(
            re.findall(r"\w+", json.dumps([{**kept, "parameters": None}, *parameters.values()], ensure_ascii=False))
        )
        unused = [name for name in parameters if not any(name in word for word in words)]
        if not unused:
            return kept | {"parameters": parameters} | ({"image": image} if 0 < len(image) <= _LARGEST_IMAGE else {})
        for name in unused:
            del parameters[name]
