"""How fairly simulated students are marked. They have a solver of their own, and share no code with the grader."""
