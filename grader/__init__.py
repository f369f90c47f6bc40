"""Auto-grader and homework checker for first courses in finite elements and structural analysis.

The names below are the public API. Everything in the submodules may change.
"""

from grader.api import check, export, grade, load, solve
from grader.core.records import AnswerResult, Results, ReviewItem, StudentResult
from grader.errors import GraderError

__all__ = [
    "AnswerResult",
    "GraderError",
    "Results",
    "ReviewItem",
    "StudentResult",
    "check",
    "export",
    "grade",
    "load",
    "solve",
]
