"""Courses, their structure and their classes."""
