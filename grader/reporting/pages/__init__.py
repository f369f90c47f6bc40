"""The HTML pages, each filled in from `templates/`."""
