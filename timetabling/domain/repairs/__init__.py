"""Repairing a version after a disruption."""
