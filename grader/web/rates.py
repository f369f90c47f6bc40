"""How often one person may ask. Nobody is counted by address, since a whole campus may share one."""

import threading
import time
from collections import defaultdict, deque
from collections.abc import Hashable

from grader.course.quotas import REQUESTS_A_MINUTE
from grader.course.refusals import TooOften

_MINUTE = 60


class RateLimit:
    def __init__(self, most_a_minute: int = REQUESTS_A_MINUTE) -> None:
        self._most = most_a_minute
        self._times: dict[Hashable, deque[float]] = defaultdict(deque)
        self._counting = threading.Lock()

    def count(self, who: Hashable) -> None:
        now = time.monotonic()
        with self._counting:
            times = self._times[who]
            while times and times[0] <= now - _MINUTE:
                times.popleft()
            if len(times) >= self._most:
                raise TooOften(f"That is more than {self._most} in a minute. Wait a little, and try again.")
            times.append(now)
