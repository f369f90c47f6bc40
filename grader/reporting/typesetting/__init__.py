"""An author's text, maths, tables and matrices, as HTML and as plain text."""
