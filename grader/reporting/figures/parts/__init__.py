"""The parts of a figure, one module for each."""
