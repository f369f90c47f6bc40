"""Reads a model: its values, its elements, and how they hang together."""
