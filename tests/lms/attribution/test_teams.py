"""Every member of a team gets its mark, its lateness and its feedback, and nobody else does."""

import io
import random
import re
import zipfile
from dataclasses import replace

import pytest

from grader.lms import attribute, feedback_zip, parse_roster
from tests.invented_results import answer, results, student
from tests.lms.sample_class import DUE, PAT, SAM_1, ZOE, marked_files, roster, unreadable, upload

NAMES = ["Ada Alpha", "Bo Beta", "Cy Gamma", "Di Delta", "Ed Zeta", "Flo Theta", "Gil Iota", "Hal Kappa"]
GROUPS = ["red_4", "blue_5", "Nuts & Bolts", "Team 1.1", "Team 11", "桥梁"]
LMS = ["canvas", "moodle", "blackboard", "brightspace"]


class Course:
    """A new site, on which the numbers of users, participants and groups are small and overlap."""

    def __init__(self, lms, seed):
        rng = random.Random(seed)
        self.lms, self.ids = lms, [f"10{number:02}" for number in range(len(NAMES))]
        self.keys = dict(zip(self.ids, rng.sample(range(1, 12), len(NAMES)), strict=True))
        shuffled = rng.sample(self.ids, len(self.ids))
        self.groups = {name: shuffled[2 * n : 2 * n + 2] for n, name in enumerate(rng.sample(GROUPS, 4))}
        self.numbers = dict(zip(self.groups, rng.sample(range(1, 12), 4), strict=True))
        *self.present, _ = self.groups
        self.late = self.present[0]

    def roster(self, with_groups):
        header = {
            "canvas": "Student,ID,SIS User ID,SIS Login ID",
            "moodle": "Full name,Identifier,ID number,Status,Grade",
            "blackboard": "Name,Username,Student ID,HW 2 [Total Pts: 10 Score] |9",
            "brightspace": "Name,Username,OrgDefinedId,End-of-Line Indicator",
        }[self.lms]
        lines = [header + ",Group" * with_groups]
        for name, own in zip(NAMES, self.ids, strict=True):
            group = next(group for group, members in self.groups.items() if own in members)
            key = {"canvas": "", "moodle": "Participant "}.get(self.lms, "u") + str(self.keys[own])
            status = "Submitted for grading" + " - 2 hours 5 mins late" * (group == self.late)
            lines.append(f"{name},{key},{own},{f'{status},' * (self.lms == 'moodle')}" + f",{group}" * with_groups)
        return parse_roster("\n".join(lines).encode(), "roster.csv")

    def file(self, group):
        late, number, first = group == self.late, self.numbers[group], self.groups[group][0]
        sender = NAMES[self.ids.index(first)]
        squeezed, cleaned = re.sub(r"\W", "", group.lower()), group.replace("_", " ").replace("&", "amp")
        return {
            "canvas": f"{squeezed}{'_LATE' * late}_{self.keys[first]}_{200 + number}_hw2.csv",
            "moodle": f"{cleaned}_{number}_assignsubmission_file/hw2.csv",
            "blackboard": f"HW 2_{group}_attempt_2026-03-{13 + late}-02-04-00_hw2.csv",
            "brightspace": f"{number}-52 - {group} - {sender} - Mar {13 + late}, 2026 204 AM/a.csv",
        }[self.lms]

    def reached_by(self, name):
        """Whom the LMS gives a feedback file of this name."""
        if self.lms == "canvas":
            user = int(next(part for part in name.split("_") if part.isdigit()))
            return next(members for members in self.groups.values() if user in map(self.keys.get, members))
        number = int(name.split("_")[1] if self.lms == "moodle" else name.split("-")[0])
        return next((self.groups[group] for group, own in self.numbers.items() if own == number), [])


def marks_of(uploads, found):
    """Each file earns its place in the list."""
    return results(
        *(
            student(
                answers=[answer(score=each.parts[0][0], max_score=10)],
                person=each.person,
                files=(uploads[each.parts[0][0]].file,),
            )
            for each in found.handins
        )
    )


def feedback(marks, lms, class_list):
    data, warnings = feedback_zip(marks, lms, lambda each: f"{each.score:g} out of {each.comment}".encode(), class_list)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return [(name, archive.read(name).decode()) for name in archive.namelist()], "\n".join(warnings)


@pytest.mark.parametrize("lms", LMS)
@pytest.mark.parametrize("known_from", ["the roster", "the ids inside", "the instructor"])
def test_every_member_and_nobody_else(lms, known_from):
    for seed in range(40):
        course = Course(lms, seed)
        class_list = course.roster(with_groups=known_from == "the roster")
        listed = {course.file(group): ", ".join(course.groups[group]) for group in course.present}
        uploads = [upload(file, ids if known_from == "the ids inside" else "") for file, ids in listed.items()]
        found = attribute(uploads, class_list, listed if known_from == "the instructor" else {}, DUE)
        expected = {own: [course.file(group)] for group in course.present for own in course.groups[group]}
        assert marked_files(uploads, found) == expected, seed
        assert len(found.review) == (len(uploads) if known_from == "the ids inside" else 0), seed
        assert {person.id for person in found.not_submitted} == {*course.ids} - {*expected}, seed
        assert {each.person.id for each in found.handins if each.late} == {*course.groups[course.late]}, seed
        if lms != "blackboard":
            files, warnings = feedback(
                marks_of(uploads, found), lms, class_list if known_from == "the roster" else None
            )
            got = sorted(
                (own, re.search(r"(\d) out of", text)[1]) for name, text in files for own in course.reached_by(name)
            )
            assert got == sorted(
                (own, str(n)) for n, group in enumerate(course.present) for own in course.groups[group]
            )
            assert "Left out" not in warnings


