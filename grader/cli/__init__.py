"""The command line: arguments, progress and exit codes."""

import gc
import os
import sys
from typing import NoReturn

import click

from grader.cli.commands import commands
from grader.cli.console import prepare_streams, warn
from grader.errors import GraderError

UNUSABLE, INTERRUPTED, OUR_FAULT = 2, 130, 70


def main() -> NoReturn:
    # The matrices are tiny, and the cores are better used for students than for one product.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    gc.set_threshold(200_000)  # Importing and marking make many objects and few cycles.
    prepare_streams()
    status = run()
    gc.freeze()  # A last search for cycles, among a class's results, would only delay the exit.
    sys.exit(status)


def run(arguments: list[str] | None = None) -> int:
    """The exit status. Left to read the process's own arguments, click expands *.xlsx where Windows does not."""
    try:
        return commands.main(arguments, "grader", standalone_mode=False) or 0
    except click.ClickException as error:
        error.show()
        return error.exit_code
    except (click.Abort, KeyboardInterrupt):
        warn("Stopped. Earlier results are unchanged.")
        return INTERRUPTED
    except GraderError as error:
        warn(str(error))
        return UNUSABLE
    except OSError as error:
        warn(f"{error.filename or 'A file'}: {error.strerror}. Check the path, and close any program that has it open.")
        return UNUSABLE
    except Exception as error:
        if os.environ.get("GRADER_DEBUG"):
            raise
        warn(f"The grader has a fault of its own ({type(error).__name__}: {error}).")
        warn("Please report it, with what it prints when the environment variable GRADER_DEBUG is 1.")
        return OUR_FAULT
