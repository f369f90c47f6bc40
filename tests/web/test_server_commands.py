"""`serve`, `links`, `backup` and `check --link`."""

import csv
import io
import json
import logging
import re
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import HTTPCookieProcessor, build_opener

import pytest

from grader.cli import run
from grader.web import serving as waitress_setup
from tests.courses import ADA, BO, CY, ROOT, as_csv, bracket, new_course, serving, write_assignment


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = new_course(tmp_path_factory.mktemp("commands") / "course")
    write_assignment(folder, checks=1)
    write_assignment(folder, "unit 2/b", "[heated-bar]", file="hw2.yaml", self_check="full")
    with serving(folder) as server:
        yield server


def output(capsys, *arguments, status=0):
    assert run(list(map(str, arguments))) == status
    return capsys.readouterr()


def test_links_stay_the_same_until_one_is_renewed(folder, capsys):
    first = json.loads(output(capsys, "links", folder, "--json").out)
    assert [list(each) for each in first] == [["id", "name", "role", "token", "link"]] * 5
    assert [each["role"] for each in first] == ["instructor"] + ["student"] * 4
    assert json.loads(output(capsys, "links", folder, "--json").out) == first
    renewed = json.loads(output(capsys, "links", folder, "--json", "--renew", BO).out)
    assert [new["id"] for old, new in zip(first, renewed, strict=True) if old != new] == [BO]
    assert "Nobody" in output(capsys, "links", folder, "--renew", "77", status=2).err


def test_links_for_a_mail_merge_stay_text(folder, capsys):
    (folder / "roster.csv").write_text("id,name,email\n7,=1+1,a@example.edu\n", "utf-8")
    *_, row = csv.DictReader(io.StringIO(output(capsys, "links", folder, "--url", "https://fem.example.edu/").out))
    assert (row["name"], row["email"]) == ("'=1+1", "a@example.edu")
    assert row["link"] == f"https://fem.example.edu/link/{row['token']}"


@pytest.mark.parametrize("command", ["links", "backup"])
def test_a_mistyped_folder_is_left_alone(tmp_path, capsys, command):
    assert "has no" in output(capsys, command, tmp_path, status=2).err and not list(tmp_path.iterdir())


def test_a_port_in_use_gets_a_message(server, folder):
    command = [sys.executable, "-m", "grader", "serve", str(folder), "--port", str(urlsplit(server.url).port)]
    ended = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert ended.returncode == 2 and "--port" in ended.stderr


def test_with_no_folder_it_serves_an_example_and_throws_it_away(tmp_path, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    command = [sys.executable, "-m", "grader", "serve", "--port", "0"]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as process:
        try:
            link = next(line for line in process.stdout if "student's link" in line).split()[-1]
            with build_opener(HTTPCookieProcessor()).open(link, timeout=120) as page:
                assert page.url.endswith("/assignments") and b"Homework 2" in page.read()
            assert list(tmp_path.glob("*/course.db"))
        finally:
            process.terminate()
    assert sys.platform == "win32" or not list(tmp_path.glob("*/course.db"))


def test_it_serves_under_a_path_of_the_public_address(folder):
    with serving(folder, "--url", "http://fem.example.edu/statics") as server:
        token = server.links[ADA].token
        assert server.links[ADA].link == f"http://fem.example.edu/statics/link/{token}"
        with build_opener(HTTPCookieProcessor()).open(f"{server.url}/statics/link/{token}", timeout=120) as page:
            addresses = re.findall(r'(?:href|src|action)="(/[^"]*)', page.read().decode())
    assert addresses and all(address.startswith("/statics/") for address in addresses)


def test_check_with_a_link_finds_the_assignment_and_counts_the_check(server, tmp_path, capsys):
    file, link = tmp_path / "mine.csv", server.links[ADA].link
    file.write_bytes(as_csv(bracket(F1="16")))
    said = output(capsys, "check", file, "--link", link, status=1).out
    assert "sign" in said and "Checks left: bracket 0, two-bar-sideways 1." in said
    assert json.loads(output(capsys, "check", file, "--link", link, "--json", status=1).out)["id"] == ADA
    file.write_bytes(as_csv(bracket()))
    assert "no checks left" in output(capsys, "check", file, "--link", link, status=2).err


def test_check_with_a_link_shows_the_key_where_the_level_does(server, tmp_path, capsys):
    (tmp_path / "mine.csv").write_text("problem,question,answer\nheated-bar,u2,5\n", "utf-8")
    assert "Key:" in output(capsys, "check", tmp_path / "mine.csv", "--link", server.links[BO].link, status=1).out


def test_a_bad_link_gets_a_message_that_does_not_repeat_it(server, tmp_path, capsys):
    (tmp_path / "mine.csv").write_bytes(as_csv(bracket()))
    for link in (server.links[CY].link[:-1], server.links[CY].token, server.url):
        said = output(capsys, "check", tmp_path / "mine.csv", "--link", link, status=2).err
        assert "link" in said and server.links[CY].token[:20] not in said


def test_no_token_reaches_the_log(course, capsys, monkeypatch):
    monkeypatch.setattr(logging.root, "handlers", [])
    waitress_setup.start_log()
    logging.getLogger("waitress").error("Exception while serving %s", course.links()[0].link)
    assert capsys.readouterr().err.endswith("/link/[token]\n")


def test_the_other_commands_never_load_the_server(folder):
    script = (
        "import sys; from grader.cli import run; run(sys.argv[1:]);"
        "sys.exit(bool({'flask', 'waitress', 'grader.web', 'grader.course'} & set(sys.modules)))"
    )
    arguments = ["grade", folder / "hw1.yaml", folder / "submissions", "--out", folder / "reports"]
    subprocess.run([sys.executable, "-c", script, *arguments], cwd=ROOT, check=True, capture_output=True)
    assert Path(folder, "reports", "results.json").is_file()
