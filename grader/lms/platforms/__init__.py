"""One file for each LMS: its export, the names in its zip of submissions, and what its importers take."""
