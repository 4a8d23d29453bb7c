"""Repairs after a disruption."""
