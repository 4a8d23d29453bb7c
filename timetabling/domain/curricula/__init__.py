"""Curricula, the students generated from them, and what a timetable does to those."""
