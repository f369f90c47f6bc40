"""Whose file is whose, where an LMS named the files."""

import pytest

from grader.lms import Claim, Upload, attribute, read_roster
from tests.lms.sample_class import (
    ARCHIVES,
    DUE,
    EVERY_ARCHIVE,
    EVERY_ROSTER,
    IDS,
    NAMES,
    PAT,
    ROSTERS,
    SAM_1,
    SAM_2,
    SHILI,
    ZOE,
    archive,
    author,
    edited,
    marked_files,
    roster,
    unreadable,
    upload,
    written,
)

NO_IDS = dict.fromkeys(IDS, "")
every_lms = pytest.mark.parametrize("lms", ROSTERS)


def own_roster(lms):
    return roster(ROSTERS[lms][0])


def authors(uploads, found):
    return {student: {*map(author, files)} for student, files in marked_files(uploads, found).items()}


def handin(found, student):
    return next(each for each in found.handins if each.person.id == student)


@pytest.mark.parametrize(("lms", "members"), EVERY_ARCHIVE)
@pytest.mark.parametrize("roster_name", [None, *(name for _, name in EVERY_ROSTER)])
def test_any_archive_with_any_roster_or_none(lms, members, roster_name):
    for folder in ("", "week 3/download.zip/"):
        uploads = archive(members, folder=folder)
        found = attribute(uploads, roster_name and roster(roster_name))
        assert authors(uploads, found) == {student: {student} for student in IDS}
        assert [each.variant_id for each in found.handins] == sorted(IDS)
        assert (found.review, found.not_submitted) == ((), ())
        assert tuple(found.skipped) == tuple(each.file for each in uploads if not author(each.file))


@pytest.mark.parametrize(("lms", "members"), [pair for pair in EVERY_ARCHIVE if pair[0] != "brightspace"])
def test_a_shared_key_tells_namesakes_apart_with_no_id_inside(lms, members):
    uploads = archive(members, NO_IDS)
    found = attribute(uploads, own_roster(lms))
    assert authors(uploads, found) == {student: {student} for student in IDS}
    assert [each.variant_id for each in found.handins] == sorted(IDS)
    assert not found.review


@pytest.mark.parametrize("typed", [NO_IDS, {SAM_1: SAM_2}])
@pytest.mark.parametrize(
    ("lms", "name"), [("brightspace", ROSTERS["brightspace"][0]), ("moodle", ROSTERS["moodle"][1])]
)
def test_namesakes_whom_no_id_tells_apart_are_never_guessed(lms, name, typed):
    uploads = archive(ARCHIVES[lms][0], typed)
    found = attribute(uploads, roster(name))
    assert authors(uploads, found) == {student: {student} for student in (ZOE, PAT, SHILI)}
    assert {item.file for item in found.review} == {each.file for each in uploads if "Sam Sample" in each.file}
    assert all(item.kind == "identity" and "Sam Sample" in item.message for item in found.review)
    assert not found.not_submitted


def test_the_instructors_word_on_one_attempt_settles_that_namesake_only():
    uploads = archive("brightspace_zip_members.txt", NO_IDS)
    found = attribute(uploads, own_roster("brightspace"), {uploads[2].file: SAM_1})
    assert marked_files(uploads, found)[SAM_1] == [uploads[3].file]
    assert [item.file for item in found.review] == [uploads[4].file]


@every_lms
@pytest.mark.parametrize("typed", [ZOE, "9999999"])
def test_the_archive_beats_the_id_inside_and_the_file_goes_to_review(lms, typed):
    uploads = archive(ARCHIVES[lms][0], {PAT: typed})
    found = attribute(uploads, own_roster(lms))
    assert authors(uploads, found) == {student: {student} for student in IDS}
    (item,) = found.review
    assert (author(item.file), item.kind, item.student) == (PAT, "identity", PAT)
    assert typed in item.message
    assert handin(found, PAT).variant_id == ""
    confirmed = attribute(uploads, own_roster(lms), {item.file: PAT})
    assert (confirmed.review, handin(confirmed, PAT).variant_id) == ((), PAT)


@every_lms
def test_without_a_roster_a_copied_id_merges_nobody(lms):
    uploads = archive(ARCHIVES[lms][0], {PAT: ZOE})
    found = attribute(uploads, None)
    assert sorted(map(sorted, authors(uploads, found).values())) == [[student] for student in sorted(IDS)]
    assert {author(item.file) for item in found.review} == {PAT, ZOE}


@every_lms
def test_an_lms_key_never_decides_the_variant(lms):
    assert {each.variant_id for each in attribute(archive(ARCHIVES[lms][0], NO_IDS), None).handins} == {""}


