"""Sorting an archive's files by who handed them in, and by attempt."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime

from grader.core.identity import loose_id
from grader.lms.attribution.roster_index import RosterIndex
from grader.lms.class_files import ArchiveName, Upload
from grader.lms.platforms.registry import PLATFORMS


@dataclass(frozen=True, slots=True)
class Attempts:
    """The files that one submitter handed in through an LMS, as indices of uploads."""

    name: ArchiveName  # of the latest attempt
    latest: tuple[int, ...]
    earlier: tuple[int, ...]
    receipts: tuple[int, ...]
    ids: tuple[str, ...]  # the different ids in the latest attempt, or failing that in the earlier ones
    fileless: bool  # the latest attempt has only its receipt to show, which `latest` then holds
    ordered: bool  # false where the attempts' dates cannot be read

    @property
    def label(self) -> str:
        """The submitter, as the archive has them."""
        name = self.name
        return f"{name.name} ({name.key})" if name.name and name.key else name.key or name.alias

    def superseded(self, uploads: Sequence[Upload]) -> tuple[str, ...]:
        return tuple(uploads[index].file for index in sorted((*self.earlier, *self.receipts)))


def read_archive_names(uploads: Sequence[Upload], roster_index: RosterIndex) -> dict[int, ArchiveName]:
    """The outermost name counts: what lies within it, the student chose. In a tie, the roster's LMS wins."""
    named: dict[int, ArchiveName] = {}
    for lms in sorted(PLATFORMS.values(), key=lambda lms: lms.name == roster_index.lms):
        for index, name in lms.read_names(uploads, roster_index.people_by_key(lms.name)).items():
            if index not in named or len(name.folder) <= len(named[index].folder):
                named[index] = name
    return named


def by_submitter(names: Mapping[int, ArchiveName]) -> list[list[int]]:
    files = defaultdict(list)
    for index, name in sorted(names.items()):
        # A team's number may be some student's too, so only a lasting key stands alone.
        files[name.lms, name.key, name.alias, "" if PLATFORMS[name.lms].key_is_lasting else name.name].append(index)
    return [files[submitter] for submitter in sorted(files)]


def sort_attempts(files: Sequence[int], names: Mapping[int, ArchiveName], uploads: Sequence[Upload]) -> Attempts:
    times = {index: time for index in files if (time := names[index].time)}
    ordered = len(times) == len(files) or len({names[index].attempt for index in files}) == 1
    last = max(files, key=lambda index: (times.get(index, datetime.min), uploads[index].file))
    work = [index for index in files if not names[index].receipt]
    latest = [index for index in work if not ordered or names[index].time == names[last].time]
    earlier = [index for index in work if ordered and names[index].time != names[last].time]
    fileless = not latest
    latest = latest or [last]
    receipts = [index for index in files if names[index].receipt and index != latest[0]]
    ids = _ids(latest, uploads) or _ids(earlier, uploads)
    return Attempts(names[last], tuple(latest), tuple(earlier), tuple(receipts), ids, fileless, ordered)


def _ids(files: Sequence[int], uploads: Sequence[Upload]) -> tuple[str, ...]:
    typed = (claim.student_id.strip() for index in files for claim in uploads[index].claims)
    return tuple({loose_id(text): text for text in sorted(typed, key=len) if text}.values())
