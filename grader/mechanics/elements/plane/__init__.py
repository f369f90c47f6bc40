"""Elements that cover an area, and what acts on their edges."""
