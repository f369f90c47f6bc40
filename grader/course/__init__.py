"""A course folder in service: its files, its database, and what students and instructors may do there."""
