"""The tool's side of LTI 1.3. It knows the protocol, and nothing of our web framework or our database."""
