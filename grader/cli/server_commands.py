"""The commands of the course server. Only `serve` loads Flask."""

import ipaddress
import json
import signal
from contextlib import ExitStack, closing, suppress
from datetime import datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

import click

from grader.cli.console import say, warn
from grader.core.phrases import counted
from grader.errors import GraderError

if TYPE_CHECKING:
    from grader.course.course import Course

_PATH = click.Path(path_type=Path)
_EVERY_ADDRESS = ("0.0.0.0", "::")


@click.command()
@click.argument("folder", type=_PATH, required=False)
@click.option("--host", default="127.0.0.1", show_default=True, metavar="H", help="The address to listen on.")
@click.option("--port", type=click.IntRange(0, 65535), default=8000, show_default=True, metavar="N", help="Its port.")
@click.option("--url", metavar="PUBLIC_URL", help="Where students reach it, if behind a proxy.")
def serve(folder: Path | None, host: str, port: int, url: str | None) -> None:
    """Let students check and hand in from a browser. With no FOLDER, try an example course."""
    import socket

    from grader.course.course import Course
    from grader.course.links import public_url
    from grader.web.serving import listen, server_for, start_log
    from grader.workflows.examples import example_course
    from grader.workflows.worker_pool import usable_cores

    start_log()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # A service manager's stop is as clean as Ctrl-C.
    with ExitStack() as stack, suppress(KeyboardInterrupt):
        listener = stack.enter_context(listen(host, port))
        path = folder or example_course(Path(stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True))))
        course = stack.enter_context(closing(Course(path, usable_cores())))
        name = socket.gethostname() if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
        direct = f"http://{name}:{listener.getsockname()[1]}"
        course.move_to(public_url(url or direct))
        course.dispatcher.for_typed.start()
        course.folder.refresh()
        server = server_for(course, listener)
        _announce(course, direct, is_example=folder is None)
        if not course.is_secure and not ipaddress.ip_address(listener.getsockname()[0]).is_loopback:
            warn("Warning: without HTTPS, others on the network can read the links. See docs/hosting.md.")
        stack.enter_context(course.lti.scores.running())
        server.run()


def _announce(course: "Course", direct: str, is_example: bool) -> None:
    links = course.links()
    students = [link for link in links if link.role == "student"]
    what = "an example course, which is thrown away at the end," if is_example else course.path
    say(f"Serving {what} at {direct}" + (f" for {course.url}" if course.url != direct else ""))
    say(f"{counted(len(course.folder.served), 'assignment')}, {counted(len(students), 'student')}. Ctrl-C stops it.\n")
    say(f"Instructor's link: {links[0].link}")
    if is_example:
        say(f"A student's link:  {students[0].link}")
    elif students:
        say(f'Keep it to yourself. For the students\' links, run: grader links "{course.path}"')
    else:
        say("To let students in, put a roster.csv in the folder.")


@click.command()
@click.argument("folder", type=_PATH)
@click.option("--json", "as_json", is_flag=True, help="Print the links as JSON.")
@click.option("--renew", metavar="ID", help="End this person's link and sessions, and give them a new link.")
@click.option("--url", metavar="PUBLIC_URL", help="Where students reach it. By default, where it was last served.")
def links(folder: Path, as_json: bool, renew: str | None, url: str | None) -> None:
    """Print each person's private link, as CSV for a mail merge."""
    from grader.course.links import links_csv, public_url

    with closing(_existing_course(folder)) as course:
        course.folder.refresh_roster()
        for faults in course.folder.faults.values():
            warn(f"Warning: these links follow the last good roster. {faults[0]}")
        if renew is not None:
            account = course.accounts.find(renew)
            course.accounts.renew(account)
            warn(f"The old link of {account.person.id} no longer works. Send them the new one.")
        course.url = public_url(url) if url else course.url
        found = course.links()
    if as_json:
        say(json.dumps([{k: v for k, v in link._asdict().items() if k != "email"} for link in found], indent=1))
    else:
        say(links_csv(found).rstrip("\n"))


@click.command()
@click.argument("folder", type=_PATH)
@click.argument("file", type=_PATH, required=False)
def backup(folder: Path, file: Path | None) -> None:
    """Copy the course's database to FILE, even while it is served. By default, into FOLDER/backups."""
    from grader.course.database import DATABASE_NAME, Database

    if not (folder / DATABASE_NAME).is_file():
        raise GraderError(f"{folder} has no {DATABASE_NAME}. Give the folder that `grader serve` was given.")
    if file is None or file.is_dir():
        file = (file or folder / "backups") / f"course-{datetime.now():%Y-%m-%d-%H%M%S}.db"
    with closing(Database(folder / DATABASE_NAME)) as database:
        database.back_up(file)
    say(f"Wrote {file}. It holds every hand-in and every link, so keep it private.")


def _existing_course(folder: Path) -> "Course":
    """A mistyped folder must not gain a database."""
    from grader.course.course import Course
    from grader.course.database import DATABASE_NAME
    from grader.course.folder import ROSTER_NAME

    if folder.is_dir() and not any((folder / name).exists() for name in (DATABASE_NAME, ROSTER_NAME)):
        raise GraderError(f"{folder} has no {ROSTER_NAME}. Give the course's folder, or put the class list in it.")
    return Course(folder)
