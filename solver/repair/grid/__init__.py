"""The search for repairs on a grid, in Numba, on the grid engine's tables."""
