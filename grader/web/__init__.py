"""The course server: pages for people and JSON for scripts, over `grader.course`."""
