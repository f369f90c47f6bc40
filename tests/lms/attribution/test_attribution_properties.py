"""What holds for any heap of files."""

import random

import pytest

from grader.lms import Claim, Upload, attribute
from tests.lms.sample_class import EVERY_ARCHIVE, EVERY_ROSTER, IDS, NAMES, archive, author, marked_files, roster

LOOSE = ["hw2.csv", "HW2.xlsx", "a/hw2.csv", "Sam Sample.csv", "0012345.csv", "4102.csv", "_.csv", "a.zip/b.csv"]
LOOSE += ["red_4102_88100_a.csv", "Team A_7301_assignsubmission_file/a.csv"]
TYPED_IDS = [*IDS, "", "", " ", "12345", "4102", "7303", "zexample", "999", "0999", "#", "hw2", "=1+1"]
TEAMS = [f"{IDS[0]}, {IDS[1]}", f"{IDS[1]} & {IDS[2]}", f"{IDS[3]}; 999"]
TYPED_NAMES = [*NAMES.values(), "", "", "", "Kim Invented", "?", "Sam"]
MEMBERS = [[each.file for each in archive(name)] for _, name in EVERY_ARCHIVE]


def random_heap(rng):
    pool = [*rng.choice(MEMBERS), *LOOSE, *(rng.choice(MEMBERS) if rng.random() < 0.3 else ())]
    uploads = []
    for file in dict.fromkeys(rng.sample(pool, rng.randint(1, 12))):
        count = rng.choice([0, 1, 1, 1, 1, 2, 3])
        claims = tuple(Claim(rng.choice([*TYPED_IDS, *TEAMS]), rng.choice(TYPED_NAMES)) for _ in range(count))
        uploads.append(Upload(file, claims, "" if claims else "This is no table."))
    owners = {
        each.file: rng.choice([*IDS, TEAMS[0], "ignore", "999", "4102"]) for each in uploads if rng.random() < 0.1
    }
    return uploads, owners


@pytest.mark.parametrize("roster_name", [None, *(name for _, name in EVERY_ROSTER)])
def test_nothing_is_lost_or_marked_twice_and_order_does_not_matter(roster_name):
    class_list = roster_name and roster(roster_name)
    for seed in range(150):
        rng = random.Random(seed)
        uploads, owners = random_heap(rng)
        found = attribute(uploads, class_list, owners)
        teams = {frozenset((each.person.id, *each.teammates)): each.parts for each in found.handins}
        parts = [part for own in teams.values() for part in own]
        ids = [each.person.id for each in found.handins]
        assert len(set(parts)) == len(parts), seed
        assert len(set(ids)) == len(ids), seed
        assert all(ids), seed
        assert {person.id for person in found.not_submitted}.isdisjoint(ids), seed
        elsewhere = {*found.skipped, *(item.file for item in found.review)}
        elsewhere.update(file for each in found.handins for file in each.superseded)
        for index, each in enumerate(uploads):
            whole = each.claims and all((index, place) in parts for place in range(len(each.claims)))
            assert whole or each.file in elsewhere, (seed, each)
        for file in found.skipped:
            assert owners.get(file) == "ignore" or file.endswith((".txt", "index.html")) or "4199" in file, seed
        backwards = marked_files(uploads[::-1], attribute(uploads[::-1], class_list, owners))
        assert sorted(map(sorted, backwards.values())) == sorted(map(sorted, marked_files(uploads, found).values())), (
            seed
        )


@pytest.mark.parametrize(("lms", "roster_name"), EVERY_ROSTER)
def test_whatever_one_student_types_no_mark_silently_reaches_another(lms, roster_name):
    class_list = roster(roster_name)
    members = next(name for each, name in EVERY_ARCHIVE if each == lms)
    for student in IDS:
        for typed in TYPED_IDS:
            uploads = archive(members, {student: typed})
            for owner, files in marked_files(uploads, attribute(uploads, class_list)).items():
                assert {*map(author, files)} == {owner}, (student, typed)
