"""Timetable versions: storing, scoring and comparing them."""
