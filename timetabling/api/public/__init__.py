"""Published timetables, as students read them."""
