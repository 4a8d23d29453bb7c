"""A timetable laid out for reading, be it a version or a release."""
