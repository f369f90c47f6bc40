"""Each answer on its own: what was typed, and whether it is near enough to a value."""
