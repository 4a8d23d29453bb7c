"""Making and changing courses: their structure, their groups and their classes."""
