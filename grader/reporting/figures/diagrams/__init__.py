"""Diagrams of a solved model, with a student's own values on them, and the signs that they keep."""
