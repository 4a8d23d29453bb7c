"""The pages of courses, subparts and classes."""
