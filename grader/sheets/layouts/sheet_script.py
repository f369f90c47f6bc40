"""What a layout finds on one sheet for one student, before the sheets of a file are put together."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.sheets.labels.headings import Role
from grader.sheets.labels.student_details import Details
from grader.sheets.submission import Entry
from grader.sheets.table import Table

MAX_NOTICES = 25


@dataclass
class SheetScript:
    details: Details = field(default_factory=dict)
    entries: list[Entry] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    unlisted: int = 0  # notices past the most that anyone would read
    strange_problems: set[str] = field(default_factory=set)  # those that a notice has named
    apart: bool = False  # a row of a form, which is never joined to another by a name alone

    @property
    def student_id(self) -> str:
        return self.details.get(Role.STUDENT_ID) or self.details.get(Role.LOGIN, "")

    @property
    def name(self) -> str:
        first, last, whole = (self.details.get(role, "") for role in (Role.FIRST_NAME, Role.LAST_NAME, Role.NAME))
        if first and last:
            return f"{first} {last}"
        return whole if first in whole and last in whole else f"{first or whole} {last or whole}".strip()

    def notice(self, where: str, message: str | Callable[[], str]) -> None:
        """Give a function where the message is slow to make, as a nearest match is: it may never be shown."""
        if len(self.notices) < MAX_NOTICES:
            self.notices.append(f"{where}: {message if isinstance(message, str) else message()}")
        else:
            self.unlisted += 1


class Layout(NamedTuple):
    """What a layout with a header found on a sheet."""

    scripts: list[SheetScript]
    is_plain: bool  # whether the headings leave no doubt that these are answers, and not working
    rest: Table  # the cells that it did not account for
