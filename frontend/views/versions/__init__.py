"""Solves, and the versions that they make."""
