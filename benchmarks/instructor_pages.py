"""How long the instructor's pages take for a large class: `python -m benchmarks.instructor_pages`.

Half of the simulated class hands in on the server, and half is brought in, with an answer in words to be marked by
hand. Each page is timed just after a decision on a whole group, and then again. Times are the server
process's CPU time, which other work on the machine does not lengthen. Sending and drawing a page are not in them.
"""

import argparse
import html
import json
import re
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from flask.testing import FlaskClient

from benchmarks.classes import write_class
from grader.bank import Assignment
from grader.course.answers import File
from grader.course.course import Course
from grader.course.grading import background
from grader.web.app import create_app

TARGET_SECONDS = 1.0
WORDS = ["It carries the load", "By equilibrium of the joint", "Because it gets longer"]
ESSAY = {"format": 1, "id": "essay", "title": "Essay", "questions": {"why": {"prompt": "Why?", "manual": True}}}
HW = "/instructor/assignments/hw"


def write_course(folder: Path, size: int) -> list[Path]:
    """Returns the class's workbooks."""
    assignment, workbooks = write_class(folder, size)
    data = json.loads(assignment.read_text("utf-8"))
    assignment.write_text(json.dumps(data | {"problems": [*data["problems"], "essay.yaml"]}), "utf-8")
    (folder / "essay.yaml").write_text(json.dumps(ESSAY), "utf-8")
    files = sorted(workbooks.iterdir())
    header = "Student,ID,SIS User ID,SIS Login ID,Section,hw (1)\n    Points Possible,,,,,10\n"
    rows = (f'"{file.stem}, S",{n + 1},{file.stem},s{n},A,\n' for n, file in enumerate(files))
    (folder / "roster.csv").write_text(header + "".join(rows), "utf-8")
    return files


def take_work(course: Course, assignment: Assignment, files: list[Path]) -> None:
    accounts = {each.person.id: each for each in course.accounts.all("student")}
    for file in files[::2]:
        course.hand_ins.take(assignment, accounts[file.stem], File(file.name, file.read_bytes()), (), time.time())
    essays = course.path / "essays.csv"
    rows = (f"{file.stem},essay,why,{WORDS[n % len(WORDS)]}\n" for n, file in enumerate(files[1::2]))
    essays.write_text("student_id,problem,question,answer\n" + "".join(rows), "utf-8")
    course.brought_in.add(assignment, [*files[1::2], essays])


def cpu_seconds(act: Callable[[], object]) -> float:
    start = time.process_time()
    act()
    return time.process_time() - start


def page(client: FlaskClient, address: str) -> str:
    response = client.get(address)
    assert response.status_code == 200, (address, response.status_code)
    return response.text


def group_decision(client: FlaskClient, address: str, turn: int) -> Callable[[], None]:
    """Sends the form on that page, with a new comment."""
    hidden = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', page(client, address))
    fields = {name: html.unescape(value) for name, value in reversed(hidden)} | {"score": "1", "comment": str(turn)}

    def send() -> None:
        assert client.post(f"{HW}/decisions/answers", data=fields).status_code == 303

    return send


def measure(course: Course, assignment: Assignment, files: list[Path]) -> dict[str, tuple[float, float]]:
    client = create_app(course).test_client()
    client.get(f"/link/{course.links()[0].token}")
    student, (problem, question) = files[1].stem, next(iter(assignment.points()))
    group = f"{HW}/questions/essay/why/{student}?alike=yes"
    # Nearly the whole class, so that there are as many decisions as students.
    group_decision(client, f"{HW}/questions/{problem}/{question}/{files[0].stem}?alike=yes", 0)()
    own = ["", "/statistics", "/files", "/review", "/decisions", "/changes", "/return", "/setup"]
    own += [f"/students/{student}", f"/students/{student}/page", f"/questions/{problem}/{question}"]
    addresses = ["/instructor", "/instructor/students", "/instructor/problems", *(HW + each for each in own), group]
    times, deciding = {}, []
    for turn, address in enumerate(addresses, 1):
        deciding.append(cpu_seconds(group_decision(client, group, turn)))
        first, again = (cpu_seconds(lambda address=address: page(client, address)) for _ in range(2))
        times[address] = first, again
    return times | {"saving a decision": (max(deciding), min(deciding))}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--students", type=int, default=2000)
    size = parser.parse_args().students
    background.PATIENCE_SECONDS = 3600  # The page itself is wanted, and never its progress bar.
    with TemporaryDirectory() as folder:
        files = write_course(Path(folder), size)
        with closing(Course(Path(folder))) as course:
            course.folder.refresh()
            assignment = course.folder.served["hw"].assignment
            take_work(course, assignment, files)
            assert len(course.marking.results(assignment).students) == size
            times = measure(course, assignment, files)
    print(f"{size} students, {len(assignment.points())} answers each. CPU seconds: after a decision, and again")
    for address, (first, again) in times.items():
        print(f"{first:5.2f} {again:5.2f}  {address}")
    slowest = max(map(max, times.values()))
    print(f"The slowest took {slowest / TARGET_SECONDS:.2f} times the target of {TARGET_SECONDS:g} s")


if __name__ == "__main__":
    main()
