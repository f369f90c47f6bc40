import pytest

from grader.lms.lti.platform_file import PlatformFile, parse_platforms
from grader.lms.lti.vocabulary import LtiError

FILE = """format: 1
platforms:
  - issuer: https://lms.example.edu
    client_id: 0123
    deployment_ids: [1:30, "1:abc"]
    courses: 1e3      # context ids that may launch
    auth_url: https://lms.example.edu/auth
    token_url: https://lms.example.edu/token
    jwks_url: https://lms.example.edu/jwks
"""
KEY = "https://lms.example.edu", "0123"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_ids_stay_as_they_were_typed(encoding, newline):
    platform = parse_platforms(FILE.replace("\n", newline).encode(encoding))[KEY]
    assert (platform.deployment_ids, platform.courses) == (("1:30", "1:abc"), ("1e3",))


@pytest.mark.parametrize("content", [b"", b"# nothing yet", b"format: 1\nplatforms:\n", b"platforms: []"])
def test_a_file_may_list_nothing(content):
    assert parse_platforms(content) == {}


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("format: 1", "format: 2", "line 1: this grader reads only format 1"),
        ("courses:", "course:", "line 6: 'course' is not a key here. Did you mean 'courses'"),
        ("    client_id: 0123\n", "", "line 3: this platform has no 'client_id'"),
        ("0123", "", "line 3: 'client_id' is empty"),
        ("0123", "[1, 2]", "line 4: expected one value"),
        ("https://lms.example.edu/jwks", "http://lms.example.edu/jwks", "line 3: 'jwks_url' is .* https://"),
        ("    auth_url", "\tauth_url", "line 7: this is not YAML"),
        ("    auth_url", "    issuer: x\n    auth_url", "line 7: 'issuer' is given twice"),
        ("platforms:\n", FILE[10:], "line 10: this issuer and client id are listed twice"),
        (FILE, "some words", "line 1: expected keys"),
        (FILE, "[" * 1000, "not YAML"),
    ],
    ids=lambda text: text[:20],
)
def test_a_fault_is_given_with_its_line(old, new, fault):
    with pytest.raises(LtiError, match=fault):
        parse_platforms(FILE.replace(old, new).encode())


def test_an_edit_made_by_hand_is_never_lost(tmp_path):
    path, file = tmp_path / "lti.yaml", PlatformFile(tmp_path)
    path.write_text(FILE, "utf-8")
    platform = file.find(*KEY)
    path.write_text(FILE.replace("1e3", "[by hand]"), "utf-8")
    file.allow(KEY, "007", "yes")
    file.add(platform)
    again = PlatformFile(tmp_path).find(*KEY)
    assert (again.deployment_ids, set(again.courses)) == (("1:30", "1:abc", "007"), {"1e3", "by hand", "yes"})
    path.write_text("platforms: [half done", "utf-8")
    with pytest.raises(LtiError, match="mend the file first"):
        file.remove(KEY)
    assert path.read_text("utf-8") == "platforms: [half done" and file.find(*KEY) == again
