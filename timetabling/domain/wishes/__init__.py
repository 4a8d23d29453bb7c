"""Times, rooms, patterns and rules that planners and instructors ask for."""
