"""A student's check of their own answers: in memory, from a file, or on the course server."""

from grader.workflows.self_check.checker import Checked, SelfChecker
