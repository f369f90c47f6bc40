"""How often one person may ask. Nobody is counted by address, since a whole campus may share one."""

import threading
import time
from collections import defaultdict, deque
from collections.abc import Hashable

from flask import current_app, request

from grader.course.accounts import Account
from grader.course.quotas import REQUESTS_A_MINUTE
from grader.course.refusals import TooOften

_MINUTE = 60


class RateLimit:
    def __init__(self) -> None:
        self._times: dict[Hashable, deque[float]] = defaultdict(deque)
        self._counting = threading.Lock()

    def count(self, who: Hashable) -> None:
        now = time.monotonic()
        with self._counting:
            times = self._times[who]
            while times and times[0] <= now - _MINUTE:
                times.popleft()
            if len(times) >= REQUESTS_A_MINUTE:
                raise TooOften(f"That is more than {REQUESTS_A_MINUTE} in a minute. Wait a little, and try again.")
            times.append(now)


def count_request(account: Account) -> None:
    """For each route apart, so that no amount of checking stands in the way of a hand-in."""
    if account.role == "student":
        current_app.extensions["rate"].count((account.number, request.endpoint))
