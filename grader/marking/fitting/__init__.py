"""Finds the explanations that are worth weighing: mistakes by a quick sieve, and errors and data by fitting."""
