"""Jobs that go wrong. They have a module of their own so that a worker process can import them."""

import os
import time
from pathlib import Path

from grader.course.answers import File
from grader.course.jobs import check
from grader.errors import GraderError


def title(assignment):
    return assignment.title


def hang(assignment):
    time.sleep(3600)


def die(assignment):
    os._exit(1)


def crash(assignment):
    return 1 / 0


def refuse(assignment):
    raise GraderError("No.")


def check_slowly(assignment, person, sent):
    """A file called `slow` holds a path. Its check writes to that path, and lasts until it is removed."""
    if isinstance(sent, File) and sent.name == "slow":
        flag = Path(sent.data.decode())
        flag.touch()
        while flag.exists():
            time.sleep(0.02)
    return check(assignment, person, sent)
