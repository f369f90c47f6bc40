"""Speed, as ratios to other programs timed in the same run."""

import argparse
import compileall
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.linalg import splu

import grader
from benchmarks.classes import write_class, write_right_answers
from benchmarks.memory import peak_megabytes
from grader.mechanics import Bar, Frame, Model, Solution, Support

GRADER = (sys.executable, "-m", "grader")


def seconds(*jobs: Callable[[], object], repeats: int = 3) -> list[float]:
    """The best time of each job. They take turns, so that a busy machine slows them alike."""
    best = [float("inf")] * len(jobs)
    for _ in range(repeats):
        for i, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[i] = min(best[i], time.perf_counter() - start)
    return best


def process(*command: object, worst_status: int = 0) -> Callable[[], object]:
    def run() -> None:
        done = subprocess.run(list(map(str, command)), capture_output=True, check=False)
        if done.returncode > worst_status:
            raise RuntimeError(done.stderr.decode(errors="replace"))

    return run


def report(what: str, ours: float, theirs: float, most: float) -> None:
    print(f"{ours / theirs:6.2f}x  (at most {most:g}x)  {what}: {ours:.3g} s against {theirs:.3g} s", flush=True)


def grading(assignment: Path, workbooks: Path) -> tuple[float, float]:
    """The seconds that the whole command takes, and the gigabytes of its processes together."""
    with tempfile.TemporaryDirectory() as out:
        start, most = time.perf_counter(), 0.0
        command = subprocess.Popen([*GRADER, "grade", assignment, workbooks, "--out", out], stdout=subprocess.DEVNULL)
        while command.poll() is None:
            with suppress(OSError):  # This is not Linux, or a worker has just ended.
                most = max(most, peak_megabytes(command.pid) / 1000)
            with suppress(subprocess.TimeoutExpired):
                command.wait(1)
        if command.returncode:
            raise RuntimeError("Grading failed.")
        return time.perf_counter() - start, most


def a_class(folder: Path, size: int, mixed: bool = False) -> None:
    import pandas as pd

    assignment, workbooks = write_class(folder, size, mixed=mixed)
    start = time.perf_counter()
    for path in workbooks.iterdir():
        pd.read_excel(path, engine="openpyxl")
    reading = time.perf_counter() - start
    what = f"grading {size:,} workbooks{' with formulas, beams and variants' * mixed}, against reading them"
    report(what, grading(assignment, workbooks)[0], reading, 0.5 if mixed else 0.35)


def scaling(folder: Path, size: int) -> None:
    assignment, workbooks = write_class(folder, 10 * size)
    (tenth := folder / "tenth").mkdir()
    for path in sorted(workbooks.iterdir())[:size]:
        shutil.copy(path, tenth)
    (small, _), (large, memory) = grading(assignment, tenth), grading(assignment, workbooks)
    report(f"{10 * size:,} students, against {size:,}", large, small, 11)
    if memory:
        print(f"{memory:6.2f} GB (at most 1 for 20,000 students) in all processes together")


def startup(folder: Path) -> None:
    assignment, workbooks = write_class(folder, 1)
    process(*GRADER, "handout", assignment, "--out", workbooks)()
    write_right_answers(assignment, workbooks / "answers.xlsx", folder / "right.xlsx")
    jobs = (
        process(*GRADER, "check", folder / "right.xlsx"),
        process(*GRADER, "check", workbooks / "100000.xlsx", worst_status=1),
        process(*GRADER, "--help"),
        process(sys.executable, "-c", "import pandas, openpyxl"),
    )
    right, mistaken, help_, imports = seconds(*jobs, repeats=7)
    report("a self-check of 150 right answers, against importing pandas and openpyxl", right, imports, 0.7)
    report("a self-check with a student's mistakes, against the same", mistaken, imports, 0.7)
    report("grader --help, against the same", help_, imports, 0.3)


