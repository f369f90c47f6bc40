"""What must hold under a rush, on a real server with real worker processes."""

import io
import json
import socket
import sqlite3
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from urllib.parse import urlsplit

import pytest

from grader.cli import run
from grader.course import jobs, quotas
from grader.course.course import Course
from grader.web.app import create_app
from tests.course.troubled_jobs import check_slowly
from tests.courses import ADA, BO, CY, DI, as_csv, bracket, new_course, serving, write_assignment


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = new_course(tmp_path_factory.mktemp("night") / "course")
    write_assignment(folder, checks=3)
    with serving(folder) as server:
        yield server


def wait_until(condition):
    for _ in range(6000):
        if condition():
            return
        time.sleep(0.02)
    pytest.fail("It never happened.")


def stored(path):
    """The answer to F1 of each hand-in, by receipt."""
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("PRAGMA integrity_check").fetchone() == ("ok",)
        rows = database.execute("SELECT receipt, answers FROM hand_ins")
        return {receipt: json.loads(answers)[2][2] for receipt, answers in rows}


def test_no_receipt_is_lost_when_the_server_is_killed_or_backed_up_in_mid_rush(folder, tmp_path):
    receipts = {}

    def hand_in(who):
        with suppress(OSError, HTTPException, ValueError):  # The server dies under it.
            for count in range(250):
                status, taken = server.ask(who, "/hw1/hand-in", bracket(F1=f"{who}.{count}"))
                assert status == 201
                receipts[taken["receipt"]] = f"{who}.{count}"

    with serving(folder) as server, ThreadPoolExecutor(4) as students:
        rush = students.map(hand_in, (ADA, BO, CY, DI))
        wait_until(lambda: len(receipts) >= 20)
        before_backup = dict(receipts)
        assert run(["backup", str(folder), str(tmp_path / "copy.db")]) == 0
        server.process.kill()
        list(rush)
    assert before_backup.items() <= stored(tmp_path / "copy.db").items()
    with serving(folder) as server:
        assert server.ask(ADA, "/hw1/mine")[1]["receipt"]
    assert receipts.items() <= stored(folder / "course.db").items()


def test_a_full_disk_gives_an_error_and_no_receipt_and_the_server_recovers(folder):
    resource = pytest.importorskip("resource")
    if not hasattr(resource, "prlimit"):
        pytest.skip("needs a limit on another process's file sizes")
    with serving(folder) as server:
        first = server.ask(ADA, "/hw1/hand-in", bracket(F1="1"))[1]["receipt"]
        limits = resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (4096, limits[1]))
        # The second is large enough to need a temporary file.
        for sent in (bracket(F1="2"), bracket(F1="2") | {"padding": " " * 900_000}):
            status, refusal = server.ask(ADA, "/hw1/hand-in", sent)
            assert (status, list(refusal)) == (507, ["error"]) and "Nothing was saved" in refusal["error"]
        assert server.ask(ADA, "/hw1/mine")[1]["receipt"] == first
        resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, limits)
        last = server.ask(ADA, "/hw1/hand-in", bracket(F1="3"))[1]["receipt"]
    assert stored(folder / "course.db") == {first: "1", last: "3"}


def test_racing_gains_no_checks(server):
    with ThreadPoolExecutor(20) as racers:
        statuses = racers.map(lambda count: server.ask(ADA, "/hw1/check", bracket(F1=str(count)))[0], range(20))
        assert sorted(statuses) == [200] * 3 + [429] * 17


def test_a_request_that_is_too_large_is_refused_before_it_is_sent(server):
    address = urlsplit(server.url)
    with socket.create_connection((address.hostname, address.port), timeout=60) as connection:
        connection.sendall(b"POST /api/assignments/hw1/hand-in HTTP/1.1\r\nContent-Length: 900000000\r\n\r\n")
        assert connection.recv(1000).startswith(b"HTTP/1.1 413")


def test_the_refusal_also_reaches_a_client_that_sends_it_all(server):
    status, refusal = server.ask(BO, "/hw1/hand-in", {"answers": " " * quotas.REQUEST_BYTES})
    assert status == 413 and "25 MB" in refusal["error"]


def test_only_an_instructor_may_send_more(server):
    def status(who):
        with closing(HTTPConnection(urlsplit(server.url).netloc, timeout=60)) as connection:
            connection.request("GET", urlsplit(server.links[who].link).path)
            with connection.getresponse() as response:
                cookie = response.headers.get_all("Set-Cookie")[-1].partition(";")[0]
                response.read()
            connection.request("GET", "/healthz", bytes(quotas.REQUEST_BYTES), {"Cookie": cookie})
            return connection.getresponse().status

    assert (status("instructor"), status(BO)) == (200, 413)


def test_slow_files_hold_up_nobody_else(folder, tmp_path, monkeypatch):
    monkeypatch.setattr(jobs, "check", check_slowly)
    monkeypatch.setattr(quotas, "JOB_SECONDS", 600)
    with closing(Course(folder)) as course, ThreadPoolExecutor(3) as threads:
        course.folder.refresh()
        app, tokens, flag = create_app(course), {each.id: each.token for each in course.links()}, tmp_path / "reading"

        def send(who, route, name, data):
            options = {
                "headers": {"Authorization": f"Bearer {tokens[who]}"},
                "data": {"file": (io.BytesIO(data), name)},
            }
            return app.test_client().post(f"/api/assignments/hw1/{route}", **options).status_code

        slow = threads.submit(send, ADA, "check", "slow", str(flag).encode())
        wait_until(flag.exists)
        more = [threads.submit(send, ADA, "check", "a.csv", as_csv(bracket())) for _ in range(2)]
        try:
            assert [send(BO, route, "a.csv", as_csv(bracket())) for route in ("check", "hand-in")] == [200, 201]
            assert not any(each.done() for each in (slow, *more))
        finally:
            flag.unlink()
        assert [each.result() for each in more] == [200, 200]
