"""Results and problems as pages, workbooks and JSON. It returns text or bytes, and never marks."""
