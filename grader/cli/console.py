"""Text for any terminal: without colour, without control characters, and in whatever encoding it has."""

import codecs
import io
import shutil
import sys
import textwrap
import unicodedata

import click

from grader.core.safe_text import printable

_PLAINER = {"−": "-", "–": "-", "—": "-", "×": "x", "·": "*", "°": " deg", "²": "^2", "³": "^3", "√": "sqrt", "→": "->"}
_LONGEST_LINE = 100_000


def prepare_streams() -> None:
    codecs.register_error("plainer", _plainer)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="plainer")


def _plainer(error: UnicodeError) -> tuple[str, int]:
    """Spells out what the terminal's encoding lacks: α becomes alpha."""
    assert isinstance(error, UnicodeEncodeError)
    character = error.object[error.start]
    name = unicodedata.name(character, "")
    greek = name.split()[-1] if name.startswith("GREEK") else ""
    spelt = greek.capitalize() if "CAPITAL" in name else greek.lower()
    decomposed = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _PLAINER.get(character) or spelt or decomposed or "?", error.start + 1


def say(text: str = "", err: bool = False) -> None:
    click.echo("\n".join(printable(line, _LONGEST_LINE) for line in text.split("\n")), err=err)


def warn(text: str) -> None:
    say(text, err=True)


def wrapped(text: str, first: str = "", rest: str | None = None) -> str:
    """One paragraph, which may hold students' text, after the indents `first` and `rest`."""
    width = min(shutil.get_terminal_size().columns - 1, 110) if sys.stdout.isatty() else _LONGEST_LINE
    rest = " " * len(first) if rest is None else rest
    return textwrap.fill(
        printable(text), max(width, 50), initial_indent=first, subsequent_indent=rest, break_on_hyphens=False
    )


def progress(stage: str, done: int, total: int) -> None:
    """A count on a terminal, and nothing in a log."""
    if (done == total or done % (total // 200 + 1) == 0) and sys.stderr.isatty():
        click.echo(f"\r{stage}: {done} of {total}", nl=done == total, err=True)
