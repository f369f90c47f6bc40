"""Runs the application on waitress."""

import json
import logging
import select
import socket
import threading
import time
from contextlib import suppress
from copy import copy
from typing import Any
from urllib.parse import urlsplit

from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import create_server
from waitress.task import ErrorTask
from waitress.utilities import Error
from werkzeug.http import parse_cookie

from grader.course import quotas
from grader.course.accounts import TOKEN
from grader.course.course import Course
from grader.course.refusals import NotSaved
from grader.errors import GraderError
from grader.web.access import cookie_name
from grader.web.app import create_app

# Threads mostly wait, for a worker or for the disk. One student can hold only `quotas.WAITING_REQUESTS` of them.
_THREADS = 128
_HAS_POLL = hasattr(select, "poll")
_CONNECTIONS = 900 if _HAS_POLL else 500  # within the usual limits on open files, and on Windows's `select`
_IDLE_SECONDS = 30
_LINGER_SECONDS = 10
_LINGERING = threading.BoundedSemaphore(32)


def start_log() -> None:
    """Warnings and faults go to the terminal. Requests are not logged."""
    handler = logging.StreamHandler()
    handler.setFormatter(_WithoutTokens("%(asctime)s %(message)s", "%Y-%m-%d %H:%M:%S"))
    logging.basicConfig(handlers=[handler], level=logging.WARNING)


class _WithoutTokens(logging.Formatter):
    """Flask and waitress name a request's path when it fails, and a link's path is its secret."""

    def format(self, record: logging.LogRecord) -> str:
        return TOKEN.sub("[token]", super().format(record))


def listen(host: str, port: int) -> socket.socket:
    """Port 0 takes any that is free."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise GraderError(
            f"Cannot listen on {host}, port {port} ({error.strerror}). If it is in use, give another with --port."
        ) from None


def server_for(course: Course, listener: socket.socket) -> Any:
    """Its `run` serves until Ctrl-C."""
    server = create_server(
        create_app(course),
        sockets=[listener],
        threads=_THREADS,
        connection_limit=_CONNECTIONS,
        asyncore_use_poll=_HAS_POLL,
        channel_timeout=_IDLE_SECONDS,
        cleanup_interval=_IDLE_SECONDS // 3,
        max_request_body_size=quotas.REQUEST_BYTES,
        url_prefix=urlsplit(course.url).path,
        url_scheme=urlsplit(course.url).scheme,
        ident="grader",
    )
    server.course, server.channel_class = course, _Channel
    return server


class _NoRoom(Error):
    code, reason = 507, "Insufficient Storage"


class _Parser(HTTPRequestParser):
    """Waitress stores a whole body before the application sees it, so who may send a large one is settled here."""

    adj: Any

    def __init__(self, adjustments: Any, course: Course) -> None:
        super().__init__(adjustments)
        self._course = course

    def received(self, data: bytes) -> int:
        try:
            return super().received(data)
        except OSError as error:  # A large body goes to a temporary file.
            self.error, self.completed = _NoRoom(str(NotSaved(error.strerror))), True
            return len(data)

    def parse_header(self, header_plus: bytes) -> None:
        super().parse_header(header_plus)
        if self.content_length >= quotas.REQUEST_BYTES:
            secret = parse_cookie(self.headers.get("COOKIE", "")).get(cookie_name(self._course), "")
            account = self._course.accounts.by_session(secret)
            if account and account.role == "instructor":
                self.adj = copy(self.adj)
                self.adj.max_request_body_size = quotas.INSTRUCTOR_REQUEST_BYTES
            else:
                self.expect_continue = False


class _Refusal(ErrorTask):
    """Words waitress's own refusals as the application does."""

    def execute(self) -> None:
        error = self.request.error
        sentence = {413: quotas.TOO_LARGE, _NoRoom.code: error.body}.get(error.code, f"{error.reason}.")
        body = json.dumps({"error": sentence}).encode()
        self.status, self.content_length = f"{error.code} {error.reason}", len(body)
        self.response_headers.append(("Content-Type", "application/json"))
        self.channel.refused = True
        self.set_close_on_finish()
        self.write(body)


class _Channel(HTTPChannel):
    error_task_class = _Refusal
    refused = False

    def parser_class(self, adjustments: Any) -> _Parser:
        return _Parser(adjustments, self.server.course)

    def handle_close(self) -> None:
        if self.refused and self.socket and _LINGERING.acquire(blocking=False):
            self.refused = False
            threading.Thread(target=_linger, args=(self.socket.dup(),), daemon=True).start()
        super().handle_close()


def _linger(connection: socket.socket) -> None:
    """Discard the rest of a refused upload. Closing on it would reset the connection, and hide our answer."""
    end = time.monotonic() + _LINGER_SECONDS
    with connection, suppress(OSError):
        connection.settimeout(_LINGER_SECONDS)
        connection.shutdown(socket.SHUT_WR)
        while time.monotonic() < end and connection.recv(1 << 16):
            pass
    _LINGERING.release()
