"""The memory that a running command takes, read from Linux's /proc."""

import re
from pathlib import Path


def peak_megabytes(pid: int) -> float:
    """The sum of the peaks of a process and its workers, which counts their shared libraries several times."""
    children = (
        int(child) for path in Path(f"/proc/{pid}/task").glob("*/children") for child in path.read_text().split()
    )
    own = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    return sum(map(int, own)) / 1000 + sum(map(peak_megabytes, children))
