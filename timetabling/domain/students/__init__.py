"""Reading a release as students do: timetables, today, clashes, and picking sections."""