def solver(_: Path, side: int = 100) -> None:
    points = np.array([(x, y) for x in range(side) for y in range(side)], dtype=float)
    grid = np.arange(side * side).reshape(side, side)
    pairs = (grid[:-1], grid[1:]), (grid[:, :-1], grid[:, 1:]), (grid[:-1, :-1], grid[1:, 1:])
    ends = np.vstack([np.column_stack([first.ravel(), second.ravel()]) for first, second in pairs])
    model = Model(
        {str(i): tuple(point) for i, point in enumerate(points.tolist())},
        {str(i): Bar((str(a), str(b)), 2e11, 1e-4) for i, (a, b) in enumerate(ends.tolist())},
        {str(i): Support({"x": 0.0, "y": 0.0}) for i in range(side)},
        {str(side * side - 1): {"y": -1e3}},
    )

    def bare() -> np.ndarray:
        span = points[ends[:, 1]] - points[ends[:, 0]]
        length = np.linalg.norm(span, axis=1)
        rows = np.hstack([-span, span]) / length[:, None]
        k = (2e7 / length)[:, None, None] * rows[:, :, None] * rows[:, None, :]
        dofs = (2 * ends[:, :, None] + np.arange(2)).reshape(-1, 4)
        K = coo_array((k.ravel(), (np.repeat(dofs, 4, axis=1).ravel(), np.tile(dofs, 4).ravel()))).tocsc()
        loads = np.zeros(points.size - 2 * side)
        loads[-1] = -1e3
        return splu(K[2 * side :, 2 * side :]).solve(loads)

    def ours() -> np.ndarray:
        solution = Solution(model)
        _ = solution.forces, solution.reactions
        return solution.displacements[2 * side :]

    np.testing.assert_allclose(ours(), bare(), atol=1e-9)
    report(f"{points.size} degrees of freedom, against a bare solve", *seconds(ours, bare, repeats=5), 2)


def frame(_: Path, side: int = 82, E: float = 2e11, A: float = 1e-2, I: float = 1e-4) -> None:
    points = 4.0 * np.array([(x, y) for y in range(side) for x in range(side)])
    grid = np.arange(side * side).reshape(side, side)
    pairs = (grid[:-1], grid[1:]), (grid[1:, :-1], grid[1:, 1:])
    ends = np.vstack([np.column_stack([first.ravel(), second.ravel()]) for first, second in pairs])
    model = Model(
        {str(i): tuple(point) for i, point in enumerate(points.tolist())},
        {str(i): Frame((str(a), str(b)), E, A, I) for i, (a, b) in enumerate(ends.tolist())},
        {str(i): Support({"x": 0.0, "y": 0.0, "rz": 0.0}) for i in range(side)},
        {str(side * side - 1): {"x": 1e3}},
    )

    def bare() -> np.ndarray:
        span = points[ends[:, 1]] - points[ends[:, 0]]
        L = np.linalg.norm(span, axis=1)
        (C, S), o = span.T / L, 0 * L
        a, b, c, d = E * A / L, 12 * E * I / L**3, 6 * E * I / L**2, 2 * E * I / L
        first = [[a, o, o, -a, o, o], [o, b, c, o, -b, c], [o, c, 2 * d, o, -c, d]]
        local = np.array([*first, [-a, o, o, a, o, o], [o, -b, -c, o, b, -c], [o, c, d, o, -c, 2 * d]])
        T = np.zeros((len(L), 6, 6))
        T[:, :3, :3] = T[:, 3:, 3:] = np.array([[C, S, o], [-S, C, o], [o, o, o + 1]]).transpose(2, 0, 1)
        k = T.transpose(0, 2, 1) @ local.transpose(2, 0, 1) @ T
        dofs = (3 * ends[:, :, None] + np.arange(3)).reshape(-1, 6)
        K = coo_array((k.ravel(), (np.repeat(dofs, 6, axis=1).ravel(), np.tile(dofs, 6).ravel()))).tocsc()
        loads = np.zeros(3 * (len(points) - side))
        loads[-3] = 1e3
        return splu(K[3 * side :, 3 * side :]).solve(loads)

    def ours() -> np.ndarray:
        solution = Solution(model)
        _ = solution.forces, solution.reactions
        return solution.displacements[3 * side :]

    np.testing.assert_allclose(ours(), bare(), atol=1e-9)
    report(f"a frame of {3 * len(points)} degrees of freedom, against a bare solve", *seconds(ours, bare), 1.5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help="class, mixed, scaling, startup, solver or frame")
    parser.add_argument("--students", type=int, default=2000, help="in a class; scaling also grades ten times as many")
    asked = parser.parse_args()
    parts: dict[str, Callable[[Path], None]] = {
        "class": partial(a_class, size=asked.students),
        "mixed": partial(a_class, size=asked.students, mixed=True),
        "scaling": partial(scaling, size=asked.students),
        "startup": startup,
        "solver": solver,
        "frame": frame,
    }
    if unknown := set(asked.parts) - set(parts):
        parser.error(f"there is no part called {min(unknown)}")
    compileall.compile_dir(Path(grader.__file__).parent, quiet=1)  # as installing does, and did for pandas
    for name in asked.parts or parts:
        with tempfile.TemporaryDirectory() as temporary:
            parts[name](Path(temporary))


if __name__ == "__main__":
    main()
