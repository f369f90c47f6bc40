"""The search for what a student did."""
