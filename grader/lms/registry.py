"""The systems and formats that are known."""

from collections.abc import Callable

from grader.core.records import Results
from grader.lms import gradescope, plain
from grader.lms.blackboard import BLACKBOARD
from grader.lms.brightspace import BRIGHTSPACE
from grader.lms.canvas import CANVAS
from grader.lms.moodle import MOODLE
from grader.lms.platform import Export

PLATFORMS = {lms.name: lms for lms in (CANVAS, MOODLE, BLACKBOARD, BRIGHTSPACE)}

# Formats that are written from the results alone.
ROSTERLESS: dict[str, Callable[[Results], Export]] = {"gradescope": gradescope.write, "csv": plain.write}

LMS_NAMES = (*PLATFORMS, *ROSTERLESS)
FEEDBACK_LMS_NAMES = tuple(name for name, lms in PLATFORMS.items() if lms.feedback_file)
