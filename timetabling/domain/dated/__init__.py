"""Weeks in which a class does not meet as its regular placement says."""
