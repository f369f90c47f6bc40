"""The learning management system's side of grading: rosters and archives in, grade sheets and feedback out."""

from grader.lms.attribution.attribute import attribute
from grader.lms.class_files import Attribution, Claim, Handin, Upload
from grader.lms.export.feedback_zip import feedback_zip
from grader.lms.export.grade_sheet import grade_sheet
from grader.lms.platforms.platform import Export, NoFeedback
from grader.lms.platforms.registry import FEEDBACK_LMS_NAMES, LMS_NAMES
from grader.lms.roster_file import parse_roster, read_roster
from grader.lms.rosters.roster import Roster
