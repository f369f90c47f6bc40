"""Files, folders and zips to tables, and tables to submissions of raw cells with their locations."""

from grader.sheets.answer_file import carried_in, read_submissions, submissions_in
from grader.sheets.file_limits import UnreadableFile
from grader.sheets.formats.detect import read_tables
from grader.sheets.sources import Source, find_sources
from grader.sheets.submission import Entry, Outline, OutlineProblem, OutlineQuestion, Submission
from grader.sheets.table import Table
