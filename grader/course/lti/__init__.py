"""The course as an LTI tool: who comes in from an LMS, and which marks go back to it."""
