"""Moves whole terms between the database and snapshots, in bulk."""