@pytest.mark.parametrize("lms", LMS)
def test_an_id_from_outside_the_group_earns_nothing(lms):
    course = Course(lms, 1)
    *_, absent = course.groups.values()
    uploads = [upload(course.file(group), f"{course.groups[group][0]}, {absent[0]}") for group in course.present]
    found = attribute(uploads, course.roster(with_groups=True))
    assert absent[0] not in marked_files(uploads, found)
    assert [absent[0] in item.message for item in found.review] == [True] * len(uploads)


@pytest.mark.parametrize("with_roster", [False, True])
def test_a_canvas_groups_number_is_not_a_users(with_roster):
    class_list = parse_roster(b"Student,ID,SIS Login ID\nAda,4,a\nBo,5,b\nCy,11,c\nDi,12,d\nEd,13,e\n", "roster.csv")
    uploads = [upload(f"{name}_hw2.csv") for name in ("red_4_11_204", "red_5_12_205", "blue_1_13_206")]
    found = attribute(uploads, class_list if with_roster else None)
    assert [each.person.lms_key for each in found.handins] == ["11", "12", "13"]


def test_canvass_export_of_a_group_set_is_a_roster():
    rows = "name,canvas_user_id,user_id,login_id,sections,group_name\nAda,4,1001,a,A,Blue\nBo,11,1002,b,A,red_4\n"
    class_list = parse_roster(f"{rows}Cy,12,1003,c,A,red_4\n".encode(), "groups.csv")
    uploads = [upload("red_4_11_204_hw2.csv")]
    assert list(marked_files(uploads, attribute(uploads, class_list))) == ["1002", "1003"]


def test_groups_on_the_roster_do_not_share_individual_work():
    class_list = parse_roster(b"id,name,group\n1001,Ada Alpha,Red\n1002,Bo Beta,Red\n", "roster.csv")
    for file in ("Ada Alpha_7_assignsubmission_file/a.csv", "alphaada_4101_88001_a.csv", "a.csv"):
        assert [each.person.id for each in attribute([upload(file, "1001")], class_list).handins] == ["1001"]


def test_moodles_default_group_is_no_team():
    text = "Identifier,Full name,ID number,Status,Group\n" + "".join(
        f"Participant {n},{NAMES[n]},100{n},Submitted,Default group\n" for n in (1, 2)
    )
    found = attribute(
        [upload("Default group_assignsubmission_file/a.csv", "1001")], parse_roster(text.encode(), "a.csv")
    )
    assert ([each.person.id for each in found.handins], len(found.review)) == (["1001"], 1)


def test_an_unreadable_team_file_is_not_nothing_handed_in():
    course = Course("moodle", 1)
    found = attribute([unreadable(course.file(course.late))], course.roster(with_groups=True))
    assert {person.id for person in found.not_submitted} == {*course.ids} - {*course.groups[course.late]}
    assert all(own in found.review[0].message for own in course.groups[course.late])


def test_a_member_with_an_emailed_file_gets_no_feedback_under_a_number_that_is_a_groups():
    course = Course("moodle", 1)
    *_, absent = course.groups.values()
    uploads = [upload(course.file(course.late)), upload("emailed.csv", absent[0])]
    class_list = course.roster(with_groups=True)
    for given in (class_list, None):
        files, warnings = feedback(marks_of(uploads, attribute(uploads, class_list)), "moodle", given)
        assert [course.reached_by(name) for name, _ in files] == [course.groups[course.late]]
        assert absent[0] in warnings


def test_a_comment_to_one_member_does_not_go_to_the_group():
    course = Course("moodle", 1)
    uploads = [upload(course.file(course.late))]
    first, second = marks_of(uploads, attribute(uploads, course.roster(with_groups=True))).students
    ((_, text),), warnings = feedback(results(replace(first, comment="Get well."), second), "moodle", None)
    assert "Get well" not in text
    assert first.id in warnings


@pytest.mark.parametrize("with_roster", [False, True])
def test_a_loose_file_counts_for_each_id_that_has_no_work_of_its_own(with_roster):
    uploads = [
        upload("a.csv", f"{PAT}, {ZOE}, {SAM_1}"),
        upload("b.csv", f"{SAM_1} & {ZOE} & {PAT}"),
        upload("c.csv", PAT),
    ]
    found = attribute(uploads, roster() if with_roster else None)
    assert marked_files(uploads, found) == {PAT: ["c.csv"], ZOE: ["a.csv", "b.csv"], SAM_1: ["a.csv", "b.csv"]}
    assert [PAT in item.message for item in found.review] == [True]


def test_a_student_whom_two_teams_name_gets_neither_mark():
    uploads = [upload("a.csv", f"{PAT}, {ZOE}"), upload("b.csv", f"{SAM_1}, {ZOE}")]
    found = attribute(uploads, roster())
    assert marked_files(uploads, found) == {PAT: ["a.csv"], SAM_1: ["b.csv"]}
    assert ZOE in marked_files(uploads, attribute(uploads, roster(), {"a.csv": f"{PAT}; {ZOE}"}))


def test_where_the_class_works_in_pairs_one_of_each_may_hand_in():
    uploads = [upload("placeholderpat_LATE_4102_88007_hw2.csv", f"{ZOE} and {PAT}")]
    found = attribute(uploads, roster())
    assert [(each.person.id, each.late, each.teammates) for each in found.handins] == [
        (PAT, True, (ZOE,)),
        (ZOE, True, (PAT,)),
    ]
