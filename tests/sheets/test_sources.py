import pickle
import zipfile
from concurrent.futures import ThreadPoolExecutor

import pytest

from grader.errors import GraderError
from grader.sheets import UnreadableFile, file_limits, find_sources
from tests.sheets.invented_files import workbook, zipped

LITTER = ["~$a.xlsx", ".~lock.a.ods#", ".DS_Store", "__MACOSX/._a.csv", "sub/._b.csv", "sub/Thumbs.db"]


def write(folder, files):
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)
    return folder


def contents(*paths, **options):
    """Each file's bytes, or why it was refused."""

    def content(source):
        try:
            return pickle.loads(pickle.dumps(source)).read()
        except UnreadableFile as error:
            return str(error)

    sources = find_sources(paths, **options)
    assert len({source.name for source in sources}) == len(sources)
    return {source.name: content(source) for source in sources}


def in_zip(tmp_path, data):
    return contents(write(tmp_path, {"class.zip": data}) / "class.zip")


def test_a_folder_and_its_zip_give_the_same_files_without_litter(tmp_path):
    files = {"a.csv": b"1", "empty.csv": b"", "scan.pdf": b"2", "sub/b.xlsx": workbook([[1]]), "sub/no ending": b"3"}
    littered = files | dict.fromkeys(LITTER, b"x")
    assert contents(write(tmp_path / "class", littered)) == in_zip(tmp_path, zipped(littered)) == files


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_every_packing_method(tmp_path, method):
    assert in_zip(tmp_path, zipped({"a.csv": b"abc" * 99}, method)) == {"a.csv": b"abc" * 99}


def test_a_students_own_zip_is_opened_but_not_a_workbook_under_another_name(tmp_path):
    book = workbook([[1]])
    files = {"pat.zip": zipped({"hw/a.csv": b"1"}), "sam.zip": book}
    assert in_zip(tmp_path, zipped(files)) == {"pat.zip/hw/a.csv": b"1", "sam.zip": book}


def test_a_numbers_document_that_is_a_folder_is_one_file(tmp_path):
    files = {"pat.numbers/Index.zip": zipped({"a.iwa": b"1"}), "pat.numbers/preview.jpg": b"2", "sam.csv": b"3"}
    for found in (contents(write(tmp_path / "class", files)), in_zip(tmp_path, zipped(files))):
        assert list(found) == ["pat.numbers", "sam.csv"]
        assert "Export To > Excel" in found["pat.numbers"]


def test_member_names_never_become_paths(tmp_path):
    found = in_zip(tmp_path, zipped({"../up.csv": b"1", "/root.csv": b"2", "C:\\dos\\a.csv": b"3"}))
    assert sorted(found.values()) == [b"1", b"2", b"3"]
    assert [path.name for path in tmp_path.rglob("*")] == ["class.zip"]
    assert not (tmp_path.parent / "up.csv").exists()


@pytest.mark.parametrize(("name", "encoding"), [("Müller", "cp850"), ("张三", "gbk"), ("Zoë", "utf-8")])
def test_member_names_in_a_code_page(tmp_path, name, encoding):
    raw = name.encode(encoding)
    data = zipped({"Q" * len(raw) + ".csv": b"1"}).replace(b"Q" * len(raw) + b".csv", raw + b".csv")
    assert in_zip(tmp_path, data) == {f"{name}.csv": b"1"}


def test_files_with_one_name_are_all_kept_and_one_file_is_listed_once(tmp_path):
    write(tmp_path, {"a/hw.csv": b"1", "b/hw.csv": b"2"})
    assert contents(tmp_path / "a", tmp_path / "b", tmp_path / "a/hw.csv") == {"hw.csv": b"1", "b/hw.csv": b"2"}


def test_the_output_folder_can_be_skipped(tmp_path):
    write(tmp_path, {"a.csv": b"1", "out/gradebook.xlsx": b"2"})
    assert contents(tmp_path, skip=[tmp_path / "out"]) == {"a.csv": b"1"}


def test_links_that_loop_or_lead_nowhere(tmp_path):
    try:
        (tmp_path / "loop").symlink_to(tmp_path)
        (tmp_path / "gone.csv").symlink_to(tmp_path / "nowhere")
    except OSError:
        pytest.skip("links cannot be made here")
    assert contents(tmp_path) == {"gone.csv": "This is a broken link or a device, not a file. Replace or remove it."}


def test_a_missing_path_is_the_callers_mistake(tmp_path):
    with pytest.raises(GraderError, match="no such file or folder"):
        find_sources([tmp_path / "nowhere"])


def with_directory_field(data, offset, value):
    place = data.rindex(b"PK\x01\x02") + offset
    return data[:place] + value + data[place + len(value) :]


SMALL = zipped({"a.csv": b"1" * 999})


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (SMALL[:50], "cut short"),
        (zipped({".DS_Store": b"1"}), "no files"),
        (with_directory_field(SMALL, 8, b"\x01"), "password"),
        (with_directory_field(SMALL, 10, b"\x09"), "Unpack it"),
        (with_directory_field(SMALL, 24, (5).to_bytes(4, "little")), "damaged"),
        (with_directory_field(SMALL, 24, (1 << 31).to_bytes(4, "little")), "250 MB plus 100 times"),
        (zipped({"a.zip": zipped({"b.zip": zipped({"c.zip": SMALL})})}), "nested"),
    ],
    ids=lambda value: "" if isinstance(value, bytes) else None,
)
def test_one_bad_zip_does_not_stop_the_rest(tmp_path, data, words):
    bad, good = in_zip(tmp_path, zipped({"pat.zip": data, "sam.csv": b"1"})).values()
    assert (words in bad, good) == (True, b"1")


def test_too_many_members(tmp_path, monkeypatch):
    monkeypatch.setattr(file_limits, "MAX_MEMBERS", 2)
    assert "more than 2 files" in in_zip(tmp_path, zipped(dict.fromkeys("abc", b"1")))["class.zip"]


def test_threads_may_read_one_zip_at_once(tmp_path):
    files = {f"{number:03}.csv": bytes([number]) * 9000 for number in range(200)}
    sources = find_sources([write(tmp_path, {"class.zip": zipped(files)}) / "class.zip"])
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(lambda source: source.read(), sources)) == list(files.values())


def test_a_zip_that_has_changed_is_read_anew(tmp_path):
    assert in_zip(tmp_path, zipped({"a.csv": b"1"})) == {"a.csv": b"1"}
    assert in_zip(tmp_path, zipped({"b.csv": b"22"})) == {"b.csv": b"22"}
