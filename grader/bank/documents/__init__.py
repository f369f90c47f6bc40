"""An authored YAML file as text with line numbers: its syntax, its schema, and the faults found in it."""
