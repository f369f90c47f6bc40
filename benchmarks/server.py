"""The last five minutes before a deadline: `python -m benchmarks.server`.

Each simulated student checks ten times and then hands in, at random moments that do not wait for the server. Every
check has new wrong answers in every problem, so that none is free or remembered. The server is `grader serve`, on
this machine's loopback address. Memory is read from /proc, so it needs Linux.
"""

import argparse
import json
import random
import re
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http.client import HTTPException
from pathlib import Path
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from urllib.parse import quote, urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

import grader
from benchmarks.memory import peak_megabytes
from grader.bank import Assignment, Key
from grader.course.course import Course
from grader.course.links import Link

PROBLEMS = ["heated-bar", "hung-joint", "heated-truss", "settling-support"]
VARIANTS, CHECKS = 40, 10
DRAFTS = 3  # saves before each check, on the pages
SLIPS = [-1, 1000, 0.5]  # factors that have a diagnosis; as many errors have none
TARGET_SECONDS, TARGET_MEGABYTES = 0.3, 1000

Answers = dict[str, dict[str, str]]  # by problem and question


def attempt(keys: list[Key], wrong: int, rng: random.Random) -> Answers:
    """With up to so many wrong numbers in each problem."""
    answers: Answers = {}
    for key in keys:
        own = answers[key.problem.id] = {each.id: key.text(each) for each in key.problem.questions if each.ask}
        numbers = {each.id: value for each in key.problem.questions if isinstance(value := key.plain(each), float)}
        for name in rng.sample(sorted(numbers), min(wrong, len(numbers))):
            factor = rng.choice(SLIPS) * rng.uniform(0.999, 1.001) if rng.random() < 0.5 else rng.uniform(0.3, 3)
            own[name] = f"{(numbers[name] or 1) * factor:.5g}"
    return answers


class Student:
    """Sends whole assignments to the routes for scripts."""

    def __init__(self, link: Link, assignment: Assignment) -> None:
        self.link, self.url = link, link.link.rpartition("/link/")[0]
        self.keys = assignment.keys_of(assignment.variant_of(link.id))
        self.opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def ask(self, address: str, body: bytes | None = None) -> str:
        request = Request(self.url + address, body, {"Authorization": f"Bearer {self.link.token}"})
        with self.opener.open(request, timeout=60) as response:
            return response.read().decode()

    def prepare(self, answers: Answers, turn: int) -> None:
        """What comes before a check, and is not timed with it."""

    def check(self, answers: Answers, turn: int) -> None:
        self._send("check", answers)

    def hand_in(self, answers: Answers, turn: int) -> None:
        self._send("hand-in", answers)

    def _send(self, route: str, answers: Answers) -> None:
        listed = [{"problem": p, "question": q, "answer": a} for p, own in answers.items() for q, a in own.items()]
        self.ask(f"/api/assignments/hw/{route}", json.dumps({"answers": listed}).encode())


class StudentOnPages(Student):
    """Types into one problem after another. A check is the form, and the page that follows it."""

    csrf = ""

    def prepare(self, answers: Answers, turn: int) -> None:
        self.csrf = self.csrf or re.findall(r'name="csrf" value="(\w+)"', self.ask(f"/link/{self.link.token}"))[0]
        for count in range(1, DRAFTS + 1):
            self._submit("/draft", answers, turn, count / DRAFTS)

    def check(self, answers: Answers, turn: int) -> None:
        self._submit("", answers, turn, 1)

    def hand_in(self, answers: Answers, turn: int) -> None:
        self.ask("/assignments/hw/hand-in", urlencode({"csrf": self.csrf}).encode())

    def _submit(self, route: str, answers: Answers, turn: int, share: float) -> None:
        problem = PROBLEMS[turn % len(PROBLEMS)]
        typed = [(f"answer:{quote(question)}", text) for question, text in answers[problem].items()]
        fields = [("csrf", self.csrf), ("then", "check"), *typed[: round(share * len(typed))]]
        self.ask(f"/assignments/hw/problems/{problem}{route}", urlencode(fields).encode())


def write_course(folder: Path, size: int) -> Assignment:
    assignment = {"format": 1, "id": "hw", "problems": PROBLEMS, "variants": {"count": VARIANTS}}
    (folder / "hw.yaml").write_text(json.dumps(assignment), "utf-8")
    (folder / "roster.csv").write_text("id,name\n" + "".join(f"{100_000 + n},S {n}\n" for n in range(size)), "utf-8")
    return grader.load(folder / "hw.yaml")


@contextmanager
def serving(folder: Path) -> Iterator[tuple[int, list[Link]]]:
    command = [sys.executable, "-m", "grader", "serve", str(folder), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout and process.stdout.readline(), "The server did not start."
            with closing(Course(folder)) as course:
                links = course.links()
            yield process.pid, links
        finally:
            process.terminate()


def rush(students: list[Student], seconds: float, rng: random.Random) -> dict[str, list[float]]:
    """The seconds that each request took, by its kind. Those that failed are under `error`."""
    taken: dict[str, list[float]] = defaultdict(list)
    turns = range(CHECKS + 1)
    moments = [sorted(rng.uniform(0, seconds) for _ in turns) for _ in students]
    attempts = [[attempt(each.keys, 3 - 3 * turn // CHECKS, rng) for turn in turns] for each in students]
    start = time.perf_counter()

    def work(student: Student, own_moments: list[float], own_attempts: list[Answers]) -> None:
        for turn, (moment, answers) in enumerate(zip(own_moments, own_attempts, strict=True)):
            time.sleep(max(0, start + moment - time.perf_counter()))
            kind, act = ("check", student.check) if turn < CHECKS else ("hand-in", student.hand_in)
            began = time.perf_counter()
            try:
                student.prepare(answers, turn)
                began = time.perf_counter()
                act(answers, turn)
            except (OSError, HTTPException):
                kind = "error"
            taken[kind].append(time.perf_counter() - began)

    with ThreadPoolExecutor(len(students)) as threads:
        list(threads.map(work, students, moments, attempts))
    return taken


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=500)
    parser.add_argument("--seconds", type=float, default=300)
    parser.add_argument("--pages", action="store_true", help="use the pages, and not the routes for scripts")
    options, rng = parser.parse_args(), random.Random(0)
    with TemporaryDirectory() as folder:
        assignment = write_course(Path(folder), options.students + 1)
        with serving(Path(folder)) as (pid, links):
            kind = StudentOnPages if options.pages else Student
            instructor, early, *students = (kind(link, assignment) for link in links)
            alone = median(rush([early], 0, rng)["check"])
            taken = rush(students, options.seconds, rng)
            began = time.perf_counter()
            marked = len(json.loads(instructor.ask("/api/assignments/hw/results"))["students"]) - 1
            marking, memory = time.perf_counter() - began, peak_megabytes(pid)
    print(f"{len(students)} students in {options.seconds:g} s, {len(assignment.points())} answers each")
    for name in ("check", "hand-in"):
        middle, most = median(taken[name]), quantiles(taken[name], n=20, method="inclusive")[-1]
        spread = f"median {middle:.3f} s, 95% within {most:.3f} s, all within {max(taken[name]):.2f} s"
        print(f"{len(taken[name])} {name}s: {spread}")
    print(f"The median check took {median(taken['check']) / alone:.1f} times as long as one alone ({alone:.3f} s)")
    print(f"{len(taken['error'])} errors; {marked} students marked in {marking:.1f} s; {memory:.0f} MB at most")
    print(f"Targets: 95% of checks within {TARGET_SECONDS} s, no error, under {TARGET_MEGABYTES} MB")


if __name__ == "__main__":
    main()
