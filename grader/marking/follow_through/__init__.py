"""The relations between the results of a solution: what follows from what, and how far rounding carries."""