@pytest.mark.parametrize(
    ("typed", "variant_id"),
    [("12345", PAT), (" #0012345 ", PAT), ("12345.0", PAT), ("pat_placeholder", ""), ("4102", "")],
)
def test_a_login_inside_is_the_students_own_but_gave_them_other_numbers(typed, variant_id):
    found = attribute(archive("canvas_zip_members.txt", {PAT: typed}), roster())
    assert (found.review, handin(found, PAT).variant_id) == ((), variant_id)


def test_where_the_roster_has_no_numbers_the_id_inside_decides_the_variant(tmp_path):
    class_list = read_roster(edited(tmp_path, "canvas_gradebook.csv", (PAT, "")))
    assert handin(attribute(archive("canvas_zip_members.txt"), class_list), "pat_placeholder").variant_id == PAT


@pytest.mark.parametrize("lms", ["blackboard", "brightspace"])
def test_the_latest_attempt_counts(lms):
    uploads = archive(ARCHIVES[lms][0])[::-1]
    latest, earlier = (each.file for each in uploads if author(each.file) == SAM_1 and each.claims)
    found = attribute(uploads, own_roster(lms))
    assert marked_files(uploads, found)[SAM_1] == [latest]
    assert earlier in handin(found, SAM_1).superseded
    assert marked_files(uploads, attribute(uploads, own_roster(lms), {latest: "ignore"}))[SAM_1] == [earlier]


@pytest.mark.parametrize("ending", [".txt", "_scan.pdf"])
def test_a_latest_attempt_with_no_answers_is_for_the_instructor_to_decide(ending):
    last = unreadable(f"HW 2_zexample_attempt_2026-03-13-10-00-00{ending}")
    uploads = [*archive("blackboard_zip_members.txt"), last]
    found = attribute(uploads, own_roster("blackboard"))
    assert ZOE not in marked_files(uploads, found)
    assert [(item.file, item.student) for item in found.review] == [(uploads[1].file, ZOE), (last.file, ZOE)]
    assert not found.not_submitted
    assert ZOE in marked_files(uploads, attribute(uploads, own_roster("blackboard"), {last.file: "ignore"}))


def test_attempts_that_cannot_be_ordered_go_to_review():
    uploads = [upload(f"61002-52002 - Pat Placeholder - 03-0{day}-2026 1200/hw2.csv", PAT) for day in (4, 5)]
    found = attribute(uploads, own_roster("brightspace"))
    assert (found.handins, len(found.review)) == ((), 2)


def test_several_files_are_merged_and_an_unreadable_one_is_reported():
    uploads = [
        upload("placeholderpat_4102_88007_one.csv"),
        upload("placeholderpat_4102_88008_more.zip/samplesam_4103_88005_two.csv"),
        unreadable("placeholderpat_4102_88009_scan.pdf"),
    ]
    found = attribute(uploads, roster())
    assert marked_files(uploads, found) == {PAT: [uploads[0].file, uploads[1].file]}
    assert [(item.file, item.student) for item in found.review] == [(uploads[2].file, PAT)]
    assert [person.id for person in found.not_submitted] == [ZOE, SAM_1, SAM_2, SHILI]


def test_a_student_cannot_hand_in_for_another():
    both = Upload("placeholderpat_4102_88007_hw2.csv", (Claim(ZOE, ""), Claim(PAT, "")))
    found = attribute([both], roster())
    assert [(each.person.id, each.parts) for each in found.handins] == [(PAT, ((0, 1),))]
    assert ZOE in found.review[0].message


@pytest.mark.parametrize(
    ("lms", "file"),
    [
        ("canvas", "samplesam_4150_88020_hw2.csv"),
        ("moodle", "Sam Sample_7350_assignsubmission_file/hw2.csv"),
        ("blackboard", "HW 2_new_ssample1_attempt_2026-03-13-10-00-00_hw2.csv"),
        ("brightspace", "61050-52002 - Sam Sample - Mar 13, 2026 1000 PM/hw2.csv"),
    ],
)
def test_someone_who_is_not_on_the_roster_takes_no_namesakes_place(lms, file):
    uploads = [*archive(ARCHIVES[lms][0]), upload(file)]
    found = attribute(uploads, own_roster(lms))
    assert all(authors(uploads, found)[student] == {student} for student in IDS)
    assert [item.file for item in found.review] == [file]


@pytest.mark.parametrize(
    ("lms", "minutes"), [("canvas", None), ("moodle", 125), ("blackboard", 125), ("brightspace", 125)]
)
def test_lateness(lms, minutes):
    found = attribute(archive(ARCHIVES[lms][0]), own_roster(lms), due=DUE)
    assert [(each.person.id, each.late_minutes) for each in found.handins if each.late] == [(PAT, minutes)]


