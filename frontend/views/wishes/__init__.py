"""The pages of painted times, room preferences, patterns, holidays and rules."""
