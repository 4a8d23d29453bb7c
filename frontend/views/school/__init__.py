"""A school's short path: bell times, groups, overlaps, lessons and rules."""
