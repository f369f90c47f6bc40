"""A course folder, opened."""

import secrets
import time
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from grader.bank import Assignment
from grader.core.server_addresses import LINK_PATH
from grader.course.accounts import Account, Accounts
from grader.course.authoring.course_files import CourseFiles
from grader.course.checks import Checks
from grader.course.database import DATABASE_NAME, Database
from grader.course.dispatch import Dispatcher
from grader.course.drafts import Drafts
from grader.course.folder import Folder
from grader.course.grading.background import BackgroundMarking
from grader.course.grading.brought_in import BroughtIn
from grader.course.grading.decision_log import DecisionLog
from grader.course.grading.lms_exports import LmsExports
from grader.course.grading.remarkings import Remarkings
from grader.course.hand_ins import HandIns
from grader.course.links import Link
from grader.course.marks import Marks
from grader.course.refusals import Unknown
from grader.course.terms import Allowances, terms_of
from grader.errors import GraderError

if TYPE_CHECKING:
    from grader.course.lti.connection import Connection

DEFAULT_URL = "http://127.0.0.1:8000"


class Course:
    """Opening one starts no process and reads no assignment. `folder.refresh` reads what has changed."""

    def __init__(self, path: Path, cores: int = 1) -> None:
        if not path.is_dir():
            raise GraderError(f"{path}: there is no such folder. Start a course with `grader init {path}`.")
        self.path = path.resolve()
        self.database = database = Database(self.path / DATABASE_NAME)
        self.dispatcher = dispatcher = Dispatcher(cores)
        self.accounts = Accounts(database)
        self.folder = Folder(self.path, database, self.accounts)
        self.allowances, self.drafts = Allowances(database), Drafts(database)
        self.checks = Checks(database, dispatcher, self.allowances, self.drafts)
        self.hand_ins = HandIns(database, dispatcher, self.allowances)
        self.files, self.lms_exports = CourseFiles(self.folder), LmsExports(database, self.folder)
        self.decisions, self.brought_in = DecisionLog(database), BroughtIn(database)
        inputs = self.accounts, self.hand_ins, self.allowances, self.decisions, self.brought_in, self.lms_exports
        self.marks = Marks(database, dispatcher, *inputs)
        self.remarkings = Remarkings(database, self.marks)
        self.folder.on_replacing = self.remarkings.note
        self.marking = BackgroundMarking(self.marks, self.remarkings)
        # Where people reach it. Links are made from this, and never from what a request says that the host is.
        self.url = database.setting("url") or DEFAULT_URL
        if not database.setting("id"):
            database.write("INSERT OR IGNORE INTO settings VALUES ('id', ?)", secrets.token_hex(4))

    @cached_property
    def id(self) -> str:
        """Tells this course from others. It is no secret."""
        return self.database.setting("id") or ""

    @cached_property
    def lti(self) -> "Connection":
        """Only the server needs it, and its libraries are slow to load."""
        from grader.course.lti.connection import Connection

        return Connection(self)

    @property
    def is_secure(self) -> bool:
        return self.url.startswith("https:")

    def move_to(self, url: str) -> None:
        self.database.set("url", url)
        self.url = url

    def links(self) -> list[Link]:
        return [
            Link(each.person.id, each.person.name, each.role, token, self.url + LINK_PATH + token, each.person.email)
            for each, token in self.accounts.tokens()
        ]

    def assignments(self, asker: Account) -> list[Assignment]:
        """Those that this person may know of, in the order of their files' names."""
        served = (each.assignment for each in sorted(self.folder.served.values(), key=lambda each: each.file))
        return [each for each in served if asker.role == "instructor" or terms_of(each).has_opened(time.time())]

    def assignment(self, assignment_id: str, asker: Account) -> Assignment:
        for assignment in self.assignments(asker):
            if assignment.id == assignment_id:
                return assignment
        raise Unknown("There is no such assignment, or it is not open yet.")

    def close(self) -> None:
        self.dispatcher.close()
        self.database.close()
