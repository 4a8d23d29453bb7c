"""A school in its own words: bell times, groups, lessons and the eight rules."""
