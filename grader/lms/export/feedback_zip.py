"""The zip of feedback files that an LMS hands on to its students."""

import io
import zipfile
from collections import Counter, defaultdict
from dataclasses import replace

from grader.core.phrases import joined
from grader.core.records import Person, Results, StudentResult
from grader.errors import GraderError
from grader.lms.export.matching import match_students
from grader.lms.platforms.platform import Export, Lms, NoFeedback, PageOf, warning_about
from grader.lms.platforms.registry import FEEDBACK_LMS_NAMES, PLATFORMS
from grader.lms.rosters.roster import Roster

ZIP_COMMENT = b"grader feedback"  # shows that a zip is ours, and may be replaced


def feedback_zip(results: Results, lms: str, page: PageOf, roster: Roster | None = None) -> Export:
    """The zip for one of FEEDBACK_LMS_NAMES. Raises GraderError."""
    platform = PLATFORMS.get(lms)
    if platform is None or platform.feedback_file is None:
        raise GraderError(
            f"A feedback zip can be made for {joined(FEEDBACK_LMS_NAMES)}, not for {lms}. "
            "The pages are in the results' feedback folder, to be sent another way."
        )
    recipients, warnings = _recipients(results, platform, roster)
    left_out = defaultdict(list)
    files: dict[str, list[tuple[StudentResult, bytes]]] = defaultdict(list)
    for student, recipient in recipients:
        try:
            name, content = platform.feedback_file(student, recipient, page)
        except NoFeedback as reason:
            left_out[str(reason)].append(student)
        else:
            files[name].append((student, content))
    data, apart = io.BytesIO(), []
    with zipfile.ZipFile(data, "w") as archive:
        archive.comment = ZIP_COMMENT
        for name, members in files.items():
            # A group gets one file, so it is that of a member whose result holds least that is theirs alone.
            shared = Counter(_outcome(student) for student, _ in members)
            chosen, content = min(
                members, key=lambda each: (each[0].excused, len(_remarks(each[0])), -shared[_outcome(each[0])])
            )
            apart += [student for student, _ in members if _outcome(student) != _outcome(chosen)]
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    warnings += warning_about("A group gets one feedback file, which does not show what is particular to", apart)
    for reason_text, students in left_out.items():
        warnings += warning_about(f"Left out of the feedback zip, because {reason_text}", students)
    if not archive.filelist:
        raise GraderError(f"No feedback can go back to {platform.title}. {' '.join(warnings)}")
    return Export(data.getvalue(), [*warnings, *filter(None, [platform.feedback_advice])])


def _remarks(student: StudentResult) -> str:
    return student.comment + "".join(answer.comment for answer in student.answers)


def _outcome(student: StudentResult) -> tuple[object, ...]:
    return student.score, student.excused, _remarks(student)


def _recipients(
    results: Results, platform: Lms, roster: Roster | None
) -> tuple[list[tuple[StudentResult, Person]], list[str]]:
    """Each student as this LMS knows them: from the roster, where one is given that has its keys."""
    if roster and roster.lms == platform.name and roster.rows[0].person.lms_key:
        matches, warnings = match_students(results, roster)
        return [(student, row.person) for row, student in matches], warnings
    return [
        (each, each.person if each.person.lms == platform.name else replace(each.person, lms_key=""))
        for each in results.students
    ], []
