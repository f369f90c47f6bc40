"""Regular expressions that are compiled at their first use, as any one command needs few of them."""

import re
from typing import Any, cast


class _Deferred:
    def __init__(self, pattern: str, flags: int) -> None:
        self._source = pattern, flags

    def __getattr__(self, name: str) -> Any:
        found = vars(self)[name] = getattr(re.compile(*self._source), name)
        return found


def regex(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """Use it through its own methods: functions such as `re.sub` do not take it."""
    return cast(re.Pattern[str], _Deferred(pattern, flags))
