"""How marks are rounded and written, and which still wait for a person."""

from grader.core.records import AnswerResult


def is_pending(answer: AnswerResult) -> bool:
    """Whether an answer still waits for a person's mark."""
    return answer.verdict == "manual" and answer.auto_score is None and answer.max_score > 0


def needs_person(answer: AnswerResult) -> bool:
    """Whether an answer waits for a mark, or could not be read and may deserve one."""
    return answer.verdict in ("manual", "unreadable") and answer.auto_score is None and answer.max_score > 0


def round_points(points: float) -> float:
    """Rounds to two decimals, with a half going up as it does on paper."""
    return round(points + 1e-9, 2)


def points_text(points: float) -> str:
    """A mark as it is written everywhere: at most two decimals, after a point, and no trailing zeros."""
    return f"{round_points(points):.2f}".rstrip("0").rstrip(".")
