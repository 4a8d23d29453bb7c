"""Painted times, room preferences, patterns, holidays and rules."""
