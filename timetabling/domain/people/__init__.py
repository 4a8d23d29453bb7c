"""Accounts as admins manage them, and what each person's home page shows."""
