"""Whose file is whose, where no LMS named the files."""

import pytest

from grader.lms import Claim, Upload, attribute
from tests.lms.sample_class import PAT, SAM_1, SAM_2, SHILI, ZOE, archive, marked_files, roster, unreadable, upload


def placed(uploads, class_list=None, **options):
    found = attribute(uploads, class_list, **options)
    return marked_files(uploads, found), [item.file for item in found.review]


@pytest.mark.parametrize(
    "file",
    [
        upload("a.csv", "12345"),
        upload("a.csv", "PAT_PLACEHOLDER"),
        upload("a.csv", PAT, "Patty Placeholder"),
        upload("a.csv", PAT, "P. P."),
        upload("a.csv", "", "placeholder, pat"),
        upload("0012345.csv"),
        upload("hw2_0012345_final.csv"),
        upload("Pat Placeholder/answers.csv"),
    ],
)
def test_ways_to_say_who_one_is(file):
    assert placed([file], roster()) == ({PAT: [file.file]}, [])


def test_without_a_roster_the_id_is_the_one_inside_or_the_stem():
    uploads = [upload("a.csv", "007"), upload("pat.xlsx"), upload("one/hw.csv"), upload("two/hw.csv")]
    found = attribute(uploads, None)
    assert {each.person.id: each.variant_id for each in found.handins} == {
        "007": "007",
        "pat": "",
        "one/hw": "",
        "two/hw": "",
    }


def test_one_students_files_are_merged():
    uploads = [upload("a.csv", PAT, "Pat Placeholder"), upload("b.xlsx", "12345", "Pat"), upload("c.csv", PAT)]
    assert placed(uploads) == placed(uploads, roster()) == ({PAT: ["a.csv", "b.xlsx", "c.csv"]}, [])


def test_ids_that_differ_in_leading_zeros_are_one_student_only_if_the_names_say_so():
    apart = {"007": ["a.csv"], "7": ["b.csv"]}
    assert placed([upload("a.csv", "007", "Pat Placeholder"), upload("b.csv", "7", "Sam Sample")]) == (apart, [])
    assert placed([upload("a.csv", "007"), upload("b.csv", "7")]) == (apart, ["b.csv"])


def test_one_id_under_two_names():
    uploads = [upload("a.csv", PAT, "Pat Placeholder"), upload("b.csv", PAT, "Kim Invented")]
    assert placed(uploads) == ({}, ["a.csv", "b.csv"])
    assert placed(uploads, roster()) == ({PAT: ["a.csv"]}, ["b.csv"])


@pytest.mark.parametrize(
    "file", [upload("a.csv", PAT, "Zoe Example"), upload("a.csv", "", "Sam Sample"), upload("sam sample.csv")]
)
def test_a_file_that_fits_two_students_is_marked_for_neither(file):
    assert placed([file], roster()) == ({}, [file.file])
    assert placed([file], roster(), owners={file.file: SAM_2}) == ({SAM_2: [file.file]}, [])


@pytest.mark.parametrize("file", [upload("a.csv", PAT, "Kim Invented"), upload("a.csv", PAT, "Zoe E.")])
def test_a_strange_name_beside_a_known_id_goes_to_review(file):
    """The id may be a slip of one digit."""
    assert placed([file], roster()) == ({PAT: ["a.csv"]}, ["a.csv"])


def test_a_file_named_for_another_student_gives_way():
    copied = upload("zexample.csv", PAT)
    assert placed([copied, upload("b.csv", PAT)], roster()) == ({PAT: ["b.csv"]}, [copied.file])
    assert [person.id for person in attribute([copied], roster()).not_submitted] == [SAM_1, SAM_2, SHILI]


def test_an_unknown_id_is_marked_and_reviewed_with_the_likely_student():
    found = attribute([upload("a.csv", "0012346", "Pat Placeholder")], roster())
    assert [each.person.id for each in found.handins] == ["0012346"]
    assert PAT in found.review[0].message


def test_a_login_in_place_of_the_number_decides_no_variant():
    assert attribute([upload("a.csv", "pat_placeholder")], roster()).handins[0].variant_id == ""


def test_one_file_with_many_students():
    form = Upload("form.csv", (Claim(ZOE, ""), Claim("", "Sam Sample"), Claim("", "Pat Placeholder")))
    found = attribute([form], roster())
    assert {each.person.id: each.parts for each in found.handins} == {ZOE: ((0, 0),), PAT: ((0, 2),)}
    (item,) = found.review
    assert "overrides" not in item.message  # an owner is the whole file's
    assert "Sam Sample" in item.message


def test_an_unreadable_file_names_its_student():
    found = attribute([unreadable("Pat Placeholder.pdf")], roster())
    assert (found.review[0].student, len(found.not_submitted)) == (PAT, 4)


def test_a_file_sent_apart_from_the_archive_is_merged_and_pointed_out():
    uploads = [*archive("canvas_zip_members.txt"), upload("by email.csv", PAT)]
    files, review = placed(uploads, roster())
    assert (files[PAT], review) == ([uploads[1].file, "by email.csv"], ["by email.csv"])


def test_an_owner_may_be_given_for_a_folder():
    uploads = [upload("x/a.csv"), upload("x/b.csv"), upload("y/a.csv")]
    found = attribute(uploads, roster(), {"x": PAT, "y/a.csv": "Ignore"})
    assert (marked_files(uploads, found), tuple(found.skipped)) == ({PAT: ["x/a.csv", "x/b.csv"]}, ("y/a.csv",))
