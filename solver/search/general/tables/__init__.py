"""Turning a problem into the flat tables that the kernel reads."""
