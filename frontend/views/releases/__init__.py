"""Publishing, and a term's releases."""
