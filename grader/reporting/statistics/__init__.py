"""What a class's results say as a whole."""
