"""Bytes to tables of cells: text, workbooks and zips."""
