"""The engine for any problem."""
