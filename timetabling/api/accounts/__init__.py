"""Accounts, their tokens, and the audit log."""
