"""Our own text format for schools and their timetables: one statement on each line."""
