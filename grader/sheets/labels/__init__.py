"""What the words on a sheet name: a column, a question, a problem or a student."""
