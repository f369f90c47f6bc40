"""Expression trees: one grammar for authors and students, and a tree's value, dimension and printed form."""
