"""An instructor's decisions on marks and files: the record, and how it is read, written and applied."""