def test_the_deadlines_own_minute_is_in_time():
    uploads = [upload("HW 2_zexample_attempt_2026-03-13-23-59-59_hw2.csv")]
    assert not attribute(uploads, None, due=DUE).handins[0].late


def test_a_moodle_extension_is_not_lateness(tmp_path):
    path = edited(tmp_path, "moodle_grading_worksheet.csv", ("2 hours 5 mins late", "Extension granted until: Monday"))
    assert not any(each.late for each in attribute(archive(ARCHIVES["moodle"][0]), read_roster(path), due=DUE).handins)


def test_a_moodle_teams_number_is_no_participants():
    uploads = [upload("Team Truss_7301_assignsubmission_file/hw2.csv", PAT)]
    found = attribute(uploads, own_roster("moodle"))
    assert list(marked_files(uploads, found)) == [PAT]
    assert found.review[0].kind == "identity"


def test_another_assignments_worksheet_misplaces_nobody(tmp_path):
    swapped = edited(tmp_path, "moodle_grading_worksheet.csv", ("7301", "73xx"), ("7302", "7301"), ("73xx", "7302"))
    uploads = archive(ARCHIVES["moodle"][0])
    found = attribute(uploads, read_roster(swapped))
    assert all(authors(uploads, found).get(student, {student}) == {student} for student in IDS)


def test_anonymous_canvas_files_go_by_the_id_inside():
    uploads = [upload("LATE_anon_Ab3xZ_88007_hw2.csv", PAT), upload("anon_q9Qq2_88008_hw2.csv")]
    found = attribute(uploads, roster())
    assert handin(found, PAT).late
    assert [item.file for item in found.review] == [uploads[1].file]


def test_underscores_in_blackboards_title_and_usernames(tmp_path):
    class_list = read_roster(written(tmp_path, "username,id\nplaceholder,1\npat_placeholder,2\nb_placeholder,3\n"))
    uploads = [
        upload(f"HW_2_b_{user}_attempt_2026-03-13-10-00-00_hw2.csv") for user in ("placeholder", "pat_placeholder")
    ]
    assert marked_files(uploads, attribute(uploads, class_list)) == {"1": [uploads[0].file], "2": [uploads[1].file]}


@pytest.mark.parametrize(
    "pattern",
    ["engr_101_2026_{}.csv", "hw_{}_20260313_final.csv", "hw_2_4101_{}_a.csv", "s{0}_2_{0}_a.csv", "s{0}_{0}_2_a.csv"],
)
@pytest.mark.parametrize("roster_name", [None, "canvas_gradebook.csv"])
def test_names_that_people_choose_are_not_taken_for_canvas_names(pattern, roster_name):
    uploads = [upload(pattern.format(9000 + n), student, NAMES[student]) for n, student in enumerate(IDS)]
    found = attribute(uploads, roster_name and roster(roster_name))
    assert marked_files(uploads, found) == {student: [each.file] for student, each in zip(IDS, uploads, strict=True)}
    assert not found.review


def test_a_students_file_name_cannot_pass_for_another_lms():
    uploads = [upload("samplesam_4103_88005_HW_zexample_attempt_2026-03-13-10-00-00_hw2.csv")]
    assert list(marked_files(uploads, attribute(uploads, roster()))) == [SAM_1]


@every_lms
def test_one_student_naming_a_classmate_does_not_give_them_the_mark(lms):
    uploads = [each for each in archive(ARCHIVES[lms][0], {PAT: f"{ZOE} & {PAT}"}) if author(each.file) != ZOE]
    found = attribute(uploads, own_roster(lms))
    assert authors(uploads, found) == {student: {student} for student in IDS if student != ZOE}
    (item,) = found.review
    assert f"also names {NAMES[ZOE]} ({ZOE})" in item.message
    assert (found.not_submitted, handin(found, PAT).variant_id) == ((), "")


def test_a_key_that_the_worksheet_gives_another_points_at_the_namesake():
    found = attribute(
        [*archive(ARCHIVES["moodle"][0])[2:], upload(f"{NAMES[PAT]}_7301_assignsubmission_file/a.csv")],
        own_roster("moodle"),
    )
    (item,) = found.review
    assert PAT in item.message
    assert "another assignment" in item.message


@pytest.mark.parametrize("roster_name", [None, "moodle_gradebook.csv"])
def test_a_new_canvas_sites_small_numbers_keep_submitters_apart(roster_name):
    names = ("exámplezoë_7_1", "placeholderpat_8_2", "示例学生_9_3")
    uploads = [upload(f"{name}_hw2.csv", typed) for name, typed in zip(names, (ZOE, ZOE, SHILI), strict=True)]
    found = attribute(uploads, roster_name and roster(roster_name))
    assert sorted(marked_files(uploads, found).values()) == [[each.file] for each in uploads]
    assert uploads[1].file in {item.file for item in found.review}
