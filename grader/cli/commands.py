"""The commands. Each imports its task when it runs, so that `--help` loads nothing heavy."""

import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

import grader
from grader.cli.console import progress, say, warn, wrapped
from grader.cli.server_commands import backup, links, serve
from grader.core.phrases import counted

if TYPE_CHECKING:
    from grader.workflows.self_check import Checked

FOUND_SOMETHING = 1
_PATH = click.Path(path_type=Path)
_LMS_NAMES = "canvas, moodle, blackboard, brightspace, gradescope or csv"


class _InOrder(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_InOrder, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="truss-grader", prog_name="grader")
def commands() -> None:
    """Mark finite-element homework, and say what went wrong.

    ASSIGNMENT is an assignment file, a problem file, or the id of either in the bank. To begin, try `grader demo`.
    """


@commands.command()
@click.option("--out", type=_PATH, default="reports", show_default=True, metavar="DIR", help="Where the reports go.")
def demo(out: Path) -> None:
    """Grade an invented example class."""
    from grader.workflows.examples import demo_paths

    assignment, submissions = demo_paths()
    _grade(assignment, [submissions], out)


@commands.command()
@click.argument("folder", type=_PATH, metavar="DIR")
def init(folder: Path) -> None:
    """Start a course folder that grades as it stands."""
    from grader.workflows.examples import start_course

    say("\n".join(f"Wrote {folder / name}" for name in start_course(folder)))
    say(f'\nNext:\n  cd "{folder}"\n  grader grade hw1.yaml submissions --roster roster.csv --out reports')


@commands.command("list")
def list_bank() -> None:
    """Show the bundled problems and assignments."""
    from grader.workflows.examples import bank_listing

    for parts, rows in bank_listing().items():
        say("Problems" if parts == "questions" else "\nAssignments")
        say("\n".join(f"  {name:<27}{title} ({counted(count, parts[:-1])})" for name, title, count in rows))


@commands.command()
@click.argument("assignments", nargs=-1, required=True, metavar="ASSIGNMENT...")
def validate(assignments: tuple[str, ...]) -> int:
    """Check problem and assignment files, and solve every variant."""
    from grader.workflows import validation

    status = 0
    for name in assignments:
        faults, warnings, assignment = validation.validate(name)
        for line in [*faults, *(f"Warning: {warning}" for warning in warnings)]:
            say(wrapped(line, "", "    "))
        if faults or assignment is None:
            say(f"{name}: {counted(len(faults), 'fault')}.")
            status = FOUND_SOMETHING
        else:
            questions = [question for problem in assignment.problems for question in problem.questions]
            expected = sum(bool(question.expect and question.ask) for question in questions)
            variants = f", {counted(len(assignment.variant_numbers()), 'variant')}" if assignment.varies else ""
            agreeing = f" The solver agrees with {counted(expected, 'expected answer')}." if expected else ""
            say(f"{name}: OK. {counted(len(questions), 'question')}{variants}.{agreeing}")
    return status


@commands.command()
@click.argument("assignment")
@click.option("--student", metavar="ID", help="Use this student's numbers.")
@click.option("--worked", is_flag=True, help="Show the worked solution too.")
@click.option("--page", type=_PATH, metavar="FILE", help="Write the worked solution, with figures, as a web page.")
@click.option("--json", "as_json", is_flag=True, help="Print the key as JSON.")
def solve(assignment: str, student: str | None, worked: bool, page: Path | None, as_json: bool) -> None:
    """Show the key."""
    from grader.workflows.show_key import key_page, key_text

    loaded = grader.load(assignment)
    if page:
        _write_page(page, key_page(loaded, student))
    say(json.dumps(grader.solve(loaded, student), indent=1) if as_json else key_text(loaded, student, worked))


@commands.command()
@click.argument("assignment")
@click.option("--out", type=_PATH, required=True, metavar="DIR", help="Where the handout goes.")
@click.option("--roster", type=_PATH, metavar="FILE", help="Write a folder for each student in this class list.")
def handout(assignment: str, out: Path, roster: Path | None) -> None:
    """Write the problem page and the answer sheets."""
    from grader.workflows.handout import write_handout

    students = write_handout(grader.load(assignment), out, roster)
    say(f"Wrote {f'a folder for each of {students} students' if roster else 'the handout'} in {out}.")
    say("Students need problems.html and answers.xlsx. To use answers.csv instead, they need self-check.grader too.")


