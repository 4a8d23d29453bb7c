"""Annealing for school-shaped problems: lessons of several periods, in groups of rooms."""
