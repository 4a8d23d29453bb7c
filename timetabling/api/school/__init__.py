"""The API of a school's short path."""
