"""Published timetables, personal ones included."""
