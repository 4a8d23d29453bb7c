"""Curricula, double majors and generated students."""
