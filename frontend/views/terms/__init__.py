"""Terms, their settings and their checks."""
