"""The answer sheet that students fill in, and the instructor's tables."""
