"""The release's simulated students, who know only the stiffness method. Its figures must still hold for them."""
