"""A small course for the server's tests: its files, its right answers, and a real server to run it."""

import json
import re
import subprocess
import sys
from contextlib import closing, contextmanager
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import NamedTuple
from urllib.error import HTTPError
from urllib.request import Request, urlopen

from grader.course.course import Course
from grader.workflows.examples import start_course

ROOT = Path(__file__).parents[1]
ADA, BO, CY, DI = "0010001", "0010002", "0010003", "0010004"
# By statics: 12 kN hangs from a level bar and a 3-4-5 tie, each with EA = 80 MN.
BRACKET = {"u2": "-0.8", "v2": "-3.15", "F1": "-16", "F2": "20", "stress2": "50", "state1": "compression"}
PNG = b"\x89PNG\r\n\x1a\n" + bytes(40)


def bracket(**changes):
    """The JSON of the bracket's right answers, but for these."""
    return answers(bracket=BRACKET | changes)


def answers(**problems):
    listed = [(problem.replace("_", "-"), *each) for problem, own in problems.items() for each in own.items()]
    return {"answers": [{"problem": p, "question": q, "answer": a} for p, q, a in listed]}


def as_csv(sent):
    lines = [f'{each["problem"]},{each["question"]},"{each["answer"]}"' for each in sent["answers"]]
    return "\n".join(["problem,question,answer", *lines]).encode()


def hours_from_now(hours):
    return f"{datetime.now(UTC) + timedelta(hours=hours):%Y-%m-%d %H:%M}"


def write_assignment(folder, id="hw1", problems="[bracket.yaml, two-bar-sideways]", file=None, **keys):
    keys = {"format": 1, "id": id, "title": f"Homework {id}", "problems": problems, "timezone": "UTC"} | keys
    (folder / (file or f"{id}.yaml")).write_text("".join(f"{key}: {value}\n" for key, value in keys.items()), "utf-8")


def new_course(folder):
    start_course(folder)
    write_assignment(folder)
    return folder


class Server(NamedTuple):
    process: subprocess.Popen
    url: str
    links: dict  # by id
    log: Path

    def ask(self, who, address, sent=None):
        """The status and the JSON of a route for scripts."""
        headers = {"Authorization": f"Bearer {self.links[who].token}", "Content-Type": "application/json"}
        request = Request(f"{self.url}/api/assignments{address}", sent and json.dumps(sent).encode(), headers)
        try:
            response = urlopen(request, timeout=120)
        except HTTPError as error:
            response = error
        with response:
            return response.status, json.load(response)


@contextmanager
def serving(folder, *options):
    """`grader serve` in a process of its own, on a free port of this machine."""
    log = folder.with_name(f"{folder.name}.log")
    command = [sys.executable, "-m", "grader", "serve", str(folder), "--port", "0", *options]
    with (
        log.open("ab") as errors,
        subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=errors) as process,
    ):
        try:
            first = process.stdout.readline().decode()
            url = re.search(r"http\S+", first)
            assert url, log.read_text("utf-8")
            with closing(Course(folder)) as course:
                links = {link.id: link for link in course.links()}
            yield Server(process, url[0], links, log)
        finally:
            process.terminate()
