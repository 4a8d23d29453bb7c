"""Capacity studies of a term. They read its data, and change none of it."""
