"""Reading problem and assignment files: the YAML, its schema, and each part with the faults that it can have."""
