"""What goes back to the LMS: the grade sheet, and the zip of feedback. Both are made as bytes."""
