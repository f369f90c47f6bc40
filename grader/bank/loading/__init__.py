"""Turns documents into problems and assignments, each part with the faults that it can have."""
