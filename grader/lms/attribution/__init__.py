"""Whose file is whose: from the names that an LMS gave the files, the ids inside them, and the roster."""
