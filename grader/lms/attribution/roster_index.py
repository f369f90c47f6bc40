"""Looking students up in a roster."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property

from grader.core.identity import (
    exact_id,
    loose_id,
    name_forms,
    name_words,
    same_name,
    split_ids,
    squashed,
)
from grader.core.records import Person
from grader.lms.platforms.registry import PLATFORMS
from grader.lms.rosters.roster import Roster, RosterRow, team_spellings

_BETWEEN_IDS = re.compile(r"[\s,;&+/|、，；()]+")
_Index = dict[str, list[RosterRow]]


class RosterIndex:
    """A roster's rows by id, key and name. A look-up never chooses between two students."""

    def __init__(self, roster: Roster | None) -> None:
        self.lms = roster.lms if roster else ""
        self.rows = roster.rows if roster else ()
        self._by_key = {exact_id(row.person.lms_key): row for row in self.rows if row.person.lms_key}
        self._namesakes: dict[frozenset[str], list[RosterRow]] = {}
        self._by_login = self._index(_logins)
        self._by_exact_id = self._index(lambda row: [exact_id(row.person.id)])
        self._by_loose_id = self._index(lambda row: [loose_id(row.person.id)])

    def _index(self, spellings: Callable[[RosterRow], Iterable[str]]) -> _Index:
        index: _Index = defaultdict(list)
        for row in self.rows:
            for spelling in set(spellings(row)) - {""}:
                index[spelling].append(row)
        return index

    @cached_property
    def _by_name(self) -> _Index:
        return self._index(lambda row: _name_keys(row.person.name))

    @cached_property
    def _by_team(self) -> _Index:
        return self._index(lambda row: team_spellings(row.person.team))

    def by_id(self, text: str) -> RosterRow | None:
        """The student with this id, username or email address."""
        exact = exact_id(text)
        rows = self._by_exact_id.get(exact) or self._by_login.get(exact) or self._by_loose_id.get(loose_id(text), [])
        return rows[0] if len(rows) == 1 else None

    def ids_in(self, text: str) -> list[str]:
        """The ids in a cell, which may list a team's."""
        if not text.strip() or self.by_id(text):
            return [text] if text.strip() else []
        known = [word for word in _BETWEEN_IDS.split(text) if self.by_id(word)]
        ids = split_ids(text)
        return known if len(known) > max(len(ids) - 1, 1) else ids

    def people(self, text: str) -> list[Person]:
        """The students whose ids are in a cell. With no roster, each id is taken for a student."""
        ids = self.ids_in(text)
        if not self.rows:
            return list({exact_id(each): Person(each) for each in ids}.values())
        return list(dict.fromkeys(row.person for row in map(self.by_id, ids) if row))

    def group(self, name: str, member: RosterRow | None = None) -> list[Person]:
        """The students of the one group that an LMS would call `name` in a file's name, and that has `member`."""
        rows = self._by_team.get(squashed(name), [])
        teams = {row.person.team for row in rows if member is None or row is member}
        if len(teams) > 1:  # "Team 1.1" and "Team 11"
            teams = {team for team in teams if team.replace("_", " ") == name.replace("_", " ")}
        return [row.person for row in rows if row.person.team in teams] if len(teams) == 1 else []

    def by_name(self, name: str) -> Sequence[RosterRow]:
        keys = frozenset(key for key in _name_keys(name) if key in self._by_name)
        if keys not in self._namesakes:
            found = {row.person.id: row for key in sorted(keys) for row in self._by_name[key]}
            self._namesakes[keys] = sorted(found.values(), key=lambda row: row.line)
        return self._namesakes[keys]

    @staticmethod
    def is_called(row: RosterRow, name: str) -> bool:
        """Whether `by_name` would give this row."""
        return not _name_keys(name).isdisjoint(_name_keys(row.person.name))

    def by_key(self, lms: str, key: str, name: str) -> RosterRow | None:
        """The student whom an LMS means by a key, where the name that came with it does not speak against them."""
        if lms != self.lms or not self._by_key:
            return self.by_id(key) if key and lms in PLATFORMS and PLATFORMS[lms].key_is_username else None
        row = self._by_key.get(exact_id(key))
        if row is None or not row.archive_names or not name:
            return row
        # Older team folders put "<team>-" before the member's name.
        spellings = [name, *(name[place + 1 :] for place, letter in enumerate(name) if letter == "-")]
        return row if any(same_name(spelling, own) for spelling in spellings for own in row.archive_names) else None

    def people_by_key(self, lms: str) -> dict[str, Person]:
        """The students by that LMS's keys, as far as the roster has those."""
        if lms != self.lms and PLATFORMS[lms].key_is_username:
            return {key: rows[0].person for key, rows in (self._by_login | self._by_exact_id).items()}
        return {key: row.person for key, row in self._by_key.items()} if lms == self.lms else {}

    def holds_all_keys(self, lms: str, any_found: bool) -> bool:
        """Whether a key that is not found here shows that its owner is not on the roster."""
        return lms == self.lms and bool(self._by_key) and (any_found or PLATFORMS[lms].key_is_lasting)


def _logins(row: RosterRow) -> list[str]:
    logins = [exact_id(row.person.username), exact_id(row.person.email)]
    return logins + [login.partition("@")[0] for login in logins]


def _name_keys(name: str) -> set[str]:
    return (name_forms(name) | {" ".join(sorted(name_words(name)))}) - {""}
