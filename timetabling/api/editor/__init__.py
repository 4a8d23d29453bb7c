"""The API of the timetable editor."""
