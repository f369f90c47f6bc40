"""What the writer and the reader of a handed-out answer sheet agree on."""

WORKBOOK_NAME = "answers.xlsx"
ID_LABEL = "Student ID"
NAME_LABEL = "Name"
COLUMNS = ("problem", "question", "prompt", "unit", "answer")

# The hidden sheet holds CARRIED_MARK in A1 and the carried text below it, a chunk to a row.
CARRIED_SHEET = "_self_check"
CARRIED_MARK = "grader self-check data, format 1. Do not edit."
CHUNK_LENGTH = 8000
# Stands on both sides of a chunk, so that no program trims it or takes it for a number or a formula.
CHUNK_EDGE = "|"

# In the prompt column of each row of a grid, followed by the row's number.
GRID_ROW_LABEL = "row"
