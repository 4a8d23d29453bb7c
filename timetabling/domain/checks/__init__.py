"""Checking a term before it is solved, in a planner's words."""
