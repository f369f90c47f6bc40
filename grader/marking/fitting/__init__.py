"""Fits to the answers what has a size of its own: a wrong datum, or an error in a value that was not asked."""
