"""From an explanation to marks and sentences."""
