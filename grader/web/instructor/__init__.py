"""The instructor's pages."""

from grader.web.instructor.overview import blueprint

__all__ = ["blueprint"]
