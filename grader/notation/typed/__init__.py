"""From what a student typed or pasted to the plain text of a value, whatever kind of answer it is."""
