"""The values that an author gives: parameters, their units, angles and temperatures, and their places in a text."""
