"""Matrices and vectors, in one cell or in a grid."""
