"""Releases: what publishing freezes, what each one changes, and who is told."""
