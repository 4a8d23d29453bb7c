"""Editing a version by hand."""
