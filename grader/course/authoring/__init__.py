"""Writing the course's files from the browser. The files remain the truth."""
