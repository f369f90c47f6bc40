"""A problem at one set of numbers: its solution and its key."""
