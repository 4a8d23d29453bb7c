"""Capacity studies."""