@commands.command()
@click.argument("file", type=_PATH)
@click.option("--assignment", metavar="ASSIGNMENT", help="Needed only where the file is not from a handout.")
@click.option("--student", default="", metavar="ID", help="Your student id, where the file does not give it.")
@click.option("--link", metavar="LINK", help="Check on the course server, with your private link.")
@click.option("--all", "every_answer", is_flag=True, help="Show how every answer was read.")
@click.option("--page", type=_PATH, metavar="FILE", help="Write the feedback, with figures, as a web page.")
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
def check(
    file: Path,
    assignment: str | None,
    student: str,
    link: str | None,
    every_answer: bool,
    page: Path | None,
    as_json: bool,
) -> int:
    """Check your own answers before you hand them in."""
    from grader.cli.check_summary import check_summary

    if link is None:
        checked = _check_here(file, assignment, student, may_ask=not as_json and sys.stdin.isatty())
    elif student or page:
        raise click.UsageError("With --link, leave out --student and --page. Open the link to see the figures.")
    else:
        from grader.workflows.self_check.check_on_server import check_on_server

        checked = check_on_server(file, link, assignment)
    if page:
        _write_page(page, checked.page())
    say(json.dumps(checked.record(), indent=1) if as_json else "\n".join(check_summary(checked, every_answer)))
    return FOUND_SOMETHING if checked.found_something else 0


@commands.command()
@click.argument("assignment")
@click.argument("submissions", nargs=-1, required=True, type=_PATH)
@click.option("--out", type=_PATH, required=True, metavar="DIR", help="Where the reports go.")
@click.option("--roster", type=_PATH, metavar="FILE", help="The LMS's gradebook export, or a plain class list.")
@click.option("--overrides", type=_PATH, metavar="FILE", help="Your own marks. By default, the sheet saved in DIR.")
@click.option("--workers", type=click.IntRange(1), metavar="N", help="Processes to use. By default, one per core.")
def grade(
    assignment: str,
    submissions: tuple[Path, ...],
    out: Path,
    roster: Path | None,
    overrides: Path | None,
    workers: int | None,
) -> None:
    """Mark files, folders or an LMS's zip."""
    _grade(assignment, list(submissions), out, roster, overrides, workers)


@commands.command()
@click.argument("results", type=_PATH, metavar="RESULTS_JSON")
@click.option("--lms", required=True, metavar="NAME", help=f"One of {_LMS_NAMES}.")
@click.option("--roster", type=_PATH, metavar="FILE", help="The LMS's own gradebook export.")
@click.option("--column", metavar="TITLE", help="The assignment's column in that export.")
@click.option("--out", type=_PATH, required=True, metavar="FILE", help="The grade sheet to upload.")
@click.option(
    "--feedback", type=_PATH, metavar="ZIP", help="Also write the feedback zip, for Canvas, Moodle or Brightspace."
)
def export(results: Path, lms: str, roster: Path | None, column: str | None, out: Path, feedback: Path | None) -> None:
    """Write a grade sheet that the LMS takes unedited."""
    from grader.workflows.export_files import export_files

    results = results / "results.json" if results.is_dir() else results
    warnings: list[str] = []
    try:
        for written, its_warnings in export_files(results, lms.lower(), out, roster, column, feedback):
            say(f"Wrote {written}.")
            warnings += its_warnings
    finally:  # The sheet can be uploaded even if the zip fails.
        for warning in dict.fromkeys(warnings):
            warn(wrapped(warning, "Warning: ", "    "))


for _command in (serve, links, backup):
    commands.add_command(_command)


def _check_here(file: Path, assignment: str | None, student: str, may_ask: bool) -> "Checked":
    from grader.workflows.self_check.check_file import NeedsStudentId, check_file

    loaded = grader.load(assignment) if assignment else None
    try:
        return check_file(file, loaded, student)
    except NeedsStudentId:
        if not may_ask:
            raise
        return check_file(file, loaded, click.prompt("Your numbers depend on your student id. What is it"))


def _grade(
    assignment: str | Path,
    submissions: list[Path],
    out: Path,
    roster: Path | None = None,
    overrides: Path | None = None,
    workers: int | None = None,
) -> None:
    from grader.cli.class_summary import class_summary
    from grader.workflows.reports_folder import grade_paths
    from grader.workflows.worker_pool import usable_cores

    cores = usable_cores()
    graded = grade_paths(grader.load(assignment), submissions, out, roster, overrides, workers or cores, progress)
    say("\n".join(class_summary(graded, out)))


def _write_page(path: Path, html: str) -> None:
    if path.suffix.lower() not in (".html", ".htm"):
        raise grader.GraderError(f"{path}: the page is HTML. Give --page a name that ends in .html.")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(html.encode("utf-8", "replace"))
    warn(f"Wrote {path}.")
