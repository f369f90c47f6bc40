"""The systems and formats that are known."""

from collections.abc import Callable

from grader.core.records import Results
from grader.lms.platforms import gradescope, plain_csv
from grader.lms.platforms.blackboard import BLACKBOARD
from grader.lms.platforms.brightspace import BRIGHTSPACE
from grader.lms.platforms.canvas import CANVAS
from grader.lms.platforms.moodle import MOODLE
from grader.lms.platforms.platform import Export

PLATFORMS = {lms.name: lms for lms in (CANVAS, MOODLE, BLACKBOARD, BRIGHTSPACE)}

# Formats that are written from the results alone.
ROSTERLESS: dict[str, Callable[[Results], Export]] = {"gradescope": gradescope.write, "csv": plain_csv.write}

LMS_NAMES = (*PLATFORMS, *ROSTERLESS)
FEEDBACK_LMS_NAMES = tuple(name for name, lms in PLATFORMS.items() if lms.feedback_file)
